import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { commonest } from "../../vocabulary/frequency";
import {
  basename,
  dirname,
  extensionOf,
  isInside,
  isJavaScriptFile,
  join,
  relative,
  withoutExtension,
} from "../../workspace/paths";
import { neighboursOf } from "../text/conventions";
import { followsNode, hasTypeScriptEndingsNear, runsSources, TYPESCRIPT_ENDING } from "./type-stripping";

export interface OwnImport {
  readonly from: FilePath;
  readonly specifier: string;
  readonly file: FilePath;
}

const EMITTED_EXTENSIONS: Readonly<Record<string, string>> = {
  ".mts": ".mjs",
  ".cts": ".cjs",
  ".d.mts": ".mjs",
  ".d.cts": ".cjs",
  ".mjs": ".mjs",
  ".cjs": ".cjs",
  ".jsx": ".jsx",
};

/** How `from` should spell an import of `target`, going by how it and its neighbours import the project's files. */
export function specifierFor(code: Compilation, from: FilePath, target: FilePath): string {
  const own = ownImportsOf(code, from);
  const existing = own.find((it) => it.file === target);
  if (existing) return existing.specifier;
  const nearby = neighboursOf(code.workspace, from).flatMap((file) => ownImportsOf(code, file));
  const ending = endingOf(code, from, target, [own, nearby]);
  const spell = (path: string): string => (ending === "" ? path.replace(/\/index$/, "") : path + ending);

  // Many projects keep "./" for what is below a file, and aliases for the rest.
  const isBelow = isInside(dirname(from), target);
  const comparable = (imports: readonly OwnImport[]): OwnImport[] =>
    imports.filter((it) => isInside(dirname(it.from), it.file) === isBelow && isSamePackage(code, it.from, it.file));
  const examples = comparable(own).length > 0 ? comparable(own) : comparable(nearby);
  const prefersAlias = commonest(examples.map((it) => !it.specifier.startsWith(".")));
  const subpath = prefersAlias ? subpathImportOf(code, from, target, [...examples, ...nearby]) : undefined;
  if (subpath) return subpath;
  const alias = prefersAlias ? aliasOf(code, from, withoutExtension(target), examples) : undefined;
  if (alias) return spell(alias);
  return spell(pathBetween(from, withoutExtension(target)));
}

/** How `to` must spell a specifier of `from` that leads to no source file, such as an asset or code yet to be generated. */
export function rebased(specifier: string, from: FilePath, to: FilePath): string {
  const moves = specifier.startsWith(".") && dirname(from) !== dirname(to);
  return moves ? pathBetween(to, join(dirname(from), specifier)) : specifier;
}

function pathBetween(from: FilePath, target: string): string {
  // `utils.ts` beside the folder `utils` is not that folder, so the last name is always written.
  const folder = relative(dirname(from), dirname(target));
  const path = folder === "" ? basename(target) : `${folder}/${basename(target)}`;
  return path.startsWith("../") ? path : `./${path}`;
}

export function isSamePackage({ workspace }: Compilation, one: FilePath, other: FilePath): boolean {
  const isSameProject = workspace.projectOf(one) === workspace.projectOf(other);
  return isSameProject || workspace.packageOf(one)?.directory === workspace.packageOf(other)?.directory;
}

export function ownImportsOf({ model }: Compilation, from: FilePath): OwnImport[] {
  return model.imports
    .of(from)
    .flatMap(({ specifier, target }) => (target.kind === "file" ? [{ from, specifier, file: target.file }] : []));
}

/**
 * The file extension for a specifier. `examples` has the imports of the file and then those of its neighbours, and the
 * first that show a convention decide.
 */
function endingOf(
  code: Compilation,
  from: FilePath,
  target: FilePath,
  examples: readonly (readonly OwnImport[])[],
): string {
  const extension = extensionOf(target);
  const isTypeScript = (file: FilePath): boolean =>
    TYPESCRIPT_ENDING.test(file) && !extensionOf(file).startsWith(".d.");
  const conventionAmong = (counts: (example: OwnImport) => boolean): string | undefined =>
    examples.map((imports) => commonest(imports.filter(counts).map(kindOfEnding))).find((it) => it !== undefined);
  const isRelative = (it: OwnImport): boolean => it.specifier.startsWith(".") && /\.[jt]sx?$/.test(it.file);
  const convention = conventionAmong(isRelative);
  if (isTypeScript(target)) {
    // An import of a JavaScript file ends in `.js` in any project, and an alias can hide the ending in its pattern.
    const shown = conventionAmong((it) => isTypeScript(it.file) && (isRelative(it) || kindOfEnding(it) === "source"));
    // An import of types alone may end in `.js` where the sources are run, since it is never loaded.
    const isOverruled = shown === undefined || hasTypeScriptEndingsNear(code, from);
    if (shown === "source" || (isOverruled && runsSources(code, from))) return extension;
  }
  const needsOne = /[cm][jt]s$/.test(extension) || needsExtensions(code, from, target);
  // Node loads an ES module only by its whole name, whatever a tsconfig says or if there is none.
  const isForNode = isJavaScriptFile(from) && code.workspace.packageOf(from)?.isEsModule === true;
  return (convention === undefined ? isForNode : convention !== "none") || needsOne
    ? (EMITTED_EXTENSIONS[extension] ?? ".js")
    : "";
}

