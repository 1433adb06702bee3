// Compares the type at one site. What a client reads may only get narrower, and what it writes may only get wider.
import { ts } from "../syntax/compiler";
import { findAll } from "../syntax/tree";
import { compareCallback } from "./callbacks";
import { compareCalls } from "./calls";
import { listOf } from "./candidate";
import type { Comparison, Direction } from "./comparison";
import { type Both, both, isObject, isPrimitive, partsOf, typeNodeOf } from "./declarations";
import { compareReadMembers, compareWrittenMembers } from "./members";
import { type Named, unionOf } from "./spelling";
import { matchUnions, testFor } from "./unions";
import {
  ANYTHING,
  below,
  block,
  reading,
  type ReadSite,
  type Site,
  type Trial,
  writing,
  type WriteSite,
} from "./witness";

const { Any, Unknown, Never, Void, Undefined, Null } = ts.TypeFlags;
const LISTS = ["Array", "ReadonlyArray"];

type Opened = Both<ts.Symbol> | undefined;

export function compareRead(comparison: Comparison, types: Both<ts.Type>, site: ReadSite, opened?: Opened): void {
  const { before, after } = types;
  const { scope, expression } = site;
  reachErased(comparison, before, site, "read");
  const asOld = (type = comparison.spellers.before.spell(before, scope, opened?.before)): Trial => {
    const [inner, name] = scope.declare("result");
    // The spelled type may itself fail with the new version, for a cause that is reported where it lies.
    const control = site.around(`const ${name}: ${type} = ${ANYTHING}; ${expression};`);
    return { ...reading(site, `const ${name}: ${type} = ${expression};`, inner), control };
  };
  const changed = (isVague = false): void =>
    comparison.proposeRetyping(site, retyping(comparison, types, site, opened), asOld(), isVague);
  if (before.flags & Any && after.flags & Unknown && !isUnresolved(comparison, before)) {
    return comparison.proposeRetyping(site, retyping(comparison, types, site, opened), asOld("string"));
  }
  if (before.flags & (Any | Unknown | Void | Never) || after.flags & (Any | Never)) return;
  if (site.isConstant && isOnlyOtherValue(comparison, types)) return;
  const names = both(types, (type, side) => comparison.spellers[side].nameOf(type, opened?.[side]));
  if (isSameName(names, before)) {
    const { code } = names.before;
    const items = both(names, ({ typeArguments: [first] }) => first ?? before);
    comparison.reach(names.before.exported, "read");
    if (LISTS.includes(code)) {
      const item = below(site, `an item of ${site.label}`);
      return comparison.read(items, { ...site, ...item, expression: `${expression}[0]` });
    }
    if (code === "Promise") {
      const [inner, name] = scope.declare("value");
      const around = (statements: string): string =>
        site.around(`${expression}.then((${name}) => ${block(statements)});`);
      return comparison.read(items, { ...below(site, site.label), scope: inner, expression: name, around });
    }
    return compareArguments(comparison, names, site, "read", asOld, changed);
  }
  if (before.isUnion() || after.isUnion()) return compareReadUnion(comparison, types, site, asOld, opened);
  const shared = compareUnlike(comparison, types, site, names, "read", changed, opened);
  if (shared && comparison.isFirstVisit(types, "read", shared)) {
    compareCalls(comparison, types, { ...site, ...shared });
    compareReadMembers(comparison, types, { ...site, ...shared });
  }
}

function compareReadUnion(
  comparison: Comparison,
  types: Both<ts.Type>,
  site: ReadSite,
  asOld: () => Trial,
  opened: Opened,
): void {
  const { pairs, unmatched } = matchUnions(comparison, types, site.scope);
  const isSameConstant = site.isConstant && isPrimitive(types.before) && unmatched.after.every((it) => it.isLiteral());
  if (unmatched.after.length > 0 && !(isSameConstant && !types.after.isUnion())) {
    const gained = `${site.label} may now be ${listed(comparison, unmatched.after, "after")}`;
    comparison.proposeRetyping(site, explained(comparison, gained, types, unmatched.after, opened), asOld());
  }
  for (const type of unmatched.before) comparison.reach(comparison.spellers.before.nameOf(type)?.exported, "read");
  const present = partsOf(types.before).filter((it) => !(it.flags & (Undefined | Null)));
  for (const pair of pairs) {
    if (present.length === 1) {
      comparison.read(pair, { ...site, expression: `${site.expression}!` });
      continue;
    }
    const [scope, name] = site.scope.declare("value");
    const test = pair.before.isUnion()
      ? undefined
      : testFor(comparison.checkers.before, pair.before, types.before, name);
    const around = (statements: string): string =>
      site.around(`const ${name} = ${site.expression};\nif (${test}) ${block(statements)}`);
    if (test) comparison.read(pair, { ...site, scope, expression: name, around });
    else comparison.read(pair, { ...site, standIn: site.standIn ?? asOld() });
  }
}

