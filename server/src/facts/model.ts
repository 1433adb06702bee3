import type { WorkspaceView } from "../workspace/view";
import { ImportGraph } from "./import-graph";
import type { FactStore } from "./store";

/** The facts of one revision of the workspace, linked across files. Every query is lazy and remembered. */
export class Model {
  readonly imports: ImportGraph;

  constructor(workspace: WorkspaceView, store: FactStore) {
    this.imports = new ImportGraph(workspace, store);
  }
}
