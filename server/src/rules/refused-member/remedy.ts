// What to do about a stub: the refactorings that can remove it, or else advice that fits its situation.
import { placeAt, shownNameOf, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isUsedByOwnClass } from "../../facts/queries/base-calls";
import { isClass, isTooLargeToCopy, isWorking, type Override } from "../../facts/queries/overrides";
import { doesNothing, meetsDifferentErrors } from "../../facts/queries/refusals";
import { isPlainClassInheritance, replaceInheritanceFixes } from "../override-reports";
import type { Fix, Report } from "../rule";
import { named } from "../wording";

export function remedyFor(override: Override, model: Model): Pick<Report, "fixes" | "advice"> {
  const advice = adviceInPlaceOfFix(override, model);
  if (advice) return { fixes: [], advice };
  const fixes = fixesFor(override, model);
  // Each of them takes the member from its class.
  const isBreaking = model.exposure.isPublicApi(override.member.owner);
  return { fixes: isBreaking ? fixes.map((fix) => ({ ...fix, isBreaking })) : fixes };
}

function adviceInPlaceOfFix({ member, base, inherited }: Override, model: Model): string | undefined {
  const name = `\`${member.name}\``;
  const owner = named(shownNameOf(member.owner), "this object");
  if (inherited.every((it) => it.isOptional)) {
    return `Delete ${name} from ${owner}: the member is optional, so its callers already cope without it.`;
  }
  if (!isClass(base.owner) && doesNothing(member.owner, model)) {
    return `Finish ${owner}, or stop handing it out and turn its feature off, since it can do nothing that its type promises.`;
  }
  return meetsDifferentErrors((inherited.at(-1) ?? base).owner, member.name, model)
    ? `Give all stubs of ${name} the same body, so that one guard at its callers can replace them, or make the member optional.`
    : undefined;
}

function fixesFor(override: Override, model: Model): Fix[] {
  const { member, base, inherited } = override;
  const contract = inherited.findLast(({ owner }) => owner.name !== "" && (!isClass(owner) || owner.isAbstract))?.owner;
  const isExtended = isPlainClassInheritance(override);
  // A step of a template method would take that method along, and with it most of a large base.
  const mayMove = isExtended && !(isUsedByOwnClass(base) && isTooLargeToCopy(base.owner));
  const hidesCode = isExtended && isWorking(base, model);
  return [
    ...(mayMove ? [{ refactoring: "push-down-member", isBreaking: model.exposure.isPublicApi(base.owner) }] : []),
    // A role holds only public members.
    ...(contract && !hidesCode && !base.visibility ? [splitFor(contract, member.name, model)] : []),
    ...replaceInheritanceFixes(override, model),
  ];
}

/** It names the members, so that the split is refused rather than made around other stubs while this one stays. */
function splitFor(contract: Declaration, name: string, { roles }: Model): Fix {
  const isStubbed = roles
    .partialImplementersOf(contract)
    .some(({ stubs }) => stubs.some((it) => it.member.name === name));
  const role = isStubbed ? roles.of(contract).find(({ members }) => members.includes(name)) : undefined;
  return {
    refactoring: "split-interface",
    place: placeAt(contract.file, contract.span),
    members: role?.members ?? [name],
  };
}
