import { declarationOfType } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { type RiskDescription } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";

/** In Nest, a request scope spreads from a provider to every class that depends on it. */
export function whyScoped(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
): { reason: RiskDescription; node: ts.Node } | undefined {
  const classes = new Set([owner]);
  for (const current of classes) {
    const parameters = constructorOf(current)?.parameters ?? [];
    const scope = current === owner ? /\bscope\b|\(REQUEST\)/ : /\bREQUEST\b/;
    const node = [current, ...parameters].flatMap(decoratorsOf).find((it) => scope.test(it.getText()));
    if (node) {
      return {
        reason: {
          problem: `The container builds \`${nameOfClass(owner)}\` many times, because of the scope of \`${nameOfClass(current)}\``,
          effect: "one provided instance, with its state, will be shared among them",
          advice: "Use the variant `factory` to keep them apart",
        },
        node,
      };
    }
    for (const parameter of parameters) {
      const dependency = declarationOfType(code.checker.getTypeAtLocation(parameter));
      if (dependency && ts.isClassLike(dependency)) classes.add(dependency);
    }
  }
  return undefined;
}
