import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";

/** Whether `from` would break the configured layers by importing `file`. */
export function isFurtherOut(workspace: WorkspaceView, file: FilePath, from: FilePath): boolean {
  const config = workspace.configOf(from);
  const [inner, outer] = [config.layerOf(from), config.layerOf(file)];
  return inner !== undefined && outer !== undefined && outer.depth > inner.depth;
}