export function compareWritten(comparison: Comparison, types: Both<ts.Type>, site: WriteSite, opened?: Opened): void {
  const { before, after } = types;
  const { scope } = site;
  reachErased(comparison, before, site, "write");
  const passing = (type = comparison.spellers.before.spell(before, scope, opened?.before)): Trial => {
    const [inner, name] = scope.declare("value", type);
    return writing(site, name, inner);
  };
  const changed = (isVague = false): void =>
    comparison.proposeRetyping(site, retyping(comparison, types, site, opened), passing(), isVague);
  if (after.flags & (Any | Unknown) || before.flags & Never || isUnresolved(comparison, before)) return;
  if (before.flags & (Any | Unknown)) {
    return comparison.proposeRetyping(site, retyping(comparison, types, site, opened), passing("unknown"));
  }
  const names = both(types, (type, side) => comparison.spellers[side].nameOf(type, opened?.[side]));
  if (isSameName(names, before)) {
    const { code } = names.before;
    const items = both(names, ({ typeArguments: [first] }) => first ?? before);
    // A type whose own methods take it, as in `a.plus(b)`, is still one that clients only receive.
    if (names.before.exported !== site.root) comparison.reach(names.before.exported, "write");
    if (LISTS.includes(code)) {
      return comparison.write(items, {
        ...below(site, `an item of ${site.label}`),
        pass: (it) => site.pass(`[${it}]`),
      });
    }
    if (code === "Promise") {
      return comparison.write(items, { ...below(site, site.label), pass: (it) => site.pass(`Promise.resolve(${it})`) });
    }
    return compareArguments(comparison, names, site, "write", passing, changed);
  }
  if (before.isUnion() || after.isUnion()) {
    const { pairs, unmatched } = matchUnions(comparison, types, scope);
    const lost = unmatched.before;
    for (const type of lost) comparison.reach(comparison.spellers.before.nameOf(type)?.exported, "write");
    if (lost.length > 0) {
      const message = `${site.label} no longer accepts ${listed(comparison, lost, "before")}`;
      const spelled = lost.map((type) => comparison.spellers.before.spell(type, scope)).filter((it) => it !== "any");
      comparison.proposeRetyping(
        site,
        explained(comparison, message, types, lost, opened),
        passing(unionOf(spelled) || "never"),
      );
    }
    for (const pair of pairs) comparison.write(pair, site);
    return;
  }
  const shared = compareUnlike(comparison, types, site, names, "write", changed, opened);
  if (!shared || !comparison.isFirstVisit(types, "write", shared)) return;
  const isCallable = both(types, (type) => type.getCallSignatures().length + type.getConstructSignatures().length > 0);
  if (isCallable.before !== isCallable.after) changed();
  else if (isCallable.before) compareCallback(comparison, types, { ...site, ...shared }, () => changed(true));
  else compareWrittenMembers(comparison, types, { ...site, ...shared });
}

/** A function type is compared by its signature even if it has a name, as only that shows which way its arguments flow. */
function isSameName(names: Both<Named | undefined>, type: ts.Type): names is Both<Named> {
  const { before, after } = names;
  if (!before || before.code !== after?.code) return false;
  return before.typeArguments.length === 0 || type.getCallSignatures().length === 0;
}

/** The compiler knows the variance of each type argument, so the witness is always the assignment of the whole type. */
function compareArguments(
  comparison: Comparison,
  names: Both<Pick<Named, "typeArguments">>,
  site: Site,
  direction: Direction,
  whole: () => Trial,
  changed: (isVague: boolean) => void,
): void {
  let differs = false;
  for (const [index, before] of names.before.typeArguments.entries()) {
    const types = { before, after: names.after.typeArguments[index] ?? before };
    if (index >= names.after.typeArguments.length) break;
    const spelled = comparison.spell(types, site.scope);
    differs ||= spelled.before !== spelled.after;
    if (spelled.before === spelled.after && before.flags & (ts.TypeFlags.TypeParameter | Any | Unknown)) continue;
    const inner = { ...below(site, `a type argument of ${site.label}`), standIn: site.standIn ?? whole() };
    if (direction === "read") comparison.read(types, { ...inner, expression: ANYTHING, around: String });
    else comparison.write(types, { ...inner, pass: String });
  }
  if (differs) changed(true);
}

