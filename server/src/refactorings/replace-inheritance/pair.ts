import { ancestorsOfClass, descendantsOfClass, hasOwnSource } from "../../analysis/classes/class-reach";
import { baseClassOf, declarationOfType, declaredTypeOf } from "../../analysis/classes/hierarchy";
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { heritageOf } from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { pathOf } from "../../syntax/tree";

export type Class = ts.ClassLikeDeclaration;
export type Rewrite = (node: ts.Node) => string | undefined;

/** A subclass and what it extends. */
export interface Pair {
  readonly code: Compilation;
  readonly subclass: Class;
  readonly subclassName: string;
  /** What follows `extends`. */
  readonly heritage: ts.ExpressionWithTypeArguments;
  readonly baseName: string;
  /** Undefined for a base such as `Array`, which no class declares. */
  readonly base: Class | undefined;
  /** The base and the classes above it, as far as their code is in the workspace. */
  readonly ancestors: readonly Class[];
  readonly descendants: readonly Class[];
  /** The members of the base, by name. */
  readonly inherited: ReadonlyMap<string, ts.Symbol>;
  /** What the subclass declares itself. */
  readonly own: ReadonlyMap<string, Part>;
}

export function pairOf(code: Compilation, subclass: Class): Pair {
  const [heritage] = heritageOf(subclass, ts.SyntaxKind.ExtendsKeyword);
  if (!heritage) {
    throw new Refusal(
      `\`${nameOfClass(subclass)}\` extends nothing. Choose a class that has a base`,
      subclass.name ?? subclass,
    );
  }
  const baseName = heritage.expression.getText();
  const [baseType] = declaredTypeOf(code, subclass).getBaseTypes() ?? [];
  if (!pathOf(heritage.expression)) {
    throw new Refusal(
      `The base of \`${nameOfClass(subclass)}\` is computed, so there is no class to hold or to copy from. Have it extend a named class first`,
      heritage,
    );
  }
  if (!baseType || !declarationOfType(baseType)) {
    throw new Refusal(
      `The members of \`${baseName}\` are not known, since it has no types. Install its package or its type declarations first`,
      heritage,
    );
  }
  const inherited = new Map(baseType.getProperties().map((it) => [propertyNameOf(it), it]));
  // In JavaScript, assigning to an inherited field declares nothing.
  const own = [...partsOf(subclass)].filter(([name, part]) => part.declarations.length > 0 || !inherited.has(name));
  return {
    code,
    subclass,
    subclassName: nameOfClass(subclass),
    heritage,
    baseName,
    base: baseClassOf(code, subclass),
    ancestors: ancestorsOfClass(code, subclass).filter((it) => hasOwnSource(code, it)),
    descendants: descendantsOfClass(code, subclass),
    inherited,
    own: new Map(own),
  };
}

export function overridesOf({ own, inherited }: Pair): Part[] {
  return [...own.values()].filter((it) => inherited.has(it.name) && !it.name.startsWith("#"));
}

/** The overrides that can only throw. */
export function refusedIn(pair: Pair): Part[] {
  return overridesOf(pair).filter((part) => stubKindOfMember(pair.code, part.declarations) === "throws");
}
