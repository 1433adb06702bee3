// Compares an exported type under its own name, so that a change to it is found once and not at each place that uses it.
import { ts } from "../syntax/compiler";
import type { Comparison, Direction } from "./comparison";
import {
  accessTo,
  type Both,
  both,
  declarationOf,
  hasFlag,
  isInternal,
  keyOf,
  membersOf,
  typeParametersOf,
} from "./declarations";
import { compareReadMember } from "./members";
import { compareTypeParameters } from "./type-parameters";
import { block, type Export, Scope, type Site } from "./witness";

const { Abstract, Protected, Private } = ts.ModifierFlags;

export function siteOf(exported: Export, meaning: "type" | "value"): Site {
  const declarations = both(exported.symbols, (symbol) => {
    const type = symbol.declarations?.find((it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it));
    return (meaning === "type" && !(symbol.flags & ts.SymbolFlags.Class) && type) || declarationOf(symbol);
  });
  const label = exported.name === "default" ? "the default export" : `\`${exported.name}\``;
  return { root: exported, label, scope: new Scope(), path: [declarations], depth: 0 };
}

export function compareExportedType(comparison: Comparison, exported: Export, direction: Direction): void {
  const { checkers } = comparison;
  const { symbols } = exported;
  const { Type, Enum, Class } = ts.SymbolFlags;
  if (!(symbols.before.flags & Type && symbols.after.flags & Type) || symbols.before.flags & Enum) return;
  if (symbols.before.flags & Class && direction === "write") return;
  const types = both(symbols, (symbol, side) => checkers[side].getDeclaredTypeOfSymbol(symbol));
  const generics = both(symbols, (symbol, side) => typeParametersOf(checkers[side], symbol));
  const [scope, typeArguments] = comparison.declareTypes(new Scope(), generics);
  const type = exported.code + typeArguments;
  const site = { ...siteOf(exported, "type"), scope };
  const at = site.path[0] ?? both(symbols, declarationOf);
  compareTypeParameters(
    comparison,
    generics,
    site,
    (given) => ({ scope, body: `type Used = ${exported.code}${given};` }),
    at,
  );
  compareDefaults(comparison, generics, site);
  for (const base of types.before.isClassOrInterface() ? checkers.before.getBaseTypes(types.before) : []) {
    comparison.reach(comparison.spellers.before.nameOf(base)?.exported, direction);
  }
  // An interface that the package itself implements with a class is one that clients may implement too.
  const clauses = symbols.before.declarations?.find(ts.isClassDeclaration)?.heritageClauses;
  for (const node of clauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)?.types ?? []) {
    const contract = comparison.spellers.before.nameOf(checkers.before.getTypeAtLocation(node))?.exported;
    for (const way of ["read", "write"] as const) comparison.reach(contract, way);
  }
  if (direction === "write") {
    const [inner, name] = scope.declare("mine");
    return comparison.write(
      types,
      { ...site, scope: inner, pass: (value) => `const ${name}: ${type} = ${value};` },
      symbols,
    );
  }
  const [inner, expression] = scope.declare("given", type);
  comparison.read(types, { ...site, scope: inner, expression, around: String }, symbols);
  if (symbols.before.flags & symbols.after.flags & Class) compareForSubclasses(comparison, types, type, site);
}

function compareDefaults(comparison: Comparison, generics: Both<readonly ts.TypeParameter[]>, site: Site): void {
  const position = generics.before.findIndex(
    (it, index) => it.getDefault() && generics.after[index] && !generics.after[index].getDefault(),
  );
  const pair = { before: generics.before[position], after: generics.after[position] };
  if (!pair.after) return;
  const given = generics.before.slice(0, position).map((it) => site.scope.typeNames.get(it));
  const body = `type Used = ${site.root.code}${given.length > 0 ? `<${given.join(", ")}>` : ""};`;
  const message = `type parameter \`${pair.after.symbol.name}\` of ${site.label} no longer has a default.`;
  comparison.propose(
    site,
    message,
    { scope: site.scope, body },
    both(pair, (it) => declarationOf(it?.symbol)),
  );
}

function compareForSubclasses(comparison: Comparison, types: Both<ts.Type>, type: string, site: Site): void {
  const members = both(types, (it, side) => membersOf(comparison.checkers[side], it));
  const abstract = both(members, (all) => [...all].filter(([, member]) => hasFlag(member, Abstract)));
  const implemented = abstract.before.map(([key]) => `${key}: any;`).join("\n");
  for (const [key, member] of abstract.after.filter(([name]) => !abstract.before.some(([old]) => old === name))) {
    const declaration = declarationOf(member);
    const owner = comparison.exportAround(declaration, "after") ?? site.root;
    const at = { before: declarationOf(members.before.get(key) ?? owner.symbols.before), after: declaration };
    const subclass = `class Subclass extends ${type} ${block(implemented)}`;
    const trial = { scope: site.scope, body: subclass, control: `abstract ${subclass}` };
    comparison.propose(
      site,
      `\`${owner.name}\` has a new abstract member \`${key}\`, which clients' subclasses lack.`,
      trial,
      at,
    );
  }
  const around = (statements: string): string =>
    `abstract class Subclass extends ${type} ${block(`use() ${block(statements)}`)}`;
  for (const [key, member] of members.before) {
    if (hasFlag(member, Protected) && !hasFlag(member, Private)) {
      compareReadMember(comparison, types, key, members, { ...site, expression: "this", around });
    }
  }
}

/** An enum may gain members. Only those that it loses are breaks. */
export function compareEnum(comparison: Comparison, exported: Export): void {
  const { before, after } = exported.symbols;
  const checker = comparison.checkers.after;
  if (after.flags & ~before.flags & ts.SymbolFlags.ConstEnum) {
    const message = `\`${exported.name}\` is now a \`const enum\`, so clients can no longer use it as an object.`;
    const trial = { scope: new Scope(), body: `${exported.code};` };
    comparison.propose(siteOf(exported, "value"), message, trial, both(exported.symbols, declarationOf));
  }
  for (const member of before.exports?.values() ?? []) {
    if (!(member.flags & ts.SymbolFlags.EnumMember) || isInternal(member)) continue;
    if (checker.getPropertyOfType(checker.getTypeOfSymbol(after), member.name)) continue;
    const access = accessTo(keyOf(member) ?? member.name);
    const trial = { scope: new Scope(), body: `${exported.code}${access};` };
    const at = { before: declarationOf(member), after: declarationOf(after) };
    const cause = `removed:${comparison.idOf(at.before, "before")}`;
    comparison.propose(siteOf(exported, "value"), `\`${exported.name}${access}\` was removed.`, trial, at, cause);
  }
}
