// The imports that may lead to a module and that the compiler does not follow there.
import { groupBy } from "../../facts/lists";
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import { isJavaScript, nodeAt } from "../../syntax/tree";
import { ASSET_SPECIFIER, BUILT_FOLDER } from "../../vocabulary/modules";
import { memoised } from "../../workspace/memo";
import {
  ancestorsOf,
  basename,
  dirname,
  isJavaScriptFile,
  isSourceFile,
  join,
  withoutExtension,
} from "../../workspace/paths";
import type { UncompiledFile } from "../../workspace/view";
import type { Compilation } from "../compilation";
import type { ExportRoute } from "./export-routes";
import { type Load, loadsIn, mentionsOf, namesTakenBy } from "./module-loads";
import { moduleSymbolOf } from "./published";
import { uncompiledTextsOf } from "./searched-texts";
import type { Unseen } from "./unseen";
import { isInAmbientVariable } from "./untyped-names";

interface UntypedImport extends Unseen {
  readonly load: Load;
}

/** A listing of exports, or one that is picked by a computed key, soon after the module is loaded. */
const LOOKS_UP = /Object\.(?:values|entries|keys)\(|[\w)]\[[a-z_$][\w$.]*\]/i;
const LOOKUP_DISTANCE = 300;

/** A program keeps its trees from one plan to the next, and so their loads are found once. */
const loadsInSource = derived((source: ts.SourceFile) => loadsIn({ file: source.fileName, text: source.text }));

/** The loads of the whole workspace, by where they lead. */
const indexOf = derived((code: Compilation) => {
  const { workspace, program } = code;
  const uncompiled = uncompiledTextsOf(code).filter((it) => !it.isPlainText);
  const uncompiledPaths = new Set(uncompiled.map(({ file }) => file));
  const compiled = workspace.files().flatMap((file) => {
    if (uncompiledPaths.has(file)) return [];
    const source = program.getSourceFile(file);
    return source ? loadsInSource(source) : loadsIn({ file, text: workspace.textOf(file) ?? "" });
  });
  const dependenciesAround = memoised((directory: FilePath) => [
    ...new Set([...ancestorsOf(directory)].flatMap((it) => workspace.packageOf(join(it, "package.json")) ?? [])),
  ]);
  const ownPackages = new Set(workspace.files().map((file) => workspace.packageOf(file)?.name));
  const targetOf = ({ file, specifier, kind }: Load): string => {
    if (kind === "pattern") return "pattern";
    const target = workspace.resolveImport(file, specifier.replace(/\?.*/, ""));
    if (target.kind === "file") return target.file;
    const isDependency =
      target.kind === "package" &&
      !ownPackages.has(target.name) &&
      ([specifier, target.name].some((it) => it.includes(":")) ||
        dependenciesAround(dirname(file)).some((it) => it.dependencies.has(target.name)));
    return isDependency || (kind === "path" && !isSourceFile(specifier)) ? "elsewhere" : "unresolved";
  };
  const byTarget = groupBy([...compiled, ...uncompiled.flatMap(loadsIn)], targetOf);
  return { uncompiled, uncompiledPaths, loadsOf: (target: string): readonly Load[] => byTarget.get(target) ?? [] };
});

export function uncompiledFilesOf(code: Compilation): readonly UncompiledFile[] {
  return indexOf(code).uncompiled;
}

/** A file that could not be read may import any module and use any global. */
export function unreadFileIn(code: Compilation): Unseen | undefined {
  const unread = uncompiledFilesOf(code).find((it) => it.whyUnread !== undefined);
  return (
    unread && {
      reason: `${basename(unread.file)} could not be searched for uses (${unread.whyUnread})`,
      where: topOf(unread.file),
    }
  );
}

/** The untyped imports that may take an export, by any of its routes. */
export function untypedImportsOf(code: Compilation, routes: readonly ExportRoute[]): UntypedImport[] {
  if (routes.length === 0) return [];
  const { loadsOf } = indexOf(code);
  return routes.flatMap((route) => [
    ...untypedImportsOfModule(code, route.file).filter(({ load }) => takes(code, load, route)),
    ...loadsOf("unresolved")
      .filter((load) =>
        stemOf(load.specifier) === stemOf(route.file) ? takes(code, load, route) : namesExport(load, route),
      )
      .filter((load) => isUnresolved(code, load))
      .map((load) =>
        found(
          load,
          `the import of "${load.specifier}" in ${basename(load.file)} cannot be followed, and may lead to it`,
        ),
      ),
    ...loadsOf("pattern")
      .filter((load) => mayMatch(code, load, route) && takes(code, load, route) && isCode(code, load))
      .map((load) => ({ ...found(load, `${basename(load.file)} loads modules by a computed path`), isLookedUp: true })),
  ]);
}

/** The untyped imports that surely lead to the module, whatever they take from it. */
export function untypedImportsOfModule(code: Compilation, module: FilePath): readonly UntypedImport[] {
  return untypedImportsIn(code)(module);
}

const untypedImportsIn = derived((code: Compilation) =>
  memoised((module: FilePath) =>
    indexOf(code)
      .loadsOf(module)
      .flatMap((load) => {
        const reason = whyUntyped(code, load, module);
        return reason === undefined ? [] : found(load, `${basename(load.file)} ${reason}`);
      }),
  ),
);

function found(load: Load, reason: string): UntypedImport {
  return { load, reason, where: { file: load.file, start: load.start, end: load.end } };
}

