// Finds the place for a new import from the order that the file's imports already have.
import { commentsAbove } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { compareText } from "../../vocabulary/words";
import type { WorkspaceView } from "../../workspace/view";
import { conventionIn, neighboursOf } from "../text/conventions";
import { importBindingsOf, isTypeOnlyStatement, moduleImportedBy } from "./bindings";

/** What a project may sort and group its imports by. */
export interface ImportKey {
  readonly specifier: string;
  /** The first name that the statement binds. */
  readonly name: string;
  readonly isTypeOnly: boolean;
  /** The module is known to be the project's. The path of a file that is yet to be created may look like a package's. */
  readonly isOwn?: boolean;
}

export interface ImportPlace {
  readonly statement: ts.Statement;
  readonly side: "before" | "after";
  /** The import starts a group of its own, which a blank line sets apart. */
  readonly isApart?: boolean;
  /** An order of the imports demands this place. */
  readonly isSorted?: boolean;
}

interface Existing extends ImportKey {
  readonly statement: ts.Statement;
  readonly origin: number;
  /** Counts the blank lines above it. */
  readonly group: number;
}

type Order<T> = (one: T, other: T) => number;

/** Where a module comes from, in the usual order of groups. */
const [BUILT_IN, PACKAGE, ALIAS, PARENT, SIBLING] = [0, 1, 2, 3, 4];

/** One file can have its kinds of paths in some order by chance. */
const LEAST_MIXED_FILES = 2;

/** The ways in which editors, linters and formatters sort text. */
const ALPHABETS: readonly Order<string>[] = [
  (one, other) => one.localeCompare(other, "en", { numeric: true }),
  (one, other) => compareText(one.toLowerCase(), other.toLowerCase()),
  compareText,
];

const PATH_ORDERS: readonly Order<ImportKey>[] = [
  ...ALPHABETS.map(
    (compare): Order<ImportKey> =>
      (a, b) =>
        comparePaths(a.specifier, b.specifier, compare),
  ),
  ...ALPHABETS.map(
    (compare): Order<ImportKey> =>
      (a, b) =>
        compare(a.specifier, b.specifier),
  ),
];

const ORDERS: readonly Order<ImportKey>[] = [
  ...PATH_ORDERS,
  ...ALPHABETS.map(
    (compare): Order<ImportKey> =>
      (a, b) =>
        compare(a.name, b.name),
  ),
];

/** Packages come first, then paths into parent folders, the farthest first, then files beside the importing one. */
export function comparePaths(one: string, other: string, compare = ALPHABETS[0] ?? compareText): number {
  const rank = (path: string): number =>
    path.startsWith(".") ? -(/^(?:\.\.(?:\/|$))*/.exec(path)?.[0].length ?? 0) : -Number.MAX_SAFE_INTEGER;
  return rank(one) - rank(other) || compare(one, other);
}

/** Undefined if there are no imports. `statements` are those that open the file. */
export function placeOfImport(
  workspace: WorkspaceView,
  statements: readonly ts.Statement[],
  key: ImportKey,
): ImportPlace | undefined {
  const file = statements[0]?.getSourceFile().fileName;
  const all = describe(workspace, statements);
  // An import without names is there for its effect, which may have to come before or after all the others.
  const named = all.filter((it) => it.name !== "");
  const last = all.at(-1);
  if (!file || !last || named.length === 0) return last && { statement: last.statement, side: "after" };
  const shared = sharedOrderOf(workspace, file);
  const sorted = shared && !named.some((it) => it.specifier === key.specifier) && placeAmong(named, key, shared);
  if (sorted) return sorted;
  const section = keepsTypesApart(named) ? named.filter((it) => it.isTypeOnly === key.isTypeOnly) : named;
  const origin = originOf(workspace, file, key);
  const sameModule = section.findLast((it) => it.specifier === key.specifier);
  const alike = section.filter((it) => familyOf(it.origin) === familyOf(origin));
  if (alike.length === 0) return startOfFamily(section, origin, separatesGroups(workspace, file));

  const { group } = closestTo(key, origin, alike);
  const pools = [section, alike, alike.filter((it) => it.origin === origin)].map((pool) =>
    pool.filter((it) => it.group === group),
  );
  for (const pool of sameModule ? [] : pools) {
    const order = orderOf(pool);
    const place = order && placeAmong(pool, key, order);
    if (place) return place;
  }
  return { statement: (sameModule ?? pools[1]?.at(-1) ?? last).statement, side: "after" };
}

