import { type Compilation, isOwn } from "../../analysis/compilation";
import { moduleSymbolOf } from "../../analysis/hazards/published";
import { Refusal } from "../../analysis/refusal";
import { isPassedOnAsType, targetOf } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import type { Editor } from "../editor";
import { aliasesInto, checkDependency } from "./across-projects";
import { publishesAllExports } from "./barrels";
import { exportDeclaration, isNewlyExported, passOnThroughBarrels } from "./exports";
import type { Importable, Route } from "./importable";
import { filesPassedOnBy, isSamePackage, ownImportsOf, specifierFor } from "./specifiers";

/** The module from which `from` should import something, and under which name. Exports it if nothing does yet. */
export function routeTo(editor: Editor, what: Importable, from: FilePath): Route {
  const { code } = editor;
  const declaration = what.symbol?.declarations?.[0];
  if (what.symbol && declaration && !isOwn(code, declaration)) {
    return routeIntoDependency(code, what.symbol, declaration, from);
  }

  const ambient = declaration && ambientModuleOf(declaration);
  if (ambient) return { specifier: ambient.name.text, exportName: what.name };

  const exportName = exportNameIn(editor, what.file, what) ?? exportDeclaration(editor, what);
  const imported = ownImportsOf(code, from);
  const direct = imported.find((it) => it.file === what.file);
  if (direct) return { specifier: direct.specifier, exportName };
  const aliases = aliasesInto(code, what.file, from);
  if (isSamePackage(code, from, what.file)) {
    // The barrel will not pass on a new export that it would publish.
    const isHeldBack = isNewlyExported(editor, what.file, what.name) && publishesAllExports(code, what.file);
    const barrels = [...imported, ...aliases].filter(({ file }) => !isHeldBack && !exportsOnlyType(code, file, what));
    return firstRoute(editor, what, barrels) ?? { specifier: specifierFor(code, from, what.file), exportName };
  }

  const owner = code.workspace.packageOf(what.file);
  const entry = owner?.name === undefined ? undefined : code.workspace.resolveImport(from, owner.name);
  const doors = [
    ...imported,
    ...(owner?.name && entry?.kind === "file" ? [{ specifier: owner.name, file: entry.file }] : []),
    ...aliases,
  ];
  if (!firstRoute(editor, what, doors)) passOnThroughBarrels(editor, what);
  const route = firstRoute(editor, what, doors);
  if (route) {
    const isNew = !imported.some((it) => it.specifier === route.specifier);
    if (isNew) checkDependency(editor, from, what.file, route.specifier);
    return route;
  }
  const reachesIn = imported.some((it) => it.specifier.startsWith(".") && isSamePackage(code, it.file, what.file));
  if (reachesIn || entry?.kind !== "file") return { specifier: specifierFor(code, from, what.file), exportName };
  const advice = what.symbol
    ? "Export it from the entry point of that package first"
    : "Put it into a file that the entry point of that package passes on, or into the package that needs it";
  throw new Refusal(
    `\`${what.name}\` is needed in another package, but \`${owner?.name}\` does not export it. ${advice}`,
    topOf(from),
  );
}

/**
 * Whether the file re-exports a class or an enum with `export type`, so that an import from it has no value at run
 * time.
 */
function exportsOnlyType(code: Compilation, file: FilePath, { name, symbol }: Importable): boolean {
  const module = symbol && symbol.flags & ts.SymbolFlags.Value ? moduleSymbolOf(code, file) : undefined;
  const isModule = module && module.flags & ts.SymbolFlags.Module;
  const exported = isModule ? code.checker.tryGetMemberInModuleExports(name, module) : undefined;
  return exported !== undefined && isPassedOnAsType(code, exported);
}

