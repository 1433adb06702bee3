import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import type { Span } from "../../syntax/place";
import type { Config, Severity } from "../view";
import { suggestionFor } from "./spelling";

export const CONFIG_NAME = "solid-assist.json";

export interface Mistake {
  readonly message: string;
  readonly span: Span;
}

interface Located {
  readonly value: string;
  readonly span: Span;
}

export interface LayerEntry {
  readonly name: Located;
  readonly paths: readonly Located[];
  readonly forbid: readonly Located[];
  readonly isolate: readonly Located[];
}

/** The content of a solid-assist.json, without the entries that have mistakes. */
export interface ConfigFile {
  readonly rules: Readonly<Record<string, Severity | "off">>;
  readonly ignore: readonly string[];
  readonly volatile: readonly string[];
  readonly stable: readonly string[];
  readonly compositionRoots: readonly string[];
  readonly layers: readonly LayerEntry[];
  readonly baseline: string | undefined;
  readonly patterns: Config["patterns"] | undefined;
  readonly since: string | undefined;
  /** The globs of files in all of the lists, each with the name of its list as a message gives it. */
  readonly fileGlobs: readonly { readonly glob: Located; readonly list: string }[];
  readonly mistakes: readonly Mistake[];
}

type ReportMistake = (node: Node, message: string) => void;

const KEYS = [
  "rules",
  "ignore",
  "volatile",
  "stable",
  "compositionRoots",
  "layers",
  "baseline",
  "patterns",
  "since",
  "$schema",
];
const PATTERNS = ["new", "all"] as const;
const LEVELS = ["off", "hint", "info", "warning", "error"] as const;
/** Tells a glob of files from the name of a class or package, where a list may hold all three. */
const NAMES_FILES = /^!?(?:[^@!].*[/\\]|\*\.)/;
/** Globs become regular expressions, which have a limit of their own. */
const MAX_STRING_LENGTH = 4096;

export function parseConfigFile(text: string, ruleIds: readonly string[]): ConfigFile {
  const mistakes: Mistake[] = [];
  const report: ReportMistake = (node, message) => mistakes.push({ message, span: spanOf(node) });
  const entries = entriesOf(treeOf(text, mistakes), "The config", "key", KEYS, report);
  const fileGlobs: { glob: Located; list: string }[] = [];
  const listAt = (key: string, isFileGlob = /./): readonly string[] => {
    const [list, globs] = [`"${key}"`, stringsOf(entries.get(key), `"${key}"`, report)];
    fileGlobs.push(...globs.filter(({ value }) => isFileGlob.test(value)).map((glob) => ({ glob, list })));
    return valuesOf(globs);
  };
  const lists = {
    rules: rulesOf(entries.get("rules"), ruleIds, report),
    ignore: listAt("ignore"),
    volatile: listAt("volatile", NAMES_FILES),
    stable: listAt("stable", NAMES_FILES),
    compositionRoots: listAt("compositionRoots"),
    layers: layersOf(entries.get("layers"), report),
  };
  for (const { name, paths } of lists.layers) {
    fileGlobs.push(...paths.map((glob) => ({ glob, list: `layer "${name.value}"` })));
  }
  return {
    ...lists,
    fileGlobs,
    baseline: stringOf(entries.get("baseline"), '"baseline"', report)?.value,
    patterns: patternsOf(entries.get("patterns"), report),
    since: stringOf(entries.get("since"), '"since"', report)?.value,
    mistakes,
  };
}

export function valuesOf(strings: readonly Located[]): string[] {
  return strings.map(({ value }) => value);
}

function patternsOf(node: Node | undefined, report: ReportMistake): ConfigFile["patterns"] {
  const choice = PATTERNS.find((candidate) => candidate === node?.value);
  if (node && !choice) report(node, '"patterns" must be "new" or "all".');
  return choice;
}

