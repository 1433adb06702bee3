import {
  type CancellationToken,
  type Disposable,
  type TabGroup,
  TabInputWebview,
  ViewColumn,
  type WebviewPanel,
  window,
} from "vscode";
import { GO_TO_CODE, type Picture } from "../../server/src/lsp/protocol";
import { DelayedTask } from "./delayed-task";
import type { Server } from "./server";

/** A picture waits for a pause in typing. */
const QUIET_MS = 800;

/** The manifest has VS Code lock a group that opens for this type, so that other views open their files elsewhere. */
const VIEW_TYPE = "solidAssist.picture";

/** The column in which code opens without covering the picture. */
export function columnForCode(): ViewColumn {
  const showsPicture = ({ activeTab }: TabGroup): boolean =>
    activeTab?.input instanceof TabInputWebview && activeTab.input.viewType.endsWith(VIEW_TYPE);
  const { activeTabGroup, all } = window.tabGroups;
  return [activeTabGroup, ...all].find((group) => !showsPicture(group))?.viewColumn ?? ViewColumn.Beside;
}

/** A webview of one picture, which loads nothing. It follows the code, but only while it is visible. */
export class PicturePanel implements Disposable {
  private readonly panel: WebviewPanel;
  private isStale = false;
  private readonly redrawing = new DelayedTask((error) => {
    this.markOutOfDate();
    this.server.client.error("The picture could not be drawn again.", error, false);
  });

  constructor(
    private readonly server: Server,
    private picture: Picture,
    column: ViewColumn,
    onClosed: () => void,
  ) {
    this.panel = window.createWebviewPanel(VIEW_TYPE, picture.title, column, {
      enableCommandUris: [GO_TO_CODE],
      enableScripts: true,
      enableForms: false,
      enableFindWidget: true,
      localResourceRoots: [],
    });
    const changes = server.onDidChange(() => {
      this.isStale = true;
      this.redrawAfter(QUIET_MS);
    });
    this.panel.onDidChangeViewState(() => this.redrawAfter(0));
    this.panel.onDidDispose(() => {
      this.redrawing.cancel();
      changes.dispose();
      onClosed();
    });
    this.display(picture);
  }

  get column(): ViewColumn | undefined {
    return this.panel.viewColumn;
  }

  dispose(): void {
    this.panel.dispose();
  }

  private display(picture: Picture): void {
    this.picture = picture;
    this.isStale = false;
    this.panel.title = picture.title;
    this.panel.webview.html = picture.page;
  }

  private redrawAfter(delay: number): void {
    this.redrawing.cancel();
    const { picture } = this;
    if (!this.isStale || !this.panel.visible || !this.server.isRunning) return;
    this.redrawing.schedule(delay, (token) => this.redraw(picture, token));
  }

  private async redraw({ subject }: Picture, token: CancellationToken): Promise<void> {
    const picture = await this.server.ask("solidAssist/picture", subject, token);
    if (token.isCancellationRequested) return;
    // A type that is gone may only be half typed, so its picture stays.
    if (picture) this.display(picture);
    else this.markOutOfDate();
  }

  private markOutOfDate(): void {
    this.panel.title = `${this.picture.title} (out of date)`;
  }
}