/** The `declare module "…"` around it. One with a relative name only means something in its own file. */
export function ambientModuleOf(declaration: ts.Node): ts.ModuleDeclaration | undefined {
  const isAmbient = (it: ts.Node): it is ts.ModuleDeclaration =>
    ts.isModuleDeclaration(it) && ts.isStringLiteral(it.name) && !it.name.text.startsWith(".");
  return ts.findAncestor(declaration, isAmbient);
}

function firstRoute(
  editor: Editor,
  what: Importable,
  modules: readonly { specifier: string; file: FilePath }[],
): Route | undefined {
  for (const { specifier, file } of modules) {
    const exportName = exportNameIn(editor, file, what);
    if (exportName) return { specifier, exportName };
  }
  return undefined;
}

/** The name under which a file exports it, after the edits so far. */
function exportNameIn(
  editor: Editor,
  file: FilePath,
  what: Importable,
  seen = new Set<FilePath>(),
): string | undefined {
  const { code } = editor;
  const module = moduleSymbolOf(code, file);
  const known = what.symbol && module && nameAmongExports(code, module, what.symbol);
  if (known) return known;
  if (editor.newExports.some((it) => it.file === file && it.of.file === what.file && it.of.name === what.name)) {
    return what.name;
  }
  if (seen.has(file)) return undefined;
  seen.add(file);
  const passedOn = filesPassedOnBy(code, file);
  return passedOn.some((inner) => exportNameIn(editor, inner, what, seen) === what.name) ? what.name : undefined;
}

function nameAmongExports(code: Compilation, module: ts.Symbol, symbol: ts.Symbol): string | undefined {
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole && targetOf(code, whole).declarations?.[0] === symbol.declarations?.[0]) return "=";
  if (!(module.flags & ts.SymbolFlags.Module)) return undefined;
  const isIt = (candidate: ts.Symbol | undefined): boolean =>
    candidate !== undefined && targetOf(code, candidate).declarations?.[0] === symbol.declarations?.[0];
  if (symbol.name !== "default" && isIt(code.checker.tryGetMemberInModuleExports(symbol.name, module))) {
    return symbol.name;
  }
  const assigned = whole ? code.checker.getTypeOfSymbol(whole).getProperties() : [];
  return [...code.checker.getExportsOfModule(module), ...assigned].find(isIt)?.name;
}

/**
 * How to import a symbol from a dependency. Only modules that the workspace already imports are tried, since others may
 * be private to the package.
 */
export function exportOfDependency(code: Compilation, symbol: ts.Symbol, from: FilePath): Route | undefined {
  const tried = new Set<string>();
  const first = code.program.getSourceFile(from);
  for (const source of first ? [first, ...code.sources] : code.sources) {
    for (const { moduleSpecifier } of source.statements.filter(ts.isImportDeclaration)) {
      if (
        !ts.isStringLiteral(moduleSpecifier) ||
        moduleSpecifier.text.startsWith(".") ||
        tried.has(moduleSpecifier.text)
      ) {
        continue;
      }
      tried.add(moduleSpecifier.text);
      const module = code.checker.getSymbolAtLocation(moduleSpecifier);
      const isDependency = module?.declarations?.every((it) => !isOwn(code, it));
      const exportName = module && isDependency ? nameAmongExports(code, module, symbol) : undefined;
      if (exportName) return { specifier: moduleSpecifier.text, exportName };
    }
  }
  return undefined;
}

function routeIntoDependency(code: Compilation, symbol: ts.Symbol, declaration: ts.Declaration, from: FilePath): Route {
  const known = exportOfDependency(code, symbol, from);
  if (known) return known;
  const ambient = ambientModuleOf(declaration);
  const module = ambient && code.checker.getSymbolAtLocation(ambient.name);
  const exportName = module && nameAmongExports(code, module, symbol);
  if (ambient && exportName) return { specifier: ambient.name.text, exportName };
  throw new Refusal(
    `The new code needs the type \`${symbol.name}\`, but no package that the project imports exports it. Import it from its package first, or annotate the value with a type of your own`,
    topOf(from),
  );
}
