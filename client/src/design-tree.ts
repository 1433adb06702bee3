import { ThemeColor, ThemeIcon, type TreeItem, TreeItemCollapsibleState, Uri, workspace } from "vscode";
import type { FindingSummary } from "../../server/src/lsp/protocol";
import type { Server } from "./server";

const SEVERITIES = ["error", "warning", "info", "hint"] as const;
const ICONS = {
  error: new ThemeIcon("error", new ThemeColor("problemsErrorIcon.foreground")),
  warning: new ThemeIcon("warning", new ThemeColor("problemsWarningIcon.foreground")),
  info: new ThemeIcon("info", new ThemeColor("problemsInfoIcon.foreground")),
  hint: new ThemeIcon("lightbulb"),
};

export interface Row extends TreeItem {
  readonly children?: Row[];
  readonly finding?: FindingSummary;
}

/** Principles, their files, and the findings in those: at each level the worst comes first. */
export function designTree(findings: readonly FindingSummary[], server: Server): Row[] {
  return worstFirst(findings, "principle").map(([principle, ofPrinciple]) => ({
    id: principle,
    label: principle,
    description: String(ofPrinciple.length),
    collapsibleState: TreeItemCollapsibleState.Expanded,
    children: worstFirst(ofPrinciple, "uri").map(([uri, ofFile]) => ({
      ...fileRow(Uri.parse(uri)),
      id: `${principle} ${uri}`,
      children: ofFile.toSorted((a, b) => compareWeight([a], [b])).map((finding) => findingRow(finding, server)),
    })),
  }));
}

function fileRow(resourceUri: Uri): TreeItem {
  return {
    resourceUri,
    iconPath: ThemeIcon.File,
    description: workspace.asRelativePath(resourceUri).replace(/\/?[^/]*$/, ""),
    collapsibleState: TreeItemCollapsibleState.Expanded,
  };
}

function findingRow(finding: FindingSummary, server: Server): Row {
  const { uri, range, rule, message, severity, fix, picture } = finding;
  const selection = server.client.protocol2CodeConverter.asRange(range);
  const label = message.replaceAll("`", "");
  const description = `${rule}, line ${range.start.line + 1}`;
  return {
    finding,
    label,
    description,
    tooltip: [label, description, ...(fix ? [`Fix: ${fix}`] : [])].join("\n"),
    iconPath: ICONS[severity],
    contextValue: ["finding", fix && "fixable", picture && "drawable"].filter(Boolean).join(" "),
    command: { title: "Go to the code", command: "vscode.open", arguments: [Uri.parse(uri), { selection }] },
  };
}

function worstFirst(findings: readonly FindingSummary[], key: "principle" | "uri"): [string, FindingSummary[]][] {
  const groups = new Map<string, FindingSummary[]>();
  for (const finding of findings) {
    const group = groups.get(finding[key]) ?? [];
    group.push(finding);
    groups.set(finding[key], group);
  }
  return [...groups].sort(([, a], [, b]) => compareWeight(a, b));
}

/** More errors come first; among equals, more warnings; and so on. */
function compareWeight(a: readonly FindingSummary[], b: readonly FindingSummary[]): number {
  const count = (findings: readonly FindingSummary[], severity: string): number =>
    findings.filter((finding) => finding.severity === severity).length;
  return SEVERITIES.map((severity) => count(b, severity) - count(a, severity)).find(Boolean) ?? 0;
}
