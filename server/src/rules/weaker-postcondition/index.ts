// An override that returns `null` or `undefined`, where its base promises a value.
import type { TermId } from "../../facts/data/terms";
import { placeAt, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { callsReaching, type BaseCall } from "../../facts/queries/base-calls";
import { partsOf } from "../../facts/queries/narrowing";
import { isWorking, typeSeenFrom, type Override } from "../../facts/queries/overrides";
import { awaited } from "../../facts/resolve/containers";
import { isNullish, type Type } from "../../facts/resolve/type";
import { evidenceFrom, replaceInheritanceFixes, relatedAt, reportAt, titleOf } from "../override-reports";
import type { Report, Rule } from "../rule";

export const weakerPostcondition: Rule = {
  id: "weaker-postcondition",
  principle: "L",
  severity: "info",
  summary: "An override asserts its way to returning null or undefined, where its base promises a value.",
  advice:
    "Return a real value, or add `null` or `undefined` to the result type of the base, so that callers have to check.",
  check: ({ file, model }) => model.overridesIn(file).flatMap((override) => reportOn(override, model) ?? []),
};

function reportOn(override: Override, model: Model): Report | undefined {
  const { member, base } = override;
  const blank = member.callable?.contract?.blank;
  if (!blank || base.callable?.contract?.blank || base.isOverloaded) return undefined;
  const promised = resultsOf(base, override, model);
  if (promised.some((part) => isNullish(part) || part.kind === "untyped")) return undefined;
  if (isPhantom(override, promised, model)) return undefined;
  // Without an assertion to show that the compiler wanted a value, the base itself must show it.
  const isSure = promised.every(({ kind }) => kind !== "unknown" && kind !== "typeParameter" && kind !== "external");
  if (!blank.isAsserted && !(isSure && isWorking(base, model))) return undefined;
  const how = blank.isAsserted ? " through an assertion" : "";
  const pattern = {
    fault: `${titleOf(member)} returns \`${blank.value}\`${how}, where ${titleOf(base)} promises a value`,
    cost: "so its callers will not check for it",
    related: [
      { ...placeAt(member.file, blank), message: `returns \`${blank.value}\` here` },
      relatedAt(base, "promises a value"),
    ],
  };
  const calls = callsReaching(member, model).filter((call) => looksIntoResult(call, member, model));
  const evidence = evidenceFrom(pattern, calls, () => `fails when it uses that result of \`${member.name}\` unchecked`);
  const patternAt = [member.span, blank].map((span) => placeAt(member.file, span));
  return { ...reportAt(member, evidence, replaceInheritanceFixes(override, model)), patternAt };
}

/** A result that is kept in a variable may be tested first, unless the caller has no branch at all. */
function looksIntoResult({ routine: { file, body }, use }: BaseCall, { name, kind }: Member, model: Model): boolean {
  const terms = model.termsIn(file);
  const isResult = (id: TermId, isCalled: boolean): boolean => {
    const term = terms[id];
    if (term?.[0] === "member") return term[1] === use.receiver && term[2] === name && isCalled === (kind === "method");
    if (term?.[0] === "call") return !isCalled && isResult(term[1], true);
    const isSameValue = term?.[0] === "await" || (term?.[0] === "variable" && body.decisions === 0);
    return isSameValue && isResult(term[1], isCalled);
  };
  return body.uses.some(({ receiver, members }) => members.length > 0 && isResult(receiver, false));
}

/** A getter that nobody reads, and that is only there to tie a type parameter to the class. */
function isPhantom({ member, base }: Override, promised: readonly Type[], model: Model): boolean {
  if (member.kind !== "getter" || promised.some(({ kind }) => kind !== "typeParameter")) return false;
  return !model.roles.clientsOf(base.owner).some(({ members }) => members.includes(base.name));
}

function resultsOf(base: Member, { member }: Override, model: Model): readonly Type[] {
  const result = typeSeenFrom(member.owner, base.owner, base.callable?.result ?? base.type, model);
  return base.isOptional && base.kind === "property"
    ? [{ kind: "primitive", name: "undefined" }]
    : partsOf(awaited(result));
}
