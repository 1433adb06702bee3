import type { Compilation } from "../../../analysis/compilation";
import { declaredTypeOf, subtypesOf } from "../../../analysis/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt, localSymbolAt } from "../../../analysis/symbols";
import { type DeclarationRequest, NewDeclaration } from "../../../edits/declarations";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { moduleImportedBy, nameOf } from "../../../edits/imports";
import { loadsAtRunTime } from "../../../edits/load-order";
import { firstFree } from "../../../edits/names";
import { braced } from "../../../edits/style";
import { classNameOf, isStatic, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import type { FilePath } from "../../../syntax/place";
import { findAll, isScopeReference, isWithin, moduleLevelOf, topLevelOf } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";

/** A new constant or function, which gets its name before its text. */
export interface Resident {
  nameAt(site: Site): string;
  /** `rest` follows the name: `: Type = value`. */
  writeConstant(rest: string, comment?: string): void;
  /** `signature` follows the name: `(code: Code): Strategy`. */
  writeFunction(signature: string, body: string, comment?: string): void;
}

/** Where the strategies and their registry stand. */
export interface Home {
  readonly site: Site;
  admit(suggestions: readonly string[], reach: "exported" | "internal"): Resident;
}

export type Placement = Pick<DeclarationRequest, "origin" | "beside" | "side" | "to" | "usedAt">;

/** The top level of a file. */
export function moduleHome(editor: Editor, placement: Placement): Home {
  const isAtHome = (placement.to ?? fileOf(placement.origin)) === fileOf(placement.origin);
  const site = (isAtHome ? placement.beside?.parent : placement.to) ?? fileOf(placement.origin);
  const style = editor.style(site);
  return {
    site,
    admit: (suggestions, reach) => {
      const declared = new NewDeclaration(editor, { ...placement, suggestions, isInternal: reach === "internal" });
      return {
        nameAt: (at) => nameOf(editor, declared, at, "value"),
        writeConstant: (rest, comment) => declared.write(`const ${declared.name}${rest}${style.semicolon}`, comment),
        writeFunction: (signature, body, comment) =>
          declared.write(braced(style, `function ${declared.name}${signature}`, body), comment),
      };
    },
  };
}

/** Static members of the host's class, from where strategies can reach its private and protected members. */
export function classHome(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  head: ts.Node,
  labels: readonly ts.Expression[],
): Home {
  const { code } = editor;
  const mayRunHost = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (isStatic(member) && ts.isPropertyDeclaration(member) && findAll(member, ts.isCallOrNewExpression).length > 0);
  const firstOfName = (member: ts.ClassElement): boolean =>
    owner.members.some(
      (it) => isWithin(head, it) && memberNameOf(it) === memberNameOf(member) && it.kind === member.kind,
    );
  const anchor = owner.members.find((member) => mayRunHost(member) || firstOfName(member)) ?? owner;
  const late = declarationsOfLabels(code, labels, owner).find((it) => it.pos >= anchor.pos);
  if (late) throw new Refusal("This is declared too late for a registry inside the class to use it as a key", late);

  const style = editor.style(owner);
  const isJavaScript = isJavaScriptFile(fileOf(owner));
  const names = new Set(
    [owner, ...subtypesOf(code, owner)].flatMap((it) => {
      const symbol = declaredTypeOf(code, it).getSymbol();
      return symbol
        ? code.checker
            .getTypeOfSymbol(symbol)
            .getProperties()
            .map((property) => property.name)
        : [];
    }),
  );
  const insert = (text: string, comment = ""): void =>
    editor.insertBefore(anchor, [comment, text].filter(Boolean).join("\n"), "spaced");
  return {
    site: owner,
    admit: (suggestions) => {
      const free = firstFree(suggestions, (it) => names.has(it));
      names.add(free);
      const name = isJavaScript ? `#${free}` : free;
      const [field, method] = isJavaScript ? ["static", "static"] : ["private static readonly", "private static"];
      return {
        nameAt: () => `${classNameOf(owner)?.text}.${name}`,
        writeConstant: (rest, comment) => insert(`${field} ${name}${rest}${style.semicolon}`, comment),
        writeFunction: (signature, body, comment) =>
          insert(braced(style, `${method} ${name}${signature}`, body), comment),
      };
    },
  };
}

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
  if (!own || !origin || !("statements" in own.parent))
    throw new Refusal("This conditional is not in a statement", head);
  const { statements } = own.parent as ts.ModuleBlock;
  const hosts = statements.filter((statement) => heads.some((it) => isWithin(it, statement)));
  const callers = statementsReaching(statements, hosts);
  const firstRun = statements.find((it) => callers.has(it) && runsCode(it));
  const first = statements.find((it) => it === firstRun || hosts.includes(it)) ?? own;
  const keys = declarationsOfLabels(code, labels, own);
  if (to !== undefined && to !== fileOf(head)) return { origin, to };
  const lastKey = statements.findLast((statement) => keys.some((it) => isWithin(it, statement)));
  if (!lastKey || lastKey.pos < first.pos) return { origin, beside: firstOverloadOf(first, statements) };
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
  const roots = (label: ts.Expression): ts.Identifier[] => findAll(label, ts.isIdentifier).filter(isScopeReference);
  const unready = [...new Set(labels.flatMap(roots).flatMap(sourcesOf))].filter(isUnready);
  return labels.find((label) =>
    roots(label)
      .flatMap(sourcesOf)
      .some((file) => unready.includes(file)),
  );
}

function firstOverloadOf(statement: ts.Statement, siblings: readonly ts.Statement[]): ts.Statement {
  const name = ts.isFunctionDeclaration(statement) ? statement.name?.text : undefined;
  return (
    siblings.find((it) => name !== undefined && ts.isFunctionDeclaration(it) && it.name?.text === name) ?? statement
  );
}

function declarationsOfLabels(code: Compilation, labels: readonly ts.Expression[], near: ts.Node): ts.Declaration[] {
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
    for (const statement of statements)
      if (named.get(statement)?.some((name) => names.includes(name))) found.add(statement);
  }
  return found;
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
    ts.isSwitchStatement(node) ||
    ts.isIfStatement(node) ||
    ts.isConditionalExpression(node);
  return runsNow(statement) && findAll(statement, isWork, runsNow).length > 0;
}
