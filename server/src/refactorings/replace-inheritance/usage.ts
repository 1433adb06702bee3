import { hasOwnSource } from "../../analysis/classes/class-reach";
import { isInstanceTest } from "../../analysis/classes/class-values";
import { filesNear } from "../../analysis/classes/files-near";
import { classNamedBy, declarationOfType, declaredTypeOf, referencesToType } from "../../analysis/classes/hierarchy";
import { isIntoUntyped, possibleUsesOf, untypedUsesOf } from "../../analysis/flow/member-uses";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { type Origins, originTracer } from "../../analysis/flow/origins";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { type Handoff, isHolder, usesOf } from "../../analysis/flow/uses";
import { expressionOf, occurrencesOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isScopeReference, isThis, isWithin, isWritten } from "../../syntax/tree";
import { checkNotToken } from "../../transforms/types/annotations";
import { TAKES_AN_ELEMENT } from "../../vocabulary/standard-library";
import { checkBaseAsValue, checkNotGivenAsBaseClass, checkStaticsOnClassValues } from "./class-as-value";
import type { Class, Pair } from "./pair";

/** What the rest of the program does with objects of the subclass. */
export interface Usage {
  /** The places that use each inherited member on such an object, other than through `this`. */
  readonly members: ReadonlyMap<string, readonly ts.Node[]>;
  /** The places that pass on an expression whose type is the subclass. */
  readonly handoffs: readonly Handoff[];
  /** The annotations that name the base, and that such an object reaches. */
  readonly receiving: readonly ts.TypeReferenceNode[];
  /** The members that are used on what passes through each written type, with `=` after those that are assigned. */
  readonly needs: ReadonlyMap<ts.TypeReferenceNode, ReadonlySet<string>>;
  /** Each `instanceof` test for the base that such an object may reach. */
  readonly tests: readonly ts.BinaryExpression[];
  /** Where the subclass is named to reach a static member, and the class above that declares it. */
  readonly statics: ReadonlyMap<ts.Node, Class>;
}

/** What to look for. Each question takes the types of many expressions, which is most of what a plan costs. */
interface Search {
  /** The classes that the subclass will no longer extend. */
  readonly general: readonly Class[];
  /** The members whose uses are traced back to the objects that they may be on. */
  readonly members: readonly string[];
  /** Whether to find each expression that is known to be of the subclass. */
  readonly findsValues: boolean;
}

export function usageOf(editor: Editor, pair: Pair, { general, members: traced, findsValues }: Search): Usage {
  const { code, subclass, descendants } = pair;
  checkNotGivenAsBaseClass(pair, general);
  checkBaseAsValue(editor, pair, general);
  const family = [subclass, ...descendants];
  const originsOf = originTracer(code, general);
  const holdsSubclass = ({ instances }: Origins): boolean =>
    instances.some(({ node, owner }) => family.includes(owner) || (isThis(node) && pair.ancestors.includes(owner)));
  const members = new Map<string, ts.Node[]>();
  const note = (name: string, nodes: readonly ts.Node[]): void =>
    void members.set(name, [...(members.get(name) ?? []), ...nodes]);
  const needs = new Map<ts.TypeReferenceNode, Set<string>>();
  for (const member of traced) {
    const declarations = pair.inherited.get(member)?.declarations ?? [];
    for (const { name, receiver } of possibleUsesOf(code, member, declarations, "not on this")) {
      if (isOfOtherBranch(pair, general, receiver)) continue;
      const origins = originsOf(receiver);
      if (holdsSubclass(origins)) note(member, [expressionOf(name)]);
      const need = isWritten(expressionOf(name)) ? `${member}=` : member;
      for (const { node } of origins.annotations) needs.set(node, (needs.get(node) ?? new Set<string>()).add(need));
    }
  }
  const direct = (findsValues ? valuesOf(pair, family) : []).map((it) => usesOf(code, it));
  for (const [member, nodes] of direct.flatMap((it) => [...it.members])) note(member, nodes);
  const handoffs = direct.flatMap((it) => it.handoffs);
  for (const [member, { declarations }] of handoffs.some(isIntoUntyped) ? pair.inherited : []) {
    const uses = declarations?.every(isPublic) && !members.has(member) ? untypedUsesOf(code, member, family) : [];
    if (uses.length > 0) {
      note(
        member,
        uses.map(({ name }) => expressionOf(name)),
      );
    }
  }
  const mentions = general.flatMap((it) => referencesToType(code, it)).map((it) => expressionOf(it).parent);
  const written = mentions.filter(ts.isTypeReferenceNode);
  const receivingWith = (admitting: readonly ts.Node[]): ts.TypeReferenceNode[] =>
    written.filter((type) => {
      const holder = holderOfType(type);
      const origins = holder && originsOf(holder);
      return origins && (holdsSubclass(origins) || origins.annotations.some(({ node }) => admitting.includes(node)));
    });
  const collections = collectionsAskedAbout(pair, general, (it) => holdsSubclass(originsOf(it))).flatMap(
    (collection) => originsOf(collection).annotations[0]?.node ?? [],
  );
  const traceable = receivingWith(collections);
  const sameNamed = propertiesNamedLike(traceable, written);
  const isEnough = sameNamed.length === 0 || editor.tries("leave other properties of the same name as they are");
  const receiving = isEnough ? traceable : receivingWith([...collections, ...sameNamed]);
  receiving.forEach((it) => checkNotToken(code, it));
  const tests = mentions
    .filter(isInstanceTest)
    .filter((it) => general.some((owner) => classNamedBy(code, it.right) === owner))
    .filter((it) => holdsSubclass(originsOf(it.left)) || !isTraceable(originsOf(it.left)));
  const statics = inheritedStaticsOf(pair, general);
  checkStaticsOnClassValues(editor, pair, general);
  return { members, needs, receiving, tests, statics, handoffs };
}

