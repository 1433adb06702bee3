import type { Compilation } from "../../../analysis/compilation";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt, localSymbolAt } from "../../../analysis/symbols";
import type { DeclarationRequest } from "../../../edits/declarations/declarations";
import { fileOf } from "../../../edits/editor";
import { moduleImportedBy } from "../../../edits/imports/bindings";
import { loadsAtRunTime } from "../../../edits/verify/load-order";
import { isStatic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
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

export type Placement = Pick<DeclarationRequest, "origin" | "beside" | "side" | "to" | "usedAt">;

/** A place for a registry that comes after its keys are declared, and before anything that could look one up. */
export function placementOf(
  code: Compilation,
  heads: readonly [ts.Node, ...ts.Node[]],
  labels: readonly ts.Expression[],
  to: FilePath | undefined,
): Placement {
  const [head] = heads;
  const own = moduleLevelOf(head);
  const origin = ts.findAncestor(head, (it): it is ts.Declaration => it === own);
  if (!own || !origin || !("statements" in own.parent)) {
    throw new Refusal("This conditional is not in a statement", head);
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
      "This may run the conditional before the constants that the registry needs are declared",
      firstRun,
    );
  }
  const next = statements[statements.indexOf(lastKey) + 1];
  return { origin, beside: next && ts.isTypeAliasDeclaration(next) ? next : lastKey, side: "after" };
}

/** A label that comes from a module which may still be loading while the registry is made. */
export function unreadyLabelOf(
  code: Compilation,
  labels: readonly ts.Expression[],
  hosts: readonly FilePath[],
  home: FilePath,
): ts.Expression | undefined {
  const sourcesOf = (name: ts.Identifier): FilePath[] => {
    const [binding] = localSymbolAt(code, name)?.declarations ?? [];
    const statement = binding && topLevelOf(binding);
    const specifier = statement && moduleImportedBy(statement);
    const target = specifier === undefined ? undefined : code.workspace.resolveImport(fileOf(name), specifier);
    return [...declarationsAt(code, name).map(fileOf), ...(target?.kind === "file" ? [target.file] : [])];
  };
  const isUnready = (file: FilePath): boolean =>
    file !== home && [home, ...hosts].some((it) => loadsAtRunTime(code, file, it));
  const { isolatedModules, verbatimModuleSyntax } = code.workspace.projectOf(home).options;
  const isInlined = (it: ts.Declaration): boolean =>
    ts.isEnumDeclaration(it) &&
    hasModifier(it, ts.SyntaxKind.ConstKeyword) &&
    !isolatedModules &&
    !verbatimModuleSyntax;
  const roots = (label: ts.Expression): ts.Identifier[] =>
    findAll(label, ts.isIdentifier).filter((it) => isScopeReference(it) && !declarationsAt(code, it).some(isInlined));
  const unready = [...new Set(labels.flatMap(roots).flatMap(sourcesOf))].filter(isUnready);
  return labels.find((label) =>
    roots(label)
      .flatMap(sourcesOf)
      .some((file) => unready.includes(file)),
  );
}

export function declarationsOfLabels(
  code: Compilation,
  labels: readonly ts.Expression[],
  near: ts.Node,
): ts.Declaration[] {
  return labels
    .flatMap((label) => findAll(label, ts.isIdentifier))
    .flatMap((name) => declarationsAt(code, name))
    .filter(
      (it) => it.getSourceFile() === near.getSourceFile() && !ts.isTypeAliasDeclaration(it) && !ts.isClassLike(it),
    );
}

/** The hosts, and the statements that name them, however indirectly. */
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
    const names = findAll(reached, isNamedAtTop, (it) => !ts.isFunctionLike(it) && !ts.isClassLike(it)).map((it) =>
      it.name?.getText(),
    );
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
