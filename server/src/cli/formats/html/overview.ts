// The first screen of the report: what is worst, and where.
import { type Cause, counted, groupBy, WORST_FIRST } from "../../../engine";
import { type Content, markup, type Markup } from "../../../pictures";
import { printable } from "../../terminal";
import { countOfSeverity } from "../wording";
import { type Entry, ruleLink, sentence } from "./findings";

const MAX_CAUSES = 6;
const MAX_PLACES = 4;

/** `causes` has the worst first. */
export function overviewOf(causes: readonly Cause<Entry>[]): Content {
  if (causes.length === 0) return false;
  const entries = causes.flat().sort((a, b) => WORST_FIRST.indexOf(a.severity) - WORST_FIRST.indexOf(b.severity));
  const severities = [...groupBy(entries, ({ severity }) => severity)].map(([severity, group]) => {
    const [count, ...noun] = countOfSeverity(group.length, severity).split(" ");
    return markup`<li class="${severity}"><a href="#${group[0]?.id}"><b>${count}</b> ${noun}</a></li>`;
  });
  const title =
    causes.length > MAX_CAUSES ? `The worst ${MAX_CAUSES} of ${causes.length} causes` : "Causes, worst first";
  const pathLink = (path: string, [worst]: readonly Entry[]): Markup =>
    markup`<a href="#${worst?.id}"><code>${breakable(path)}</code></a>`;
  const byFolder = groupBy(entries, ({ file }) => file.replace(/[^\\/]*$/, "") || "./");
  const byFile = groupBy(entries, ({ file }) => file);
  const byRule = groupBy(entries, ({ rule }) => rule);
  return markup`<section id="overview" aria-label="Overview"><ul class="severities">${severities}</ul>
<div><h2>${title}</h2><ol class="worst">${causes.slice(0, MAX_CAUSES).map(causeOf)}</ol></div>
<div>${byFolder.size > 1 && tallyOf("Folders with the most findings", byFolder, pathLink, MAX_PLACES)}
${tallyOf("Files with the most findings", byFile, pathLink, MAX_PLACES)}
${tallyOf("Findings by rule", byRule, ruleLink, byRule.size)}</div></section>`;
}

/** A long path wraps after a slash, and not inside a name. */
function breakable(path: string): Content {
  return printable(path)
    .split(/(?<=\/)/)
    .map((part) => markup`${part}<wbr>`);
}

function causeOf([{ id, severity, rule, file, line, message }, ...others]: Cause<Entry>): Markup {
  return markup`<li class="${severity}"><b class="severity">${severity}</b> ${ruleLink(rule)} at
<a href="#${id}"><code>${printable(file)}:${line}</code></a>
${others.length > 0 && markup`<small>and ${counted(others.length, "more place")}</small>`}<p>${sentence(message)}</p></li>\n`;
}

/** Of groups of one size, the one with the worst finding stays first. */
function tallyOf(
  title: string,
  groups: ReadonlyMap<string, readonly Entry[]>,
  linkTo: (key: string, entries: readonly Entry[]) => Markup,
  most: number,
): Markup {
  const rows = [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, most)
    .map(([key, entries]) => markup`<li>${linkTo(key, entries)} <span>${entries.length}</span></li>`);
  return markup`<h2>${title}</h2><ul class="tally">${rows}</ul>`;
}
