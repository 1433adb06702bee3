import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import type { ts } from "../../syntax/compiler";
import { breakOutOf, type Dispatch, nodesOf, restOf } from "./dispatch";
import { narrowedByTests } from "./operation/narrowed";

/** Why the fallback cannot stay at the call site, if it cannot. */
export function whyFallbackMustMove(code: Compilation, dispatch: Dispatch): Refusal | undefined {
  const jump = breakOutOf(dispatch.nodes[0], dispatch.fallback);
  if (jump) {
    return new Refusal("The default case breaks out of the switch halfway, which cannot stay without the switch", jump);
  }
  const tested = narrowedByTests(code, dispatch, unmatchedNodesOf(code, dispatch));
  return (
    tested && new Refusal(`The code for other cases relies on what the tests tell of \`${tested.getText()}\``, tested)
  );
}

/** What runs only where no arm matches. */
function unmatchedNodesOf(code: Compilation, dispatch: Dispatch): ts.Node[] {
  return [...nodesOf([dispatch.fallback]), ...restOf(code, dispatch)];
}
