// Plans the split for stubs that callers can reach. Such callers hold objects with and without the member, so the old
// name keeps what all implementers do, and the refused members move to roles that extend it.
import { ownMembersOf, relativesOf, supertypesOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { hasBody } from "../../analysis/symbols";
import { groupBy } from "../../facts/lists";
import { isAbstract, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { titleOfStub } from "../../transforms/guards/stub-behaviour";
import { reachOfInstances, whyStubIsNoticed } from "../../transforms/types/drop-stubs";
import { hidesInherited } from "./drops";
import { isNullObject, type Implementer, type Original } from "./model";

/** Members that the same implementers refuse. */
export interface Capability {
  readonly members: readonly string[];
  readonly refusers: readonly Implementer[];
}

/** The capabilities among these members. A member whose stubs cannot go is left out, and `kept` says why. */
export function capabilitiesOf(
  original: Original,
  names: readonly string[],
): { capabilities: Capability[]; kept: Refusal[] } {
  const kept: Refusal[] = [];
  const movable = names.filter((name) => {
    const refusers = refusersOf(original, name);
    const refusal = refusers.length > 0 ? whyMemberStays(original, name, refusers) : undefined;
    if (refusal) kept.push(refusal);
    return refusers.length > 0 && !refusal;
  });
  const keyOf = (name: string): string =>
    refusersOf(original, name)
      .map((it) => original.implementers.indexOf(it))
      .join();
  const groups = movable.length < original.members.size ? [...groupBy(movable, keyOf).values()] : [];
  return {
    capabilities: groups.map((members) => ({ members, refusers: refusersOf(original, members[0] ?? "") })),
    kept,
  };
}

/** A null object or a test's fake is meant to answer every call, so it keeps its members. */
function refusersOf(original: Original, name: string): Implementer[] {
  const isRefusing = (it: Implementer): boolean => it.supportOf(name) === "stub";
  const own = original.implementers.filter((it) => isRefusing(it) && !it.isTest && !isNullObject(original, it));
  const stubs = stubsOf(own, name);
  return original.implementers.filter((it) => it.members.get(name)?.some((one) => stubs.includes(one)));
}

export function stubsOf(refusers: readonly Implementer[], name: string): ts.Declaration[] {
  return [...new Set(refusers.flatMap((it) => it.members.get(name) ?? []))];
}

export function declarationsOf({ declarations }: Original, name: string): ReturnType<typeof ownMembersOf> {
  return declarations.flatMap(ownMembersOf).filter((it) => memberNameOf(it) === name);
}

function whyMemberStays(original: Original, name: string, refusers: readonly Implementer[]): Refusal | undefined {
  const { code, owner, flow } = original;
  const declared: readonly ts.Node[] = declarationsOf(original, name);
  const stubs = stubsOf(refusers, name);
  const because = (why: string, where: ts.Node): Refusal =>
    new Refusal(`${stubs.map(titleOfStub)[0]} has to stay: ${why}`, where);
  const [first] = declared;
  const [inherited] = supertypesOf(code, owner)
    .flatMap(ownMembersOf)
    .filter((it) => memberNameOf(it) === name);
  if (!first || inherited) {
    return because(
      `\`${owner.name.text}\` inherits that member. Split the type that declares it`,
      inherited ?? owner.name,
    );
  }
  if ((first as ts.TypeElement).questionToken) {
    return because(
      "the member is optional, so calls that now fail would be skipped without notice. Make it required first, or remove the stub by hand",
      first,
    );
  }
  if (ts.isClassLike(owner) && !isAbstract(first) && !(ts.isPropertyDeclaration(first) && !first.initializer)) {
    return because(hidesInherited(name), first);
  }
  const demand = refusers
    .flatMap(({ node }) => (ts.isClassLike(node) ? supertypesOf(code, node).flatMap(ownMembersOf) : []))
    .concat(stubs.flatMap((it) => (ts.isClassElement(it) ? relativesOf(code, it).above : [])))
    .find((it) => memberNameOf(it) === name && !declared.includes(it) && !stubs.includes(it));
  if (demand && hasBody(demand)) return because(hidesInherited(name), demand);
  if (demand) {
    return because(`${describeHost(demand)} declares that member too. Remove it from that type first`, demand);
  }
  const handoff = refusers
    .map(({ node }) => reachOfInstances(flow, node))
    .flatMap(({ members, wholeUses }) => [...(members.get(name) ?? []), ...wholeUses])
    .filter(ts.isExpression)
    .find((it) => {
      const demanded = code.checker.getContextualType(it)?.getNonNullableType().getProperty(name);
      const isRequired = demanded && !(demanded.flags & ts.SymbolFlags.Optional);
      return isRequired && !demanded.declarations?.some((one) => declared.includes(one) || stubs.includes(one));
    });
  if (handoff) {
    return because(
      `${describeHost(handoff)} passes the object on to code that may use that member. Give that code a type without the member first`,
      handoff,
    );
  }
  const foreign = stubs.find((it) => code.workspace.roleOf(it.getSourceFile().fileName) !== "source");
  if (foreign) {
    return because(
      "its file is not a source file of this workspace. Change it where it is generated or maintained",
      foreign,
    );
  }
  const noticed = refusers.map(({ node }) => whyStubIsNoticed(flow, node, name)).find((it) => it !== undefined);
  return noticed && because(...noticed);
}
