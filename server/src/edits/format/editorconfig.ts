import picomatch from "picomatch";
import type { Options } from "prettier";
import type { FilePath } from "../../syntax/place";
import { ancestorsOf, childOf, dirname, relative } from "../../workspace/paths";
import type { CompilingView } from "../../workspace/view";

/** The options that Prettier takes from the `.editorconfig` files above a file. */
export function editorConfigOptionsOf(workspace: CompilingView, file: FilePath): Options {
  const properties = propertiesOf(workspace, file);
  const numberOf = (key: string): number | undefined => Number(properties[key]) || undefined;
  const useTabs = properties["indent_style"] === "tab" || properties["indent_size"] === "tab";
  const [size, tabSize] = [numberOf("indent_size"), numberOf("tab_width")];
  const tabWidth = useTabs ? (tabSize ?? size) : (size ?? tabSize);
  const printWidth = properties["max_line_length"] === "off" ? Infinity : numberOf("max_line_length");
  const hasStyle = useTabs || properties["indent_style"] === "space";
  return { ...(hasStyle && { useTabs }), ...(tabWidth && { tabWidth }), ...(printWidth && { printWidth }) };
}

function propertiesOf(workspace: CompilingView, file: FilePath): Record<string, string> {
  let properties: Record<string, string> = {};
  for (const directory of ancestorsOf(dirname(file))) {
    const text = workspace.uncompiledTextOf(childOf(directory, ".editorconfig")) ?? "";
    const [preamble = "", ...sections] = text.split(/^[ \t]*(?=\[)/m);
    const matching = sections.filter((section) => appliesTo(section, relative(directory, file)));
    properties = { ...pairsIn(matching.join("\n")), ...properties };
    if (pairsIn(preamble)["root"] === "true" || workspace.exists(childOf(directory, ".git"))) break;
  }
  return properties;
}

function appliesTo(section: string, path: string): boolean {
  const glob = /^\[(.+)\]/.exec(section)?.[1];
  if (glob === undefined) return false;
  // In this format, `**.ts` crosses folders, and a glob without a slash matches in any folder.
  const anchored = glob.includes("/") ? glob.replace(/^\//, "") : `**/${glob}`;
  return anchored !== "" && picomatch.isMatch(path, anchored.replace(/\*\*(?=[^/])/g, "**/*"), { dot: true });
}

function pairsIn(text: string): Record<string, string> {
  const pairs = [...text.toLowerCase().matchAll(/^[ \t]*(\w+)[ \t]*=[ \t]*(\w+)/gm)];
  return Object.fromEntries(pairs.map(([, key = "", value = ""]) => [key, value]));
}