/** What a written type is the type of. */
function holderOfType(type: ts.TypeReferenceNode): ts.Node | undefined {
  const start = ts.findAncestor(type, (it) => isHolder(it) || ts.isFunctionLike(it) || ts.isExpression(it));
  return start && ts.isNewExpression(start) && isHolder(start.parent) ? start.parent : start;
}

/**
 * The annotations of other properties with the same name as a receiving one. An object may be passed as another type
 * with such a property, which tracing each property by itself does not show.
 */
function propertiesNamedLike(
  receiving: readonly ts.TypeReferenceNode[],
  written: readonly ts.TypeReferenceNode[],
): ts.TypeReferenceNode[] {
  const propertyOf = (type: ts.TypeReferenceNode): string | undefined => {
    const holder = holderOfType(type);
    return holder && (ts.isPropertySignature(holder) || ts.isPropertyDeclaration(holder))
      ? memberNameOf(holder)
      : undefined;
  };
  const names = new Set(receiving.flatMap((it) => propertyOf(it) ?? []));
  return written.filter((it) => !receiving.includes(it) && names.has(propertyOf(it) ?? ""));
}

/** The `all` of `all.concat(more)` or `all.includes(one)`, whose type has to admit what it is given without holding it. */
function collectionsAskedAbout(
  { code }: Pair,
  general: readonly Class[],
  mayBeSubclass: (value: ts.Node) => boolean,
): ts.Expression[] {
  const holdsGeneral = (collection: ts.Expression): boolean => {
    const type = code.checker.getTypeAtLocation(collection).getNonNullableType();
    const [element] = (type as Partial<ts.TypeReference>).typeArguments ?? [];
    return element !== undefined && general.some((it) => it === declarationOfType(element));
  };
  return (general.length > 0 ? filesNear(code, general) : [])
    .flatMap((source) => TAKES_AN_ELEMENT.flatMap((name) => occurrencesOf(name, source)))
    .flatMap(({ parent: callee }) => {
      if (!ts.isPropertyAccessExpression(callee) || !ts.isCallExpression(callee.parent)) return [];
      return holdsGeneral(callee.expression) && callee.parent.arguments.some(mayBeSubclass) ? [callee.expression] : [];
    });
}

/** Whether the object is declared as a class that is neither above nor below the subclass, and cannot be mistaken for it. */
function isOfOtherBranch({ code, subclass, descendants }: Pair, general: readonly Class[], object: ts.Node): boolean {
  const type = code.checker.getTypeAtLocation(object).getNonNullableType();
  const declared = declarationOfType(type);
  if (!declared || !ts.isClassLike(declared) || declared.typeParameters) return false;
  const family = [subclass, ...descendants];
  const fits = (member: Class): boolean => code.checker.isTypeAssignableTo(declaredTypeOf(code, member), type);
  return ![...general, ...family].includes(declared) && !family.some(fits);
}

function isTraceable({ instances, isPartial }: Origins): boolean {
  return instances.length > 0 && !isPartial();
}

/** The expressions whose type is the subclass, but for a `this` whose member is used. */
function valuesOf({ code }: Pair, family: readonly Class[]): ts.Expression[] {
  const isValue = (node: ts.Node): node is ts.Expression => {
    if (isThis(node)) return !ts.isPropertyAccessExpression(node.parent) && !ts.isVariableDeclaration(node.parent);
    if (ts.isIdentifier(node)) return isScopeReference(node);
    return ts.isCallOrNewExpression(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  };
  const isSubclass = (type: ts.Type): boolean =>
    family.some((it) => it === declarationOfType(type)) && type.getConstructSignatures().length === 0;
  return filesNear(code, family)
    .flatMap((source) => findAll(source, isValue, (it) => !ts.isTypeNode(it) && !ts.isImportDeclaration(it)))
    .filter((it) => !ts.isExportSpecifier(it.parent) && !ts.isExportAssignment(it.parent))
    .filter((it) => membersOfUnion(code.checker.getTypeAtLocation(it)).some(isSubclass));
}

function inheritedStaticsOf(
  { code, subclass, descendants, subclassName, base }: Pair,
  general: readonly Class[],
): Map<ts.Node, Class> {
  const isLost = (declaration: ts.Node): boolean =>
    isStatic(declaration) && [...general, base].some((it) => it && isWithin(declaration, it));
  const statics = [subclass, ...descendants].flatMap((it) => it.members.filter(isStatic));
  const uses = [
    ...[subclass, ...descendants].flatMap((it) => referencesToType(code, it)).map((it) => expressionOf(it).parent),
    ...statics
      .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
      .filter((it) => !ts.isIdentifier(it.expression)),
  ].filter(ts.isPropertyAccessExpression);
  const owners = new Map<ts.Node, Class>();
  for (const use of uses) {
    const lost = declarationsAt(code, use.name).filter(isLost);
    const owner = ts.findAncestor(lost[0], ts.isClassLike);
    if (!owner) continue;
    const isSameOnOwner = (it: ts.Declaration): boolean =>
      hasOwnSource(code, it) && isPublic(it) && thisUsesIn([it]).length === 0;
    const isNamed = classNamedBy(code, use.expression) !== undefined && ts.isIdentifier(use.expression);
    if (isWritten(use) || !isNamed || !lost.every(isSameOnOwner)) {
      throw new Refusal(
        `\`${use.name.text}\` is an inherited static member, and \`${subclassName}\` would no longer have it. Use it on \`${nameOfClass(owner)}\` first`,
        use,
      );
    }
    owners.set(use.expression, owner);
  }
  return owners;
}