function whyUntyped(code: Compilation, load: Load, module: FilePath): string | undefined {
  if (indexOf(code).uncompiledPaths.has(load.file)) return "imports it, and is not compiled";
  if (load.file === module || !isCode(code, load)) return undefined;
  if (code.workspace.importsBuiltOutput(load.file, load.specifier)) return "loads it from the built output";
  const literal = literalOf(code, load);
  if (literal && ts.isLiteralTypeNode(literal.parent)) {
    const isValue = ts.isImportTypeNode(literal.parent.parent) && literal.parent.parent.isTypeOf;
    return isValue && isInAmbientVariable(literal) ? "declares it as a global, which needs no import" : undefined;
  }
  const isRequired = literal && isJavaScript(literal) && load.text.startsWith("require(", load.head);
  if (isRequired && !isJavaScriptFile(module)) return "requires it through some tool that compiles TypeScript";
  const isTyped = isRequired
    ? !(code.checker.getTypeAtLocation(literal.parent).flags & ts.TypeFlags.Any)
    : literal && code.checker.getSymbolAtLocation(literal) === moduleSymbolOf(code, module);
  return isTyped ? undefined : "loads its module without types";
}

/** A package that is installed or declared is not an alias, even if no package.json lists it. */
function isUnresolved(code: Compilation, load: Load): boolean {
  const literal = literalOf(code, load);
  const declarations = (literal && code.checker.getSymbolAtLocation(literal)?.declarations) ?? [];
  return isCode(code, load) && declarations.every((it) => ts.isModuleDeclaration(it) && !it.body);
}

function literalOf({ program }: Compilation, { file, start }: Load): ts.Node | undefined {
  const source = program.getSourceFile(file);
  return source && nodeAt(source, start);
}

/** Whether the load is more than text in a comment or a string, where the file can be parsed. */
function isCode(code: Compilation, { file, start }: Load): boolean {
  if (indexOf(code).uncompiledPaths.has(file)) return true;
  const source = code.program.getSourceFile(file) ?? code.workspace.syntaxOf(file);
  const node = source && nodeAt(source, start);
  return node?.getStart() === start && !ts.isFunctionLike(node.parent) && !ts.isParameter(node.parent);
}

function takes(code: Compilation, load: Load, { file, names }: ExportRoute): boolean {
  const taken = namesTakenBy(load);
  // To a default import, all of `module.exports` is one value.
  const isWhole = taken?.has("default") && !/^\s*export\s/m.test(code.workspace.textOf(file) ?? "");
  return !taken || isWhole === true || [...names].some((name) => taken.has(name));
}

/** An alias or a bundle can have any path, so only the names that are imported from it tell where it leads. */
function namesExport(load: Load, { names }: ExportRoute): boolean {
  return [...names].some((name) => {
    if (name === "default" || !load.text.includes(name)) return false;
    return namesTakenBy(load)?.has(name) ?? mentionsOf(name, load).some(({ start }) => load.text[start - 1] === ".");
  });
}

/** The last name of a path, in lower case, without an extension or `index`. */
function stemOf(path: string): string {
  const plain = path.replace(/\?.*/, "");
  return basename((isSourceFile(plain) ? withoutExtension(plain) : plain).replace(/\/index$/, ""))
    .replace(/^[#@~$]/, "")
    .toLowerCase();
}

function mayMatch(code: Compilation, load: Load, route: ExportRoute): boolean {
  const { file, specifier, text, start, end } = load;
  if (file === route.file || ASSET_SPECIFIER.test(text.slice(start, end))) return false;
  const isRelative = specifier.startsWith(".");
  if (isRelative && route.file.startsWith(join(dirname(file), specifier))) return true;
  const folders = specifier.split("/").slice(0, -1);
  const last = folders.findLast((it) => /^\w/.test(it));
  if (last === undefined) return !isRelative && mayBeLoadedByAnyPath(code, load, route);
  if (isRelative && hasSourcesIn(code, join(dirname(file), ...folders))) return false;
  // An alias or the built output has another start, and the same folders after it.
  return route.file.includes(`/${last}/`) || (BUILT_FOLDER.test(last) && isRelative);
}

/**
 * For an import whose whole path is computed. It may load any module of its package, and takes from it what its file
 * names, the default export, or whatever it looks up. A module that only tests import has no other user.
 */
function mayBeLoadedByAnyPath({ workspace, model }: Compilation, load: Load, route: ExportRoute): boolean {
  const home = workspace.packageOf(route.file);
  if (workspace.packageOf(load.file) !== home) return false;
  const isInPath = (name: string): boolean =>
    mentionsOf(name, load).some(({ start, end }) => /["'`/]{2}/.test(`${load.text[start - 1]}${load.text[end]}`));
  const importers = model.imports.importersOf(route.file);
  const folder = dirname(route.file);
  const hasOwnFolder = folder !== home?.directory && basename(folder) !== "src";
  // A file that imports the module spells its path for that reason.
  const paths = importers.includes(load.file) ? [] : [withoutExtension(route.file), ...(hasOwnFolder ? [folder] : [])];
  const takesUnnamed =
    route.names.has("default") || LOOKS_UP.test(load.text.slice(load.start, load.end + LOOKUP_DISTANCE));
  return (
    (takesUnnamed && workspace.roleOf(load.file) !== "test") ||
    namesExport(load, route) ||
    paths.map(basename).some(isInPath) ||
    importers.every((it) => workspace.roleOf(it) === "test")
  );
}

function hasSourcesIn({ workspace }: Compilation, directory: FilePath): boolean {
  return workspace.files().some((file) => file.startsWith(`${directory}/`));
}
