import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { dirname, extensionOf, isInside, join, relative, withoutExtension } from "../../workspace/paths";
import { commonest, neighboursOf } from "../text/habits";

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
  const ending = endingOf(code, from, target, own.length > 0 ? own : nearby);
  const spell = (path: string): string => (ending === "" ? path.replace(/\/index$/, "") : path + ending);

  // Many projects keep "./" for what is below a file, and aliases for the rest.
  const isBelow = isInside(dirname(from), target);
  const comparable = (imports: readonly OwnImport[]): OwnImport[] =>
    imports.filter((it) => isInside(dirname(it.from), it.file) === isBelow && isSamePackage(code, it.from, it.file));
  const examples = comparable(own).length > 0 ? comparable(own) : comparable(nearby);
  const prefersAlias = commonest(examples.map((it) => !it.specifier.startsWith(".")));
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
  const path = relative(dirname(from), target);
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

function endingOf(code: Compilation, from: FilePath, target: FilePath, examples: readonly OwnImport[]): string {
  const extension = extensionOf(target);
  const emitted = EMITTED_EXTENSIONS[extension] ?? ".js";
  const seen = examples
    .filter((it) => it.specifier.startsWith(".") && /\.[jt]sx?$/.test(it.file))
    .map((it) => (/\.tsx?$/.test(it.specifier) ? "source" : /\.jsx?$/.test(it.specifier) ? "emitted" : "none"));
  const habit = commonest(seen);
  if (habit === "source" && !extension.startsWith(".d.")) return extension;
  return habit === "emitted" || /[cm][jt]s$/.test(extension) || needsExtensions(code, from, target) ? emitted : "";
}

function needsExtensions(code: Compilation, from: FilePath, target: FilePath): boolean {
  if (/\.m[jt]s$/.test(from)) return true;
  const { module = ts.ModuleKind.None } = code.workspace.projectOf(from).options;
  const example = code.program.getSourceFile(from) ?? code.program.getSourceFile(target);
  const followsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return followsNode && example?.impliedNodeFormat === ts.ModuleKind.ESNext;
}

/** Through the `paths` or `baseUrl` entry whose prefix the examples use most. */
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
  return options["baseUrl"] !== undefined && isInside(base, target) ? relative(base, target) : undefined;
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
