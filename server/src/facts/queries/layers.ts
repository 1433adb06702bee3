import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";

/** Whether `file` is in a layer outside that of `from`, so that `from` must not import it. */
export function isInOuterLayer(workspace: WorkspaceView, file: FilePath, from: FilePath): boolean {
  const config = workspace.configOf(from);
  const [inner, outer] = [config.layerOf(from), config.layerOf(file)];
  return inner !== undefined && outer !== undefined && outer.depth > inner.depth;
}
