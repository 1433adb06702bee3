// Whether a project runs its TypeScript files as they are, which decides how imports end and which syntax may be written.
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { ancestorsOf, dirname, isJavaScriptFile, join } from "../../workspace/paths";
import { neighboursOf } from "../text/conventions";

export const TYPESCRIPT_ENDING = /\.(?:[cm]?ts|tsx)$/;

/** `node`, flags that load no compiler, and a TypeScript file. */
const NODE_RUNS_TYPESCRIPT =
  /(?<![\w-])node(?: +(?!--import|--loader|--require|-r\b|\S*transform-types)-\S+)* +\S+\.[cm]?ts\b/;

/** Node only blanks out types, so an import of a type must say so, and parameter properties and enums do not run. */
export function isTypeStripped(code: Compilation, file: FilePath): boolean {
  if (isJavaScriptFile(file)) return false;
  const { options, configFile } = code.workspace.projectOf(file);
  if (options.erasableSyntaxOnly) return true;
  if (!allowsTypeScriptEndings(options) || isInDenoProject(code, file)) return false;
  const isForNode = configFile === undefined || followsNode(options);
  return isStartedByNode(code, file) || (isForNode && hasTypeScriptEndingsNear(code, file));
}

/** Whether imports of TypeScript files should end in `.ts`, for a file whose own imports do not show it. */
export function runsSources(code: Compilation, file: FilePath): boolean {
  const { options, configFile } = code.workspace.projectOf(file);
  if (!allowsTypeScriptEndings(options)) return false;
  if (options.rewriteRelativeImportExtensions || isInDenoProject(code, file)) return true;
  return (
    isStartedByNode(code, file) ||
    (configFile === undefined ? code.workspace.packageOf(file)?.isEsModule === true : followsNode(options))
  );
}

export function hasTypeScriptEndingsNear({ workspace, model }: Compilation, file: FilePath): boolean {
  return neighboursOf(workspace, file)
    .filter((it) => workspace.projectOf(it) === workspace.projectOf(file))
    .flatMap((it) => model.imports.of(it))
    .some(({ specifier, target }) => target.kind === "file" && TYPESCRIPT_ENDING.test(specifier));
}

export function followsNode({ module = ts.ModuleKind.None }: ts.CompilerOptions): boolean {
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

function allowsTypeScriptEndings(options: ts.CompilerOptions): boolean {
  return options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true;
}

function isInDenoProject({ workspace }: Compilation, file: FilePath): boolean {
  return [...ancestorsOf(dirname(file))].some((folder) =>
    ["deno.json", "deno.jsonc"].some((name) => workspace.exists(join(folder, name))),
  );
}

/**
 * Whether a script in package.json runs a TypeScript file with Node. Under a tsconfig for a bundler, such a script is
 * only a build tool and does not count.
 */
function isStartedByNode(code: Compilation, file: FilePath): boolean {
  const { options, configFile } = code.workspace.projectOf(file);
  if (configFile !== undefined && !followsNode(options)) return false;
  const scripts = code.workspace.packageOf(file)?.scripts ?? [];
  return scripts.some((it) => NODE_RUNS_TYPESCRIPT.test(it));
}
