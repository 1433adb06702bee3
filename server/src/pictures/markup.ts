// HTML and SVG in which whatever is interpolated stays text, unless it is itself markup.

export interface Markup {
  readonly source: string;
}

/** `false` and `undefined` are nothing, so that `condition && markup` works. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

export function markup(literals: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return { source: literals.map((literal, index) => literal + sourceOf(values[index])).join("") };
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content !== "object") return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return "source" in content ? content.source : content.map(sourceOf).join("");
}