/**
 * Handles two types that have no name in common and are no unions. Gives the site at which their members are to be
 * compared, or nothing if they have been compared as a whole.
 */
function compareUnlike(
  comparison: Comparison,
  types: Both<ts.Type>,
  site: Site,
  names: Both<Named | undefined>,
  direction: Direction,
  changed: () => void,
  opened: Opened,
): Site | undefined {
  const { checkers, spellers } = comparison;
  const { before } = types;
  // `Partial<Options>` uses `Options`, but not in a way that says what clients may do with `Options` itself.
  for (const argument of before.aliasTypeArguments ?? []) comparison.reach(spellers.before.nameOf(argument)?.exported);
  for (const part of before.isIntersection() ? before.types : [before]) {
    comparison.reach(spellers.before.nameOf(part, opened?.before)?.exported, direction);
  }
  const isWhole = both(types, (type, side) => {
    const isForeign = names[side] !== undefined && !names[side].exported && type.getCallSignatures().length === 0;
    return !isObject(type) || isForeign || checkers[side].isTupleType(type);
  });
  const isRenamed = names.before !== undefined && names.before.code !== names.after?.code;
  if (isWhole.before || isWhole.after || isRenamed) {
    const spelled = comparison.spell(types, site.scope, opened);
    if (spelled.before !== spelled.after) changed();
  }
  if (isWhole.before || isWhole.after) return undefined;
  return isRenamed ? { ...site, cause: site.cause ?? comparison.idOf(site.path.at(-1)?.after, "after") } : site;
}

/** Reaches the exported types that the annotation uses, but that leave no trace in the type that the checker makes of it. */
function reachErased(comparison: Comparison, type: ts.Type, site: Site, direction: Direction): void {
  const annotation = typeNodeOf(site.path.at(-1)?.before);
  if (!annotation || !(isPrimitive(type) || type.flags & ts.TypeFlags.Instantiable)) return;
  for (const exported of comparison.exportsIn(annotation)) {
    const declared = comparison.checkers.before.getDeclaredTypeOfSymbol(exported.symbols.before);
    if (isPrimitive(declared)) comparison.reach(exported, direction);
  }
  // Clients look types up in a table such as `Events[K]` or `keyof Events`, and do not build it.
  const isLookup = (node: ts.Node): node is ts.TypeNode =>
    ts.isIndexedAccessTypeNode(node) || (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword);
  for (const table of findAll(annotation, isLookup).flatMap((it) => comparison.exportsIn(it))) {
    comparison.reach(table, "read");
  }
}

/** The type of a name that could not be found, as when a dependency is not installed. */
function isUnresolved({ checkers }: Comparison, type: ts.Type): boolean {
  return (type.flags & Any) !== 0 && type !== checkers.before.getAnyType();
}

function isOnlyOtherValue({ checkers }: Comparison, types: Both<ts.Type>): boolean {
  if (checkers.before.isTupleType(types.before)) return checkers.after.isTupleType(types.after);
  const kinds = both(types, (type, side) => checkers[side].typeToString(checkers[side].getBaseTypeOfLiteralType(type)));
  return isPrimitive(types.before) && !types.before.isUnion() && kinds.before === kinds.after;
}

function retyping(comparison: Comparison, types: Both<ts.Type>, { label }: Site, opened: Opened): string {
  const { before, after } = both(types, (type, side) => comparison.print(type, side, opened !== undefined));
  if (before === after) return `${label} has a type ${after} that is not compatible with the old one of that name.`;
  return `${label} changed from ${before} to ${after}.`;
}

function explained(
  comparison: Comparison,
  message: string,
  types: Both<ts.Type>,
  members: readonly ts.Type[],
  opened: Opened,
): string {
  const { before, after } = both(types, (type, side) => comparison.print(type, side, opened !== undefined));
  const isPlain = before === after || (before + after).includes("…") || members.length === 0;
  return isPlain ? `${message}.` : `${message}: its type changed from ${before} to ${after}.`;
}

function listed(comparison: Comparison, types: readonly ts.Type[], side: keyof Both<unknown>): string {
  const all = new Set(types.map((type) => comparison.print(type, side)));
  if (all.has("`true`") && all.delete("`false`") && all.delete("`true`")) all.add("`boolean`");
  return listOf([...all], "disjunction");
}
