import { classNamedBy, declaredTypeOf, referencesToType } from "../../analysis/classes/hierarchy";
import { isContainer, type Slot, slotOf } from "../../analysis/flow/slots";
import { expressionOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, hasBody } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { type Editor, fileOf } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { instantiated, typeArgumentsOf } from "../../edits/types/supertypes";
import { boundaryBetween, sidesOf } from "../../facts/queries/layers";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode, whereIs } from "../../syntax/describe";
import { findAll, isWithin } from "../../syntax/tree";
import { isEmittedAsMetadata, isReadAtRunTime } from "../../transforms/types/annotations";
import { checkTypeMayNarrow } from "../../transforms/types/narrow-to-class";
import { oneOf } from "../../vocabulary/words";
import type { Inlining } from "./inlining";

type Mention = ts.TypeReferenceNode | ts.ImportTypeNode;

/** Has each type that names the interface name the class. */
export function retargetMentions(editor: Editor, inlining: Inlining): void {
  const { owner, implementer, clauses } = inlining;
  const mentions = referencesToType(editor.code, owner)
    .map((it) => expressionOf(it).parent)
    .filter((it): it is Mention => ts.isTypeReferenceNode(it) || (ts.isImportTypeNode(it) && !it.isTypeOf))
    .filter((it) => ![owner, ...clauses].some((gone) => isWithin(it, gone)));
  const textOf = (mention: Mention): string => {
    checkLayer(editor, inlining, mention);
    checkKeys(editor, inlining, mention);
    checkGuard(editor, inlining, mention);
    checkTypeMayNarrow(editor, mention, owner, implementer);
    // An interface is emitted as `Object`, but a class by its name.
    const slot = emittedSlotOf(editor, mention);
    if (slot) checkMetadata(editor, implementer, mention, slot);
    const typeArguments = classArgumentsFor(editor, inlining, mention).map((it) =>
      isWithin(it, mention)
        ? copy(editor, it, mention, { rewrite })
        : instantiated(editor, it, { owner, typeArguments: typeArgumentsOf(mention) }, mention),
    );
    return nameOf(editor, implementer, mention, slot ? "value" : "type") + angled(typeArguments);
  };
  const rewrite = (node: ts.Node): string | undefined => {
    const mention = mentions.find((it) => it === node);
    return mention && textOf(mention);
  };
  const outermost = mentions.filter((it) => !mentions.some((outer) => outer !== it && isWithin(it, outer)));
  for (const mention of outermost) editor.replace(mention, textOf(mention));
}

/** `Store<K, V>` gives `Cache<V>` for `class Cache<V> implements Store<string, V>`, if `K` is `string`. */
function classArgumentsFor(
  { code }: Editor,
  { owner, implementer, clauses: [clause] }: Inlining,
  mention: Mention,
): ts.TypeNode[] {
  const { checker } = code;
  const parameters = implementer.typeParameters ?? [];
  const passed = (clause.typeArguments ?? []).map((it) =>
    ts.isTypeReferenceNode(it) ? declarationsAt(code, it.typeName)[0] : undefined,
  );
  const misfit = clause.typeArguments?.findIndex((fixed, index) => {
    const given = mention.typeArguments?.[index];
    const isFree = parameters.some((it) => it === passed[index]);
    return (
      given !== undefined &&
      !isFree &&
      !checker.isTypeAssignableTo(checker.getTypeAtLocation(fixed), checker.getTypeAtLocation(given))
    );
  });
  const name = `\`${implementer.name?.text ?? ""}\``;
  if (misfit !== undefined && misfit >= 0) {
    throw new Refusal(
      `${name} implements \`${clause.getText()}\`, so it cannot replace ${quoteCode(mention)}. Keep the interface, or make the class generic first`,
      mention,
    );
  }
  const given = parameters.map((it) => {
    const fallback = owner.typeParameters?.[passed.indexOf(it)]?.default;
    const isDefaultAlike = fallback?.getText() === it.default?.getText();
    return mention.typeArguments?.[passed.indexOf(it)] ?? (isDefaultAlike ? undefined : fallback);
  });
  const needed =
    Math.max(
      given.findLastIndex((it) => it !== undefined),
      parameters.findLastIndex((it) => !it.default),
    ) + 1;
  return given.slice(0, needed).map((argument, index) => {
    const known = argument ?? owner.typeParameters?.[passed.indexOf(parameters[index])]?.default;
    if (known) return known;
    throw new Refusal(
      `${quoteCode(mention)} does not say what the type parameter \`${parameters[index]?.name.text}\` of ${name} is, so the class cannot be written in its place. Give that type parameter a default first`,
      mention,
    );
  });
}

