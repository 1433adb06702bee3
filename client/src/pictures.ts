import { commands, Disposable, ProgressLocation, type Uri, ViewColumn, window, workspace } from "vscode";
import type { Location } from "vscode-languageclient/node";
import { GO_TO_CODE, type PictureSubject, SHOW_PICTURE } from "../../server/src/lsp/protocol";
import { onFinding } from "./finding-commands";
import { columnForCode, PicturePanel } from "./picture-panel";
import { PRODUCT, type Server } from "./server";

const NO_TYPE = "Put the cursor in a class, an interface or a file with several functions to draw it.";

/** One panel shows the picture that was last asked for. */
export function registerPictures(server: Server): Disposable {
  let panel: PicturePanel | undefined;

  async function show(subject: PictureSubject): Promise<void> {
    const root = workspace.workspaceFolders?.[0]?.uri.toString();
    const picture = await window.withProgress({ location: ProgressLocation.Window, title: `${PRODUCT}: drawing` }, () =>
      server.ask("solidAssist/picture", { ...subject, root }),
    );
    if (!picture) return void window.showInformationMessage(NO_TYPE);
    // A webview keeps its scroll position when its page is replaced, so another picture gets another webview.
    const previous = panel;
    const opened = new PicturePanel(server, picture, columnFor(subject), () => {
      if (panel === opened) panel = undefined;
    });
    panel = opened;
    previous?.dispose();
  }

  /** A type is read beside its code. The project needs the whole width. */
  function columnFor({ kind }: PictureSubject): ViewColumn {
    const last = panel?.column;
    if (kind === "project") return last ?? ViewColumn.Active;
    return last === undefined || last === window.activeTextEditor?.viewColumn ? ViewColumn.Beside : last;
  }

  async function showTypeAtCursor(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) return void window.showInformationMessage(NO_TYPE);
    const converter = server.client.code2ProtocolConverter;
    await show({ kind: "type", uri: converter.asUri(editor.document.uri), range: converter.asRange(editor.selection) });
  }

  async function goToCode({ uri, range }: Location): Promise<void> {
    const converter = server.client.protocol2CodeConverter;
    await window.showTextDocument(converter.asUri(uri), {
      selection: converter.asRange(range),
      viewColumn: columnForCode(),
    });
  }

  // Workspaces in other languages get no entry in the Explorer's menu.
  void commands.executeCommand("setContext", "solidAssist.isActive", true);
  return Disposable.from(
    new Disposable(() => panel?.dispose()),
    commands.registerCommand("solidAssist.showTypePicture", showTypeAtCursor),
    commands.registerCommand("solidAssist.showDependencies", () => show({ kind: "project" })),
    commands.registerCommand("solidAssist.showFolderDependencies", (folder: Uri) =>
      show({ kind: "project", folder: folder.toString() }),
    ),
    commands.registerCommand(
      "solidAssist.showFindingPicture",
      onFinding(({ picture }) => picture && show(picture)),
    ),
    commands.registerCommand(SHOW_PICTURE, show),
    commands.registerCommand(GO_TO_CODE, goToCode),
  );
}
