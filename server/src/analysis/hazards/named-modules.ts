// Settings, scripts and strings that spell the path of a module or of its folder, for some other code to load it.
import { getLocation } from "jsonc-parser";
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import type { FilePath, Place } from "../../syntax/place";
import { MODULE_LOADERS, MODULE_MOCKERS, PATTERN_LOADERS, SOURCE_READERS } from "../../vocabulary/frameworks";
import {
  CODE_ROOTS,
  ENTRY_KEYS,
  INERT_COMMANDS,
  INERT_FILES,
  INERT_KEYS,
  LOADING_OPTION,
  MARKS_OF_FILE_PATH,
  VOLUME_MOUNT,
} from "../../vocabulary/text-files";
import { memoised } from "../../workspace/memo";
import { basename, dirname, isInside, isSourceFile, relative, withoutExtension } from "../../workspace/paths";
import type { UncompiledFile } from "../../workspace/view";
import type { Compilation } from "../compilation";
import { mentionsOf } from "./module-loads";
import { stringAt, textsWith } from "./searched-texts";

export interface NamedModule extends Place {
  /** The path stands in a `require` or an `import`, so the text itself shows how the module is used. */
  readonly isImport: boolean;
}

const PATH_START = /(?:[\w@.*~/-]|\{[\w,]+\})*$/;
const PATH_END = /^(?:[\w@.*/-]|\{[\w,.]+\})*/;
const SOURCE_ENDING = /\.?\{[\w,.]+\}$|\.(?:[cm]?[jt]sx?|\*)$/;
/** The `#` of a subpath import and the `$` of an alias such as `$lib` come before the path. */
const IMPORT_START = /(?:\b(?:require|import)\s*\(?|\bfrom)\s*\\?["'`][#$]?$/;
/** A string may hold a comment, as in the header that a generator writes. The stars of a glob follow a folder's name. */
const OPEN_COMMENT = /(?:[\s"'`]|\\n)\/\*+ (?!.*\*\/)/;

/** How far the text around a path is read. */
const CONTEXT_LENGTH = 300;

export function placesNamingModule(code: Compilation, module: FilePath): readonly NamedModule[] {
  return placesIn(code)(module);
}

const placesIn = derived((code: Compilation) =>
  memoised((module: FilePath): NamedModule[] => {
    const { workspace } = code;
    const home = workspace.packageOf(module)?.directory ?? workspace.projectOf(module).directory;
    const names = relative(home, withoutExtension(module)).split("/");
    // A path spells one of its folders or its file's name, and a glob at least an ending such as `.entity`.
    const words = new Set([...names, ...basename(module).split(".").slice(1, -1)].filter((it) => !CODE_ROOTS.test(it)));
    return [...new Set([...words].flatMap((word) => textsWith(code, word)))]
      .filter(({ file }) => file !== module && !INERT_FILES.test(basename(file)))
      .flatMap((user) =>
        [...words]
          .flatMap((word) => mentionsOf(word, user))
          .flatMap((mention) => {
            const place = pathAround(mention, user.text);
            const path = user.text.slice(place.start, place.end);
            const before = user.text.slice(Math.max(0, place.start - CONTEXT_LENGTH), place.start);
            const isImport = IMPORT_START.test(before);
            if (isImport && isSourceFile(user.file) && !isInQuotedCode(code, place, before)) return [];
            const isNear = workspace.packageOf(user.file) === workspace.packageOf(module);
            const leadsHere = mayLeadTo(
              path,
              names,
              isNear || (isInside(dirname(user.file), home) && path.includes(basename(home))),
            );
            return leadsHere && (isImport || isForLoading(code, user, place, before)) ? { ...place, isImport } : [];
          }),
      );
  }),
);

/** As in a command that holds a script. Most imports are ruled out by their line, with no need to parse the file. */
function isInQuotedCode(code: Compilation, place: Place, before: string): boolean {
  if (!/["'`].*["'`]$/.test(before)) return false;
  const literal = stringAt(code, place);
  return literal !== undefined && literal.getStart() < place.start - 1;
}

function pathAround({ file, start, end }: Place, text: string): Place {
  const head = PATH_START.exec(text.slice(Math.max(0, start - 120), start))?.[0] ?? "";
  const tail = PATH_END.exec(text.slice(end, end + 120))?.[0] ?? "";
  return { file, start: start - head.length, end: end + tail.length };
}

/**
 * Whether the path ends as that of the module or its folder does. Its start is left out, since it may be relative to
 * any folder, or lead into the built output. From another package, one name alone is too little.
 */
function mayLeadTo(path: string, module: readonly string[], isNear: boolean): boolean {
  const afterRoot = (names: readonly string[]): readonly string[] =>
    names.slice(names.findLastIndex((it) => CODE_ROOTS.test(it)) + 1);
  const written = afterRoot(path.replace(SOURCE_ENDING, "").split("/")).filter((it) => !/^[.~@]*$/.test(it));
  if (!written.some((it) => /\w/.test(it)) || (!isNear && !path.includes("../"))) return false;
  if (written.join() === "index" && afterRoot(module).length > 1) return false;
  const pattern = written.map((it) => (it === "**" ? "(?:/[^/]+)*" : `/${patternOfName(it)}`)).join("");
  const ending = new RegExp(`${pattern}$`);
  const [file, folder] = [`/${module.join("/")}`, `/${module.slice(0, -1).join("/")}`];
  if (path.includes("*") || SOURCE_ENDING.test(path)) return ending.test(file);
  // A setting such as `orders.create` adds the name of an export.
  const withoutExport = new RegExp(`${pattern.replace(/\\\.\w+$/, "")}$`);
  return ending.test(file) || ending.test(folder) || (path.includes("/") && withoutExport.test(file));
}

function patternOfName(glob: string): string {
  return glob
    .replaceAll(".", "\\.")
    .replace(/\*+/g, "[^/]*")
    .replace(/\{(.*?)\}/g, (_, choices: string) => `(?:${choices.replaceAll(",", "|")})`);
}

/** Whether the words are meant as a path on disk, and given to something that may call the module's exports. */
function isForLoading(code: Compilation, { file, text }: UncompiledFile, place: Place, before: string): boolean {
  const path = text.slice(place.start, place.end);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const isCode = isSourceFile(file);
  const isPath =
    SOURCE_ENDING.test(path) ||
    /^\.\.?\/|(^|\/)(src|dist|build|out|lib)\//.test(path) ||
    (!isCode && /^\w.*\/\w/.test(path) && !/(?:href|to|action)=["']$/.test(line)) ||
    (MARKS_OF_FILE_PATH.test(line) && /^["'`\s]?$/.test(text[place.end] ?? ""));
  if (!isPath || /\bhttps?:$|^\s*(?:#|\/\/)|\bsrc=["']$/.test(line)) return false;
  const restOfWord = /^\S*/.exec(text.slice(place.start, place.end + CONTEXT_LENGTH))?.[0] ?? "";
  if (VOLUME_MOUNT.test(line + restOfWord)) return false;
  if (LOADING_OPTION.test(line)) return true;
  const key = [...before.matchAll(/([@~#^$.\w/*-]+)["']?\s*:(?!\/)/g)].at(-1);
  const isInSetting = key !== undefined && !/[;}\]]/.test(before.slice(key.index).replace(/\$?\{[^{}]*\}/g, ""));
  if (isInSetting && INERT_KEYS.test(key[1] ?? "")) return false;
  // The conditions below `exports` can have any name, so the field at the top counts beside the nearest one.
  const keys = basename(file) === "package.json" ? getLocation(text, place.start).path : [];
  if ([keys[0], keys.findLast((it) => typeof it === "string")].some((it) => ENTRY_KEYS.test(String(it)))) return false;
  if (INERT_COMMANDS.test(line.split(/&&|;|\||":/).at(-1) ?? "")) return false;
  if (!isCode) return true;
  if (OPEN_COMMENT.test(line)) return false;
  const literal = stringAt(code, place);
  return literal !== undefined && !isFollowedElsewhere(literal);
}

/** Imports and the calls that load or mock a module are judged by what they take from it. A build tool takes nothing. */
function isFollowedElsewhere({ parent }: ts.Node): boolean {
  const call = ts.isTemplateExpression(parent) || ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
  if (!ts.isCallExpression(call)) return ts.isModuleDeclaration(parent) || ts.isLiteralTypeNode(parent);
  const callee = call.expression.getText().replace(/\s/g, "");
  const name = callee.slice(callee.lastIndexOf(".") + 1);
  return (
    SOURCE_READERS.test(callee) ||
    MODULE_LOADERS.test(name) ||
    MODULE_MOCKERS.test(name) ||
    PATTERN_LOADERS.test(callee)
  );
}
