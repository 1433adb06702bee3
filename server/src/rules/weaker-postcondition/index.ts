// An override that returns `null` or `undefined` through an assertion, where its base promises a value.
//
// It ignores a base whose result may be missing, is `void` or `any`, or that returns such a blank itself, and a
// getter that only carries a type parameter. A plain `null` where the compiler does not look, as in JavaScript, is a hint.
import { placeAt, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isNullish, partsOf } from "../../facts/queries/narrowing";
import { isWorking, typeSeenFrom, type Override } from "../../facts/queries/overrides";
import { awaited } from "../../facts/resolve/containers";
import type { Type } from "../../facts/resolve/type";
import { leavingTheBase, noteOn, reportAt, titleOf } from "../override-reports";
import type { Report, Rule } from "../rule";

export const weakerPostcondition: Rule = {
  id: "weaker-postcondition",
  principle: "L",
  severity: "info",
  summary: "An override asserts its way to returning null or undefined, where its base promises a value.",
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
  const evidence = {
    message: `${titleOf(member)} returns \`${blank.value}\`${how}, where ${titleOf(base)} promises a value, so its callers will not check for it.`,
    basis: blank.isAsserted ? ("pattern" as const) : ("weak" as const),
    related: [
      { ...placeAt(member.file, blank), message: `returns \`${blank.value}\` here` },
      noteOn(base, "promises a value"),
    ],
  };
  return reportAt(member, evidence, leavingTheBase(override, model));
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
