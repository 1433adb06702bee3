import { type Hover, type HoverParams, MarkupKind } from "vscode-languageserver";
import { basename, type Finding, PRINCIPLE_NAMES, type Related, RULE_DESCRIPTIONS } from "../engine";
import { codeBlock, inlineCode, link, sentence } from "./markdown";
import { linkToPage } from "./rule-pages";
import type { Session } from "./session";

const EVIDENCE_SHOWN = 4;
const LINE_SHOWN = 100;

/** Explains the findings under the cursor with the lines that prove them. */
export function hoverAt({ textDocument, position }: HoverParams, session: Session): Hover | null {
  const { abilities, documents, engine, indexing } = session;
  const file = documents.fileOf(textDocument.uri);
  // Other servers' hovers would show "Loading" while we index.
  if (file === undefined || !indexing.isReady()) return null;
  const { start: offset } = documents.placeOf(file, { start: position, end: position });
  const findings = engine.findings(file).filter(({ start, end }) => start <= offset && offset <= end);
  if (!findings[0]) return null;
  const contents = abilities.showsMarkdown
    ? { kind: MarkupKind.Markdown, value: findings.map((it) => asMarkdown(it, session)).join("\n\n---\n\n") }
    : { kind: MarkupKind.PlainText, value: findings.map((it) => asText(it, session)).join("\n\n") };
  return { contents, range: documents.locationOf(findings[0]).range };
}

function asMarkdown(finding: Finding, session: Session): string {
  const { rule, principle, message, related, groups } = finding;
  const summary = RULE_DESCRIPTIONS.find(({ id }) => id === rule)?.summary ?? "";
  const hidden = related.length - EVIDENCE_SHOWN;
  return [
    `**${PRINCIPLE_NAMES[principle]}** · ${link(`About ${rule}`, linkToPage(rule, session))}`,
    // VS Code shows the diagnostic's message in the same hover.
    sentence(session.abilities.isOwnClient ? summary : message),
    groups.map(({ name, members }) => `- ${sentence(name)}: ${members.map(inlineCode).join(", ")}`).join("\n"),
    ...related.slice(0, EVIDENCE_SHOWN).map((it) => evidenceAsMarkdown(it, session)),
    hidden > 0 ? `…and ${hidden} more.` : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}

function evidenceAsMarkdown(related: Related, session: Session): string {
  const { line, label, code } = excerptOf(related, session);
  const uri = session.documents.uriOf(related.file);
  return `${link(label, `${uri}#L${line}`)} ${sentence(related.message)}\n${codeBlock(code, "typescript")}`;
}

function asText(finding: Finding, session: Session): string {
  const { rule, principle, message, related } = finding;
  const evidence = related.slice(0, EVIDENCE_SHOWN).map((it) => {
    const { label, code } = excerptOf(it, session);
    return `${label} ${it.message}\n    ${code}`;
  });
  return [`${PRINCIPLE_NAMES[principle]} (${rule})`, message, ...evidence, linkToPage(rule, session)].join("\n");
}

function excerptOf({ file, start }: Related, { engine }: Session): { line: number; label: string; code: string } {
  const lines = engine.linesOf(file);
  const { line } = lines.positionAt(start);
  const code = lines.lineText(line).trim();
  return {
    line,
    label: `${basename(file)}:${line}`,
    code: code.length > LINE_SHOWN ? `${code.slice(0, LINE_SHOWN)}…` : code,
  };
}