function placeAmong(imports: readonly Existing[], key: ImportKey, order: Order<ImportKey>): ImportPlace | undefined {
  const next = imports.find((it) => order(it, key) > 0);
  const beside = next ?? imports.at(-1);
  return beside && { statement: beside.statement, side: next ? "before" : "after", isSorted: true };
}

/**
 * The order of paths that the file and all its neighbours keep in one list, as where a tool sorts them. The few imports
 * of one file seldom show where a path of another kind belongs.
 */
export function sharedOrderOf(workspace: WorkspaceView, file: FilePath): Order<ImportKey> | undefined {
  let orders = PATH_ORDERS;
  let mixedFiles = 0;
  for (const neighbour of neighboursOf(workspace, file)) {
    const imports = namedImportsIn(workspace, neighbour);
    orders = orders.filter((order) => isSorted(imports, order));
    if (orders.length === 0 || imports.some((it) => it.group !== imports[0]?.group)) return undefined;
    if (new Set(imports.map((it) => familyOf(it.origin))).size > 1) mixedFiles++;
  }
  return mixedFiles >= LEAST_MIXED_FILES ? orders[0] : undefined;
}

function namedImportsIn(workspace: WorkspaceView, file: FilePath): Existing[] {
  const statements = workspace.syntaxOf(file)?.statements.filter((it) => moduleImportedBy(it) !== undefined);
  return describe(workspace, statements ?? []).filter((it) => it.name !== "");
}

/** Whether a blank line belongs between the imports of these two modules in a file that has none yet. */
export function areGroupedApart(workspace: WorkspaceView, file: FilePath, one: ImportKey, other: ImportKey): boolean {
  const family = (key: ImportKey): number => familyOf(originOf(workspace, file, key));
  return family(one) !== family(other) && separatesGroups(workspace, file);
}

/** The index for a new name between the braces of an import. It is the end if the names are in no order. */
export function indexAmongNames(
  elements: readonly (ts.ImportSpecifier | ts.BindingElement)[],
  name: string,
  isType: boolean,
  local = name,
): number {
  return sortedIndexAmongNames(elements, name, isType, local) ?? Infinity;
}

/** Undefined if the names are in no order. */
export function sortedIndexAmongNames(
  elements: readonly (ts.ImportSpecifier | ts.BindingElement)[],
  name: string,
  isType: boolean,
  local: string,
): number | undefined {
  const keys = elements.map((it) => ({
    name: (it.propertyName ?? it.name).getText(),
    local: it.name.getText(),
    isType: ts.isImportSpecifier(it) && it.isTypeOnly,
  }));
  type Key = (typeof keys)[number];
  // Names that are marked `type` are sorted among the others, after them, or before them.
  // Most tools sort `a as b` by its local name.
  const orders = (["local", "name"] as const).flatMap((by) =>
    [0, 1, -1].flatMap((side) =>
      ALPHABETS.map(
        (compare): Order<Key> =>
          (a, b) =>
            side * (+a.isType - +b.isType) || compare(a[by], b[by]),
      ),
    ),
  );
  const order = orders.find((it) => isSorted(keys, it));
  if (!order) return undefined;
  const index = keys.findIndex((it) => order(it, { name, local, isType }) > 0);
  return index < 0 ? Infinity : index;
}

