// The manual's page of each rule that has findings, so that the report explains itself without the network.
import { Marked } from "marked";
import { RULE_DESCRIPTIONS } from "../../../engine";
import { markup, type Markup } from "../../../pictures";
import { captionOf, readPage } from "../../explain";
import type { Io } from "../../io";
import type { Chapter, Entry } from "./findings";

export function chapterOfRules(entries: readonly Entry[], io: Io): Chapter[] {
  const ids = RULE_DESCRIPTIONS.map(({ id }) => id).filter((id) => entries.some(({ rule }) => rule === id));
  const content = ids.map(
    (id) => markup`<article id="rule-${id}" class="rule">${render(readPage("rules", id, io), ids)}</article>\n`,
  );
  return ids.length > 0 ? [{ id: "rules", title: "Rules", count: ids.length, content }] : [];
}

/** The page ships with the product, so its markup is trusted. A link to a page that the report lacks becomes text. */
function render(page: string, included: readonly string[]): Markup {
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth }) {
        return `<h${depth + 2}>${this.parser.parseInline(tokens)}</h${depth + 2}>`;
      },
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        const rule = included.find((id) => href.split("#")[0] === `${id}.md`);
        return rule === undefined ? text : `<a href="#rule-${rule}">${text}</a>`;
      },
      code: ({ lang = "", text }) => markup`<small>${captionOf(lang)}</small><pre>${text}</pre>`.source,
    },
  });
  return { source: marked.parse(page, { async: false }) };
}
