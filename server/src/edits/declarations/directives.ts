// A directive such as "use server" governs the code of its file or function, and does not follow code that moves out.
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { directiveNamesOf } from "../../syntax/directives";
import type { FilePath } from "../../syntax/place";
import { findAll, isInType, isScopeReference, isWithin, topLevelOf } from "../../syntax/tree";
import { CLIENT_DIRECTIVE, HINT_DIRECTIVE, SERVER_DIRECTIVE, STRICT_DIRECTIVE } from "../../vocabulary/directives";
import { basename } from "../../workspace/paths";
import { type Editor, fileOf, type Site } from "../editor";
import { moduleImportedBy } from "../imports/bindings";
import { quoted } from "../text/text";

/** The directives, such as "use client", that decide where a file or function runs and what its callers get. */
export function frameworkDirectivesOf(owner: ts.Node): string[] {
  return directiveNamesOf(owner).filter((it) => it !== STRICT_DIRECTIVE && !HINT_DIRECTIVE.test(it));
}

/** Gives a new file the directives that the nodes need, and refuses a site where they would be without one. */
export function carryDirectives(editor: Editor, nodes: readonly [ts.Node, ...ts.Node[]], site: Site): void {
  const [first] = nodes;
  const file = fileOf(site);
  const source = first.getSourceFile();
  const target = editor.code.program.getSourceFile(file);
  for (let owner = first.parent; ; owner = owner.parent) {
    if (owner === target || (typeof site !== "string" && isWithin(site, owner))) return;
    const kept = target && owner === source ? frameworkDirectivesOf(target) : [];
    const isLost = (name: string): boolean => {
      if (name === CLIENT_DIRECTIVE) return target !== undefined && usesImport(editor, nodes, file);
      // The function that calls the moved code stays on the server, and a new file has no other importer.
      return !SERVER_DIRECTIVE.test(name) || (target !== undefined && target !== source);
    };
    const lost = frameworkDirectivesOf(owner).find((name) => !kept.includes(name) && isLost(name));
    if (lost !== undefined) {
      const holder = owner === source ? basename(source.fileName) : "its function";
      editor.risk(
        {
          problem: `The code that would move out of ${describeHost(first)} depends on the directive "${lost}" of ${holder}`,
          effect: `that code will run in ${basename(file)} without the directive`,
          advice: "Choose a place that has the same directive",
        },
        first,
      );
    }
    if (owner === source) break;
  }
  const { quote, semicolon } = editor.style(file);
  for (const name of target ? [] : directiveNamesOf(source)) {
    if (!SERVER_DIRECTIVE.test(name)) editor.addToHeader(file, quoted(name, quote) + semicolon);
  }
}

/** An import that moves along may bring code for the browser into a file that the server loads. */
function usesImport({ code }: Editor, nodes: readonly ts.Node[], target: FilePath): boolean {
  const isImported = (name: ts.Identifier): boolean => {
    const [binding] = localSymbolAt(code, name)?.declarations ?? [];
    const statement = binding && topLevelOf(binding);
    const isAtHome = declarationsAt(code, name).some((it) => fileOf(it) === target);
    return statement !== undefined && moduleImportedBy(statement) !== undefined && !isAtHome;
  };
  return nodes
    .flatMap((node) => findAll(node, ts.isIdentifier))
    .some((name) => isScopeReference(name) && !isInType(name) && isImported(name));
}

/** Whether the file may export nothing but async functions, each of which becomes an endpoint. */
export function exportsOnlyActions(source: ts.SourceFile): boolean {
  return directiveNamesOf(source).some((name) => SERVER_DIRECTIVE.test(name));
}

/** Refuses a new exported value in a file whose directive would change what `user` gets when it imports the value. */
export function checkExportedAsItIs(source: ts.SourceFile, name: string, user: ts.SourceFile): void {
  const shared = frameworkDirectivesOf(user).filter((it) => !SERVER_DIRECTIVE.test(it));
  const directive = frameworkDirectivesOf(source).find((it) => !shared.includes(it));
  if (directive === undefined) return;
  throw new Refusal(
    `${basename(source.fileName)} would have to export \`${name}\`, but its directive "${directive}" changes what importers get. Choose a file without that directive`,
    source.statements[0],
  );
}
