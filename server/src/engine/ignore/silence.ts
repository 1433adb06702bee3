import type { TextEdit } from "../../edits/change";
import { ts } from "../../syntax/compiler";
import type { Finding } from "../finding";
import type { LineMap } from "../line-map";
import { IGNORE_KEYWORD } from "./directives";
import { tokenCovering } from "./tokens";

/** Comments of other tools that only work directly above their line. */
const GUARDS_NEXT_LINE = /^\s*\{?\s*\/[/*]\s*(?:@ts-(?:ignore|expect-error)|\S*-next-line|(?:prettier|biome)-ignore)\b/;

/** Puts a comment above the finding's line or, where a line of its own would change a text, just before the finding. */
export function silenceEdit(finding: Finding, source: ts.SourceFile, lines: LineMap): TextEdit {
  const directive = `${IGNORE_KEYWORD} ${finding.rule}: TODO say why`;
  let { line } = lines.positionAt(finding.start);
  const indent = /^\s*/.exec(lines.lineText(line))?.[0] ?? "";
  const context = contextAt(source, lines.startOf(line) + indent.length);
  if (context === "text") return { start: finding.start, end: finding.start, text: `/* ${directive} */ ` };

  while (line > 1 && GUARDS_NEXT_LINE.test(lines.lineText(line - 1))) line -= 1;
  const comment = context === "jsx" ? `{/* ${directive} */}` : `// ${directive}`;
  const lineBreak = /\r\n?|\n/.exec(source.text.slice(lines.startOf(Math.max(line - 1, 1))))?.[0] ?? "\n";
  const start = lines.startOf(line);
  return { start, end: start, text: indent + comment + lineBreak };
}

/** Whether a line that starts at the offset would be in code, among JSX children, or inside a literal or comment. */
function contextAt(source: ts.SourceFile, offset: number): "code" | "jsx" | "text" {
  const token = tokenCovering(source, offset);
  if (ts.isJsxText(token.node) || token.start !== offset) return "text";
  return offset > 0 && ts.isJsxText(tokenCovering(source, offset - 1).node) ? "jsx" : "code";
}
