// An interface, object type or abstract class that asks more of its implementers, or offers more to its clients, than
// they have use for.
//
// It ignores size by itself, overloads, optional members, data shapes, families of like members (loggers, observers,
// visitors, event maps), empty hooks, null objects, stubs in tests, stubs that subclasses fill in, and mirrors of a
// foreign API.
import type { Client } from "../facts/clients";
import { placeAt, type Declaration, type Member } from "../facts/entities";
import { isFamily } from "../facts/member-families";
import type { Model } from "../facts/model";
import { isWorking } from "../facts/overrides";
import type { Implementer, Stub } from "../facts/roles";
import type { Cluster } from "../facts/slices";
import { stubOf } from "../facts/stubs";
import { capitalised, counted } from "../syntax/words";
import type { Fix, Related, Report, Rule } from "./rule";
import { listOf, named } from "./wording";

type Evidence = Pick<Report, "message" | "basis" | "related">;

const MIN_OPERATIONS_FOR_SLICES = 4;
const MAX_SLICES_NAMED = 3;
const MAX_RELATED = 12;
const STAND_IN = /Dummy|Fake|Mock|Stub|Null|Noop|NoOp/;

export const fatInterface: Rule = {
  id: "fat-interface",
  principle: "I",
  severity: "info",
  summary: "An interface has members that its implementers cannot do, or that its clients use in separate slices.",
  check: ({ file, model }) => model.declarationsIn(file).flatMap((type) => reportOn(type, model) ?? []),
};

function reportOn(type: Declaration, model: Model): Report | undefined {
  if (type.name === "" || !["interface", "shape", "class"].includes(type.kind)) return undefined;
  if (model.roles.operationsOf(type).length === 0 || model.roles.membersOf(type).length < 2) return undefined;
  const stubs = isContract(type) ? evidenceOfStubs(type, model) : undefined;
  const evidence = stubs?.basis === "evidence" ? stubs : (evidenceOfSlices(type, model) ?? stubs);
  if (!evidence) return undefined;
  return {
    ...evidence,
    span: type.span,
    related: evidence.related.slice(0, MAX_RELATED),
    fixes: fixesFor(type, model),
    subject: type.name,
    groups: model.roles.of(type),
  };
}

/** A split leaves working code in the base, so a subclass that disables some needs that pushed down first. */
function fixesFor(type: Declaration, model: Model): Fix[] {
  const [disabled] = model.roles.partialImplementersOf(type).flatMap((it) => disabledBy(it, type, model));
  return [
    ...(disabled ? [{ refactoring: "push-down-member", place: placeAt(disabled.file, disabled.span) }] : []),
    { refactoring: "split-interface" },
  ];
}

/** JavaScript has no interfaces, and writes one as a class whose methods all throw. */
function isContract({ kind, isAbstract, members }: Declaration): boolean {
  if (kind !== "class" || isAbstract) return true;
  const methods = members.filter((member) => member.kind === "method");
  return methods.length > 1 && methods.every(({ callable }) => callable?.stub === "throws");
}

function evidenceOfStubs(type: Declaration, model: Model): Evidence | undefined {
  const operations = model.roles.operationsOf(type);
  if (isFamily(type.name, operations) || mirrorsForeignApi(type, model)) return undefined;
  const partial = model.roles
    .partialImplementersOf(type)
    .filter((implementer) => !isNearlyNullObject(implementer, operations))
    .map((implementer) => ({ ...implementer, stubs: stubsOwedTo(type, implementer, model) }))
    .filter((implementer) => isProof(implementer) || standsOut(type, implementer, model))
    .sort((a, b) => Number(isProof(b)) - Number(isProof(a)) || b.stubs.length - a.stubs.length);
  const [worst] = partial;
  if (!worst || isVisitor(type, model)) return undefined;
  const names = worst.stubs.map(({ member }) => member.name);
  const total = model.roles.membersOf(type).length;
  const verb = worst.stubs.some(({ kind }) => kind !== "empty") ? "cannot do" : "does nothing in";
  const others = new Set(partial.flatMap(({ stubs }) => stubs.map(({ member }) => member.owner))).size - 1;
  const more =
    others > 0 ? `, and ${counted(others, "other implementer")} ${others > 1 ? "have" : "has"} stubs too` : "";
  const disabled = disabledBy(worst, type, model).map(({ name }) => name);
  const also = disabled.length > 0 ? `, and also refuses ${listOf(disabled)}` : "";
  const who = capitalised(named(worst.declaration.name, "an object literal"));
  return {
    message: `${who} ${verb} ${listOf(names)}, ${names.length} of the ${total} members of \`${type.name}\`${also}${more}.`,
    basis: isProof(worst) ? "evidence" : "pattern",
    related: [
      ...new Map(partial.flatMap(({ stubs }) => stubs).map((stub) => [stub.member, describeStub(stub)])).values(),
    ],
  };
}

/** The working members of an abstract class that the implementer overrides only to throw. */
function disabledBy({ declaration }: Implementer, type: Declaration, model: Model): Member[] {
  const working = model.roles.membersOf(type).filter((member) => isWorking(member, model));
  return declaration.members.filter(
    (member) => stubOf(member, model.types) === "throws" && working.some(({ name }) => name === member.name),
  );
}

