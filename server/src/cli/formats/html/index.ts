// The report as one page that needs no other file, no network and no script.
import { basename, byCause, type Diagram, type FilePath } from "../../../engine";
import { type Content, markup, type Markup, page } from "../../../pictures";
import type { Io } from "../../io";
import type { Report } from "../../report";
import { formatLocation, type Session } from "../../session";
import { printable } from "../../terminal";
import { summaryOf } from "../wording";
import { type Chapter, chaptersByPrinciple, type Entry } from "./findings";
import { overviewOf } from "./overview";
import { diagramOf, figureOf, projectDiagrams } from "./pictures";
import { chapterOfRules } from "./rules";
import { REPORT_STYLE } from "./style";

/** `files` are those that were checked. */
export function formatHtml(report: Report, files: readonly FilePath[], session: Session, io: Io): string {
  const pictures = new Map<string, { id: string; diagram: Diagram }>();
  const entries = report.findings.map((finding, index): Entry => {
    const id = `finding-${index + 1}`;
    const diagram = diagramOf(finding, session);
    if (!diagram) return { ...finding, id };
    // Several findings may be about one type.
    const key = JSON.stringify([diagram.kind, diagram.place]);
    const picture = pictures.get(key) ?? { id: `picture-${pictures.size + 1}`, diagram };
    pictures.set(key, picture);
    return { ...finding, id, picture: picture.id };
  });
  const findingIds = new Map(entries.map((entry) => [formatLocation(entry), entry.id]));
  const figures = [
    ...projectDiagrams(files, session).map((diagram, index) => ({ id: `dependencies-${index + 1}`, diagram })),
    ...pictures.values(),
  ].map(({ id, diagram }) => figureOf(diagram, id, findingIds, session));

  const skipped = report.skipped.map(({ file, reason }) => ({ file, message: reason }));
  const causes = byCause(entries);
  const chapters = [
    ...chaptersByPrinciple(causes, session),
    ...chapterOfNotes("skipped", "Skipped files", skipped),
    ...chapterOfNotes("problems", "Problems", report.problems),
    { id: "pictures", title: "Pictures", count: figures.length, content: figures },
    ...chapterOfRules(entries, io),
  ];
  const title = `SOLID Assist: ${printable(basename(session.cwd))}`;
  return page(title, bodyOf(title, summaryOf(report), overviewOf(causes), chapters), { style: REPORT_STYLE });
}

function chapterOfNotes(id: string, title: string, notes: Report["problems"]): Chapter[] {
  const items = notes.map(
    ({ file, message }) => markup`<li>${file && markup`<code>${printable(file)}</code>: `}${printable(message)}</li>`,
  );
  return items.length > 0 ? [{ id, title, count: items.length, content: markup`<ul>${items}</ul>` }] : [];
}

function bodyOf(heading: string, summary: string, overview: Content, chapters: readonly Chapter[]): Markup {
  return markup`<h1>${heading}</h1><p>${summary}</p>
<nav aria-label="Contents">${chapters.map(({ id, title, count }) => markup`<a href="#${id}">${title} <b>${count}</b></a>`)}</nav>
${overview}
${chapters.map(({ id, title, content }) => markup`<section id="${id}"><h2>${title}</h2>\n${content}</section>\n`)}`;
}
