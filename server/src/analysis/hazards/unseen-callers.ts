// What a change of signature must know besides `unseenUseOf`.
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { hasModifier, isInType, isWithin, moduleLevelOf } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import { isImportOrExport, referencesTo } from "../references";
import { exportRoutesOf } from "./export-routes";
import { type FrameworkUse, frameworkUseOf } from "./framework-uses";
import { mentionsOf, namesTakenBy } from "./module-loads";
import { containerOfMember, type Unseen, unseenUseOf } from "./unseen-uses";
import { untypedImportsOf } from "./untyped-imports";

export type { Unseen };

export function unseenCallersOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  const unseen = unseenUseOf(code, declaration);
  if (unseen) return unseen;
  const isMember = containerOfMember(declaration) !== undefined;
  const statement = moduleLevelOf(declaration);
  if (memberNameOf(declaration) === "" || (ts.isExpression(declaration) && !isMember)) {
    const isDefault = statement && hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    if (!isDefault) return { reason: "it has no name by which to find its callers", where: declaration };
  }
  const lazy = isMember ? undefined : referencesTo(code, declaration).find(isPickedFromImport);
  return (
    lazy && {
      reason: "it is loaded on demand, so its callers would have to load its dependencies up front",
      where: lazy,
    }
  );
}

/** An export that nothing in the workspace uses is most likely used from outside. */
export function unusedExportOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  const isUse = (it: ts.Node): boolean => !isImportOrExport(it) && !isInType(it) && !isWithin(it, declaration);
  if (referencesTo(code, declaration).some(isUse)) return undefined;
  if (exportRoutesOf(code, containerOfMember(declaration) ?? declaration).length === 0) return undefined;
  return {
    reason: "it is exported and nothing in the workspace uses it, so its callers seem to be elsewhere",
    where: ts.getNameOfDeclaration(declaration) ?? declaration,
  };
}

/** A framework that decides what the function, or a method of the exported object, is called with. */
export function callingFrameworkOf(code: Compilation, declaration: ts.Declaration): FrameworkUse | undefined {
  const exported = containerOfMember(declaration) ?? declaration;
  const found = frameworkUseOf(code, exported, exportRoutesOf(code, exported));
  return found?.use === "imports" ? undefined : found;
}

/** Where code that we cannot follow hands the function on, as `@click="save"` does, to be called with more arguments. */
export function unseenHandoverOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  const routes = exportRoutesOf(code, declaration);
  const names = [...new Set(routes.flatMap((it) => [...it.names]))];
  for (const { load } of untypedImportsOf(code, routes)) {
    const taken = namesTakenBy(load);
    const where = names
      .flatMap((name) => mentionsOf(taken?.get(name) ?? (name === "default" ? "" : name), load))
      .find(({ start, end }) => start > load.end + 2 && isHandedOn(load.text, start, end));
    if (where) return { reason: `${basename(load.file)} passes it on as a callback`, where };
  }
  return undefined;
}

/** Whether the name at this span is passed as an argument, a property or the value of an attribute. */
function isHandedOn(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(0, start - 200), start);
  return /(?:[(,:{]\s*|=["'])(?:[\w$]+\.)?$/.test(before) && /^\s*[,)}"']/.test(text.slice(end, end + 200));
}

/** The `Report` of `const { Report } = await import("./report")`. */
export function isPickedFromImport(name: ts.Node): boolean {
  const { parent } = name;
  const declaration = ts.isBindingElement(parent) && parent.initializer !== name ? parent.parent.parent : undefined;
  return declaration !== undefined && /^await import\(/.test(declaration.initializer?.getText() ?? "");
}
