import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { isMarkedInternal } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { isWithin, moduleLevelOf } from "../../syntax/tree";
import { basename, isDeclarationFile, isJavaScriptFile, isSourceFile } from "../../workspace/paths";
import type { Editor, PendingDeclaration, Site } from "../editor";
import { modulesExporting, publishesAllExports } from "../imports/barrels";
import { exportDeclaration, isNewlyExported } from "../imports/exports";
import { NAME_MARK, wholeName } from "../text/text";
import { exportRestrictionOf } from "../verify/restricted-exports";
import { checkExportedAsItIs } from "./directives";
import { chooseName, isCommonJs, isGlobalName, isScript, isTakenInFile } from "./names";
import { print, type StatementStructure } from "./print";
import { StructureKind } from "./ts-morph";

export interface DeclarationRequest {
  /** The user's choice, which is taken or refused, never altered. */
  readonly chosenName?: string;
  readonly suggestions: readonly string[];
  /** The declaration that the new one is derived from. The new one goes beside it, and is exported if it is. */
  readonly origin: ts.Declaration;
  readonly side?: "before" | "after";
  /** The statement that it goes beside, where that is not the origin's. */
  readonly beside?: ts.Statement;
  /** The places inside functions that will refer to the new declaration. Its name must not be shadowed there. */
  readonly usedAt?: readonly ts.Node[];
  /** It is exported only if another file needs it. */
  readonly isInternal?: boolean;
  /** The user wants it for other code to use, so it is exported even where that adds to a package's API. */
  readonly isAskedFor?: boolean;
  /** Another file for it, which may be new. */
  readonly to?: FilePath;
}

/**
 * A new top-level declaration. It gets its name first, so that code can refer to it before `write` gives its content.
 */
export class NewDeclaration implements PendingDeclaration {
  readonly origin: ts.Declaration;
  readonly file: FilePath;
  readonly name: string;
  /** Where the declaration will stand. Pass it to `nameOf`, `copy` and `typeText` when you build its structure. */
  readonly site: Site;
  readonly namespace: ts.ModuleDeclaration | undefined;
  readonly isGlobal: boolean;
  private readonly anchor: ts.Statement | undefined;
  private decorator = "";
  private sequel = "";
  private body: { readonly structures: readonly StatementStructure[]; readonly comment: string } | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly request: DeclarationRequest,
  ) {
    const { origin, chosenName, suggestions } = request;
    const home = origin.getSourceFile();
    this.origin = origin;
    this.file = request.to ?? home.fileName;
    const isAtHome = this.file === home.fileName;
    if (!isAtHome) checkDestination(editor, this.file, home.fileName);
    this.anchor = isAtHome ? (request.beside ?? anchorOf(origin)) : undefined;
    this.site = this.anchor?.parent ?? this.file;
    this.namespace = this.anchor && ts.isModuleBlock(this.anchor.parent) ? this.anchor.parent.parent : undefined;
    this.isGlobal = isScript(editor.code.program.getSourceFile(this.file) ?? home) && !this.namespace;
    const isHiddenAt = (node: ts.Node, name: string): boolean =>
      editor.code.checker.resolveName(name, node, ts.SymbolFlags.Value, true) !== undefined;
    const isDeclaredNear = (name: string): boolean =>
      editor.code.checker.resolveName(name, origin, ts.SymbolFlags.Type | ts.SymbolFlags.Value, true) !== undefined;
    const isTaken = (name: string): boolean =>
      isTakenInFile(editor, this.file, name) ||
      (request.usedAt?.some((node) => isHiddenAt(node, name)) ?? false) ||
      (isAtHome || chosenName === undefined ? isDeclaredNear(name) : false) ||
      isExportedBeside(editor, this.file, name) ||
      ((chosenName === undefined || this.isGlobal) && isGlobalName(editor, name));
    this.name = chooseName(chosenName, suggestions, isTaken);
    editor.newDeclarations.push(this);
  }

  /**
   * Gives the declaration, without `export`: a structure, or the overloads of a function followed by its
   * implementation. `comment` goes above it, and by default repeats the origin's `@internal`.
   */
  write(
    declaration: StatementStructure | StatementStructure[],
    comment = isMarkedInternal(this.origin) ? "/** @internal */" : "",
  ): void {
    const structures = [declaration].flat();
    this.body = { structures, comment };
    if (this.anchor || this.editor.code.program.getSourceFile(this.file)) this.editor.bufferOf(this.file);
    const mustStayPrivate = !structures.every(isType) && exportRestrictionOf(this.editor.code, this.file) !== undefined;
    if (this.isGlobal || this.request.isInternal || mustStayPrivate) return;
    const { code } = this.editor;
    if (this.isHelper && (modulesExporting(code, this.file).size > 1 || publishesAllExports(code, this.file))) return;
    if (!this.anchor || isExported(this.editor, this.origin)) exportDeclaration(this.editor, this);
  }

  /** Gives a class its decorator, without the `@`. */
  decorate(decorator: string): void {
    this.decorator = `@${decorator}`;
  }

  /** Statements that go right after the declaration. */
  follow(text: string): void {
    this.sequel = text;
  }

  get isWritten(): boolean {
    return this.body !== undefined;
  }

  get isHelper(): boolean {
    return !this.request.isAskedFor && this.body?.structures.every(isType) === false;
  }

  qualifiedAt(site: Site): string {
    const path = [this.name];
    const isAroundSite = (node: ts.Node): boolean => typeof site !== "string" && isWithin(site, node);
    for (let node: ts.Node | undefined = this.namespace; node && !isAroundSite(node); node = node.parent) {
      if (ts.isModuleDeclaration(node)) path.unshift(node.name.text);
    }
    if (path.length > 1) this.editor.newExports.push({ file: this.file, of: this });
    return path.join(".");
  }

  place(): void {
    if (!this.body) return;
    const { editor, name } = this;
    const { structures, comment } = this.body;
    const source = editor.code.program.getSourceFile(this.file);
    const isNeededOutside = isNewlyExported(editor, this.file, name);
    for (const { file, target, exportName } of source && !structures.every(isType) ? editor.newImports : []) {
      const user = editor.code.program.getSourceFile(file);
      if (source && user && target === this.file && exportName === name) checkExportedAsItIs(source, name, user);
    }
    const isFirstMadeUp =
      editor.newDeclarations.find((it) => it.isWritten) === this && this.request.chosenName === undefined;
    const hasKeyword = isNeededOutside && !isCommonJs(source ?? this.origin.getSourceFile());
    const printed = structures
      .map((it) => print(editor.style(this.site), { ...it, isExported: hasKeyword }))
      .join("\n");
    const marked = isFirstMadeUp ? printed.replace(wholeName(name), (found) => NAME_MARK + found) : printed;
    let text = [comment, this.decorator, marked].filter(Boolean).join("\n");
    text += this.sequel && `\n\n${this.sequel}`;
    if (!this.anchor) editor.appendToFile(this.file, text);
    else if (this.request.side === "after") editor.insertAfter(this.anchor, text, "spaced");
    else editor.insertBefore(firstOverloadOf(this.anchor), text, "spaced");
  }
}

