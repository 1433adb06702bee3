import { Refusal } from "../../analysis/refusal";
import { declarationsAt, localSymbolAt, symbolAt } from "../../analysis/symbols";
import { docCommentOf, indentationAt, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { encloses, type Span, spanOf } from "../../syntax/place";
import { isBinding, isInType, isScopeReference, isWithin, isWritten } from "../../syntax/tree";
import { IMPORT_CALLEE } from "../../vocabulary/modules";
import { basename, dirname } from "../../workspace/paths";
import type { TextEdit } from "../change";
import { type Editor, fileOf, type Site } from "../editor";
import { nameOfSymbol } from "../imports/imports";
import { rebased, specifierFor } from "../imports/specifiers";
import { fittedToLine, keptApartInCopy } from "../text/statement-ends";
import { applyEdits, dedent, hang, KEPT_BREAK, quoted } from "../text/text";
import { unstacked } from "../types/stacked-types";
import { carryDirectives } from "./directives";
import { checkMeansTheSameIn, isOwnVariable } from "./file-location";
import { carryJsxSettings } from "./jsx-settings";
import { checkStrictMode } from "./strict-mode";

export interface CopyOptions {
  /** Takes the comments above the first node and after the last one along. */
  readonly withComments?: boolean;
  /** The copy is a type that goes through `afterColon`, so it may keep one member to a line. */
  readonly mayStack?: boolean;
  /** New text for a node of the copy, or undefined to copy it as it is. */
  readonly rewrite?: (node: ts.Node) => string | undefined;
}

/**
 * The text of a node, or of a run of siblings, as it must read at another site: from column 0, with each module-level
 * name imported there. Names that are local to a function stay as they are, and are the caller's to provide.
 */
export function copy(
  editor: Editor,
  what: ts.Node | readonly ts.Node[],
  site: Site,
  options: CopyOptions = {},
): string {
  const nodes = "kind" in what ? [what] : what;
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (!first || !last) return "";
  if (runs(first)) {
    const moved = [first, ...nodes.slice(1)] as const;
    carryDirectives(editor, moved, site);
    checkStrictMode(editor, moved, site);
    carryJsxSettings(editor, moved, site);
  }
  const extent = options.withComments ? spanWithComments : spanOf;
  const span = { start: extent(first).start, end: extent(last).end };
  const { text } = first.getSourceFile();
  const edits: TextEdit[] = [];
  const visit = (node: ts.Node): void => {
    const rewritten = options.rewrite?.(node);
    const folded = rewritten === undefined ? undefined : foldedIntoTemplate(node, rewritten);
    if (folded) return void edits.push({ ...folded, start: folded.start - span.start, end: folded.end - span.start });
    const replacement =
      rewritten === undefined
        ? adjustedText(editor, node, span, site)
        : hang(
            fittedToLine(node.getSourceFile(), spanOf(node), rewritten, editor.style(site)),
            indentationAt(text, node.getStart()),
          );
    if (replacement === undefined) return ts.forEachChild(node, visit);
    const isShorthand =
      ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(node.parent) && replacement !== node.text;
    edits.push({
      start: node.getStart() - span.start,
      end: spanOf(node).end - span.start,
      text: isShorthand ? `${node.text}: ${replacement}` : replacement,
    });
  };
  nodes.forEach(visit);
  for (const insertion of keptApartInCopy(nodes, editor.style(site))) {
    const start = insertion.start - span.start;
    if (!edits.some((it) => it.start < start && start < it.end)) edits.push({ ...insertion, start, end: start });
  }
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  const copied = dedent(applyEdits(text.slice(span.start, span.end), edits), indentationAt(text, span.start));
  if (!copied.includes("\n")) return copied;
  const moved = fileOf(first) === fileOf(site) ? copied : reindented(editor, copied, first, site);
  return ts.isTypeNode(first) && !options.mayStack ? unstacked(editor.style(site), moved) : moved;
}

/** Types are erased, so the settings of a file mean nothing to them. */
function runs(node: ts.Node): boolean {
  const isType = ts.isTypeNode(node) || ts.isTypeParameterDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return !isType && !ts.isInterfaceDeclaration(node) && !isInType(node);
}

/** Between a file that indents with tabs and one that does so with spaces. */
function reindented(editor: Editor, text: string, from: Site, to: Site): string {
  const [was, is] = [editor.style(from).indent, editor.style(to).indent];
  if ((was === "\t") === (is === "\t")) return text;
  return text.replace(new RegExp(`(?<=\\n)(?:${was})+`, "g"), (found) => is.repeat(found.length / was.length));
}

/** A plain string or number that takes the place of the `name` in `${name}` becomes part of the template's own text. */
function foldedIntoTemplate(node: ts.Node, replacement: string): TextEdit | undefined {
  const { parent } = node;
  if (!ts.isTemplateSpan(parent) || ts.isTaggedTemplateExpression(parent.parent.parent)) return undefined;
  const [, , string, number] = /^(?:(["'])([\w ./:-]+)\1|([1-9]\d{0,8}|0))$/.exec(replacement) ?? [];
  const text = string ?? number;
  const [start, end] = [node.pos - "${".length, node.end + "}".length];
  const isBare = node.getSourceFile().text.slice(start, end) === `\${${node.getText()}}`;
  return text !== undefined && isBare && !parent.parent.getText().includes("\n") ? { start, end, text } : undefined;
}

/** Source text, such as a comment, from column 0. */
export function copySpan(source: ts.SourceFile, span: Span): string {
  return dedent(source.text.slice(span.start, span.end), indentationAt(source.text, span.start));
}

/** A node's text from column 0, for a place where its names mean what they did. */
export function copyText(node: ts.Node): string {
  return copySpan(node.getSourceFile(), spanOf(node));
}

export function copyDocComment(node: ts.Node): string | undefined {
  const comment = docCommentOf(node);
  return comment && copySpan(node.getSourceFile(), { start: comment.pos, end: comment.end });
}

function adjustedText(editor: Editor, node: ts.Node, copied: Span, site: Site): string | undefined {
  checkMeansTheSameIn(editor.code, node, fileOf(site));
  checkComputedSpecifier(editor, node, site);
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
    const text = node.getText();
    return text.includes("\n") ? text.replace(/\r?\n/g, KEPT_BREAK) : movedSpecifier(editor, node, site);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) return withoutOwnNamespace(editor, node, site);
  if (!ts.isIdentifier(node) || !isScopeReference(node) || node.text === "this") return undefined;
  const symbol = localSymbolAt(editor.code, node);
  const declaration = symbol?.declarations?.[0];
  if (!symbol || !declaration || ts.isTypeParameterDeclaration(declaration)) return undefined;
  const isCopiedToo = declaration.getSourceFile() === node.getSourceFile() && encloses(copied, spanOf(declaration));
  const scope = ts.findAncestor(
    declaration.parent,
    (it) => ts.isFunctionLike(it) || ts.isBlock(it) || ts.isIterationStatement(it, false),
  );
  const isLocalValue = scope && (isBinding(declaration) || ts.isFunctionDeclaration(declaration));
  if (isCopiedToo || isLocalValue || (scope && typeof site !== "string" && isWithin(site, scope))) return undefined;
  if (ts.isSourceFile(declaration) && declaration === node.getSourceFile()) return undefined;
  const home = declaration.getSourceFile();
  if (isWritten(node) && ts.isExternalModule(home) && home.fileName !== fileOf(site)) {
    throw new Refusal(
      `The code that would move assigns \`${node.text}\`, which only code in ${basename(home.fileName)} can do. Export a function that sets \`${node.text}\`, and call that instead`,
      node,
    );
  }
  return nameOfSymbol(editor, symbol, site, isInType(node) ? "type" : "value", node);
}

/** `units.metres` after `import * as units` is just `metres` in that module itself, which cannot import itself. */
function withoutOwnNamespace(
  editor: Editor,
  node: ts.PropertyAccessExpression | ts.QualifiedName,
  site: Site,
): string | undefined {
  const [left, right] = ts.isQualifiedName(node) ? [node.left, node.right] : [node.expression, node.name];
  if (!ts.isIdentifier(left) || fileOf(node) === fileOf(site)) return undefined;
  const isHome = declarationsAt(editor.code, left).some((it) => ts.isSourceFile(it) && it.fileName === fileOf(site));
  const member = isHome ? symbolAt(editor.code, right) : undefined;
  return member && nameOfSymbol(editor, member, site, isInType(node) ? "type" : "value");
}

/** A `require` that the file made itself, with `createRequire`, keeps resolving from there. */
function loadsModule({ code }: Editor, node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !IMPORT_CALLEE.test(node.expression.getText())) return false;
  return !isOwnVariable(code, node.expression);
}

/** A path that is worked out at run time may be relative, and cannot be adjusted. */
function checkComputedSpecifier(editor: Editor, node: ts.Node, site: Site): void {
  if (dirname(fileOf(node)) === dirname(fileOf(site)) || !loadsModule(editor, node)) return;
  const [path] = node.arguments;
  if (!path || ts.isStringLiteralLike(path)) return;
  throw new Refusal(
    `${quoteCode(node)} computes a relative path, which would lead elsewhere from the folder of ${basename(fileOf(site))}. Choose a file in the folder of ${basename(fileOf(node))}`,
    node,
  );
}

/** `import("./x")` and `require("./x")` are relative to the file that they stand in. */
function movedSpecifier(editor: Editor, node: ts.Node, site: Site): string | undefined {
  if (!ts.isStringLiteralLike(node) || !node.text.startsWith(".") || fileOf(node) === fileOf(site)) return undefined;
  const { parent } = node;
  if (!loadsModule(editor, parent) && !ts.isImportTypeNode(parent.parent)) return undefined;
  const [from, to] = [fileOf(node), fileOf(site)];
  const target = editor.code.workspace.resolveImport(from, node.text);
  const specifier = target.kind === "file" ? specifierFor(editor.code, to, target.file) : rebased(node.text, from, to);
  return quoted(specifier, editor.style(site).quote);
}
