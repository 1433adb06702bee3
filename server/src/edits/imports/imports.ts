import { isOwn } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { isPassedOnAsType, symbolOf, targetOf } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { type FilePath, topOf } from "../../syntax/place";
import { importAliasesFor } from "../../vocabulary/naming/alternatives";
import { basename, withoutExtension } from "../../workspace/paths";
import { ANY_MEANING, firstFree, isCommonJs, isRetired, isScript, isTakenInFile } from "../declarations/names";
import { type Editor, fileOf, type Site } from "../editor";
import { importBindingsOf, importOf } from "./bindings";
import { ambientModuleOf, routeTo } from "./import-routes";
import type { Importable, Route, Usage } from "./importable";
import { rebased, specifierFor } from "./specifiers";

/** The name by which `site` can refer to a declaration, importing and exporting it as needed. */
export function nameOf(editor: Editor, what: ts.Declaration | Importable, site: Site, usage: Usage): string {
  if (!("kind" in what)) {
    return what.symbol ? nameOfSymbol(editor, what.symbol, site, usage) : nameOfNew(editor, what, site, usage);
  }
  const symbol = symbolOf(editor.code, what);
  if (!symbol) {
    throw new Refusal(`The new code has to refer to ${quoteCode(what)}, which has no name. Give it a name first`, what);
  }
  return nameOfSymbol(editor, symbol, site, usage);
}

/**
 * For a symbol that is an import, the same module is imported in the same way, installed or not. `mention` is the name in
 * code that is being copied, whose own variables come along and must not hide the new name.
 */
export function nameOfSymbol(
  editor: Editor,
  symbol: ts.Symbol,
  site: Site,
  usage: Usage,
  mention?: ts.Identifier,
): string {
  const { code } = editor;
  const target = targetOf(code, symbol);
  const [declaration] = target.declarations ?? [];
  const name =
    (declaration && ts.getNameOfDeclaration(symbol.declarations?.[0] ?? declaration)?.getText()) ?? symbol.name;
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const moved = statement && editor.movedDeclarations.get(statement);
  if (moved?.file === fileOf(site)) return moved.name;
  const visible = visibleName(editor, target, name, site, usage);
  if (visible && !isCapturedAt(editor, mention, visible)) return visible;
  if (!declaration) return name;
  if (code.checker.resolveName(name, undefined, meaningOf(target, usage), false) === target) {
    // What a script declares with `let`, `const` or `class` is global, but no property of the global object.
    const isLexical = target.flags & (ts.SymbolFlags.BlockScopedVariable | ts.SymbolFlags.Class);
    if (usage === "value" && isLexical) throw hiddenAt(site, name, declaration);
    return `globalThis.${name}`;
  }

  const written = importOf(symbol);
  const source = written && code.workspace.resolveImport(written.from, written.specifier);
  // Neither the name of an ambient module, which may be a pattern such as "*.svg", nor its file is a path to import.
  const isAmbient = ambientModuleOf(declaration) !== undefined;
  const isForeign = !isOwn(code, declaration) || isAmbient;
  if (written && (isForeign || target === symbol || ts.isSourceFile(declaration))) {
    const file = source?.kind === "file" && !isAmbient ? source.file : undefined;
    const specifier = file
      ? specifierFor(code, fileOf(site), file)
      : rebased(written.specifier, written.from, fileOf(site));
    const exportName = isWholeModuleIn(editor, fileOf(site), symbol) ? "=" : written.exportName;
    return addImport(editor, { specifier, exportName }, file, name, site, usage, mention);
  }

  const container = containerOf(declaration);
  if (ts.isModuleBlock(container) && ts.isIdentifier(container.parent.name)) {
    const isExported =
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export ||
      declaration.getSourceFile().isDeclarationFile;
    if (!isExported) {
      throw new Refusal(
        `The new code needs \`${name}\`, which is private to the namespace \`${container.parent.name.text}\`. Export it from the namespace first`,
        declaration,
      );
    }
    return `${nameOf(editor, container.parent, site, usage)}.${name}`;
  }
  if (ts.isEnumMember(declaration)) return `${nameOf(editor, declaration.parent, site, usage)}.${name}`;
  const isModule = ts.isSourceFile(declaration) || ts.isModuleDeclaration(declaration);
  if (!isModule && !ts.isSourceFile(container) && !ts.isModuleBlock(container)) {
    throw new Refusal(
      `The new code needs \`${name}\`, which is local to a function and cannot be reached from outside it. Move \`${name}\` to the top level of its file first`,
      declaration,
    );
  }
  const home = declaration.getSourceFile();
  if (home.fileName === fileOf(site) && !importOf(target)) throw hiddenAt(site, name, declaration);

  const importable = { name: name === "default" ? "Default" : name, file: home.fileName, symbol: target };
  const found = routeTo(editor, importable, fileOf(site));
  const route =
    written && keepsAlias(editor, written, found, fileOf(site), home.fileName)
      ? { ...found, specifier: written.specifier }
      : found;
  const isDefault = route.exportName === "default" || route.exportName === "=";
  return addImport(
    editor,
    route,
    isOwn(code, home) ? home.fileName : undefined,
    isDefault ? importable.name : route.exportName,
    site,
    usage,
    mention,
  );
}