function treeOf(text: string, mistakes: Mistake[]): Node | undefined {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return tree;
    const cause = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, " $&");
    mistakes.push({ message: `Not valid JSON: ${cause.toLowerCase()}.`, span: spanOf(first) });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    mistakes.push({ message: "Not a config: it is nested too deeply.", span: { start: 0, end: 1 } });
  }
  return undefined;
}

function rulesOf(node: Node | undefined, ruleIds: readonly string[], report: ReportMistake): ConfigFile["rules"] {
  const rules: Record<string, Severity | "off"> = {};
  for (const [id, value] of entriesOf(node, '"rules"', "rule", ruleIds, report)) {
    const level = LEVELS.find((candidate) => candidate === value.value);
    const given = typeof value.value === "string" ? value.value : "";
    if (level) rules[id] = level;
    else report(value, `Unknown severity${given && ` ${quote(given)}`} for "${id}". ${suggestionFor(given, LEVELS)}`);
  }
  return rules;
}

function layersOf(node: Node | undefined, report: ReportMistake): readonly LayerEntry[] {
  const layers: LayerEntry[] = [];
  for (const item of itemsOf(node, '"layers"', report)) {
    const entries = entriesOf(item, "A layer", "key", ["name", "paths", "forbid", "isolate"], report);
    const name = stringOf(entries.get("name"), 'The "name" of a layer', report);
    const paths = stringsOf(entries.get("paths"), 'The "paths" of a layer', report);
    const forbid = oneOrMoreStringsOf(entries.get("forbid"), 'The "forbid" of a layer', report);
    const isolate = oneOrMoreStringsOf(entries.get("isolate"), 'The "isolate" of a layer', report);
    if (item.type !== "object") continue;
    if (!name || paths.length === 0) report(item, 'A layer needs a "name" and at least one glob in "paths".');
    else if (layers.some((layer) => layer.name.value === name.value)) {
      report(item, `There are two layers named ${quote(name.value)}.`);
    } else layers.push({ name, paths, forbid, isolate });
  }
  return layers;
}

function entriesOf(
  node: Node | undefined,
  subject: string,
  noun: string,
  known: readonly string[],
  report: ReportMistake,
): ReadonlyMap<string, Node> {
  const entries = new Map<string, Node>();
  if (node && node.type !== "object") report(node, `${subject} must be an object, in braces.`);
  for (const property of node?.type === "object" ? (node.children ?? []) : []) {
    const [key, value] = property.children ?? [];
    if (!key || !value) continue;
    const name = String(key.value);
    if (!known.includes(name)) report(key, `Unknown ${noun} ${quote(name)}. ${suggestionFor(name, known)}`);
    else if (entries.has(name)) report(key, `The ${noun} ${quote(name)} is given twice.`);
    else entries.set(name, value);
  }
  return entries;
}

function itemsOf(node: Node | undefined, subject: string, report: ReportMistake): readonly Node[] {
  if (node?.type === "array") return node.children ?? [];
  if (node) report(node, `${subject} must be a list, in square brackets.`);
  return [];
}

function stringsOf(node: Node | undefined, subject: string, report: ReportMistake): readonly Located[] {
  return itemsOf(node, subject, report).flatMap((item) => stringOf(item, `An entry of ${subject}`, report) ?? []);
}

function oneOrMoreStringsOf(node: Node | undefined, subject: string, report: ReportMistake): readonly Located[] {
  if (node?.type === "array") return stringsOf(node, subject, report);
  const only = stringOf(node, subject, report);
  return only ? [only] : [];
}

function stringOf(node: Node | undefined, subject: string, report: ReportMistake): Located | undefined {
  if (!node) return undefined;
  const value: unknown = node.value;
  if (typeof value !== "string" || value.trim() === "") {
    report(node, `${subject} must be a string that is not empty.`);
  } else if (value.length > MAX_STRING_LENGTH) {
    report(node, `${subject} is over ${MAX_STRING_LENGTH} characters long.`);
  } else return { value, span: spanOf(node) };
  return undefined;
}

function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

function spanOf({ offset, length }: { readonly offset: number; readonly length: number }): Span {
  return { start: offset, end: offset + length };
}
