// Compares the members of two object types: as a client reads them, and as it writes them in an object of its own.
import { ts } from "../syntax/compiler";
import { listOf } from "./candidate";
import type { Comparison } from "./comparison";
import {
  accessTo,
  type Both,
  both,
  declarationOf,
  hasFlag,
  isInternal,
  isOptional,
  isPrimitive,
  isPrivate,
  keyOf,
  membersOf,
} from "./declarations";
import { compareGuards } from "./guards";
import { tagsOf } from "./unions";
import { ANYTHING, below, reading, type ReadSite, type Site, writing, type WriteSite } from "./witness";

const { Protected, Readonly, Abstract } = ts.ModifierFlags;
const ANY_KEY = "anyKey";

export function compareReadMembers(comparison: Comparison, types: Both<ts.Type>, site: ReadSite): void {
  const members = both(types, (type, side) => membersOf(comparison.checkers[side], type));
  for (const [key, before] of members.before) {
    // The members of a namespace are exports in their own right.
    const isExport =
      comparison.exportOf(before) && types.before.getSymbol()?.exports?.get(before.escapedName) === before;
    if (!isExport && !hasFlag(before, Protected)) compareReadMember(comparison, types, key, members, site);
  }
  const indexed = both(types, (type) => type.getStringIndexType());
  const expression = `${site.expression}["${ANY_KEY}"]`;
  if (indexed.before && indexed.after) {
    const inner = { ...site, ...below(site, `a value of ${site.label}`), expression };
    comparison.read({ before: indexed.before, after: indexed.after }, inner);
  } else if (indexed.before) {
    const message = `${site.label} can no longer be indexed with any string.`;
    comparison.propose(site, message, reading(site, `${expression};`), ownersOf(types, site));
  }
}

export function compareReadMember(
  comparison: Comparison,
  owners: Both<ts.Type>,
  key: string,
  members: Both<ReadonlyMap<string, ts.Symbol>>,
  site: ReadSite,
): void {
  const [before, after] = [members.before.get(key), members.after.get(key)];
  if (!before || isPrivate(before) || isInternal(before)) return;
  const expression = site.expression + accessTo(key);
  const label = labelOf(comparison, site, key, before);
  const at = both({ before, after }, declarationOf);
  const use = reading(site, `${expression};`);
  if (!after) return proposeRemoval(comparison, owners, before, site, `${label} was removed`, use);
  if (isPrivate(after) || (hasFlag(after, Protected) && !hasFlag(before, Protected))) {
    return comparison.propose(site, `${label} is now ${isPrivate(after) ? "private" : "protected"}.`, use, at);
  }
  if (isFromDependency(comparison, at)) return;
  const types = both({ before, after }, (member, side) => comparison.checkers[side].getTypeOfSymbol(member));
  const inner = below(site, label, at);
  const isConstant =
    site.isConstant === true || (hasFlag(before, Readonly) && hasFlag(before, ts.ModifierFlags.Static));
  comparison.read(types, { ...inner, expression, around: site.around, isConstant });
  const pass = (value: string): string => site.around(`${expression} = ${value};`);
  const isField = (before.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.SetAccessor)) !== 0 && !isReadonly(before);
  if (isField && isReadonly(after)) {
    const trial = { ...use, body: pass(ANYTHING) };
    comparison.propose(
      site,
      `${label} is now read-only.`,
      trial,
      at,
      `read-only:${comparison.idOf(at.after, "after")}`,
    );
  }
  const setters = both({ before, after }, ({ declarations }) => declarations?.find(ts.isSetAccessorDeclaration));
  compareGuards(comparison, setters, inner);
  // Clients set the fields of a class that hold plain values, and they implement its abstract members.
  const isOfClass = at.before !== undefined && (ts.isClassElement(at.before) || ts.isParameter(at.before));
  const isSet = isField && isOfClass && !isReadonly(after) && isPrimitive(types.before);
  if (isSet || hasFlag(before, Abstract)) comparison.write(types, { ...inner, pass });
}

/** An inherited member of a library's type, such as one of the hundreds of attributes of an HTML element. */
function isFromDependency(comparison: Comparison, { before, after }: Both<ts.Node | undefined>): boolean {
  const isForeign = before && after && !comparison.isOwn(before, "before") && !comparison.isOwn(after, "after");
  return isForeign === true && !comparison.exportAround(before);
}