/** A new file has no habits of its own, so moved code keeps its alias where the path would climb out of the folder. */
function keepsAlias({ code }: Editor, written: Route, found: Route, file: FilePath, target: FilePath): boolean {
  if (code.program.getSourceFile(file) || written.specifier.startsWith(".") || !found.specifier.startsWith("../")) {
    return false;
  }
  const resolved = code.workspace.resolveImport(file, written.specifier);
  return resolved.kind === "file" && resolved.file === target;
}

/** The default import of a CommonJS module is all of it, so a file that uses `require` must not look for a `default`. */
function isWholeModuleIn({ code }: Editor, file: FilePath, { declarations: [binding] = [] }: ts.Symbol): boolean {
  const source = code.program.getSourceFile(file);
  if (!binding || !ts.isImportClause(binding) || !source || !isCommonJs(source)) return false;
  const module = code.checker.getSymbolAtLocation(binding.parent.moduleSpecifier);
  return !module?.exports?.has(ts.InternalSymbolName.Default);
}

/** Whether a parameter or local variable around the mention has the name, as after `import { log as defaultLog }`. */
function isCapturedAt({ code }: Editor, mention: ts.Identifier | undefined, path: string): boolean {
  const [name = path] = path.split(".");
  if (!mention || name === mention.text) return false;
  const resolvedAt = (node: ts.Node): ts.Symbol | undefined => code.checker.resolveName(name, node, ANY_MEANING, true);
  return resolvedAt(mention) !== resolvedAt(mention.getSourceFile());
}

/** The name by which `site` can refer to an export of a package, such as `Inject` of `@nestjs/common`. */
export function nameOfPackageExport(editor: Editor, route: Route, site: Site, usage: Usage): string {
  for (const { name, symbol } of importsIn(editor, fileOf(site))) {
    const written = importOf(symbol);
    const matches = written?.specifier === route.specifier && written.exportName === route.exportName;
    if (matches && !(usage === "value" && isTypeOnly(symbol))) return name;
  }
  return addImport(editor, route, undefined, route.exportName, site, usage);
}

function hiddenAt(site: Site, name: string, declaration: ts.Node): Refusal {
  const place = typeof site === "string" ? declaration : site;
  return new Refusal(
    `The new code needs the global \`${name}\`, but another declaration of that name hides it there. Rename one of the two first`,
    place,
  );
}

function nameOfNew(editor: Editor, declared: Importable, site: Site, usage: Usage): string {
  const reserved = editor.newDeclarations.find((it) => it.file === declared.file && it.name === declared.name);
  if (declared.file === fileOf(site) || reserved?.isGlobal) return reserved?.qualifiedAt(site) ?? declared.name;
  if (reserved?.namespace) return `${nameOf(editor, reserved.namespace, site, usage)}.${declared.name}`;
  return addImport(editor, routeTo(editor, declared, fileOf(site)), declared.file, declared.name, site, usage);
}

/** The name, if any, that already means the symbol at the site. */
function visibleName(editor: Editor, target: ts.Symbol, name: string, site: Site, usage: Usage): string | undefined {
  const { code } = editor;
  const location = typeof site === "string" ? code.program.getSourceFile(site) : site;
  const imports = importsIn(editor, fileOf(site));
  const meaning = meaningOf(target, usage);
  for (const candidate of [name, ...imports.map((it) => it.name)]) {
    const found = code.checker.resolveName(candidate, location, meaning, false);
    if (!found || !isSame(editor, found, target)) continue;
    if (usage === "value" && isUmdGlobal(found) && !(location && isScript(location.getSourceFile()))) continue;
    if (usage === "value" && (isTypeOnly(found) || isPassedOnAsType(code, found))) {
      promote(editor, found, candidate, fileOf(site), target);
    }
    return candidate;
  }
  const asQualifier = ts.SymbolFlags.Alias | (usage === "value" ? ts.SymbolFlags.Value : ts.SymbolFlags.Namespace);
  const namespace = imports.find(({ name: alias, symbol }) => {
    const module =
      importOf(symbol)?.exportName === "*" && (usage === "type" || !isTypeOnly(symbol))
        ? targetOf(code, symbol)
        : undefined;
    const member =
      module && module !== symbol && module.flags & ts.SymbolFlags.Module
        ? code.checker.tryGetMemberInModuleExports(name, module)
        : undefined;
    if (!member || targetOf(code, member) !== target) return false;
    return code.checker.resolveName(alias, location, asQualifier, false) === symbol;
  });
  return namespace && `${namespace.name}.${name}`;
}

