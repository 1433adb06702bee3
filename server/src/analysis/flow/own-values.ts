import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { isWritten } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { freeVariablesOf, usesOfVariable } from "./data-flow";
import { awaitsIn, yieldsIn } from "./exits";
import { thisUsesIn } from "./this-uses";

/** The parts of the nodes that only work inside their function: `this`, `await`, local or reassigned variables and the like. */
export function ownValuesIn(code: Compilation, nodes: readonly ts.Node[]): ts.Node[] {
  const variables = freeVariablesOf(code, nodes).filter(
    ({ isLocal, declaration }) => isLocal || usesOfVariable(code, declaration).some(isWritten),
  );
  return [
    ...thisUsesIn(nodes).map((it) => it.node),
    ...awaitsIn(nodes),
    ...yieldsIn(nodes),
    ...variables.flatMap((it) => it.references),
    ...nodes.flatMap((node) => argumentsIn(node) ?? []),
  ];
}
