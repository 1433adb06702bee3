import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { objectIn, parseLeniently, stringsIn } from "../files/json";
import { ancestorsOf, join } from "../paths";
import type { Project } from "../view";

export type Version = Project["compilerVersion"];

const BUNDLED: Version = versionIn(ts.versionMajorMinor) ?? [6, 0];
const LAST_OF_FIVE: Version = [5, 9];

/** The TypeScript that is installed for the folder, or else the one that its package asks for. */
export function declaredVersionIn(
  directory: FilePath,
  textOf: (file: FilePath) => string | undefined,
): Version | undefined {
  for (const ancestor of ancestorsOf(directory)) {
    const installed = parseLeniently(textOf(join(ancestor, "node_modules/typescript/package.json"))).version;
    const { devDependencies, dependencies } = parseLeniently(textOf(join(ancestor, "package.json")));
    const ranges = stringsIn([installed, objectIn(devDependencies).typescript, objectIn(dependencies).typescript]);
    const version = ranges.map(versionIn).find((candidate) => candidate !== undefined);
    if (version) return version;
  }
  return undefined;
}

/** Guesses the version from the options: those that TypeScript 6 rejects show that the config is for an earlier one. */
export function guessVersion(options: ts.CompilerOptions): Version {
  if (options.ignoreDeprecations === "6.0") return BUNDLED;
  const isOld =
    options.baseUrl !== undefined ||
    options.downlevelIteration !== undefined ||
    options.importsNotUsedAsValues !== undefined ||
    options.esModuleInterop === false ||
    options.moduleResolution === ts.ModuleResolutionKind.Node10 ||
    (options.target !== undefined && options.target < ts.ScriptTarget.ES2015);
  return isOld ? LAST_OF_FIVE : BUNDLED;
}

/** Spells out the defaults that TypeScript 6 changed, as they were before it. */
export function withDefaultsOf([major]: Version, options: ts.CompilerOptions): ts.CompilerOptions {
  if (major >= 6) return options;
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNode =
    options.module !== undefined && options.module >= ModuleKind.Node16 && options.module <= ModuleKind.NodeNext;
  const nodeTarget = options.module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const target = options.target ?? (isNode ? nodeTarget : ScriptTarget.ES5);
  const module = options.module ?? (target >= ScriptTarget.ES2015 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const isModern = isNode || module === ModuleKind.Preserve;
  const oldResolution = module === ModuleKind.CommonJS ? ModuleResolutionKind.Node10 : ModuleResolutionKind.Classic;
  const moduleResolution = options.moduleResolution ?? (isModern ? undefined : oldResolution);
  const esModuleInterop = options.esModuleInterop ?? isModern;
  return {
    ...options,
    target,
    module,
    moduleResolution,
    esModuleInterop,
    allowSyntheticDefaultImports:
      options.allowSyntheticDefaultImports ??
      (esModuleInterop || module === ModuleKind.System || moduleResolution === ModuleResolutionKind.Bundler),
    strict: options.strict ?? false,
    alwaysStrict: options.alwaysStrict ?? options.strict ?? false,
    noUncheckedSideEffectImports: options.noUncheckedSideEffectImports ?? false,
    types: options.types ?? ["*"],
  };
}

function versionIn(range: string): Version | undefined {
  const match = /^[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(range);
  return match ? [Number(match[1]), Number(match[2] ?? 0)] : undefined;
}
