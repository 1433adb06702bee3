import type { FilePath } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import type { Layer, WorkspaceView } from "../../workspace/view";

/** Why the configured layers do not let one file import another. */
export type Boundary =
  | { readonly kind: "layer"; readonly inner: Layer; readonly outer: Layer }
  | { readonly kind: "isolation"; readonly from: FilePath; readonly to: FilePath };

/** The boundary that an import of `file` by `from` would cross, if there is one. */
export function boundaryBetween(workspace: WorkspaceView, file: FilePath, from: FilePath): Boundary | undefined {
  const config = workspace.configOf(from);
  const [inner, outer] = [config.layerOf(from), config.layerOf(file)];
  if (inner && outer && outer.depth > inner.depth) return { kind: "layer", inner, outer };
  for (const layer of config.layers) {
    const [own, other] = [layer.isolatedFolderOf(from), layer.isolatedFolderOf(file)];
    if (own !== undefined && other !== undefined && own !== other) return { kind: "isolation", from: own, to: other };
  }
  return undefined;
}

/** Whether the configured layers do not let `from` import `file`. */
export function isBeyondBoundary(workspace: WorkspaceView, file: FilePath, from: FilePath): boolean {
  return boundaryBetween(workspace, file, from) !== undefined;
}

/** The two sides as a message names them. `from` starts a sentence. */
export function sidesOf(boundary: Boundary): { readonly from: string; readonly to: string } {
  return boundary.kind === "layer"
    ? { from: `The layer \`${boundary.inner.name}\``, to: `the outer layer \`${boundary.outer.name}\`` }
    : { from: `The folder \`${basename(boundary.from)}\``, to: `the isolated folder \`${basename(boundary.to)}\`` };
}
