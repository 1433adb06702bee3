// A square that passes its side to `super` twice, and inherits setters that pull the two values apart again.
import { isPublicInstanceMember, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { listOf, wordsOf } from "../../vocabulary/words";
import { relatedAt, replaceInheritanceFixes, reportAt } from "../override-reports";
import type { Report } from "../rule";

export function reportOnTiedArguments(owner: Declaration, model: Model): Report | undefined {
  const member = constructorOf(owner);
  const positions = member?.callable?.tiedSuperArguments;
  const [parent] = positions ? model.hierarchy.basesOf(owner) : [];
  const base = parent && constructorOf(parent);
  if (!member || !positions || !base) return undefined;
  const names = positions.flatMap((position) => base.callable?.parameters[position]?.name ?? []);
  const setters = names.flatMap((name) => parent.members.find((it) => isSetterOf(it, name)) ?? []);
  // An override of a setter is judged by itself.
  if (new Set(setters).size < 2 || setters.some(({ name }) => owner.members.some((it) => it.name === name))) {
    return undefined;
  }
  const message =
    `\`${owner.name}\` gives ${listOf(names)} one value, but inherits setters that change them apart, ` +
    `so code written for \`${parent.name}\` can break it.`;
  const related = setters.map((setter) => relatedAt(setter, "sets one of them by itself"));
  const fixes = replaceInheritanceFixes({ member, base, inherited: [base] }, model);
  return reportAt(member, { message, basis: "pattern", related }, fixes);
}

function constructorOf({ members }: Declaration): Member | undefined {
  return members.find(({ kind }) => kind === "constructor");
}

/** A parameter is often named by the first letters of its field, as `w` is for `width`. */
function isSetterOf(member: Member, name: string): boolean {
  const expected = [...(member.kind === "setter" ? [] : ["set"]), ...wordsOf(name)];
  return isPublicInstanceMember(member) && wordsOf(member.name).join().startsWith(expected.join());
}
