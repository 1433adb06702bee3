import { constructionsOf } from "../../analysis/flow/callers";
import { ancestorsOfClass, descendantsOfClass, hasOwnSource } from "../../analysis/classes/class-reach";
import type { Compilation } from "../../analysis/compilation";
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { expressionOf, occurrencesOf, referencesTo } from "../../analysis/references";
import { propertyNamed } from "../../analysis/flow/stand-in";
import { declarationsAt } from "../../analysis/symbols";
import { takesReceiver, type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import { constructorOf, isStatic } from "../../syntax/class-members";
import { initialiserOf, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { isAssignment, isWritten } from "../../syntax/tree";
import { overrideAmong } from "../../transforms/classes/dispatch";
import { lazy } from "../../workspace/memo";
import { filesNear } from "../../analysis/classes/files-near";

/** The class that members are taken from. */
export interface SourceClass {
  readonly code: Compilation;
  readonly owner: ts.ClassLikeDeclaration;
  readonly name: string;
  /** The new class is in another file, which cannot import this one at run time. */
  readonly isOutOfReach: boolean;
  readonly parts: ReadonlyMap<string, Part>;
  readonly constructor: ts.ConstructorDeclaration | undefined;
  /** Those whose code we have. */
  readonly ancestors: readonly ts.ClassLikeDeclaration[];
  readonly descendants: readonly ts.ClassLikeDeclaration[];
  /** What its own instance code does with `this`. */
  readonly uses: readonly ThisUse[];
  /** A place that picks a member by a name that is only known at run time. */
  readonly lookup: ts.Node | undefined;
  /** The uses of a member that are not among `uses`: by other code, or on another instance. */
  outsideUsesOf(part: Part): readonly ts.Node[];
}

export function readSourceClass(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  name: string,
  isOutOfReach: boolean,
): SourceClass {
  const descendants = descendantsOfClass(code, owner);
  const uses = thisUsesIn(owner.members.filter((it) => !isStatic(it) && !ts.isClassStaticBlockDeclaration(it)));
  const inside = new Set(uses.map((it) => it.node));
  const snoopers = lazy(() => {
    const tests = filesNear(code, [owner]).filter((it) => code.workspace.roleOf(it.fileName) === "test");
    return [...code.sources].filter((source) => source.text.includes(name) || tests.includes(source));
  });
  const known = new Map<Part, ts.Node[]>();
  return {
    code,
    owner,
    name,
    isOutOfReach,
    parts: partsOf(owner),
    constructor: constructorOf(owner),
    ancestors: ancestorsOfClass(code, owner).filter((it) => hasOwnSource(code, it)),
    descendants,
    uses,
    lookup: uses.find((it) => it.kind === "whole" && ts.isElementAccessExpression(outermost(it.node).parent))?.node,
    outsideUsesOf(part) {
      const found =
        known.get(part) ??
        namesReaching(code, part, snoopers())
          .map((it) => (ts.isBindingElement(it.parent) ? it.parent : expressionOf(it)))
          .filter((it) => !inside.has(it));
      known.set(part, found);
      return found;
    },
  };
}

/** With the references that the checker knows come those through `any`, by which tests reach what is private. */
function namesReaching(code: Compilation, part: Part, sources: readonly ts.SourceFile[]): ts.Node[] {
  const [declaration] = part.declarations;
  const untyped = sources
    .flatMap((source) => occurrencesOf(part.name, source))
    .filter((it) => expressionOf(it) !== it && declarationsAt(code, it).length === 0);
  return [...(declaration ? referencesTo(code, declaration) : []), ...untyped];
}

/** Its own or inherited. */
export function propertyOf({ code, owner }: SourceClass, name: string): ts.Symbol | undefined {
  return propertyNamed(code, declaredTypeOf(code, owner), name);
}

export function inheritedPropertyOf({ code, owner }: SourceClass, name: string): ts.Symbol | undefined {
  const [base] = declaredTypeOf(code, owner).getBaseTypes() ?? [];
  return base && !name.startsWith("#") ? propertyNamed(code, base, name) : undefined;
}

export function overrideOf({ descendants }: SourceClass, name: string): Part | undefined {
  return overrideAmong(descendants, name);
}

export function writesTo(sourceClass: SourceClass, part: Part): ts.Node[] {
  const inside = sourceClass.uses.filter((it) => it.member === part.name).map((it) => it.node);
  return [...inside, ...sourceClass.outsideUsesOf(part)].filter(isWritten);
}

/** A function that a field is set to, whose `this` would be another if it were called on the new object. */
export function receiverTakerIn(sourceClass: SourceClass, part: Part): ts.Node | undefined {
  return valuesOf(sourceClass, part).find((it) => takesReceiver(sourceClass.code, it));
}

/** What a field is set to. For one that a parameter of the constructor sets, that is what callers pass there. */
function valuesOf(sourceClass: SourceClass, part: Part): ts.Node[] {
  const { code, owner, constructor } = sourceClass;
  const assigned = writesTo(sourceClass, part).flatMap(({ parent }) => (isAssignment(parent) ? [parent.right] : []));
  const sources = [...part.declarations, ...assigned.flatMap((it) => declarationsAt(code, it))];
  const passed = constructor?.parameters.flatMap((parameter, index) => {
    const calls = sources.includes(parameter) ? constructionsOf(code, owner).calls : [];
    return calls.flatMap((call) => call.arguments?.[index] ?? parameter.initializer ?? []);
  });
  return [initialiserOf(part) ?? [], assigned, passed ?? []].flat();
}
