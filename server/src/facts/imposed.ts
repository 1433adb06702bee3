import { nameOfTerm } from "./chains";
import type { TermId } from "./data/terms";
import type { Member } from "./entities";
import type { Model } from "./model";

/** A base class or a shared interface makes the class have it. An interface of this class alone imposes nothing. */
export function isImposed(model: Model, member: Member): boolean {
  const { hierarchy } = model;
  const { owner, name, isOverride } = member;
  if (isOverride || callsBaseVersion(member, model)) return true;
  return hierarchy
    .basesOf(owner)
    .some(
      (base) => hierarchy.memberOf(base, name) && (base.kind === "class" || hierarchy.implementersOf(base).length > 1),
    );
}

/** `super.save()` in `save` shows an override, even of a class from a package. */
function callsBaseVersion({ file, name, owner, body }: Member, model: Model): boolean {
  if (owner.bases.length === 0 || !body) return false;
  const terms = model.termsIn(file);
  const classNameOf = (id: TermId): string | undefined => {
    const term = terms[id];
    return term?.[0] === "instance" ? nameOfTerm(terms, term[1]) : undefined;
  };
  const bases = owner.bases.flatMap(({ type }) => classNameOf(type) ?? []);
  return body.calls.some(({ callee }) => {
    const term = terms[callee];
    return term?.[0] === "member" && term[2] === name && bases.some((base) => base === classNameOf(term[1]));
  });
}