function isType({ kind }: StatementStructure): boolean {
  return kind === StructureKind.Interface || kind === StructureKind.TypeAlias;
}

/** A local class or interface gets its new neighbour in its own block, where the same names are in scope. */
function anchorOf(origin: ts.Declaration): ts.Statement | undefined {
  const isLocalType = (ts.isClassDeclaration(origin) || ts.isInterfaceDeclaration(origin)) && ts.isBlock(origin.parent);
  return isLocalType ? origin : moduleLevelOf(origin);
}

function firstOverloadOf(statement: ts.Statement): ts.Node {
  if (!ts.isFunctionDeclaration(statement) || !("statements" in statement.parent)) return statement;
  const siblings = (statement.parent as ts.Block).statements;
  return siblings.find((it) => ts.isFunctionDeclaration(it) && it.name?.text === statement.name?.text) ?? statement;
}

function isExported(editor: Editor, origin: ts.Declaration): boolean {
  const statement = anchorOf(origin);
  if (!statement || ts.isBlock(statement.parent)) return false;
  const named = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : (statement as ts.DeclarationStatement);
  if (ts.isExportAssignment(statement) || (named && ts.getCombinedModifierFlags(named) & ts.ModifierFlags.Export)) {
    return true;
  }
  const source = origin.getSourceFile();
  // Beside `export =` nothing else may be exported.
  if (!named?.name || source.statements.some((it) => ts.isExportAssignment(it) && it.isExportEquals)) return false;
  return referencesTo(editor.code, named).some((it) => it.getSourceFile() === source && isImportOrExport(it));
}

/** Whether a barrel that re-exports the file already exports this name. Two `export *` of one name are an error. */
function isExportedBeside({ code }: Editor, file: FilePath, name: string): boolean {
  return [...modulesExporting(code, file)].some((barrel) => {
    const source = code.program.getSourceFile(barrel);
    const module = source && code.checker.getSymbolAtLocation(source);
    return module !== undefined && code.checker.tryGetMemberInModuleExports(name, module) !== undefined;
  });
}

export function checkDestination({ code }: Editor, file: FilePath, home: FilePath): void {
  if (!isSourceFile(file) || isDeclarationFile(file) || (isJavaScriptFile(file) && !isJavaScriptFile(home))) {
    throw new Refusal(
      `${file} is not a ${isJavaScriptFile(home) ? "JavaScript" : "TypeScript"} source file. Choose a file with the same extension as ${basename(home)}`,
      undefined,
      "usage",
    );
  }
  const source = code.program.getSourceFile(home);
  if (source && isCommonJs(source) && file.endsWith(".mjs")) {
    throw new Refusal(
      `${file} is an ES module, which CommonJS cannot require. Choose a .js or .cjs file`,
      undefined,
      "usage",
    );
  }
  const isForeign = code.workspace.exists(file) && !code.program.getSourceFile(file);
  const obstacle = isForeign ? "it exists and is not compiled with this project" : code.workspace.whyNotWritable(file);
  if (obstacle) {
    throw new Refusal(
      `The new code cannot be written to ${file}: ${obstacle}. Choose another file of the same project`,
    );
  }
}
