// The part of fat-interface that looks at implementers.
import { placeAt, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isWorking } from "../../facts/queries/overrides";
import { encountersWith, isAnnouncedRefusal } from "../../facts/queries/refusals";
import type { Implementer, Stub } from "../../facts/queries/roles";
import { standsIn, stubOf } from "../../facts/queries/stubs";
import { OPTIONAL_STEP } from "../../vocabulary/member-names";
import { capitalised, counted, listOf, withoutInterfacePrefix } from "../../vocabulary/words";
import { titleOf } from "../override-reports";
import { describeEncounter, HOW_IT_REFUSES } from "../refusal-reports";
import type { Evidence, Related } from "../rule";
import { named } from "../wording";

/** Fewer empty methods than one in this many members are a fair answer to a large contract. */
const MEMBERS_PER_EMPTY_METHOD = 5;
/** A class that does fewer than one in this many operations, and throws in none, is a null object under any name. */
const OPERATIONS_PER_DEED_OF_NULL_OBJECT = 5;

export function evidenceOfStubs(type: Declaration, model: Model): Evidence | undefined {
  const partial = model.roles
    .partialImplementersOf(type)
    .filter((implementer) => !isNullObject(implementer, type, model))
    .map((it) => ({
      ...it,
      stubs: stubsOwedTo(type, it, model).filter((stub) => !isMeant(stub, model) && !isUnwritten(stub, type, model)),
    }))
    .filter((implementer) => isBurdened(implementer, type, model))
    .sort((a, b) => b.stubs.length - a.stubs.length);
  const [widest] = partial;
  if (!widest) return undefined;
  const places = [...new Map(partial.flatMap((it) => it.stubs).map((it) => [it.member, describeStub(it)])).values()];
  for (const implementer of partial) {
    const [met] = implementer.stubs.flatMap(({ member }) =>
      encountersWith(member, model).map((it) => describeEncounter(it, member)),
    );
    const fault = describeRefusal(implementer, type, model);
    if (met) return { message: `${fault}, and ${met.message}.`, basis: "proven", related: [met, ...places] };
  }
  if (isFirstDraft(widest, type, model)) return undefined;
  const disabled = disabledBy(widest, type, model).map(({ name }) => name);
  const also = disabled.length > 0 ? `, and also refuses ${listOf(disabled)}` : "";
  const others = partial.length - 1;
  const more =
    others > 0 ? `, and ${counted(others, "other implementer")} ${others > 1 ? "have" : "has"} stubs too` : "";
  return { message: `${describeRefusal(widest, type, model)}${also}${more}.`, basis: "pattern", related: places };
}

/** `IMailer` was written for its only implementer, `Mailer`, whose empty methods are therefore yet to be written. */
function isFirstDraft({ declaration, stubs }: Implementer, type: Declaration, { roles }: Model): boolean {
  const isNamesake = declaration.name.startsWith(withoutInterfacePrefix(type.name));
  const areUnwritten = stubs.every(({ kind, member }) => kind === "empty" && !member.callable?.makesExcuse);
  return isNamesake && areUnwritten && roles.implementersOf(type).length === 1;
}

function isBurdened({ stubs }: Implementer, type: Declaration, { roles }: Model): boolean {
  const areMany = stubs.length * MEMBERS_PER_EMPTY_METHOD >= roles.membersOf(type).length;
  return areMany || stubs.some(({ kind }) => kind !== "empty");
}

function isNullObject({ declaration, stubs, performs }: Implementer, type: Declaration, model: Model): boolean {
  if (standsIn(declaration, model.types)) return true;
  const isIdle = performs.length * OPERATIONS_PER_DEED_OF_NULL_OBJECT < model.roles.operationsOf(type).length;
  return isIdle && stubs.every(({ kind }) => kind !== "throws");
}

function isMeant({ kind, member }: Stub, model: Model): boolean {
  const isOptional = OPTIONAL_STEP.test(member.name) || member.callable?.contract?.documentsNoOp === true;
  // A protected member is a step of a template, which no client can call.
  return (kind === "empty" && (isOptional || member.visibility !== undefined)) || isAnnouncedRefusal(member, model);
}

/** An empty method that none of several implementers has code for sets none of them apart. It is yet to be written. */
function isUnwritten({ kind, member }: Stub, type: Declaration, { roles }: Model): boolean {
  const implementers = roles.implementersOf(type);
  return kind === "empty" && implementers.length > 1 && !implementers.some((it) => it.performs.includes(member.name));
}

function describeRefusal({ declaration, stubs }: Implementer, type: Declaration, { roles }: Model): string {
  const who = capitalised(named(declaration.name, "an object literal"));
  const verb = stubs.some(({ kind }) => kind !== "empty") ? "cannot do" : "does nothing in";
  const share = `${stubs.length} of the ${roles.membersOf(type).length} members of \`${type.name}\``;
  return `${who} ${verb} ${listOf(stubs.map(({ member }) => member.name))}, ${share}`;
}

function describeStub({ member, kind }: Stub): Related {
  return { ...placeAt(member.file, member.span), message: `${titleOf(member)} ${HOW_IT_REFUSES[kind]}` };
}

/** The working members of an abstract class that the implementer overrides only to throw. */
export function disabledBy({ declaration }: Implementer, type: Declaration, model: Model): Member[] {
  const working = model.roles.membersOf(type).filter((member) => isWorking(member, model));
  return declaration.members.filter(
    (member) => stubOf(member, model.types) === "throws" && working.some(({ name }) => name === member.name),
  );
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
