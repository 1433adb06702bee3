// An interface, object type or abstract class that asks more of its implementers, or offers more to its clients, than
// they have use for.
//
// It ignores size by itself, overloads, optional members, data shapes, families of like members (loggers, observers,
// visitors, event maps), empty hooks, null objects, stubs in tests, stubs that subclasses fill in, and mirrors of a
// foreign API.
import { placeAt, type Declaration, type Member } from "../../facts/entities";
import { idlenessIn, type Idleness } from "../../facts/queries/idle-members";
import { isFamily } from "../../facts/queries/member-families";
import type { Model } from "../../facts/model";
import { isWorking } from "../../facts/queries/overrides";
import { isContract, type Implementer, type Stub, isBehindFlag } from "../../facts/queries/roles";
import { throwsUserError, standsIn, stubOf } from "../../facts/queries/stubs";
import { capitalised, counted, wordsOf } from "../../vocabulary/words";
import type { Evidence, Fix, Related, Report, Rule } from "../rule";
import { evidenceOfSlices } from "./slice-evidence";
import { listOf, named } from "../wording";

const MAX_RELATED = 12;
/** One empty method stands out among this many members at most. */
const MAX_MEMBERS_FOR_ONE_BLANK = 5;
/** Empty methods are a fair answer to a small part of a contract with more members than this. */
const MAX_MEMBERS_FOR_FEW_BLANKS = 10;
const MEMBERS_OF_LARGE_TYPE = 30;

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
  if (isFamily(type.name, model.roles.operationsOf(type)) || mirrorsForeignApi(type, model)) return undefined;
  const stubs = isContract(type) ? evidenceOfStubs(type, model) : undefined;
  const evidence = stubs?.basis === "pattern" ? stubs : (evidenceOfSlices(type, model) ?? stubs);
  if (evidence) return { ...reportOf(type, evidence, fixesFor(type, model)), groups: model.roles.of(type) };
  const idle = isContract(type) ? idlenessIn(type, model) : undefined;
  if (!idle || isVisitor(type, model)) return undefined;
  const members = idle.members.map(({ name }) => name);
  return reportOf(type, evidenceOfIdleness(type, idle, model), [{ refactoring: "split-interface", members }]);
}

function evidenceOfIdleness(type: Declaration, { owner, sign, members }: Idleness, model: Model): Evidence {
  const verb = {
    blank: "only returns a blank from",
    inherited: "inherits a throwing",
    unimplemented: "has to declare",
  }[sign];
  const share = `${members.length} of the ${model.roles.membersOf(type).length} members of \`${type.name}\``;
  return {
    message: `\`${owner.name}\` ${verb} ${listOf(members.map(({ name }) => name))}, so it has no use for ${share}.`,
    basis: "weak",
    related: members.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` does no work for \`${owner.name}\``,
    })),
  };
}

function reportOf(type: Declaration, { message, basis, related }: Evidence, fixes: readonly Fix[]): Report {
  return { span: type.span, message, basis, related: related.slice(0, MAX_RELATED), fixes, subject: type.name };
}

/** A split leaves working code in the base, so a subclass that disables some needs that pushed down first. */
function fixesFor(type: Declaration, model: Model): Fix[] {
  const { roles, exposure } = model;
  const partial = roles.partialImplementersOf(type);
  const [disabled] = partial.flatMap((it) => disabledBy(it, type, model));
  const pushing = disabled && {
    refactoring: "push-down-member",
    place: placeAt(disabled.file, disabled.span),
    isBreaking: [type, disabled.owner].some((it) => exposure.isPublicApi(it)),
  };
  const isBreaking = partial.length > 0 && partial.every(({ declaration }) => exposure.isPublicApi(declaration));
  return [...(pushing ? [pushing] : []), { refactoring: "split-interface", isBreaking }];
}

