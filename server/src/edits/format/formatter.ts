// Decides whether a file was formatted with Prettier, and with which options.
import type { Options } from "prettier";
import type { FilePath } from "../../syntax/place";
import { isJavaScriptFile } from "../../workspace/paths";
import type { CompilingView } from "../../workspace/view";
import { type Chunk, chunksOf } from "./chunks";
import { inferredLayoutOf } from "./inferred";
import { type FormatterSettings, formatterSettingsOf } from "./settings";

export interface Formatter {
  readonly options: Options;
  /** The major version of the project's own Prettier, if it is known. */
  readonly version?: number | undefined;
}

/** The formatter that a text follows. */
export interface Followed extends Formatter {
  /** Where the text departs from it: lines that nobody formatted, or that another version lays out differently. */
  readonly departures: readonly Chunk[];
}

/** A file counts as formatted with this many departures, or with this share of its lines in them. */
const FEW_DEPARTURES = 2;
const SMALL_SHARE = 0.1;

export async function formatted(file: FilePath, text: string, formatter: Formatter): Promise<string | undefined> {
  const { runPrettier } = await import("./prettier");
  const { options, version = Infinity } = formatter;
  const parser = isJavaScriptFile(file) ? "babel" : "typescript";
  const result = await runPrettier(text, { ...options, parser, filepath: file });
  // Before version 3, `es5` put no comma after the last type parameter.
  return version < 3 && options.trailingComma === "es5" ? result?.replace(/,(?=\n[ \t]*>)/g, "") : result;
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
  for (const options of candidatesFor(settings, () => inferredLayoutOf(workspace, file).options)) {
    const formatter = { options, version: settings.version };
    const result = await formatted(file, text, formatter);
    if (result === text) return { ...formatter, departures: [] };
    const departures = result === undefined ? undefined : chunksOf(text, result)?.filter((it) => it.gaps.length > 0);
    if (departures && departures.length < (best?.departures.length ?? Infinity)) best = { ...formatter, departures };
    if (best?.departures.length === 0) break;
  }
  return best && isMostlyFormatted(text, best.departures) ? best : undefined;
}

/** The options that the project may be using, the likeliest first. */
function candidatesFor({ options, config, version }: FormatterSettings, infer: () => Options): Options[] {
  const versions = version === undefined && !options.trailingComma ? [3, 2] : [version ?? 3];
  const stated = versions.map((it) => ({ ...defaultsOf(it), ...options }));
  if (config === "complete") return stated;
  const inferred = { ...infer(), ...options };
  return config === "none" && version !== undefined ? [...stated, inferred] : [inferred, ...stated];
}

function defaultsOf(version: number): Options {
  if (version < 2) return { trailingComma: "none", arrowParens: "avoid" };
  return { trailingComma: version < 3 ? "es5" : "all" };
}

function isMostlyFormatted(text: string, departures: readonly Chunk[]): boolean {
  const linesIn = (part: string): number => part.trim().split("\n").length;
  const departing = departures.reduce((sum, { start, end }) => sum + linesIn(text.slice(start, end)), 0);
  return departures.length <= FEW_DEPARTURES || departing <= linesIn(text) * SMALL_SHARE;
}
