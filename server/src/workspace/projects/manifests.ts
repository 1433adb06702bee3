import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import { objectIn, parseLeniently, stringsIn, type JsonObject } from "../files/json";
import type { Texts } from "../files/texts";
import { memoised } from "../memo";
import { childOf, dirname } from "../paths";

/** A package.json. */
export interface Manifest {
  readonly directory: FilePath;
  readonly name: string | undefined;
  readonly json: JsonObject;
}

export type ManifestFinder = (directory: FilePath) => Manifest | undefined;

const ENTRY_FIELDS = ["source", "types", "typings", "module", "main"];

/** Finds the nearest package.json at or above a folder, passing over those that only set the module type. */
export function manifestFinder(texts: Pick<Texts, "textOf">, directories: Pick<Directories, "isFile">): ManifestFinder {
  const find: ManifestFinder = memoised((directory) => {
    const above = (): Manifest | undefined => (dirname(directory) === directory ? undefined : find(dirname(directory)));
    const file = childOf(directory, "package.json");
    if (!directories.isFile(file)) return above();
    const json = parseLeniently(texts.textOf(file));
    const manifest = { directory, name: stringsIn(json.name)[0], json };
    const isStub = "type" in json && Object.keys(json).every((key) => key === "type" || key === "sideEffects");
    return isStub ? (above() ?? manifest) : manifest;
  });
  return find;
}

/** The paths that `subpath` (`.` or `./x`) of a package may lead to. Those under the given conditions come first. */
export function exportTargetsOf(
  { json }: Manifest,
  subpath: string,
  conditions?: readonly string[],
): readonly string[] {
  const hasSubpaths = Object.keys(objectIn(json.exports)).some((key) => key.startsWith("."));
  const exported = targetsIn(hasSubpaths ? objectIn(json.exports) : { ".": json.exports }, subpath, conditions);
  return [...exported, ...(subpath === "." ? ENTRY_FIELDS.flatMap((field) => stringsIn(json[field])) : [])];
}

/** Every path that the package offers to others. Some hold a `*`. */
export function entryTargetsOf({ json }: Manifest): readonly string[] {
  return [...leavesOf(json.exports), ...ENTRY_FIELDS.flatMap((field) => stringsIn(json[field]))];
}

/** Looks a name up in a map with `*` patterns, as `exports`, `imports` and a tsconfig's `paths` are. */
export function targetsIn(map: JsonObject, name: string, conditions?: readonly string[]): readonly string[] {
  // The other conditions still count, last: an import that only a bundler can resolve is a dependency too.
  const targetsAt = (key: string): string[] => [...new Set([...leavesOf(map[key], conditions), ...leavesOf(map[key])])];
  if (Object.hasOwn(map, name)) return targetsAt(name);
  const [best] = Object.keys(map)
    .map((key) => ({ key, parts: key.split("*") }))
    .map(({ key, parts: [prefix = "", suffix] }) => ({ key, prefix, suffix }))
    .filter(({ prefix, suffix }) => suffix !== undefined && name.startsWith(prefix) && name.endsWith(suffix))
    .sort((a, b) => b.prefix.length - a.prefix.length || b.key.length - a.key.length);
  if (!best) return [];
  const star = name.slice(best.prefix.length, name.length - (best.suffix?.length ?? 0));
  return targetsAt(best.key).map((target) => target.replaceAll("*", () => star));
}

/** The strings in nested lists and maps of conditions, under the given conditions or else under all. */
function leavesOf(value: unknown, conditions?: readonly string[]): readonly string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value)
    .filter(([key]) => !conditions || Array.isArray(value) || conditions.includes(key))
    .flatMap(([, nested]) => leavesOf(nested, conditions));
}
