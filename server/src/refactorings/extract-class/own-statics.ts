// The private statics that only the moved code uses, such as its constants, go to the new class with it.
import { effectsOf } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { initialiserOf, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, findAll, isWithin } from "../../syntax/tree";
import type { SourceClass } from "./source-class";

export interface OwnStatic {
  readonly declaration: ts.NamedDeclaration;
  /** Each is written as `Old.member`. */
  readonly uses: readonly ts.PropertyAccessExpression[];
}

export function staticsOnlyFor(old: SourceClass, moved: readonly ts.Node[]): OwnStatic[] {
  return [...partsOf(old.owner, "static").values()].flatMap((part) => {
    const [declaration, overload] = part.declarations;
    if (!declaration || overload || !standsAlone(old, part, declaration)) return [];
    const all = referencesTo(old.code, declaration).map(expressionOf);
    const uses = all
      .filter(ts.isPropertyAccessExpression)
      .filter((use) => use.expression.getText() === old.name && moved.some((it) => isWithin(use, it)));
    return uses.length > 0 && uses.length === all.length ? [{ declaration, uses }] : [];
  });
}

/** It needs nothing of its class, and may be set up at another time. */
function standsAlone(old: SourceClass, part: Part, declaration: ts.Node): boolean {
  const value = isRoutine(part) ? undefined : initialiserOf(part);
  return (
    part.visibility === "private" &&
    decoratorsOf(declaration).length === 0 &&
    thisUsesIn([declaration]).length === 0 &&
    !findAll(declaration, ts.isIdentifier).some((it) => it.text === old.name) &&
    (!value || Object.keys(effectsOf(old.code, value)).length === 0)
  );
}