/** The likes of `React`, which a package's typings declare as a global that only scripts have. */
function isUmdGlobal({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some(ts.isNamespaceExportDeclaration);
}

/** The kinds of declarations that can shadow the symbol: any value shadows a value, and any type a type. */
function meaningOf({ flags }: ts.Symbol, usage: Usage): ts.SymbolFlags {
  const { Alias, Namespace, Type, Value } = ts.SymbolFlags;
  if (flags & Alias) return ANY_MEANING;
  const [wanted, other] = usage === "value" ? [Value, Type] : [Type, Value];
  // A class or an enum is both a value and a type, and is shadowed only in the meaning that is wanted.
  if (flags & wanted) return Alias | wanted;
  return Alias | (flags & Namespace ? flags & ANY_MEANING : other);
}

function isSame({ code }: Editor, found: ts.Symbol, target: ts.Symbol): boolean {
  const resolved = targetOf(code, found);
  if (resolved === target || (resolved.declarations?.[0] && resolved.declarations[0] === target.declarations?.[0])) {
    return true;
  }
  // Imports of a package that is not installed resolve to nothing, and are the same if they read the same.
  const [one, other] = [importOf(resolved), importOf(target)];
  return one !== undefined && one.specifier === other?.specifier && one.exportName === other.exportName;
}

function promote(editor: Editor, alias: ts.Symbol, localName: string, file: FilePath, target: ts.Symbol): void {
  const written = importOf(alias);
  const replaces = alias.declarations?.[0];
  if (!written || editor.newImports.some((it) => it.replaces === replaces)) return;
  const home = target.declarations?.[0]?.getSourceFile();
  const { specifier, exportName } =
    home && isPassedOnAsType(editor.code, alias)
      ? routeTo(editor, { name: written.exportName, file: home.fileName, symbol: target }, file)
      : written;
  editor.bufferOf(file);
  editor.newImports.push({
    file,
    specifier,
    exportName,
    localName,
    usage: "value",
    replaces,
    target: home && isOwn(editor.code, home) ? home.fileName : undefined,
  });
}

function addImport(
  editor: Editor,
  route: Route,
  target: FilePath | undefined,
  wanted: string,
  site: Site,
  usage: Usage,
  mention?: ts.Identifier,
): string {
  const file = fileOf(site);
  const source = editor.code.program.getSourceFile(file);
  if (source && isScript(source)) {
    throw new Refusal(
      `${basename(file)} would have to import \`${wanted}\`, which would turn that script into a module and hide its globals. Make it a module first, or keep the new code in that file`,
      topOf(file),
    );
  }
  const isHidden = (name: string): boolean => {
    const holder =
      typeof site === "string" ? undefined : editor.code.checker.resolveName(name, site, ANY_MEANING, true);
    return (holder !== undefined && !isRetired(editor, holder)) || isCapturedAt(editor, mention, name);
  };
  const known = editor.newImports.find(
    (it) =>
      it.file === file &&
      it.specifier === route.specifier &&
      it.exportName === route.exportName &&
      !isHidden(it.localName),
  );
  if (known) {
    if (usage === "value") known.usage = usage;
    return known.localName;
  }
  const aliases = importAliasesFor(wanted, basename(withoutExtension(route.specifier)), route.exportName === "*");
  const localName = firstFree(
    [...new Set([wanted, mention?.text ?? wanted, ...(usage === "type" ? [`${wanted}Type`] : []), ...aliases])],
    (name) => isHidden(name) || isTakenInFile(editor, file, name),
  );
  editor.newImports.push({ ...route, file, localName, target, usage });
  return localName;
}

function containerOf(declaration: ts.Node): ts.Node {
  const isWrapper = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node) ||
    ts.isVariableDeclarationList(node) ||
    ts.isVariableStatement(node) ||
    ts.isBindingElement(node) ||
    ts.isObjectBindingPattern(node) ||
    ts.isArrayBindingPattern(node) ||
    ts.isImportClause(node) ||
    ts.isNamedImports(node) ||
    ts.isImportDeclaration(node);
  return ts.findAncestor(declaration.parent, (node) => !isWrapper(node)) ?? declaration;
}

function isTypeOnly(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some(ts.isTypeOnlyImportDeclaration) ?? false;
}

function importsIn({ code }: Editor, file: FilePath): { name: string; symbol: ts.Symbol }[] {
  const source = code.program.getSourceFile(file);
  return (source ? importBindingsOf(source) : []).flatMap(({ name }) => {
    const symbol = code.checker.getSymbolAtLocation(name);
    return symbol ? [{ name: name.text, symbol }] : [];
  });
}
