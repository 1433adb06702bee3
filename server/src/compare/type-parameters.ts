import { ts } from "../syntax/compiler";
import type { Comparison } from "./comparison";
import { type Both, both, constraintOf, declarationOf } from "./declarations";
import { below, type Site, type Trial } from "./witness";

/** `use` applies the generic type or function to type arguments. The site's scope has the old type parameters. */
export function compareTypeParameters(
  comparison: Comparison,
  parameters: Both<readonly ts.TypeParameter[]>,
  site: Site,
  use: (typeArguments: string) => Trial,
  at: Both<ts.Node | undefined>,
): void {
  const { before, after } = parameters;
  const using = (tested?: ts.TypeParameter): Trial => {
    const given = before.map((it) => (it === (tested ?? it) ? site.scope.typeNames.get(it) : "any"));
    return use(given.length > 0 ? `<${given.join(", ")}>` : "");
  };
  const needed = after.slice(before.length).find((parameter) => !parameter.getDefault());
  const lost = before[after.length];
  const owner = declarationOf((needed ?? lost)?.symbol)?.parent;
  const cause = `type parameters:${comparison.idOf(needed ? owner : at.after, "after")}`;
  if (needed) {
    const message = `${site.label} has a new type parameter \`${needed.symbol.name}\` without a default.`;
    return comparison.propose(site, message, using(), at, cause);
  }
  if (lost) {
    const message = `${site.label} no longer has the type parameter \`${lost.symbol.name}\`.`;
    return comparison.propose(site, message, using(), at, `type parameters:${comparison.idOf(owner, "before")}`);
  }
  for (const [index, parameter] of before.entries()) {
    const pair = { before: parameter, after: after[index] ?? parameter };
    const constraints = both(
      pair,
      (it, side) => constraintOf(comparison.checkers[side], it) ?? comparison.checkers[side].getUnknownType(),
    );
    if (constraints.after.flags & ts.TypeFlags.Unknown) continue;
    const label = `the constraint on type parameter \`${pair.after.symbol.name}\` of ${site.label}`;
    const inner = below(
      site,
      label,
      both(pair, ({ symbol }) => declarationOf(symbol)),
    );
    comparison.write(constraints, { ...inner, standIn: site.standIn ?? using(parameter), pass: String });
  }
}
