// Decides whether a file was formatted with Prettier, and with which options.
import type { Options } from "prettier";
import type { FilePath } from "../../syntax/place";
import { isJavaScriptFile } from "../../workspace/paths";
import type { CompilingView } from "../../workspace/view";
import { type Chunk, chunksOf } from "./chunks";
import { inferredLayoutOf } from "./inferred";
import { type FormatterSettings, formatterSettingsOf, type PrettierVersion } from "./settings";

export interface Formatter {
  readonly options: Options;
  /** That of the project's own Prettier, if it is known. */
  readonly version?: PrettierVersion | undefined;
}

/** The formatter that a text follows. */
export interface Followed extends Formatter {
  /** Where the text departs from it: lines that nobody formatted, or that another version lays out differently. */
  readonly departures: readonly Chunk[];
}

const LATEST: PrettierVersion = "3.9";
/** A file counts as formatted with this many departures, or with this share of its lines in them. */
const FEW_DEPARTURES = 2;
const SMALL_SHARE = 0.1;

/** Undefined if Prettier rejects the text or one of the options. */
export async function formatted(file: FilePath, text: string, formatter: Formatter): Promise<string | undefined> {
  const { options, version = LATEST } = formatter;
  const { format } = await (version === "1" || version === "2" ? import("./prettier-2") : import("./prettier"));
  const parser = isJavaScriptFile(file) ? "babel" : "typescript";
  // Formatting the CSS or GraphQL in a template would change the value of that template.
  const fixed: Options = { parser, filepath: file, embeddedLanguageFormatting: "off", endOfLine: "lf" };
  try {
    return await format(text, { ...options, ...fixed }, version === "3.0");
  } catch {
    return undefined;
  }
}

/** The formatter for `file`, if the project has one and `text` follows it. For a new file, the text is its origin's. */
export async function formatterFollowedBy(
  workspace: CompilingView,
  file: FilePath,
  text: string,
): Promise<Followed | undefined> {
  const settings = formatterSettingsOf(workspace, file);
  if (!settings) return undefined;
  let best: Followed | undefined;
  for (const formatter of candidatesFor(settings, () => inferredOptionsOf(workspace, file))) {
    const result = await formatted(file, text, formatter);
    if (result === text) return { ...formatter, departures: [] };
    const departures = result === undefined ? undefined : chunksOf(text, result)?.filter((it) => it.gaps.length > 0);
    if (departures && departures.length < (best?.departures.length ?? Infinity)) best = { ...formatter, departures };
    if (best?.departures.length === 0) break;
  }
  return best && isMostlyFormatted(text, best.departures) ? best : undefined;
}

function inferredOptionsOf(workspace: CompilingView, file: FilePath): Options {
  const { options, formatterWidth } = inferredLayoutOf(workspace, file);
  return { ...options, printWidth: formatterWidth };
}

/** The options and versions that the project may be using, the likeliest first. */
function candidatesFor({ options, config, versions }: FormatterSettings, infer: () => Options): Formatter[] {
  // Prettier 2 stands in for Prettier 1, which had other defaults.
  const [version] = versions;
  const defaults: Options = version === "1" ? { trailingComma: "none", arrowParens: "avoid" } : {};
  const possible = version === undefined ? ([LATEST, "3.0", "2"] as const) : versions;
  const stated = possible.map((it) => ({ options: { ...defaults, ...options }, version: it }));
  if (config === "complete") return stated;
  const inferred = { options: { ...infer(), ...options }, version };
  return config === "none" && version !== undefined ? [...stated, inferred] : [inferred, ...stated];
}

function isMostlyFormatted(text: string, departures: readonly Chunk[]): boolean {
  const linesIn = (part: string): number => part.trim().split("\n").length;
  const departing = departures.reduce((sum, { start, end }) => sum + linesIn(text.slice(start, end)), 0);
  return departures.length <= FEW_DEPARTURES || departing <= linesIn(text) * SMALL_SHARE;
}
