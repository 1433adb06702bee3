import {
  type CancellationToken,
  commands,
  ConfigurationTarget,
  Disposable,
  EventEmitter,
  window,
  workspace,
} from "vscode";
import { type Overview, SETTINGS_SECTION } from "../../server/src/lsp/protocol";
import { DelayedTask } from "./delayed-task";
import { designTree, type Row } from "./design-tree";
import type { Server } from "./server";

const VIEW = "solidAssist.design";
const SHOW_HINTS = `${SETTINGS_SECTION}.designView.showHints`;
/** The view is of the whole workspace, so it waits for a pause in typing. */
const QUIET_MS = 600;
const READING = "Reading the workspace…";

/** The view asks the server only while it is visible, and cancels a request when the code changes. */
export function registerDesignView(server: Server): Disposable {
  let rows: Row[] = [];
  let listed = "[]";
  const changes = new EventEmitter<void>();
  const view = window.createTreeView<Row>(VIEW, {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getChildren: (row) => (row ? row.children : rows),
      getTreeItem: (row) => row,
    },
  });
  const loading = new DelayedTask((error) => (view.message = `The findings could not be listed. ${String(error)}`));

  function show(causes: Overview["causes"], message: string | undefined): void {
    view.message = message;
    // While the rows are being replaced, VS Code runs a row's buttons without their row.
    // The rows themselves cannot be compared: a `Uri` caches its path once it is opened, and its JSON then differs.
    if (JSON.stringify(causes) === listed) return;
    listed = JSON.stringify(causes);
    rows = designTree(causes, server);
    changes.fire();
  }

  async function load(token: CancellationToken): Promise<void> {
    const withHints = workspace.getConfiguration().get<boolean>(SHOW_HINTS, false);
    const overview = await server.ask("solidAssist/overview", { withHints }, token);
    if (token.isCancellationRequested) return;
    show(overview.causes, messageFor(overview, withHints));
  }

  function reload(delay: number): void {
    loading.cancel();
    if (!server.isRunning) return show([], server.isStarting ? READING : "The server has stopped.");
    if (!view.visible) return;
    loading.schedule(delay, (token) => window.withProgress({ location: { viewId: VIEW } }, () => load(token)));
  }

  view.message = READING;
  return Disposable.from(
    view,
    changes,
    new Disposable(() => loading.cancel()),
    view.onDidChangeVisibility(() => reload(0)),
    server.onDidChange(() => reload(QUIET_MS)),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SHOW_HINTS) && reload(0)),
    commands.registerCommand("solidAssist.showHints", () => setShowsHints(true)),
    commands.registerCommand("solidAssist.hideHints", () => setShowsHints(false)),
  );
}

function messageFor({ causes, olderPatterns }: Overview, withHints: boolean): string | undefined {
  if (withHints) return causes.length === 0 ? "No findings and no hints." : undefined;
  const nothing = causes.length === 0 ? "No findings. " : "";
  if (olderPatterns === 0) return nothing ? `${nothing}The eye above also lists hints.` : undefined;
  const patterns = olderPatterns === 1 ? "1 pattern" : `${olderPatterns} patterns`;
  return `${nothing}Older code holds ${patterns}, which the eye above lists with the other hints.`;
}

/** If the workspace sets this option, it is changed there, since it overrides the user's setting. */
async function setShowsHints(isOn: boolean): Promise<void> {
  const settings = workspace.getConfiguration();
  const isInWorkspace = settings.inspect(SHOW_HINTS)?.workspaceValue !== undefined;
  await settings.update(SHOW_HINTS, isOn, isInWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global);
}
