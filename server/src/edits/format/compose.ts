import type { Span } from "../../syntax/place";
import type { TextEdit } from "../change";
import { applyEdits } from "../text/text";

/** Where the text of each edit stands once all are applied. `growth` is how much longer it made the file. */
export function placed(edits: readonly TextEdit[]): (Span & { readonly growth: number })[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const [at, growth] = [start + shift, text.length - (end - start)];
    shift += growth;
    return { start: at, end: at + text.length, growth };
  });
}

/** One list of edits with the effect of two. `first` turned the original into `middle`, and `second` applies to that. */
export function composed(first: readonly TextEdit[], middle: string, second: readonly TextEdit[]): TextEdit[] {
  const parts = [
    ...placed(first).map((it) => ({ ...it, edits: [] })),
    ...second.map((it) => ({ start: it.start, end: it.end, growth: 0, edits: [it] })),
  ].sort((a, b) => a.start - b.start);
  const groups: { start: number; end: number; growth: number; edits: TextEdit[] }[] = [];
  for (const part of parts) {
    const last = groups.at(-1);
    if (last && part.start <= last.end) {
      last.end = Math.max(last.end, part.end);
      last.growth += part.growth;
      last.edits.push(...part.edits);
    } else {
      groups.push(part);
    }
  }
  let shift = 0;
  return groups.map(({ start, end, growth, edits }) => {
    const inside = edits.map((it) => ({ ...it, start: it.start - start, end: it.end - start }));
    const span = { start: start - shift, end: end - shift - growth };
    shift += growth;
    return { ...span, text: applyEdits(middle.slice(start, end), inside) };
  });
}