function evidenceOfStubs(type: Declaration, model: Model): Evidence | undefined {
  const operations = model.roles.operationsOf(type);
  const partial = model.roles
    .partialImplementersOf(type)
    .filter((implementer) => !isPlaceholder(implementer, operations, model))
    .map((implementer) => ({ ...implementer, stubs: stubsOwedTo(type, implementer, model) }))
    .sort((a, b) => Number(isProof(b)) - Number(isProof(a)) || b.stubs.length - a.stubs.length);
  const worst = partial.find((implementer) => isProof(implementer) || standsOut(type, implementer, model));
  if (!worst || isVisitor(type, model)) return undefined;
  const stubs = [...new Map(partial.flatMap((it) => it.stubs).map((stub) => [stub.member, stub])).values()];
  const disabled = disabledBy(worst, type, model);
  const total = model.roles.membersOf(type).length;
  if (stubs.length + disabled.length === 1 && inheritsMostOf(type, worst, model)) return undefined;
  const areFewBlanks = stubs.every(({ kind }) => kind === "empty") && stubs.length * 3 < total;
  const isMarginal = areFewBlanks && total > MAX_MEMBERS_FOR_FEW_BLANKS;
  const others = new Set(stubs.map(({ member }) => member.owner)).size - 1;
  const also = disabled.length > 0 ? `, and also refuses ${listOf(disabled.map(({ name }) => name))}` : "";
  const more =
    others > 0 ? `, and ${counted(others, "other implementer")} ${others > 1 ? "have" : "has"} stubs too` : "";
  return {
    message: `${describeRefusal(worst)} of the ${total} members of \`${type.name}\`${also}${more}.`,
    basis: isProof(worst) && !isMarginal && !isExcused(type, stubs, worst, model) ? "pattern" : "weak",
    related: stubs.map(describeStub),
  };
}

/**
 * The stubs are all that there is to do, answer the user, lie behind a flag that callers ask, or are most
 * steps of a template in a class yet to be written.
 */
function isExcused(type: Declaration, stubs: readonly Stub[], worst: Implementer, model: Model): boolean {
  const { declaration, stubs: own } = worst;
  if (stubs.every(({ member }) => throwsUserError(member, model) || isBehindFlag(member, type, model.roles)))
    return true;
  const isMeantBlank = ({ name, callable }: Member): boolean =>
    isOptionalStep(name) || callable?.contract?.documentsNoOp === true;
  if (stubs.every(({ kind, member }) => kind === "empty" && isMeantBlank(member))) return true;
  const working = declaration.members.filter((member) => member.kind === "method" && !stubOf(member, model.types));
  return own.length > working.length && stubs.every(({ member }) => member.visibility === "protected");
}

/** The size of the type then costs the class nothing, and one refusal is the fault of that member alone. */
function inheritsMostOf(type: Declaration, { declaration }: Implementer, { roles }: Model): boolean {
  const demanded = roles.membersOf(type);
  const written = demanded.filter(({ name }) => declaration.members.some((member) => member.name === name));
  return demanded.length >= MEMBERS_OF_LARGE_TYPE && written.length * 3 < demanded.length;
}

function describeRefusal({ declaration, stubs }: Implementer): string {
  const who = capitalised(named(declaration.name, "an object literal"));
  const verb = stubs.some(({ kind }) => kind !== "empty") ? "cannot do" : "does nothing in";
  return `${who} ${verb} ${listOf(stubs.map(({ member }) => member.name))}, ${stubs.length}`;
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
  if (model.roles.membersOf(type).length > MAX_MEMBERS_FOR_ONE_BLANK) return false;
  const others = model.roles.implementersOf(type).filter((other) => other.declaration !== declaration);
  return others.length === 0 || others.some(({ performs }) => performs.includes(stub.member.name));
}

/** It does next to nothing on purpose. One throw among quiet answers is a surprise even there. */
function isPlaceholder(
  { declaration, stubs, performs }: Implementer,
  operations: readonly string[],
  model: Model,
): boolean {
  const thrown = stubs.filter(({ kind }) => kind === "throws").length;
  if (standsIn(declaration, model.types)) return thrown !== 1 || isMeantToFail(declaration);
  const idle = operations.length - performs.length;
  return thrown === 0 && idle > 4 * performs.length;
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

/** Its shape is somebody else's to decide. */
function mirrorsForeignApi(type: Declaration, model: Model): boolean {
  return /Like$/.test(type.name) || (type.kind !== "class" && model.hierarchy.externalBasesOf(type).length > 0);
}

/** A step that an implementer may have no work for, though the type is not made of hooks: `connect`, `mouseUp`. */
function isOptionalStep(name: string): boolean {
  return /^(start|stop|connect|disconnect|enter|exit|(mouse|key|pointer|touch)[A-Z][a-z]+)$/.test(name);
}

/** It serves tests, wherever its file lies, or is there to throw. */
function isMeantToFail({ name }: Declaration): boolean {
  const words = wordsOf(name);
  return /^(fake|mock|stub)$/.test(words[0] ?? "") || words.some((word) => /^(throw|throwing|failing)$/.test(word));
}
