// The ways in which a caller finds out whether an object can do something before it asks for that.
import { CAPABILITY, FLAG_OF_MEMBER, FLAG_OF_WHOLE } from "../../vocabulary/member-names";
import { wordsOf } from "../../vocabulary/words";
import type { Use } from "../data/bodies";
import { routinesOf, type Member, type Routine } from "../entities";
import type { Model } from "../model";
import { declaredAs } from "../resolve/type";

/** Whether the routine, a helper of it or a caller in its file reads a flag that says if the member works. */
export function asksForCapability(routine: Routine, member: Member, model: Model): boolean {
  const flags = flagsOf(member, model);
  if (flags.length === 0) return false;
  const callers = model.routinesIn(routine.file).filter((other) => helpersOf(other, model).includes(routine));
  return [routine, ...callers]
    .flatMap((it) => [it, ...helpersOf(it, model)])
    .some(({ body }) => body.uses.some(({ members }) => members.some((name) => flags.includes(name))));
}

/**
 * Whether the caller branches on the value's class, on a member for which the subtype has a fixed answer, or on an optional
 * member that the subtype has.
 */
export function mayTellSubtypesApart({ body }: Routine, use: Use, member: Member, model: Model): boolean {
  const { owner } = member;
  if (body.subtypeTests?.some(({ subject }) => subject === use.receiver)) return true;
  const isFixed = ({ file, type, callable, isInjected }: Member): boolean => {
    const value = model.types.of(file, callable?.result ?? type);
    const isCode = value.kind === "literal" || (value.kind === "instance" && value.of.kind === "enum");
    return !isInjected && (isCode || (value.kind === "primitive" && value.name === "boolean"));
  };
  const isOptionalAbove = ({ name }: Member): boolean =>
    name !== member.name &&
    model.hierarchy.ancestorsOf(owner).some((base) => model.hierarchy.memberOf(base, name)?.isOptional);
  const tellsApart = (it: Member): boolean => use.members.includes(it.name) && (isFixed(it) || isOptionalAbove(it));
  return body.decisions > 0 && owner.members.some(tellsApart);
}

function flagsOf({ owner, name }: Member, { hierarchy }: Model): string[] {
  const names = hierarchy.membersOf(owner).map((it) => it.name);
  const isAbout = (flag: string, other: string): boolean =>
    wordsOf(other).some((word) => wordsOf(flag).some((part, index) => index > 0 && part.startsWith(word)));
  return names.filter((flag) => {
    if (flag === name) return false;
    if (FLAG_OF_WHOLE.test(flag) || (FLAG_OF_MEMBER.test(flag) && isAbout(flag, name))) return true;
    // `canRecord` speaks for `record` alone, and `canWrite` for whatever has no flag of its own name.
    return CAPABILITY.test(flag) && !names.includes(wordsOf(flag).slice(1).join(""));
  });
}

function helpersOf({ file, body }: Routine, { types }: Model): readonly Routine[] {
  return body.calls.flatMap(({ callee }) => {
    const helper = declaredAs(types.of(file, callee));
    if (!helper) return [];
    return "owner" in helper ? routinesOf(helper) : helper.routines;
  });
}
