import {
  checkNoBrandTest,
  descendantsOfClass,
  hiddenAccessesIn,
  isSuperUse,
  refusalOfHiddenAccess,
} from "../../analysis/classes/class-reach";
import { classNamedBy, referencesToType } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { effectsOf } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { copyDocComment } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { accessText, copyMember, modifiersOf } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { isStaticCode } from "../../syntax/class-members";
import { initialiserOf, isReadonly, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { placeWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { outermost } from "../../syntax/transparent";
import { decoratorsOf, findAll, isThis, isWithin, isWritten } from "../../syntax/tree";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { forwardingAccessors, forwardingMethod } from "../../transforms/signatures/forwarders";
import { ENUMERATES_PROPERTIES } from "../../vocabulary/object-handling";

/** Static members need no object: they move as they are, and the old class forwards to the new one by name. */
export function extractStatics(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  chosen: readonly Part[],
  declared: NewDeclaration,
): void {
  const { code } = editor;
  const uses = usesOfStatics(code, owner);
  const parts = withHiddenHelpers(chosen, uses);
  parts.forEach((it) => checkMovable(editor, owner, it, uses.get(it) ?? []));
  checkNotListed(editor, owner, parts);
  const members = parts.flatMap((it) => it.declarations).sort((a, b) => a.pos - b.pos);
  checkNoBrandTest(members, nameOfClass(owner));
  const inner = parts.flatMap((it) => uses.get(it) ?? []).filter((it) => isIn(parts, it));
  const hidden = hiddenAccessesIn(code, members, [owner]).find((it) => !inner.includes(it));
  if (hidden) throw refusalOfHiddenAccess(hidden, nameOfClass(owner));
  const texts = new Map<ts.Node, string>();
  for (const use of thisUsesIn(members).filter((it) => !inner.includes(it.node))) {
    if (isSuperUse(use) || descendantsOfClass(code, owner).length > 0) {
      throw new Refusal(
        `\`${use.keyword.getText()}\` in the static ${describeHost(use.keyword)} depends on the class that it is called on, which would change. Name the class there first`,
        use.keyword,
      );
    }
    texts.set(use.keyword, nameOf(editor, owner, declared.site, "value"));
  }
  for (const access of inner.filter(ts.isPropertyAccessExpression)) texts.set(access.expression, declared.name);
  const needed = parts.filter(
    (part) => part.visibility === "public" || uses.get(part)?.some((it) => !inner.includes(it)),
  );
  const shared = needed.find((it) => it.name.startsWith("#"));
  if (shared) {
    throw new Refusal(
      `\`${shared.name}\` is used both by members that move and by members that stay, and a \`#\` member cannot be shared. Move all its users together, or give it a name without \`#\` first`,
      shared.place,
    );
  }
  takeHelpersAlong(editor, members, declared.file);
  const body = members.map((member) => {
    const opened = isIn(needed, member) ? ["private", "protected"] : [];
    return copyMember(editor, member, declared.site, {
      modifiers: modifiersOf(member, "override", ...opened),
      rewrite: (it) => texts.get(it),
    });
  });
  declared.write({ kind: StructureKind.Class, name: declared.name, members: body });
  for (const part of parts) {
    if (needed.includes(part)) forward(editor, owner, part, nameOf(editor, declared, owner, "value"));
    else part.declarations.forEach((it) => editor.remove(it, "go"));
  }
}

function usesOfStatics(code: Compilation, owner: ts.ClassLikeDeclaration): Map<Part, ts.Node[]> {
  const usesOf = ({ declarations: [first] }: Part): ts.Node[] =>
    first ? referencesTo(code, first).map(expressionOf) : [];
  return new Map([...partsOf(owner, "static").values()].map((part) => [part, usesOf(part)]));
}

/** The chosen members, and the statics that they use and that are not public, in the order of the class. */
function withHiddenHelpers(chosen: readonly Part[], uses: ReadonlyMap<Part, readonly ts.Node[]>): Part[] {
  const statics = [...uses.keys()];
  const group = new Set(statics.filter((part) => chosen.some((it) => it.name === part.name)));
  for (const part of group) {
    for (const [other, places] of uses) {
      if (other.visibility !== "public" && places.some((it) => isIn([part], it))) group.add(other);
    }
  }
  return statics.filter((it) => group.has(it));
}

function isIn(parts: readonly Part[], node: ts.Node): boolean {
  return parts.some(({ declarations }) => declarations.some((it) => isWithin(node, it)));
}

function checkMovable({ code }: Editor, owner: ts.ClassLikeDeclaration, part: Part, uses: readonly ts.Node[]): void {
  const refuse = (reason: string): never => {
    throw new Refusal(`\`${part.name}\` ${reason}`, part.place);
  };
  if (part.declarations.length > 1 || part.kind === "accessor") {
    refuse("is a static accessor or overloaded method, which cannot be forwarded. Leave it out");
  }
  if (part.declarations.some((it) => decoratorsOf(it).length > 0)) {
    refuse("has a decorator, which would then work on another class. Leave it out");
  }
  const descendants = descendantsOfClass(code, owner);
  if (descendants.some((it) => partsOf(it, "static").has(part.name))) {
    refuse("is declared again by a subclass, whose version the moved code would miss. Leave it out");
  }
  if (part.kind === "method" && uses.some(isWritten)) {
    refuse("is replaced at run time, and the moved code would miss the replacement. Leave it out");
  }
  const mayBeOnSubclass = (use: ts.Node): boolean =>
    !ts.isPropertyAccessExpression(use) || isThis(use.expression) || classNamedBy(code, use.expression) !== owner;
  if (descendants.length > 0 && uses.filter(isWritten).some(mayBeOnSubclass)) {
    refuse("may be set on a subclass, which would no longer get a value of its own. Leave it out");
  }
  const value = isRoutine(part) ? undefined : initialiserOf(part);
  const namesOwner = value && findAll(value, ts.isIdentifier).some((it) => it.text === nameOfClass(owner));
  if (value && (namesOwner || thisUsesIn([value]).length > 0 || Object.keys(effectsOf(code, value)).length > 0)) {
    refuse("has an initialiser that would run earlier than it does now, and might give another value. Leave it out");
  }
}

/** A static field that moves leaves at most a getter behind, which `Object.keys` and a spread do not see. */
function checkNotListed(editor: Editor, owner: ts.ClassLikeDeclaration, parts: readonly Part[]): void {
  const field = parts.find((it) => it.kind === "field" && !it.name.startsWith("#"));
  if (!field) return;
  const itself = thisUsesIn(owner.members.filter(isStaticCode));
  const values = [...referencesToType(editor.code, owner).map(expressionOf), ...itself.map((it) => it.node)];
  const listing = values.find(isListed);
  if (listing) {
    editor.risk(
      {
        problem: `${describeHost(listing)} lists the static properties of \`${nameOfClass(owner)}\``,
        effect: `\`${field.name}\` will no longer be among them`,
        advice: "Leave that field out",
      },
      listing,
    );
  }
}

function isListed(value: ts.Node): boolean {
  const { parent } = outermost(value);
  if (ts.isCallExpression(parent)) return ENUMERATES_PROPERTIES.test(parent.expression.getText());
  return ts.isSpreadAssignment(parent) || ts.isForInStatement(parent);
}

function forward(editor: Editor, site: ts.ClassLikeDeclaration, part: Part, className: string): void {
  for (const member of part.declarations) {
    const target = accessText(className, part.name, editor.style(site).quote);
    const forwarder = { site, target, name: part.place.getText(), modifiers: modifiersOf(member, "async", "readonly") };
    const texts = ts.isMethodDeclaration(member)
      ? [forwardingMethod(editor, member, forwarder)]
      : forwardingAccessors(editor, { ...forwarder, type: undefined, isRead: true, isWritten: !isReadonly(part) });
    const text = [copyDocComment(member), texts.join("\n\n")].filter(Boolean).join("\n");
    editor.replace(placeWithComments(member), text);
  }
}