function describe(workspace: WorkspaceView, statements: readonly ts.Statement[]): Existing[] {
  const source = statements[0]?.getSourceFile();
  if (!source) return [];
  const bindings = importBindingsOf(source);
  let group = 0;
  return statements.map((statement, index) => {
    const specifier = moduleImportedBy(statement) ?? "";
    const above = source.text.slice(statement.pos, commentsAbove(statement)[0]?.pos ?? statement.getStart());
    if (index > 0 && /\n\s*\n/.test(above)) group++;
    const name = bindings.find((it) => it.pos >= statement.pos && it.end <= statement.end)?.name.text ?? "";
    const origin = originOf(workspace, source.fileName, { specifier });
    return { statement, specifier, name, origin, group, isTypeOnly: isTypeOnlyStatement(statement) };
  });
}

function originOf(
  workspace: WorkspaceView,
  file: FilePath,
  { specifier, isOwn }: Pick<ImportKey, "specifier" | "isOwn">,
): number {
  if (specifier.startsWith(".")) return specifier.startsWith("..") ? PARENT : SIBLING;
  const target = workspace.resolveImport(file, specifier);
  if (isOwn === true || target.kind !== "package") return ALIAS;
  return target.name.startsWith("node:") ? BUILT_IN : PACKAGE;
}

/** Most projects keep built-in modules with packages, and all relative paths together. */
function familyOf(origin: number): number {
  return origin === BUILT_IN ? PACKAGE : origin === SIBLING ? PARENT : origin;
}

/** Whether the `import type` statements stand together at one end, though their paths would put them elsewhere. */
function keepsTypesApart(imports: readonly Existing[]): boolean {
  const turns = imports.filter((it, index) => index > 0 && it.isTypeOnly !== imports[index - 1]?.isTypeOnly);
  const [turn, another] = turns;
  const previous = turn && imports[imports.indexOf(turn) - 1];
  if (!turn || !previous || another) return false;
  const types = imports.filter((it) => it.isTypeOnly);
  const isOwnGroup = turn.group !== previous.group && turn.origin <= previous.origin;
  return isOwnGroup || (types.length > 1 && comparePaths(previous.specifier, turn.specifier) > 0);
}

/** The last of the imports whose module has the most in common with the new one. */
function closestTo({ specifier }: ImportKey, origin: number, imports: readonly Existing[]): Existing {
  const segments = specifier.split("/");
  const likeness = (other: Existing): number => {
    const own = other.specifier.split("/");
    const shared = segments.findIndex((segment, index) => segment !== own[index]);
    return (other.origin === origin ? 1 : 0) + (shared < 0 ? segments.length : shared);
  };
  return imports.reduce((best, it) => (likeness(it) >= likeness(best) ? it : best));
}

/** Two names are in order by chance half of the time, so an order by name needs more of them. */
function orderOf(imports: readonly ImportKey[]): Order<ImportKey> | undefined {
  const orders = imports.length > 2 ? ORDERS : ORDERS.slice(0, ALPHABETS.length);
  return imports.length > 0 ? orders.find((order) => isSorted(imports, order)) : undefined;
}

export function isSorted<T>(items: readonly T[], order: Order<T>): boolean {
  return items.every((item, index) => order(items[index - 1] ?? item, item) <= 0);
}

/** The place for the first import from a package, through an alias, or by a relative path. */
function startOfFamily(imports: readonly Existing[], origin: number, isApart: boolean): ImportPlace | undefined {
  const previous = imports.findLast((it) => it.origin < origin);
  if (previous) return { statement: previous.statement, side: "after", isApart };
  return imports[0] && { statement: imports[0].statement, side: "before", isApart };
}

/** Whether the file, or else the nearest one that shows it, has a blank line between packages and its own modules. */
function separatesGroups(workspace: WorkspaceView, file: FilePath): boolean {
  const breaksIn = (neighbour: FilePath): boolean[] => {
    const imports = namedImportsIn(workspace, neighbour);
    return imports.flatMap((it, index) => {
      const previous = imports[index - 1];
      return previous && familyOf(previous.origin) !== familyOf(it.origin) ? [previous.group !== it.group] : [];
    });
  };
  return conventionIn(neighboursOf(workspace, file), breaksIn) ?? false;
}
