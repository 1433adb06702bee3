import { ancestorsOfClass, descendantsOfClass, hasOwnSource } from "../../analysis/classes/class-reach";
import { filesNear } from "../../analysis/classes/files-near";
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { constructionsOf } from "../../analysis/flow/callers";
import { propertyNamed } from "../../analysis/flow/substitution";
import { takesReceiver, type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import { expressionOf, occurrencesOf, referencesTo } from "../../analysis/references";
import { declarationsAt } from "../../analysis/symbols";
import { constructorOf, isStatic } from "../../syntax/class-members";
import { initialiserOf, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { isAssignment, isWritten } from "../../syntax/tree";
import { overrideAmong } from "../../transforms/classes/dispatch";
import { isFoundByName } from "../../transforms/classes/shape";
import { lazy, memoised } from "../../workspace/memo";

/** The class that members are taken from. */
export interface SourceClass {
  readonly code: Compilation;
  readonly owner: ts.ClassLikeDeclaration;
  readonly name: string;
  /** Whether the new class goes to another file, which then cannot import this class at run time. */
  readonly isInAnotherFile: boolean;
  readonly parts: ReadonlyMap<string, Part>;
  readonly constructor: ts.ConstructorDeclaration | undefined;
  /** The base classes whose code is in the workspace. */
  readonly ancestors: readonly ts.ClassLikeDeclaration[];
  readonly descendants: readonly ts.ClassLikeDeclaration[];
  /** What the class's constructor and instance members do with `this`. */
  readonly uses: readonly ThisUse[];
  /** A place that picks a member by a name that is only known at run time. */
  readonly lookup: ts.Node | undefined;
  /** Whether the old class has to keep a member of this name, for code that finds it at run time. */
  isFoundByName(part: Part): boolean;
  /** The uses of a member that are not among `uses`: by other code, or on another instance. */
  outsideUsesOf(part: Part): readonly ts.Node[];
}

export function readSourceClass(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  name: string,
  isInAnotherFile: boolean,
): SourceClass {
  const descendants = descendantsOfClass(code, owner);
  const uses = thisUsesIn(owner.members.filter((it) => !isStatic(it) && !ts.isClassStaticBlockDeclaration(it)));
  const inside = new Set(uses.map((it) => it.node));
  const candidateFiles = lazy(() => {
    const tests = filesNear(code, [owner]).filter((it) => code.workspace.roleOf(it.fileName) === "test");
    return [...code.sources].filter((source) => source.text.includes(name) || tests.includes(source));
  });
  return {
    code,
    owner,
    name,
    isInAnotherFile,
    parts: partsOf(owner),
    constructor: constructorOf(owner),
    ancestors: ancestorsOfClass(code, owner).filter((it) => hasOwnSource(code, it)),
    descendants,
    uses,
    lookup: uses.find((it) => it.kind === "whole" && ts.isElementAccessExpression(outermost(it.node).parent))?.node,
    isFoundByName: memoised((part: Part) => isFoundByName(code, owner, part)),
    outsideUsesOf: memoised((part: Part) =>
      namesReaching(code, part, candidateFiles())
        .map((it) => (ts.isBindingElement(it.parent) ? it.parent : expressionOf(it)))
        .filter((it) => !inside.has(it)),
    ),
  };
}

/** The references to a member, including those through `any` that tests use to reach private members. */
function namesReaching(code: Compilation, part: Part, sources: readonly ts.SourceFile[]): ts.Node[] {
  const [declaration] = part.declarations;
  const untyped = sources
    .flatMap((source) => occurrencesOf(part.name, source))
    .filter((it) => expressionOf(it) !== it && declarationsAt(code, it).length === 0);
  return [...(declaration ? referencesTo(code, declaration) : []), ...untyped];
}

/** A property of the class, whether declared or inherited. */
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

export function writesTo(old: SourceClass, part: Part): ts.Node[] {
  const inside = old.uses.filter((it) => it.member === part.name).map((it) => it.node);
  return [...inside, ...old.outsideUsesOf(part)].filter(isWritten);
}

/** A function that the field is set to and that uses `this`, which would be the new object if the field moved. */
export function functionUsingThisIn(old: SourceClass, part: Part): ts.Node | undefined {
  return valuesOf(old, part).find((it) => takesReceiver(old.code, it));
}

/**
 * The values that a field is set to. If a parameter of the constructor sets it, these are the arguments of the callers.
 */
function valuesOf(old: SourceClass, part: Part): ts.Node[] {
  const { code, owner, constructor } = old;
  const assigned = writesTo(old, part).flatMap(({ parent }) => (isAssignment(parent) ? [parent.right] : []));
  const sources = [...part.declarations, ...assigned.flatMap((it) => declarationsAt(code, it))];
  const passed = constructor?.parameters.flatMap((parameter, index) => {
    const calls = sources.includes(parameter) ? constructionsOf(code, owner).calls : [];
    return calls.flatMap((call) => call.arguments?.[index] ?? parameter.initializer ?? []);
  });
  return [initialiserOf(part) ?? [], assigned, passed ?? []].flat();
}
