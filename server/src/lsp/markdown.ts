// Names and lines from the user's code end up in hovers, where they must stay text.

/** No markup survives: no link, image, HTML, emphasis or icon. */
function escapeMarkdown(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_{}[\]()<>#+\-!|~&$:@.]/g, "\\$&");
}

export function inlineCode(code: string): string {
  const fence = "`".repeat(longestRunOfBackticks(code) + 1);
  const flat = code.replace(/\s+/g, " ");
  return fence.length > 1 ? `${fence} ${flat} ${fence}` : fence + flat + fence;
}

export function codeBlock(code: string, language: string): string {
  const fence = "`".repeat(Math.max(3, longestRunOfBackticks(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

/** A rule's sentence, in which backticks mark names and nothing else is markup. */
export function sentence(text: string): string {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? inlineCode(part) : escapeMarkdown(part)))
    .join("");
}

export function link(label: string, target: string): string {
  const safeTarget = target.replace(/[\s()<>\\]/g, (it) => `%${it.charCodeAt(0).toString(16).padStart(2, "0")}`);
  return `[${escapeMarkdown(label)}](${safeTarget})`;
}

function longestRunOfBackticks(text: string): number {
  return Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
}

/** Diagnostics and messages show no markup, so the names in a sentence get quotes, as the compiler's do. */
export function plainSentence(text: string): string {
  return text.replace(/`([^`]+)`/g, "'$1'");
}

/** A reason is written without its last full stop, which it needs once another sentence follows. */
export function withFullStop(text: string): string {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
