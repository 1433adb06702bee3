import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import type { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { breakOutOf, type Dispatch, nodesOf, restOf } from "./dispatch";
import { narrowedByTests } from "./operation/narrowed";

/** Why the fallback cannot stay at the call site, if it cannot. */
export function whyFallbackMustMove(code: Compilation, dispatch: Dispatch): Refusal | undefined {
  const jump = breakOutOf(dispatch.nodes[0], dispatch.fallback);
  if (jump) {
    return new Refusal(
      `The default case in ${describeHost(jump)} has a \`break\` halfway, which cannot stay once the switch is gone. Replace that \`break\` with an \`if\` first`,
      jump,
    );
  }
  const tested = narrowedByTests(code, dispatch, unmatchedNodesOf(code, dispatch));
  return (
    tested &&
    new Refusal(
      `The code for the other cases relies on how the tests narrow the type of \`${tested.getText()}\`, and would have type errors without them. Give each of those cases an arm of its own first`,
      tested,
    )
  );
}

/** What runs only where no arm matches. */
function unmatchedNodesOf(code: Compilation, dispatch: Dispatch): ts.Node[] {
  return [...nodesOf([dispatch.fallback]), ...restOf(code, dispatch)];
}
