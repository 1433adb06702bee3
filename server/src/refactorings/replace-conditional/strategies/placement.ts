import type { Compilation } from "../../../analysis/compilation";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt, localSymbolAt } from "../../../analysis/symbols";
import type { DeclarationRequest } from "../../../edits/declarations/declarations";
import { type Editor, fileOf } from "../../../edits/editor";
import { moduleImportedBy } from "../../../edits/imports/bindings";
import { loadsAtRunTime } from "../../../edits/verify/load-order";
import { isStatic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { whereIs } from "../../../syntax/describe";
import type { FilePath } from "../../../syntax/place";
import {
  findAll,
  hasModifier,
  isAssignment,
  isScopeReference,
  isWithin,
  moduleLevelOf,
  runsInPlace,
  topLevelOf,
} from "../../../syntax/tree";

export type RegistryPlacement = Pick<DeclarationRequest, "origin" | "beside" | "side" | "to" | "usedAt">;

/** A place for a registry that comes after its keys are declared, and before anything that could look one up. */
export function registryPlacementOf(
  code: Compilation,
  heads: readonly [ts.Node, ...ts.Node[]],
  labels: readonly ts.Expression[],
  to: FilePath | undefined,
): RegistryPlacement {
  const [head] = heads;
  const own = moduleLevelOf(head);
  const origin = ts.findAncestor(head, (it): it is ts.Declaration => it === own);
  if (!own || !origin || !("statements" in own.parent)) {
    throw new Refusal(
      `The conditional at ${whereIs(head)} is not inside a top-level statement, so there is no place for the registry. Move it into a function first`,
      head,
    );
  }
  const { statements } = own.parent as ts.ModuleBlock;
  const hosts = statements.filter((statement) => heads.some((it) => isWithin(it, statement)));
  const callers = statementsReaching(statements, hosts);
  const firstRun = statements.find((it) => callers.has(it) && runsCode(it));
  const first = statements.find((it) => it === firstRun || hosts.includes(it)) ?? own;
  const keys = declarationsOfLabels(code, labels, own);
  if (to !== undefined && to !== fileOf(head)) return { origin, to };
  const lastKey = statements.findLast((statement) => keys.some((it) => isWithin(it, statement)));
  if (!lastKey || lastKey.pos < first.pos) return { origin, beside: first };
  if (firstRun && firstRun.pos <= lastKey.pos) {
    throw new Refusal(
      `The statement at ${whereIs(firstRun)} may run the conditional before the constants that the registry needs are declared. Move them above it first`,
      firstRun,
    );
  }
  const next = statements[statements.indexOf(lastKey) + 1];
  return { origin, beside: next && ts.isTypeAliasDeclaration(next) ? next : lastKey, side: "after" };
}

/** A label that comes from a module which may still be loading while the registry is made. */
export function uninitialisedLabelOf(
  { code, movedDeclarations }: Editor,
  labels: readonly ts.Expression[],
  hosts: readonly FilePath[],
  registryFile: FilePath,
): ts.Expression | undefined {
  const sourcesOf = (name: ts.Identifier): FilePath[] => {
    const [binding] = localSymbolAt(code, name)?.declarations ?? [];
    const statement = binding && topLevelOf(binding);
    const moved = statement && movedDeclarations.get(statement);
    if (moved) return [moved.file];
    const specifier = statement && moduleImportedBy(statement);
    const target = specifier === undefined ? undefined : code.workspace.resolveImport(fileOf(name), specifier);
    return [...declarationsAt(code, name).map(fileOf), ...(target?.kind === "file" ? [target.file] : [])];
  };
  const mayStillLoad = (file: FilePath): boolean =>
    file !== registryFile && [registryFile, ...hosts].some((it) => loadsAtRunTime(code, file, it));
  const { isolatedModules, verbatimModuleSyntax } = code.workspace.projectOf(registryFile).options;
  const isInlined = (it: ts.Declaration): boolean =>
    ts.isEnumDeclaration(it) &&
    hasModifier(it, ts.SyntaxKind.ConstKeyword) &&
    !isolatedModules &&
    !verbatimModuleSyntax;
  const roots = (label: ts.Expression): ts.Identifier[] =>
    findAll(label, ts.isIdentifier).filter((it) => isScopeReference(it) && !declarationsAt(code, it).some(isInlined));
  const loading = [...new Set(labels.flatMap(roots).flatMap(sourcesOf))].filter(mayStillLoad);
  return labels.find((label) =>
    roots(label)
      .flatMap(sourcesOf)
      .some((file) => loading.includes(file)),
  );
}

function declarationsOfLabels(code: Compilation, labels: readonly ts.Expression[], near: ts.Node): ts.Declaration[] {
  return labels
    .flatMap((label) => findAll(label, ts.isIdentifier))
    .filter((name) => !ts.isPropertyAssignment(name.parent) || name.parent.name !== name)
    .flatMap((name) => declarationsAt(code, name))
    .filter(
      (it) => it.getSourceFile() === near.getSourceFile() && !ts.isTypeAliasDeclaration(it) && !ts.isClassLike(it),
    );
}

/** The statements that contain a conditional, and those that refer to one of these, directly or not. */
function statementsReaching(statements: readonly ts.Statement[], hosts: readonly ts.Statement[]): Set<ts.Statement> {
  const found = new Set(hosts);
  const named = new Map(
    statements.map((statement) => [
      statement,
      findAll(statement, ts.isIdentifier)
        .filter(isScopeReference)
        .map((it) => it.text),
    ]),
  );
  for (const reached of found) {
    const names = findAll(reached, isNamedAtTop, runsInPlace).map((it) => it.name?.getText());
    // After `module.exports = format` or `handlers.csv = format`, the host can be called through that object too.
    names.push(
      ...(ts.isFunctionLike(reached) ? [] : findAll(reached, isAssignment, runsInPlace)).flatMap(({ left }) =>
        rootNamesOf(left),
      ),
    );
    for (const statement of statements) {
      if (named.get(statement)?.some((name) => names.includes(name))) found.add(statement);
    }
  }
  return found;
}

function rootNamesOf(target: ts.Expression): string[] {
  const [root] = findAll(target, ts.isIdentifier);
  if (root?.text === "module" || root?.text === "exports") return ["module", "exports"];
  return root?.text === "globalThis" ? findAll(target, ts.isIdentifier).map((it) => it.text) : root ? [root.text] : [];
}

function isNamedAtTop(node: ts.Node): node is ts.NamedDeclaration {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isModuleDeclaration(node)
  );
}

/** Whether a top-level statement calls anything as the module loads. */
function runsCode(statement: ts.Statement): boolean {
  const runsNow = (node: ts.Node): boolean =>
    !ts.isFunctionLike(node) && !ts.isDecorator(node) && !(ts.isPropertyDeclaration(node) && !isStatic(node));
  const isWork = (node: ts.Node): node is ts.Node =>
    ts.isCallOrNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isSwitchStatement(node) ||
    ts.isIfStatement(node) ||
    ts.isConditionalExpression(node);
  return runsNow(statement) && findAll(statement, isWork, runsNow).length > 0;
}
