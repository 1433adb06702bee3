import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import type { Compilation } from "../compilation";
import { isImportOrExport, referencesTo } from "../references";
import { symbolOf } from "../symbols";
import { exportsOf } from "./published";

/** A module that exports a declaration, and the names that it has there. `default` also stands for `module.exports`. */
export interface ExportRoute {
  readonly file: FilePath;
  readonly names: ReadonlySet<string>;
}

/** The declaration's own module and every barrel that passes it on. None if it is not exported. */
export function exportRoutesOf(code: Compilation, declaration: ts.Declaration): ExportRoute[] {
  const home = declaration.getSourceFile().fileName;
  const symbol = symbolOf(code, declaration);
  const namesIn = (file: FilePath): string[] =>
    [...((symbol && exportsOf(code, file).get(symbol)) ?? [])].map((it) => (it === "export=" ? "default" : it));
  const own = [...namesIn(home), ...assignedNamesOf(code, declaration)];
  const routes = new Map(own.length > 0 ? [[home, own]] : []);
  for (const file of routes.keys()) {
    for (const importer of code.model.imports.importersOf(file)) {
      const names = routes.has(importer) ? [] : namesIn(importer);
      if (names.length > 0) routes.set(importer, names);
    }
  }
  return [...routes].map(([file, names]) => ({ file, names: new Set(names) }));
}

/** The checker has no alias for most of what is assigned to `exports`, or for an expression after `export default`. */
function assignedNamesOf(code: Compilation, declaration: ts.Declaration): string[] {
  const source = declaration.getSourceFile();
  const references = /\bexports\b/.test(source.text) ? referencesTo(code, declaration).filter(isImportOrExport) : [];
  return [declaration, ...references.filter((it) => it.getSourceFile() === source)].flatMap(({ parent }) => {
    if (ts.isExportAssignment(parent)) return "default";
    const value = ts.isObjectLiteralElement(parent) ? parent.parent : undefined;
    const assignment = value?.parent ?? parent;
    const target = ts.isBinaryExpression(assignment) ? assignment.left.getText() : "";
    const match = /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(target);
    return match ? (match[1] ?? (ts.isObjectLiteralElement(parent) ? memberNameOf(parent) : "default")) : [];
  });
}