function isReadonly(member: ts.Symbol): boolean {
  const { GetAccessor, Accessor } = ts.SymbolFlags;
  return hasFlag(member, Readonly) || (member.flags & Accessor) === Number(GetAccessor);
}

export function compareWrittenMembers(comparison: Comparison, types: Both<ts.Type>, site: WriteSite): void {
  const { checkers } = comparison;
  // Clients get an instance of a class from its constructor, and do not write one out.
  if ((types.before.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) return;
  const members = both(types, (type, side) => membersOf(checkers[side], type));
  const tags = new Map(tagsOf(checkers.before, types.before));
  const required = [...members.before].filter(([, member]) => !isOptional(member)).map(([key]) => key);
  const isEnumTag = (key: string): boolean => {
    const member = members.before.get(key);
    return member !== undefined && (checkers.before.getTypeOfSymbol(member).flags & ts.TypeFlags.EnumLike) !== 0;
  };
  const literal = (given?: string, value?: string): string => {
    const entries = [...new Set(given === undefined ? required : [...required, given])].map(
      (key) => `${key}: ${key === given ? value : isEnumTag(key) ? ANYTHING : (tags.get(key) ?? ANYTHING)}`,
    );
    return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
  };
  const passing = (key: string) => (value: string) => site.pass(literal(key, value));

  for (const [key, after] of members.after) {
    const before = members.before.get(key);
    if (isOptional(after) || isInternal(after) || (before && !isOptional(before))) continue;
    const isMethod = checkers.after.getTypeOfSymbol(after).getCallSignatures().length > 0;
    const owner = ownerNameOf(comparison, declarationOf(after), "after") ?? site.label;
    const message = before
      ? `${labelOf(comparison, site, key, before)} is now required.`
      : `${owner} has a new required ${isMethod ? "method" : "property"} \`${key}\`, which clients' ${isMethod ? "implementations" : "objects"} lack.`;
    const declaration = declarationOf(after);
    const oldOwner = comparison.exportAround(declaration, "after")?.symbols.before;
    const at = { before: declarationOf(before ?? oldOwner) ?? ownersOf(types, site).before, after: declaration };
    // The keys of a `Record` have no declarations, and come from one union.
    const cause = declaration ? undefined : `keys:${comparison.idOf(ownersOf(types, site).after, "after")}`;
    comparison.propose(site, message, writing(site, literal()), at, cause);
  }
  for (const [key, before] of members.before) {
    const after = members.after.get(key);
    if (isInternal(before)) continue;
    const label = labelOf(comparison, site, key, before);
    if (!after) {
      const trial = writing(site, literal(key, ANYTHING));
      const control = isOptional(before) ? site.pass(literal()) : trial.control;
      proposeRemoval(comparison, types, before, site, `${label} was removed`, { ...trial, control });
      continue;
    }
    if (isFromDependency(comparison, both({ before, after }, declarationOf))) continue;
    const memberTypes = both({ before, after }, (member, side) => checkers[side].getTypeOfSymbol(member));
    comparison.write(memberTypes, {
      ...below(site, label, both({ before, after }, declarationOf)),
      pass: passing(key),
    });
  }
  const indexed = both(types, (type) => type.getStringIndexType());
  if (indexed.before && indexed.after) {
    const inner = { ...below(site, `a value of ${site.label}`), pass: passing(ANY_KEY) };
    comparison.write({ before: indexed.before, after: indexed.after }, inner);
  } else if (indexed.before) {
    const trial = { scope: site.scope, body: passing(ANY_KEY)(ANYTHING), control: site.pass(literal()) };
    comparison.propose(site, `${site.label} no longer accepts any string as a key.`, trial, ownersOf(types, site));
  }
}

/** The members that went with a base type have that as their one cause. */
function proposeRemoval(
  comparison: Comparison,
  owners: Both<ts.Type>,
  member: ts.Symbol,
  site: Site,
  message: string,
  trial: ReturnType<typeof reading>,
): void {
  const before = declarationOf(member);
  const at = ownersOf(owners, site);
  const nameOfParent = (node: ts.Node | undefined): string | undefined =>
    node && (ts.isClassLike(node.parent) || ts.isInterfaceDeclaration(node.parent))
      ? node.parent.name?.text
      : undefined;
  const base = nameOfParent(before);
  const owner = owners.before.getSymbol();
  const isInherited = base !== undefined && owner?.declarations?.every((it) => it !== before?.parent) === true;
  const isBaseGone =
    isInherited && !owners.after.getProperties().some((it) => nameOfParent(declarationOf(it)) === base);
  // The loss of a library's base class is reported for the instance, and its static members would add nothing.
  if (isBaseGone && !comparison.isOwn(before, "before") && owners.before.getConstructSignatures().length > 0) return;
  if (isBaseGone && owner.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
    const gone = owners.before
      .getProperties()
      .filter((it) => nameOfParent(declarationOf(it)) === base && !owners.after.getProperty(it.name))
      .filter((it) => !isPrivate(it) && !isInternal(it))
      .map((it) => `\`${keyOf(it) ?? it.name}\``);
    const lost = `${site.label} no longer has the members of \`${base}\`: ${listOf(gone, "conjunction")}.`;
    return comparison.propose(site, lost, trial, at, `base:${comparison.idOf(at.before, "before")}:${base}`);
  }
  if (isUnmapped(comparison, member)) {
    const gone = owners.before
      .getProperties()
      .filter((it) => !owners.after.getProperty(it.name) && isUnmapped(comparison, it));
    const lost = `${site.label} no longer has ${listOf(
      gone.map((it) => `\`${keyOf(it) ?? it.name}\``),
      "conjunction",
    )}.`;
    return comparison.propose(
      site,
      lost,
      trial,
      at,
      `keys:${comparison.idOf(before?.parent ?? at.before, "before")}:${site.root.name}`,
    );
  }
  const after = declarationOf(comparison.exportAround(before)?.symbols.after) ?? at.after;
  const cause = `removed:${comparison.idOf(before ?? at.before, "before")}:${member.name}`;
  comparison.propose(site, `${message}.`, trial, { before: before ?? at.before, after }, cause);
}

/** Whether a member is gone because a type such as `Omit` or `Record` has other keys, and not because its declaration is. */
function isUnmapped(comparison: Comparison, member: ts.Symbol): boolean {
  const declaration = declarationOf(member);
  const source = comparison.exportAround(declaration)?.symbols.after;
  if (!declaration || !source || !(source.flags & ts.SymbolFlags.Type)) return !declaration;
  const isMapped = member.valueDeclaration === undefined;
  return isMapped && comparison.checkers.after.getDeclaredTypeOfSymbol(source).getProperty(member.name) !== undefined;
}

/** The declarations of the types, or else of the position that has them. */
function ownersOf(types: Both<ts.Type>, site: Site): Both<ts.Node | undefined> {
  return both(types, (type, side) => {
    const symbol = type.getSymbol();
    const isNamed = symbol !== undefined && !symbol.name.startsWith("__");
    const alias = type.aliasTypeArguments ? undefined : type.aliasSymbol;
    return declarationOf(isNamed ? symbol : alias) ?? site.path.at(-1)?.[side];
  });
}

/** The name of the exported class, interface or alias that declares the member itself. */
function ownerNameOf(
  comparison: Comparison,
  member: ts.Node | undefined,
  side: keyof Both<unknown>,
): string | undefined {
  const owner = member && (ts.isTypeLiteralNode(member.parent) ? member.parent.parent : member.parent);
  const exported = comparison.exportAround(owner, side);
  const isDirect =
    owner && !ts.isVariableDeclaration(owner) && exported?.symbols[side].declarations?.some((it) => it === owner);
  return isDirect && !ts.isFunctionLike(owner) ? `\`${exported?.name}\`` : undefined;
}

function labelOf(comparison: Comparison, site: Site, key: string, member: ts.Symbol): string {
  const owner = ownerNameOf(comparison, declarationOf(member), "before") ?? site.label;
  return /^`[^`]*`$/.test(owner) ? `${owner.slice(0, -1)}${accessTo(key)}\`` : `\`${key}\` in ${owner}`;
}