function kindOfEnding({ specifier }: OwnImport): "source" | "emitted" | "none" {
  return TYPESCRIPT_ENDING.test(specifier) ? "source" : /\.jsx?$/.test(specifier) ? "emitted" : "none";
}

function needsExtensions(code: Compilation, from: FilePath, target: FilePath): boolean {
  if (/\.m[jt]s$/.test(from)) return true;
  const example = code.program.getSourceFile(from) ?? code.program.getSourceFile(target);
  return followsNode(code.workspace.projectOf(from).options) && example?.impliedNodeFormat === ts.ModuleKind.ESNext;
}

/**
 * A specifier such as `#lib/mail`, made with the pattern in package.json's `imports` that an example uses for a file of
 * the same kind.
 */
function subpathImportOf(
  code: Compilation,
  from: FilePath,
  target: FilePath,
  examples: readonly OwnImport[],
): string | undefined {
  const { workspace } = code;
  const patterns = (workspace.packageOf(from)?.subpathImports ?? []).filter((it) => it.includes("*"));
  const candidates = examples
    .filter(
      (it) =>
        extensionOf(it.file) === extensionOf(target) && workspace.packageOf(it.from) === workspace.packageOf(from),
    )
    .flatMap(({ specifier, file }) =>
      patterns.flatMap((pattern) => {
        const prefix = pattern.slice(0, pattern.indexOf("*"));
        const ending = /\.[cm]?[jt]sx?$/.exec(specifier)?.[0] ?? "";
        const path = specifier.slice(prefix.length, specifier.length - ending.length);
        if (!specifier.startsWith(prefix) || !withoutExtension(file).endsWith(`/${path}`)) return [];
        const folder = withoutExtension(file).slice(0, -path.length - 1);
        return isInside(folder, target) ? [prefix + relative(folder, withoutExtension(target)) + ending] : [];
      }),
    );
  // A longer pattern may claim the specifier for another folder. A new file cannot be resolved yet.
  return candidates.find((specifier) => {
    const found = workspace.resolveImport(from, specifier);
    return found.kind === "file" ? found.file === target : workspace.textOf(target) === undefined;
  });
}

/** A specifier made with the `paths` or `baseUrl` entry whose prefix the examples use most. */
function aliasOf(
  code: Compilation,
  from: FilePath,
  target: string,
  examples: readonly OwnImport[],
): string | undefined {
  const { options, directory } = code.workspace.projectOf(from);
  const base = [options["baseUrl"], options["pathsBasePath"]].find((it) => typeof it === "string") ?? directory;
  const roots = Object.entries(options.paths ?? {})
    .filter(([pattern]) => pattern.endsWith("*"))
    .flatMap(([pattern, folders]) =>
      folders
        .filter((it) => it.endsWith("*"))
        .map((it) => ({
          prefix: pattern.slice(0, -1),
          folder: it.startsWith("/") ? join(it.slice(0, -1)) : join(base, it.slice(0, -1)),
        })),
    );
  const usage = (prefix: string): number => examples.filter((it) => it.specifier.startsWith(prefix)).length;
  const matching = roots.filter((it) => isInside(it.folder, target));
  const [best] = matching.sort(
    (a, b) => Math.sign(usage(b.prefix)) - Math.sign(usage(a.prefix)) || b.folder.length - a.folder.length,
  );
  if (best) return best.prefix + relative(best.folder, target);
  // A `baseUrl` that only anchors `paths` may be unknown to whatever resolves the imports at run time.
  const startsAtBase = ({ specifier, file }: OwnImport): boolean =>
    !specifier.startsWith(".") && file.startsWith(withoutExtension(join(base, specifier)));
  const isInUse = options["baseUrl"] !== undefined && examples.some(startsAtBase);
  return isInUse && isInside(base, target) ? relative(base, target) : undefined;
}

/** The files that a barrel passes on whole, with `export *`. */
export function filesPassedOnBy({ program, workspace }: Compilation, barrel: FilePath): FilePath[] {
  const statements = program.getSourceFile(barrel)?.statements.filter(ts.isExportDeclaration) ?? [];
  return statements.flatMap(({ exportClause, moduleSpecifier }) => {
    if (exportClause || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) return [];
    const target = workspace.resolveImport(barrel, moduleSpecifier.text);
    return target.kind === "file" ? target.file : [];
  });
}
