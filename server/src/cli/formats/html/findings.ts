import { type Cause, capitalised, counted, PRINCIPLE_NAMES } from "../../../engine";
import { type Content, markup, type Markup } from "../../../pictures";
import type { ReportedFinding } from "../../report";
import { formatLocation, type Session } from "../../session";
import { printable } from "../../terminal";
import { fixesWithLabels } from "../wording";
import { frameOf } from "./frame";

const MAX_EVIDENCE_UNFOLDED = 3;

/** A finding, with its id on the page and that of its picture. */
export interface Entry extends ReportedFinding {
  readonly id: string;
  readonly picture?: string;
}

export interface Chapter {
  readonly id: string;
  readonly title: string;
  readonly count: number;
  readonly content: Content;
}

/** Each cause once, under the principle of its worst finding. The principle with the worst cause comes first. */
export function chaptersByPrinciple(causes: readonly Cause<Entry>[], session: Session): Chapter[] {
  return [...new Set(causes.map(([first]) => first.principle))].map((principle) => {
    const content = causes
      .filter(([first]) => first.principle === principle)
      .map(([first, ...others]) => {
        const places = others.map((entry) => articleOf(entry, session));
        const summary = `The same cause shows at ${counted(places.length, "more place")}`;
        const more =
          places.length > 0 && markup`<details class="places"><summary>${summary}</summary>${places}</details>`;
        return [articleOf(first, session), more];
      });
    return { id: `principle-${principle}`, title: PRINCIPLE_NAMES[principle], count: content.length, content };
  });
}

function articleOf(finding: Entry, session: Session): Markup {
  const { id, picture, severity, rule, line, file, message, related } = finding;
  const fixes = fixesWithLabels(finding).map(
    ({ label, command }) => markup`<p class="fix"><small>${capitalised(label)}</small> <code>${command}</code></p>`,
  );
  return markup`<article id="${id}" class="finding ${severity}" tabindex="-1">
<header><b class="severity">${severity}</b> ${ruleLink(rule)} <code>${printable(file)}:${line}</code>
${picture && markup`<a class="to-picture" href="#${picture}">See the picture</a>`}</header>
<p>${sentence(message)}</p>${frameOf(finding, 1, session)}
${related.length > 0 && evidenceOf(related, session)}
${fixes}<p class="advice"><small>By hand</small> ${sentence(finding.advice)}</p></article>\n`;
}

export function ruleLink(rule: string): Markup {
  return markup`<a href="#rule-${rule}">${rule}</a>`;
}

function evidenceOf(related: ReportedFinding["related"], session: Session): Markup {
  const items = related.map((it) => {
    const where = markup`<small>${printable(formatLocation(it))}</small>`;
    return markup`<li>${sentence(it.message)} ${where}${frameOf(it, 0, session)}</li>`;
  });
  return markup`<details${related.length <= MAX_EVIDENCE_UNFOLDED && " open"}>
<summary>Evidence (${related.length})</summary><ul>${items}</ul></details>`;
}

/** Turns the names that a message puts in backticks into HTML code elements. */
export function sentence(message: string): Content {
  return printable(message)
    .split("`")
    .map((piece, index) => (index % 2 === 1 ? markup`<code>${piece}</code>` : piece));
}
