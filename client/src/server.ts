import {
  type CancellationToken,
  type Disposable,
  EventEmitter,
  type ExtensionContext,
  window,
  workspace,
} from "vscode";
import {
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type Middleware,
  State,
  TransportKind,
} from "vscode-languageclient/node";
import {
  CHANGED,
  type InitializationOptions,
  OPEN_RULE_PAGE,
  type Requests,
  SETTINGS_SECTION,
  SHOW_PICTURE,
} from "../../server/src/lsp/protocol";

export const PRODUCT = "SOLID Assist";

const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact"];
export const DOCUMENTS = ["file", "untitled"].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language })));

/** The language server as the rest of the extension sees it. After a crash, `client` starts it again. */
export class Server implements Disposable {
  readonly client: LanguageClient;
  /** Features add their hooks before the start. */
  readonly middleware: Middleware = {};
  private readonly output = window.createOutputChannel(PRODUCT, { log: true });
  private readonly changes = new EventEmitter<void>();
  /** Findings or the status may be different now. */
  readonly onDidChange = this.changes.event;

  constructor(context: ExtensionContext) {
    const module = context.asAbsolutePath("dist/solid-assist.js");
    this.client = new LanguageClient(
      SETTINGS_SECTION,
      PRODUCT,
      { module, args: ["lsp"], transport: TransportKind.stdio },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.output,
        middleware: this.middleware,
        errorHandler: {
          // By default the fourth failed write stops the client for good, and a crash while typing fails as many.
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => restarts.closed(),
        },
        markdown: { isTrusted: { enabledCommands: [OPEN_RULE_PAGE, SHOW_PICTURE] } },
        // Asked again at each restart.
        initializationOptions: (): InitializationOptions => ({
          settings: workspace.getConfiguration().get(SETTINGS_SECTION),
          isTrusted: workspace.isTrusted,
          isOwnClient: true,
        }),
      },
    );
    const restarts: ErrorHandler = this.client.createDefaultErrorHandler();
    this.client.onNotification(CHANGED, () => this.changes.fire());
    this.client.onDidChangeState(() => this.changes.fire());
  }

  get isRunning(): boolean {
    return this.client.state === State.Running;
  }

  get isStarting(): boolean {
    return this.client.state === State.Starting;
  }

  ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: CancellationToken,
  ): Promise<Requests[Method][1]> {
    // Given an undefined token, the library would send it as a second parameter.
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  /** Also starts a server that has crashed too often to be restarted by itself. */
  async restart(): Promise<void> {
    try {
      if (!this.isStarting) await this.client.stop();
    } catch (error) {
      // Users restart a server that hangs, so this is expected. The library kills the process that did not answer.
      this.output.warn(`The server did not stop when asked: ${String(error)}`);
    }
    await this.client.start();
  }

  dispose(): void {
    this.changes.dispose();
    this.output.dispose();
  }
}
