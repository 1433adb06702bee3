import { ThemeColor, ThemeIcon, type TreeItem, TreeItemCollapsibleState, Uri, workspace } from "vscode";
import type { CauseSummary, FindingSummary } from "../../server/src/lsp/protocol";
import type { Server } from "./server";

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

/** Principles, a row for each cause, and below it the other places of that cause. The causes come worst first. */
export function designTree(causes: readonly CauseSummary[], server: Server): Row[] {
  return [...new Set(causes.map(([first]) => first.principle))].map((principle) => {
    const children = causes.filter(([first]) => first.principle === principle).map((it) => causeRow(it, server));
    return {
      id: principle,
      label: principle,
      description: String(children.length),
      collapsibleState: TreeItemCollapsibleState.Expanded,
      children,
    };
  });
}

function causeRow([first, ...others]: CauseSummary, server: Server): Row {
  const row = findingRow(first, server);
  if (others.length === 0) return { ...row, id: first.cause };
  return {
    ...row,
    id: first.cause,
    description: `${row.description}, and ${others.length} more`,
    collapsibleState: TreeItemCollapsibleState.Collapsed,
    children: others.map((finding) => findingRow(finding, server)),
  };
}

function findingRow(finding: FindingSummary, server: Server): Row & { readonly description: string } {
  const { uri, range, rule, message, advice, severity, fix, whyNoFix, picture } = finding;
  const selection = server.client.protocol2CodeConverter.asRange(range);
  // A side bar is narrow, and cuts a row off within its message.
  const label = `${rule}: ${finding.label}`;
  const remedy = fix === undefined ? [`No quick fix: ${whyNoFix}`, `What to do: ${advice}`] : [`Fix: ${fix}`];
  const description = `${workspace.asRelativePath(Uri.parse(uri))}:${range.start.line + 1}`;
  return {
    finding,
    label,
    description,
    tooltip: [message, `${rule}, ${description}`, ...remedy].join("\n\n"),
    iconPath: ICONS[severity],
    contextValue: ["finding", fix ? "fixable" : "manual", picture && "drawable"].filter(Boolean).join(" "),
    command: { title: "Go to the code", command: "vscode.open", arguments: [Uri.parse(uri), { selection }] },
  };
}
