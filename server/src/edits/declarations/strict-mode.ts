// Classes and ES modules run in strict mode, and other code may not. Most code behaves the same in both modes, so a
// move between them is refused only for code that does not.
import type { Compilation } from "../../analysis/compilation";
import { allOccurrencesOf } from "../../analysis/references";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { directiveNamesOf } from "../../syntax/directives";
import { findAll, isJavaScript, isScopeReference, isThis, isWritten, sharesThis } from "../../syntax/tree";
import { STRICT_DIRECTIVE } from "../../vocabulary/directives";
import { LOCKS_OBJECTS } from "../../vocabulary/object-handling";
import { type Editor, fileOf, type Site } from "../editor";
import { runsAsEsModule } from "./file-location";

/** Refuses code that would enter or leave strict mode at the site, and behave differently for it. */
export function checkStrictMode(editor: Editor, nodes: readonly [ts.Node, ...ts.Node[]], site: Site): void {
  const { code } = editor;
  const [first] = nodes;
  // A member goes into a class again, and a new file is as strict as the one that its code comes from.
  if (ts.isClassElement(first)) return;
  const place = typeof site === "string" ? (code.program.getSourceFile(site) ?? first.getSourceFile()) : site;
  const becomesStrict = isStrict(code, place) || fileOf(site).endsWith(".mjs");
  if (isStrict(code, first) === becomesStrict) return;
  const isSensitive = (node: ts.Node): node is ts.Node => dependsOnMode(code, node);
  const [node] = nodes.flatMap((it) => findAll(it, isSensitive, (inner) => !ts.isClassLike(inner)));
  if (!node) return;
  editor.risk(
    {
      problem: `${quoteCode(node)} behaves differently in strict mode, and the edit would move it ${becomesStrict ? "into" : "out of"} strict code`,
      effect: `it may ${becomesStrict ? "throw where it now fails silently" : "fail silently where it now throws"}, or see other values`,
      advice: `First put "use strict" at the top of ${becomesStrict ? "its file" : "the file that it moves to"}`,
    },
    node,
  );
}

function isStrict({ workspace }: Compilation, node: ts.Node): boolean {
  const source = node.getSourceFile();
  const { alwaysStrict, strict } = workspace.projectOf(source.fileName).options;
  // JavaScript mostly runs as it is written, without the directive that the compiler would add.
  if (isJavaScript(source) ? runsAsEsModule(source) : ts.isExternalModule(source) || (alwaysStrict ?? strict)) {
    return true;
  }
  const imposesIt = (it: ts.Node): boolean => ts.isClassLike(it) || directiveNamesOf(it).includes(STRICT_DIRECTIVE);
  return ts.findAncestor(node, imposesIt) !== undefined;
}

function dependsOnMode(code: Compilation, node: ts.Node): boolean {
  if (ts.isWithStatement(node)) return true;
  if (ts.isNumericLiteral(node)) return /^0\d/.test(node.getText());
  if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) {
    // Outside strict mode, a function that is called without an object gets the global object as `this`, and its
    // `arguments` change with its parameters.
    const usesArguments = findAll(node, ts.isIdentifier, sharesThis).some((it) => it.text === "arguments");
    const isMethod = ts.isPropertyAssignment(node.parent) || ts.isBinaryExpression(node.parent);
    const usesThis = !isMethod && findAll(node, isThis, sharesThis).length > 0;
    return usesThis || (usesArguments && node.parameters.length > 0);
  }
  if (ts.isIdentifier(node)) {
    return isScopeReference(node) && isWritten(node) && !localSymbolAt(code, node)?.declarations?.length;
  }
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isAccess && isWritten(node) && mayRejectWrite(code, node);
}

/** A write that fails throws in strict mode, and is ignored otherwise. */
function mayRejectWrite(code: Compilation, access: ts.AccessExpression): boolean {
  const declarations = declarationsAt(code, access);
  if (declarations.some(ts.isGetAccessor)) return !declarations.some(ts.isSetAccessor);
  if (isThis(access.expression)) return false;
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  if (code.checker.getTypeAtLocation(access.expression).flags & (StringLike | NumberLike | BooleanLike)) return true;
  const namesakes = ts.isPropertyAccessExpression(access) ? allOccurrencesOf(code, access.name.text) : [];
  if (declarations.length === 0 && namesakes.some(({ parent }) => ts.isGetAccessor(parent))) return true;
  return LOCKS_OBJECTS.some((word) => allOccurrencesOf(code, word).length > 0);
}
