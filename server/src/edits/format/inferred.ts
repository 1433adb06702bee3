// The options of Prettier that come closest to how a file and its neighbours are written.
import type { Options } from "prettier";
import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";
import { captures, conventionIn, neighboursOf } from "../text/conventions";
import { styleOf, withoutCommentLines } from "../text/style";

export interface InferredLayout {
  readonly options: Options & { readonly printWidth: number; readonly tabWidth: number };
  /** Whether an import that is too long gets a line for each name. */
  readonly wrapsImports: boolean;
  /** The width if a formatter wrote the files. It leaves some lines too long, but wraps no import that fits. */
  readonly formatterWidth: number;
}

const LINE_WIDTHS = [80, 100, 120, 140, 160];
const TAB_WIDTH = 2;

export function inferredLayoutOf(workspace: WorkspaceView, file: FilePath): InferredLayout {
  const style = styleOf(workspace, file);
  const texts = neighboursOf(workspace, file).map((it) => withoutCommentLines(workspace.textOf(it) ?? ""));
  const printWidth = lineWidthOf(texts);
  const useTabs = style.indent.includes("\t");
  const arrowEnd = conventionIn(texts, (text) => captures(text, /(?:\(\w+(?=\))|[(,=] ?\w+)(\)?) =>/g));
  return {
    options: {
      printWidth,
      useTabs,
      tabWidth: useTabs ? TAB_WIDTH : style.indent.length,
      semi: style.semicolon !== "",
      singleQuote: style.quote === "'",
      trailingComma: style.trailingParameterComma ? "all" : style.trailingComma ? "es5" : "none",
      bracketSpacing: style.bracePadding !== "",
      arrowParens: arrowEnd === "" ? "avoid" : "always",
    },
    wrapsImports: conventionIn(texts, (text) => importWraps(text, printWidth)) ?? false,
    formatterWidth: widthThatWraps(texts, printWidth),
  };
}

/** The widest usual width, up to `widest`, that is too narrow for each wrapped import. */
function widthThatWraps(texts: readonly string[], widest: number): number {
  const lengths = texts
    .flatMap((text) => captures(text, /^(import (?:type |\w+, )?\{\n[\w\s,$]*\} from .*)/gm))
    .map((it) => it.replace(/,?\s*\}/, " }").replace(/\s+/g, " ").length);
  const wrapsAll = (width: number): boolean => width <= widest && lengths.every((length) => length > width);
  return lengths.length > 0 && !wrapsAll(widest) ? (LINE_WIDTHS.findLast(wrapsAll) ?? widest) : widest;
}

/** For each import of several names that is wrapped or too long, whether it is wrapped. */
function importWraps(text: string, lineWidth: number): boolean[] {
  return captures(text, /^((?:import (?:type |\w+, )?|const )\{[^{}]*,[^{}]*\} (?:from |= require\().*)/gm)
    .filter((it) => it.includes("\n") || it.length > lineWidth)
    .map((it) => it.includes("\n"));
}

/** The narrowest usual width that nearly every line keeps to. A few short lines prove no narrow limit. */
function lineWidthOf(texts: readonly string[]): number {
  const lengths = texts.flatMap((text) =>
    text
      .split("\n")
      .filter((line) => !/["'`]/.test(line))
      .map((line) => line.length),
  );
  const holds = (width: number): boolean => lengths.filter((length) => length > width).length <= lengths.length / 500;
  const isProven = (width: number): boolean => width >= 120 || lengths.length >= 100;
  return LINE_WIDTHS.find((width) => holds(width) && isProven(width)) ?? 180;
}
