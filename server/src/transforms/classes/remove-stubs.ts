import { relativesOf } from "../../analysis/classes/hierarchy";
import { type Compilation, projectAt } from "../../analysis/compilation";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { declarationsAt, hasBody } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { groupBy } from "../../facts/lists";
import { isPublic, isStatic, isStaticCode, memberNameOf } from "../../syntax/class-members";
import { isOverloadSignature } from "../../syntax/class-parts";
import { commentsIn, placeWithComments, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { decoratorsOf, findAll, hasModifier, isWithin } from "../../syntax/tree";
import { INABILITY_PHRASE } from "../../vocabulary/excuses";
import { STUB_BOILERPLATE } from "../../vocabulary/filler-words";
import { rewritePins } from "./pinned-stubs";

/**
 * Removes members of classes or object literals, with the helpers that only they used, and rewrites the tests that
 * expect them to fail. The code of the `repeated` stubs lives on in a guard, and so still needs its helpers.
 */
export function removeStubs(editor: Editor, stubs: readonly ts.Declaration[], repeated: readonly ts.Node[] = []): void {
  const inOrder = stubs.toSorted((a, b) => a.pos - b.pos);
  for (const [owner, own] of groupBy(inOrder, (it) => it.parent)) {
    const comments = own.flatMap((stub) => commentsToKeep(editor.code, stub));
    own.forEach((stub) => removeWithComments(editor, stub));
    const host = ts.findAncestor(owner, (it) => ts.isStatement(it) || ts.isClassElement(it)) ?? owner;
    const { start } = spanWithComments(host);
    if (comments.length > 0) editor.replace({ ...placeOf(host), start, end: start }, `${comments.join("\n")}\n`);
  }
  for (const stub of stubs.filter((it) => !isOverloadSignature(it))) rewritePins(editor, stub);
  for (const helper of helpersOnlyOf(
    editor,
    stubs.filter((it) => !repeated.includes(it)),
  )) {
    removeWithComments(editor, helper);
  }
}

function removeWithComments(editor: Editor, node: ts.Node): void {
  editor.remove(node, "go");
  editor.discardCommentsIn(placeWithComments(node));
}

/** A stub's comments explain why its class lacks the member. That stays true, so they move above the class. */
function commentsToKeep(code: Compilation, stub: ts.Declaration): string[] {
  const source = stub.getSourceFile();
  const lines = commentsIn(source, spanWithComments(stub))
    .map(({ pos, end }) => source.text.slice(pos, end))
    .filter((text) => !onlyDescribesMember(code, stub, text))
    // The tags of a signature that is gone describe nothing.
    .map((text) => text.replace(/@(?:param|returns?|typeParam|template)\b[^@]*/g, ""))
    .flatMap((text) => text.replace(/^\/[/*]+|\*+\/$/g, "").split(/\r?\n/))
    .map((line) => line.replace(/^\s*\*/, "").trim())
    .filter((line) => !STUB_BOILERPLATE.test(line));
  return lines.map((line, index) => (index === 0 ? `// No \`${memberNameOf(stub)}\`: ${line}` : `// ${line}`));
}

/** A doc comment that starts with the name of the member, or repeats that of its type, says nothing about the stub. */
function onlyDescribesMember(code: Compilation, stub: ts.Declaration, comment: string): boolean {
  const proseOf = (text: string): string => text.replace(/[\s/*]+/g, " ").trim();
  const prose = proseOf(comment);
  if (!comment.startsWith("/**") || INABILITY_PHRASE.test(prose)) return false;
  const above = ts.isClassElement(stub) ? relativesOf(code, stub).above : [];
  return prose.startsWith(`${memberNameOf(stub)} `) || above.some((it) => proseOf(it.getFullText()).includes(prose));
}

/** The private functions, classes, constants and fields that nothing but the stubs used. */
function helpersOnlyOf(editor: Editor, stubs: readonly ts.Node[]): ts.Node[] {
  const { code } = editor;
  const gone = new Set(stubs);
  const isGone = (node: ts.Node): boolean => [...gone].some((it) => isWithin(node, it));
  for (const user of gone) {
    for (const declaration of findAll(user, ts.isMemberName).flatMap((name) => declarationsAt(code, name))) {
      const helper = declaration.getSourceFile() === user.getSourceFile() ? removableAs(declaration) : undefined;
      if (!helper || isGone(helper)) continue;
      const hasComments = commentsIn(helper.getSourceFile(), spanWithComments(helper)).length > 0;
      const mustGo = projectAt(code, helper).options.noUnusedLocals === true;
      const isListable = ts.isPropertyDeclaration(helper) && !isStatic(helper) && !ts.isPrivateIdentifier(helper.name);
      if (
        (mustGo || !(hasComments || isListable)) &&
        referencesTo(code, declaration).every((it) => !isImportOrExport(it) && isGone(it))
      ) {
        gone.add(helper);
      }
    }
  }
  return [...gone].slice(stubs.length);
}

function removableAs(declaration: ts.Declaration): ts.Node | undefined {
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return undefined;
  if (decoratorsOf(declaration).length > 0) return undefined;
  if (ts.isFunctionDeclaration(declaration)) return declaration;
  if (ts.isClassDeclaration(declaration)) {
    const runsNothing = !declaration.members.some(isStaticCode);
    return runsNothing && ts.isExternalModule(declaration.getSourceFile()) ? declaration : undefined;
  }
  const isPlainField = ts.isPropertyDeclaration(declaration) && isInert(declaration.initializer);
  if ((isPlainField || ts.isMethodDeclaration(declaration)) && ts.isClassLike(declaration.parent)) {
    return isPublic(declaration) || hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword) ? undefined : declaration;
  }
  if (!ts.isVariableDeclaration(declaration) || !isInert(declaration.initializer)) return undefined;
  const statement = declaration.parent.parent;
  return ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1
    ? statement
    : undefined;
}

function isInert(value: ts.Expression | undefined): boolean {
  return value !== undefined && (hasBody(value) || ts.isLiteralExpression(value));
}
