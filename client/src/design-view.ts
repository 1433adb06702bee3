import { CancellationTokenSource, commands, Disposable, EventEmitter, window, workspace } from "vscode";
import { SETTINGS_SECTION } from "../../server/src/lsp/protocol";
import { designTree, type Row } from "./design-tree";
import type { Server } from "./server";

const VIEW = "solidAssist.design";
const SHOW_HINTS = `${SETTINGS_SECTION}.designView.showHints`;
/** The view is of the whole workspace, so it waits for a pause in typing. */
const QUIET_MS = 600;

/** It asks the server only while it is visible, and gives up a question that an edit has overtaken. */
export function registerDesignView(server: Server): Disposable {
  let rows: Row[] = [];
  let timer: NodeJS.Timeout | undefined;
  let asking: CancellationTokenSource | undefined;
  const changes = new EventEmitter<void>();
  const view = window.createTreeView<Row>(VIEW, {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getChildren: (row) => (row ? row.children : rows),
      getTreeItem: (row) => row,
    },
  });

  async function load(): Promise<void> {
    const { token } = (asking = new CancellationTokenSource());
    const withHints = workspace.getConfiguration().get<boolean>(SHOW_HINTS, false);
    try {
      const findings = await server.ask("solidAssist/findings", { withHints }, token);
      if (token.isCancellationRequested) return;
      rows = designTree(findings, server);
      view.message = findings.length === 0 ? "No findings in this workspace." : undefined;
      changes.fire();
    } catch (error) {
      if (!token.isCancellationRequested) view.message = `The findings could not be listed. ${String(error)}`;
    }
  }

  function stop(): void {
    clearTimeout(timer);
    asking?.cancel();
  }

  function reload(delay: number): void {
    stop();
    if (!view.visible || !server.isRunning) return;
    timer = setTimeout(() => void window.withProgress({ location: { viewId: VIEW } }, load), delay);
  }

  const showHints = (isOn: boolean) => () => workspace.getConfiguration().update(SHOW_HINTS, isOn || undefined, true);
  view.message = "Reading the workspace…";
  return Disposable.from(
    view,
    changes,
    new Disposable(stop),
    view.onDidChangeVisibility(() => reload(0)),
    server.onDidChange(() => reload(QUIET_MS)),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SHOW_HINTS) && reload(0)),
    commands.registerCommand("solidAssist.showHints", showHints(true)),
    commands.registerCommand("solidAssist.hideHints", showHints(false)),
  );
}
