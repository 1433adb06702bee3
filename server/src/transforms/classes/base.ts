import { descendantsOfClass, hasOwnSource, lineageOf, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { constructionOrderOf, definesFields } from "../../analysis/classes/construction";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { propertyNamed } from "../../analysis/flow/substitution";
import { builtInUseOf } from "../../analysis/hazards/implicit-uses";
import { isPublished } from "../../analysis/hazards/published";
import { replaceBase } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import {
  declaredMembersOf,
  hasBase,
  heritageOf,
  isStatic,
  type Member,
  memberNameOf,
} from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { hasModifier } from "../../syntax/tree";
import { oneOf } from "../../vocabulary/words";
import { removeStubs } from "./remove-stubs";
import { checkMembersMayGo, observerOf, riskObserver } from "./shape";

interface BaseRemoval {
  /** The class's new base, if it keeps one: the `extends` type of its old base, and the text to write for that. */
  readonly replacement?: { readonly type: ts.ExpressionWithTypeArguments; readonly text: string };
  /** The inherited members that the class's objects stop having. */
  readonly lost?: readonly string[];
  /** The overrides that only throw, and that go with the base. */
  readonly stubs: readonly Part[];
}

/** Ends the inheritance of a class from its base, and takes `override` off the members that override nothing any more. */
export function removeBase(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  { replacement, lost = [], stubs }: BaseRemoval,
): void {
  const { code } = editor;
  const base = baseClassOf(code, owner);
  const [heritage] = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword);
  if (base && isPublished(code, owner) && isPublished(code, base)) {
    const reason = {
      problem: `Other packages can rely on ${oneOf(nameOfClass(owner))} being ${oneOf(nameOfClass(base))}`,
      effect: "their code will break where it uses one as the other",
      advice: "Go on only if the next release may break them",
    };
    editor.risk(reason, heritage ?? owner);
  }
  const isOfLibrary = !replacement && !extendsOnlyOwnClasses(code, owner);
  const use = isOfLibrary ? builtInUseOf(code, owner) : undefined;
  if (use) {
    const reason = {
      problem: `${describeHost(use)} depends on ${oneOf(nameOfClass(owner))} being ${oneOf(heritage?.expression.getText() ?? "")}, which forwarding methods cannot imitate`,
      effect: "that code will get an ordinary object, and may throw or give another result",
      advice: `Pass it a real \`${heritage?.expression.getText()}\` first`,
    };
    editor.risk(reason, use);
  }
  checkMembersMayGo(editor, [owner, ...descendantsOfClass(code, owner)], [...lost, ...stubs.map((it) => it.name)]);
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
  );
  replaceBase(editor, owner, replacement?.text);
  const isStillInherited = (member: Member): boolean => {
    if (!replacement) return false;
    const type = code.checker.getTypeAtLocation(isStatic(member) ? replacement.type.expression : replacement.type);
    const name = memberNameOf(member);
    return propertyNamed(code, type, name) !== undefined || (!isStatic(member) && name in Object.prototype);
  };
  for (const member of declaredMembersOf(owner)) {
    if (!isStillInherited(member)) removeModifiers(editor, member, "override");
  }
}

function extendsOnlyOwnClasses(code: Compilation, owner: ts.ClassLikeDeclaration): boolean {
  const root = lineageOf(code, owner).at(-1) ?? owner;
  return hasOwnSource(code, root) && !hasBase(root);
}

/**
 * For a subclass that takes over the fields and the constructor of its base. Refuses if its objects would get their
 * properties in another order, and other code sees that. `deferred` are its own fields that the constructor now sets.
 */
export function checkKeyOrderAfterMerge(
  editor: Editor,
  subclass: ts.ClassLikeDeclaration,
  base: ts.ClassLikeDeclaration,
  deferred: readonly ts.Node[],
): void {
  const { code } = editor;
  const defines = definesFields(code, subclass);
  const keysOf = (step: ts.Node): string[] => {
    if (ts.isParameter(step)) return [memberNameOf(step)];
    if (!ts.isPropertyDeclaration(step)) {
      return thisUsesReachedFrom([step], [subclass, base]).flatMap((it) => (it.kind === "write" && it.member) || []);
    }
    const isSet = defines ? !hasModifier(step, ts.SyntaxKind.DeclareKeyword) : step.initializer;
    return isSet ? [memberNameOf(step)] : [];
  };
  const orderOf = (...steps: (readonly ts.Node[])[]): string[] =>
    [...new Set(steps.flat().flatMap(keysOf))].filter((it) => !it.startsWith("#"));
  const [[baseProperties, baseFields, baseBody], [properties, fields, body]] = [
    keyStepsOf(code, base),
    keyStepsOf(code, subclass),
  ];
  const isCopied = (it: ts.NamedDeclaration): boolean => !partsOf(subclass).get(memberNameOf(it))?.declarations.length;
  const copied = [...baseProperties, ...baseFields].filter(isCopied).sort((a, b) => a.pos - b.pos);
  const before = orderOf(baseProperties, baseFields, baseBody, properties, fields, body);
  const declared = defines
    ? [...copied, ...fields]
    : [...baseFields.filter(isCopied), ...fields.filter((it) => !deferred.includes(it))];
  const after = orderOf(properties, declared, baseProperties, baseBody, fields, body);
  const early = after.find((key, index) => key !== before[index]);
  if (early !== undefined && observerOf(code, subclass)) {
    riskObserver(editor, subclass, `\`${early}\` will come earlier among the properties`);
  }
}

/** What gives an object its properties, in that order. The compiler declares parameter properties before the fields. */
function keyStepsOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
): [ts.ParameterDeclaration[], ts.PropertyDeclaration[], ts.Node[]] {
  const { rest } = constructionOrderOf(code, owner);
  return [rest.filter(ts.isParameter), rest.filter(ts.isPropertyDeclaration), rest.filter(ts.isStatement)];
}