/** One empty method proves nothing, but is worth a hint in a real class where another implementer does it. */
function standsOut(type: Declaration, { declaration, stubs: [stub] }: Implementer, model: Model): boolean {
  if (stub?.member.kind !== "method" || declaration.kind !== "class") return false;
  const others = model.roles.implementersOf(type).filter((other) => other.declaration !== declaration);
  return others.length === 0 || others.some(({ performs }) => performs.includes(stub.member.name));
}

function isNearlyNullObject({ declaration, stubs, performs }: Implementer, operations: readonly string[]): boolean {
  if (stubs.some(({ kind }) => kind === "throws")) return false;
  const idle = operations.length - performs.length;
  return STAND_IN.test(declaration.name) || idle > 4 * performs.length;
}

/** Whatever it and its members are called, it is what things `accept` or what a traversal calls back. */
function isVisitor(type: Declaration, model: Model): boolean {
  return model.roles.clientsOf(type).some(({ owner, place }) => {
    const routine = owner.routines.find(({ body }) => body.uses.some(({ start }) => start === place.start));
    return /^(accept|traverse)$/.test((routine?.member ?? owner).name);
  });
}

function isProof({ stubs }: Implementer): boolean {
  return stubs.length > 1 || stubs.some(({ kind }) => kind === "throws");
}

/** Leaves out what a base is already blamed for: the stubs of members of a base that the implementer does in part. */
function stubsOwedTo(type: Declaration, { stubs, performs }: Implementer, model: Model): Stub[] {
  const blamed = model.hierarchy.basesOf(type).flatMap((base) => {
    const names = model.roles.membersOf(base).map(({ name }) => name);
    return performs.some((name) => names.includes(name)) ? names : [];
  });
  // What it declares again, it would go on demanding after the base was split.
  const own = type.members.map(({ name }) => name);
  return stubs.filter(({ member }) => own.includes(member.name) || !blamed.includes(member.name));
}

function describeStub({ member, kind }: Stub): Related {
  const how = { throws: "only throws", empty: "is empty", declines: "only says that it cannot" }[kind];
  const name = [member.owner.name, member.name].filter(Boolean).join(".");
  return { ...placeAt(member.file, member.span), message: `\`${name}\` ${how}` };
}

function evidenceOfSlices(type: Declaration, model: Model): Evidence | undefined {
  const operations = model.roles.operationsOf(type);
  const isMostlyData = operations.length * 2 < model.roles.membersOf(type).length;
  if (operations.length < MIN_OPERATIONS_FOR_SLICES || isMostlyData || isFamily(type.name, operations))
    return undefined;
  if (mirrorsForeignApi(type, model) || isCombinationOfRoles(type, model)) return undefined;
  const clusters = model.roles.clustersOf(type);
  const [largest, second] = clusters;
  const sliced = clusters.flatMap(({ members }) => members).length;
  if (!largest || !second || largest.members.length * 3 > operations.length * 2) return undefined;
  if (sliced * (clusters.length > 2 ? 3 : 2) < operations.length) return undefined;
  const isClear =
    (clusters.length > 2 || second.members.length > 2) && standApart(clusters, model.roles.slicersOf(type));
  if (!isContract(type) && !isClear && sliced < operations.length) return undefined;
  const slices = clusters.slice(0, MAX_SLICES_NAMED).map(({ members }) => listOf(members));
  const rest = slices.length < clusters.length ? "; and others" : "";
  return {
    message:
      `The clients of \`${type.name}\` use ${clusters.length} separate slices of it (${slices.join("; ")}${rest}), ` +
      `yet each depends on all ${operations.length} operations.`,
    basis: isClear && isContract(type) ? "evidence" : "pattern",
    related: clusters.flatMap((cluster) => describeCluster(cluster)),
  };
}

/** Few clients reach into more than one slice for more than a member. */
function standApart(clusters: readonly Cluster[], clients: readonly Client[]): boolean {
  const reaches = clients.map(({ members }) => {
    const shares = clusters.map((cluster) => cluster.members.filter((name) => members.includes(name)).length);
    return shares.filter((share) => share > 1).length;
  });
  return reaches.filter((count) => count > 1).length * 4 <= reaches.filter((count) => count > 0).length;
}

function describeCluster({ clients }: Cluster): Related[] {
  return clients
    .filter(({ members }) => members.length > 1)
    .slice(0, 2)
    .map(({ owner, members, place }) => ({
      ...place,
      message: `${named(owner.name, "this code")} uses only ${listOf(members)}`,
    }));
}

/** It is already split: what is left to do is for its clients to name a role. */
function isCombinationOfRoles(type: Declaration, model: Model): boolean {
  return model.hierarchy.basesOf(type).length > 1 && !type.members.some(({ kind }) => kind === "method");
}

/** Its shape is somebody else's to decide. */
function mirrorsForeignApi(type: Declaration, model: Model): boolean {
  return /Like$/.test(type.name) || (type.kind !== "class" && model.hierarchy.foreignBasesOf(type).length > 0);
}
