import { type Hover, type HoverParams, MarkupKind } from "vscode-languageserver";
import {
  basename,
  type CasePlaces,
  counted,
  type Finding,
  PRINCIPLE_NAMES,
  type Related,
  RULE_DESCRIPTIONS,
} from "../engine";
import { whyNoFix } from "./code-actions";
import { linkToCommand, linkToPage } from "./links";
import { codeBlock, inlineCode, link, plainSentence, sentence } from "./markdown";
import { subjectOf } from "./pictures";
import { SHOW_PICTURE } from "./protocol";
import type { Session } from "./session";

const EVIDENCE_SHOWN = 4;
/** An editor cuts a very long hover off without a word. */
const PLACES_SHOWN = 200;
const LINE_SHOWN = 120;

/** Explains the findings under the cursor with the lines that prove them, or lists what depends on a union or enum. */
export function hoverAt({ textDocument, position }: HoverParams, session: Session): Hover | null {
  const { abilities, documents, engines, indexing } = session;
  const file = documents.fileOf(textDocument.uri);
  // Other servers' hovers would show "Loading" while we index.
  if (file === undefined || !indexing.isReady()) return null;
  const { start: offset } = documents.placeOf(file, { start: position, end: position });
  const findings = engines
    .of(file)
    .findings(file)
    .filter(({ start, end }) => start <= offset && offset <= end);
  if (!findings[0]) {
    const cases = engines.of(file).casePlacesAt(file, offset);
    return cases ? hoverOnClosedType(cases, session) : null;
  }
  const contents = abilities.showsMarkdown
    ? { kind: MarkupKind.Markdown, value: findings.map((it) => asMarkdown(it, session)).join("\n\n---\n\n") }
    : { kind: MarkupKind.PlainText, value: findings.map((it) => asText(it, session)).join("\n\n") };
  return { contents, range: documents.locationOf(findings[0]).range };
}

function hoverOnClosedType(cases: CasePlaces, session: Session): Hover {
  const { name, places } = cases;
  const { showsMarkdown } = session.abilities;
  const title = `${counted(places.length, "place")} ${places.length > 1 ? "depend" : "depends"} on the cases of \`${name}\`:`;
  const items = places
    .slice(0, PLACES_SHOWN)
    .map((it) => (showsMarkdown ? `- ${linkTo(it, session)} ${sentence(it.message)}` : asLine(it, session)));
  const rest = places.length > items.length ? [`and ${places.length - items.length} more`] : [];
  const contents = showsMarkdown
    ? { kind: MarkupKind.Markdown, value: [sentence(title), items.join("\n"), ...rest].join("\n\n") }
    : { kind: MarkupKind.PlainText, value: [plainSentence(title), ...items, ...rest].join("\n") };
  return { contents, range: session.documents.locationOf(cases).range };
}

function asMarkdown(finding: Finding, session: Session): string {
  const { rule, principle, related } = finding;
  const { isOwnClient } = session.abilities;
  const summary = RULE_DESCRIPTIONS.find(({ id }) => id === rule)?.summary ?? "";
  const picture = isOwnClient && subjectOf(finding, session);
  const links = [
    link(`About ${rule}`, linkToPage(rule, session)),
    ...(picture ? [link("Show picture", linkToCommand(SHOW_PICTURE, picture))] : []),
  ];
  const quoted = quotedLines(related, session);
  const obstacle = whyNoFix(session.engines.of(finding.file).fixesOf(finding));
  return [
    `**${PRINCIPLE_NAMES[principle]}.** ${sentence(summary)} ${links.join(" · ")}`,
    // VS Code shows the diagnostic, with its related places, in the same hover, and the picture has the groups.
    ...(isOwnClient ? [] : detailsOf(finding, session)),
    quoted && codeBlock(quoted, "typescript"),
    obstacle && `**No quick fix.** ${sentence(obstacle)}`,
    `**What to do.** ${sentence(finding.advice)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function detailsOf({ message, related, groups }: Finding, session: Session): string[] {
  const places = related.map((it) => `- ${linkTo(it, session)} ${sentence(it.message)}`);
  const together = groups.map(({ name, members }) => `${sentence(name)}: ${members.map(inlineCode).join(", ")}`);
  return [sentence(message), places.join("\n"), together.join("  \n")];
}

function asText(finding: Finding, session: Session): string {
  const { rule, principle, message, advice, related } = finding;
  const obstacle = whyNoFix(session.engines.of(finding.file).fixesOf(finding));
  const remedy = plainSentence(obstacle ? `No quick fix: ${obstacle}\n${advice}` : advice);
  const places = related.map((it) => asLine(it, session));
  const title = `${PRINCIPLE_NAMES[principle]} (${rule})`;
  return [title, plainSentence(message), ...places, quotedLines(related, session), remedy, linkToPage(rule, session)]
    .filter(Boolean)
    .join("\n");
}

function asLine(related: Related, session: Session): string {
  return `${basename(related.file)}:${session.documents.lineOf(related)} ${plainSentence(related.message)}`;
}

function linkTo(related: Related, session: Session): string {
  const line = session.documents.lineOf(related);
  return link(`${basename(related.file)}:${line}`, `${session.documents.uriOf(related.file)}#L${line}`);
}

/** Each line of the evidence once, in the order of its places. */
function quotedLines(related: readonly Related[], session: Session): string {
  const lines = new Set(related.map((it) => codeAt(it, session)));
  const shown = [...lines]
    .slice(0, EVIDENCE_SHOWN)
    .map((it) => (it.length > LINE_SHOWN ? `${it.slice(0, LINE_SHOWN)}…` : it));
  return [...shown, ...(lines.size > shown.length ? [`// and ${lines.size - shown.length} more`] : [])].join("\n");
}

/** A line that only opens a block says little, so the block's first line comes with it. */
function codeAt(related: Related, session: Session): string {
  const lines = session.documents.linesOf(related.file);
  const line = session.documents.lineOf(related);
  const [first, next] = [lines.lineText(line).trim(), lines.lineText(line + 1).trim()];
  return first.endsWith("{") ? `${first} ${next}` : first;
}
