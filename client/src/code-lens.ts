import { CodeLens, type CodeLensProvider, Disposable, languages, workspace } from "vscode";
import { type FindingSummary, OPEN_RULE_PAGE, SETTINGS_SECTION, SHOW_PICTURE } from "../../server/src/lsp/protocol";
import { FIX_FINDING, IGNORE_FINDING } from "./finding-commands";
import { plainLabel } from "./plain-text";
import { DOCUMENTS, type Server } from "./server";

const SETTING = `${SETTINGS_SECTION}.codeLens`;

/** The provider exists only while the setting is on, so that it costs nothing otherwise. */
export function registerCodeLens(server: Server): Disposable {
  let registration: Disposable | undefined;
  const followSetting = (): void => {
    registration?.dispose();
    const isOn = workspace.getConfiguration().get<boolean>(SETTING);
    registration = isOn ? languages.registerCodeLensProvider(DOCUMENTS, lensProvider(server)) : undefined;
  };
  followSetting();
  return Disposable.from(
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && followSetting()),
    new Disposable(() => void registration?.dispose()),
  );
}

function lensProvider(server: Server): CodeLensProvider {
  return {
    onDidChangeCodeLenses: server.onDidChange,
    async provideCodeLenses(document, token) {
      if (!server.isRunning) return [];
      const findings = await server.ask("solidAssist/findings", { uri: document.uri.toString() }, token);
      return findings.flatMap((finding) => lensesOf(finding, server));
    },
  };
}

function lensesOf(finding: FindingSummary, server: Server): CodeLens[] {
  const range = server.client.protocol2CodeConverter.asRange(finding.range);
  const lens = (title: string, command: string, argument: unknown): CodeLens =>
    new CodeLens(range, { title, command, arguments: [argument] });
  return [
    lens(`${finding.principle}: ${finding.rule}`, OPEN_RULE_PAGE, finding.rule),
    ...(finding.fix ? [lens(plainLabel(finding.fix), FIX_FINDING, { finding })] : []),
    ...(finding.picture ? [lens("Show picture", SHOW_PICTURE, finding.picture)] : []),
    lens("Ignore", IGNORE_FINDING, { finding }),
  ];
}
