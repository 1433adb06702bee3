import type { FilePath } from "../../syntax/place";
import { alwaysThrows, type StubKind } from "../../syntax/stubs";
import { ATTEMPT, OPTIONAL_STEP, THROWING_WORDS } from "../../vocabulary/member-names";
import { ERROR_FOR_USER, STAND_IN } from "../../vocabulary/type-names";
import { wordsOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { TermId } from "../data/terms";
import type { Declaration, Member, Routine } from "../entities";
import { awaited } from "../resolve/containers";
import type { Resolver } from "../resolve/resolver";
import { declaredAs } from "../resolve/type";
import type { TypeQueries } from "./hierarchy";
import { isHookName } from "./member-families";

/** How the member avoids its job, also where it only calls a helper that never returns, or is set to such a helper. */
export function stubOf(member: Member, types: Resolver): StubKind | undefined {
  const { file, callable } = member;
  if (callable) return callable.stub ?? (neverReturns(file, callable.soleCall, types) ? "throws" : undefined);
  const value = member.typeSpan ? undefined : types.of(file, member.type);
  return value?.kind === "declaration" ? value.of.callable?.stub : undefined;
}

/** Whether the name or the `never` result of a base member says that it is meant to throw. */
export function isThrowingByDesign({ name, file, callable }: Member, types: Resolver): boolean {
  const words = wordsOf(name);
  const handlesError = isHookName(name) && words.some((word) => word === "error" || word === "exception");
  if (handlesError || THROWING_WORDS.has(words[0] ?? "")) return true;
  const result = callable && awaited(types.of(file, callable.result));
  return result?.kind === "primitive" && result.name === "never";
}

export function neverReturns(file: FilePath, called: TermId | undefined, types: Resolver): boolean {
  const helper = called === undefined ? undefined : declaredAs(types.of(file, called));
  if (!helper?.callable) return false;
  const result = types.of(helper.file, helper.callable.result);
  const returnsNever = result.kind === "primitive" && result.name === "never";
  const isOverridable =
    "owner" in helper && helper.owner.kind === "class" && !helper.isStatic && helper.visibility !== "private";
  return alwaysThrows({ stub: helper.callable.stub, returnsNever, isOverridable });
}

/** Whether the member throws an error that is meant for a user, such as an HTTP or configuration error. */
export function throwsUserError({ file, body }: Member, { types, hierarchy }: TypeQueries): boolean {
  const thrown = body?.constructions.find(({ usage }) => usage === "thrown");
  if (!thrown) return false;
  const type = types.of(file, thrown.target);
  return (type.kind === "declaration" ? hierarchy.selfAndAncestorNamesOf(type.of) : [thrown.name]).some((it) =>
    ERROR_FOR_USER.test(it),
  );
}

/** Whether the class is a test double or null object: a `FakeClock`, or a `NoAnalytics` whose methods are all stubs. */
export function standsIn({ name, members, file }: Declaration, types: Resolver): boolean {
  // An object literal has no name of its own to go by.
  const words = wordsOf(name || basename(file));
  if (STAND_IN.test(words.join(" "))) return true;
  return words[0] === "no" && members.every((member) => member.kind !== "method" || stubOf(member, types));
}

/**
 * Whether a public method that is no plain stub says in words that it cannot do its job. A comment counts only in a class
 * whose methods are all still empty, where nothing else tells a refusal from work that is yet to be written.
 */
export function onlyMakesExcuse({ name, owner, visibility, callable }: Member, types: Resolver): boolean {
  if (!callable?.makesExcuse || visibility || owner.kind !== "class" || owner.isAbstract) return false;
  if (isHookName(name) || OPTIONAL_STEP.test(name) || ATTEMPT.test(name) || standsIn(owner, types)) return false;
  const isSketch = owner.members.every((it) => it.kind !== "method" || it.callable?.stub === "empty");
  return callable.stub === undefined || isSketch;
}

/** `start() { return "Started"; }`: the text stands in for the work, as a log line does. */
export function onlyReturnsNote({ file, body, callable }: Routine, types: Resolver): boolean {
  if (!callable || body.statements !== 1 || body.calls.length + body.reads.length + body.decisions > 0) return false;
  const result = types.of(file, callable.result);
  return (
    callable.parameters.length === 0 &&
    (result.kind === "literal"
      ? typeof result.value === "string"
      : result.kind === "primitive" && result.name === "string")
  );
}