/** `keyof` and mapped types would take in the class's further members. */
function checkKeys({ code }: Editor, { owner, implementer }: Inlining, mention: Mention): void {
  const { parent } = mention;
  const alias =
    ts.isTypeReferenceNode(parent) && !isContainer(parent)
      ? declarationsAt(code, parent.typeName).find(ts.isTypeAliasDeclaration)
      : undefined;
  const isMapped = alias !== undefined && /\bkeyof\b/.test(alias.type.getText()) && alias.name.text !== "Partial";
  if (!isMapped && !(ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword)) return;
  const known = declaredTypeOf(code, owner)
    .getProperties()
    .map((it) => it.name);
  const further = declaredTypeOf(code, implementer)
    .getProperties()
    .find((it) => !known.includes(it.name) && it.declarations?.every(isPublic));
  if (further) {
    throw new Refusal(
      `\`${parent.getText()}\` would gain \`${further.name}\`, which only the class has. List the keys that it means first`,
      parent,
    );
  }
}

/** A guard that looks for the interface's members lets through objects that are not of the class. */
function checkGuard({ code }: Editor, { owner, implementer }: Inlining, { parent }: Mention): void {
  if (!ts.isTypePredicateNode(parent) || !hasBody(parent.parent)) return;
  const asksForClass = findAll(parent.parent.body, ts.isBinaryExpression).some(
    (it) => it.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword && classNamedBy(code, it.right) === implementer,
  );
  if (asksForClass) return;
  throw new Refusal(
    `The type guard ${describeHost(parent)} accepts any \`${owner.name.text}\`, so it cannot promise ${oneOf(implementer.name?.text ?? "")}. Have it test with \`instanceof\` first`,
    parent,
  );
}

/** The parameter, field or result whose decorator metadata is the mentioned type. */
function emittedSlotOf({ code }: Editor, mention: Mention): Slot | undefined {
  const { parent } = mention;
  const slot = slotOf(mention);
  const isElementOfRest = slot && ts.isParameter(slot) && slot.dotDotDotToken;
  const isWholeType = parent === slot || ((ts.isUnionTypeNode(parent) || isElementOfRest) && parent.parent === slot);
  return slot && isWholeType && isEmittedAsMetadata(code, slot) ? slot : undefined;
}

function checkMetadata(editor: Editor, implementer: ts.ClassDeclaration, mention: Mention, slot: Slot): void {
  if (isReadAtRunTime(editor.code, slot)) {
    editor.risk(
      {
        problem: `A decorator may read the type of ${quoteCode(slot)} at run time`,
        effect: `it will find \`${implementer.name?.text}\` instead of \`Object\`, and a container may inject another object`,
        advice: "Check what the decorator does with the type first",
      },
      mention,
    );
  }
  if (implementer.getSourceFile() === mention.getSourceFile() && mention.pos < implementer.pos) {
    throw new Refusal(
      `Decorator metadata would read \`${implementer.name?.text}\` at ${whereIs(mention)}, before it is declared, and throw. Move the class above that place first`,
      mention,
    );
  }
}

function checkLayer({ code: { workspace } }: Editor, { implementer }: Inlining, mention: Mention): void {
  const boundary = boundaryBetween(workspace, fileOf(implementer), fileOf(mention));
  if (!boundary) return;
  const { from, to } = sidesOf(boundary);
  throw new Refusal(
    `${from} would depend on \`${implementer.name?.text}\` in ${to}, which the config forbids. Keep the interface`,
    mention,
  );
}
