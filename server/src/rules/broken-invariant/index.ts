// A subclass that breaks what its base keeps true: an override ties together state that the base lets callers set
// apart (Square and Rectangle), or what the base keeps constant becomes writable (the history rule).
//
// It ignores writes to the subclass's own fields, state that has no setter of its own or that a constructor
// writes, lifecycle hooks,
// and a `readonly` that only an interface declares, which limits a view and not the object.
import { isPublicInstanceMember, shownNameOf, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { callsReaching } from "../../facts/queries/base-calls";
import { isHookName } from "../../facts/queries/member-families";
import { isClass, isWorking, type Override } from "../../facts/queries/overrides";
import type { FilePath } from "../../syntax/place";
import { STARTS_UP } from "../../vocabulary/member-names";
import { listOf, wordsOf } from "../../vocabulary/words";
import { evidenceFrom, replaceInheritanceFixes, relatedAt, reportAt, titleOf } from "../override-reports";
import type { Evidence, Rule } from "../rule";
import { codeOf, fieldsWrittenBy, partsWrittenBy } from "./state-writes";
import { reportOnTiedArguments } from "./tied-arguments";

const MIN_SUBCLASSES_OF_CUSTOM = 3;

export const brokenInvariant: Rule = {
  id: "broken-invariant",
  principle: "L",
  severity: "info",
  summary: "A subclass ties together state that its base keeps apart, or makes a readonly property writable.",
  advice: "Make the two types siblings under one interface that promises only what both keep, or make them immutable.",
  check: ({ file, model }) => [
    ...model.declarationsIn(file).flatMap((owner) => reportOnTiedArguments(owner, model) ?? []),
    ...[...model.overridesIn(file), ...addedSettersIn(file, model)].flatMap((override) => {
      if (!isClass(override.member.owner) || !isClass(override.base.owner)) return [];
      const evidence = evidenceOfHistory(override, model) ?? evidenceOfCoupling(override, model);
      return evidence ? [reportAt(override.member, evidence, replaceInheritanceFixes(override, model))] : [];
    }),
  ],
};

/** Setters for what the base only lets callers read. */
function addedSettersIn(file: FilePath, model: Model): Override[] {
  const setters = model.declarationsIn(file).flatMap(({ members }) => members.filter(({ kind }) => kind === "setter"));
  return setters.flatMap((member) => {
    const [parent] = model.hierarchy.basesOf(member.owner);
    const base = parent && codeOf(parent, member.name, "getter", model);
    return base && !codeOf(parent, member.name, "setter", model) ? [{ member, base, inherited: [base] }] : [];
  });
}

function evidenceOfHistory(override: Override, model: Model): Evidence | undefined {
  const { member, base } = override;
  const isRedeclared = member.kind === "property" && !member.isReadonly && base.isReadonly === true;
  if (!isRedeclared && !(member.kind === "setter" && base.kind === "getter" && changesConstant(override, model))) {
    return undefined;
  }
  const writer = member.owner.members.find(
    ({ kind, body }) => kind !== "constructor" && body?.writes.includes(member.name),
  );
  // An abstract or protected property is declared again to give it a value or a type, and that changes nothing.
  if ((base.isAbstract || member.visibility) && !writer) return undefined;
  if (isRedeclared && !writer && isConstantOfEach(base, model)) return undefined;
  const pattern = {
    fault: `\`${shownNameOf(member.owner)}\` makes \`${member.name}\` writable`,
    cost: `so code that relies on it never changing in \`${shownNameOf(base.owner)}\` can be wrong`,
    related: [relatedAt(base, "is read-only"), ...(writer ? [relatedAt(writer, "changes it")] : [])],
  };
  const readers = writer ? callsReaching(member, model) : [];
  return evidenceFrom(pattern, readers, ({ through }) => `reads it as a constant of \`${through.name}\``);
}

/** Many subclasses declare it again, each to give its own value or type. */
function isConstantOfEach({ owner, name }: Member, { hierarchy }: Model): boolean {
  const redeclaring = hierarchy.descendantsOf(owner).filter(({ members }) => members.some((it) => it.name === name));
  return redeclaring.length >= MIN_SUBCLASSES_OF_CUSTOM;
}

/** The setter writes what the base's getter reads, and the base writes that in its constructor alone. */
function changesConstant({ member, base }: Override, model: Model): boolean {
  const written = fieldsWrittenBy(member, member.owner, model);
  const changing = membersWithCode(base.owner, model).flatMap(({ body }) => body?.writes ?? []);
  return base.body?.reads.some((field) => written.has(field) && !changing.includes(field)) ?? false;
}

function evidenceOfCoupling(override: Override, model: Model): Evidence | undefined {
  const { member, base } = override;
  if (!member.body || member.kind === "getter" || base.isAbstract || isHook(member)) return undefined;
  const setters = base.kind === "property" ? propertiesTiedBy(override, model) : settersTiedBy(override, model);
  if (setters.size === 0) return undefined;
  const pattern = {
    fault: `${titleOf(member)} also changes ${listOf([...setters.keys()])}, which ${titleOf(base)} leaves alone`,
    cost: `so code written for \`${shownNameOf(base.owner)}\` loses what it has set`,
    related: [
      relatedAt(base, "leaves it alone"),
      ...[...setters].map(([field, setter]) => relatedAt(setter, `sets \`${field}\` by itself`)),
    ],
  };
  const tied = [...setters.values()].map(({ name }) => name);
  const calls = callsReaching(member, model).filter(({ use }) => use.members.some((name) => tied.includes(name)));
  return evidenceFrom(
    pattern,
    calls,
    ({ through }) => `loses one of the two values that it sets through \`${through.name}\``,
  );
}

/** `changeSpeed(to)` only looks like the name of an event. */
function isHook({ name, callable }: Member): boolean {
  return /^_?on[A-Z]/.test(name) || STARTS_UP.test(name) || (isHookName(name) && callable?.parameters.length === 0);
}

/** The inherited fields that only the override writes, each with the setter that the base has for it. */
function settersTiedBy({ member, base }: Override, model: Model): Map<string, Member> {
  const [parent] = model.hierarchy.basesOf(member.owner);
  if (!parent || !isWorking(base, model) || base.kind === "getter") return new Map();
  return new Map(
    [fieldsWrittenBy, partsWrittenBy].flatMap((writtenBy) => {
      const original = writtenBy(base, parent, model);
      if (original.size === 0) return [];
      // A part counts only beside another of the same field: elsewhere it is as likely to be a collaborator's state.
      const holders = [...original].map(holderOf);
      const added = [...writtenBy(member, member.owner, model)].filter(
        (field) => !original.has(field) && holders.includes(holderOf(field)),
      );
      return added.flatMap((field) => {
        const setter = membersWithCode(parent, model).find(
          (other) =>
            other.name !== member.name &&
            takesOneValue(other) &&
            isSetterOf(other, field, writtenBy(other, parent, model)),
        );
        return setter ? [[field, setter] as const] : [];
      });
    }),
  );
}

/** `margin.` of `margin.left`, and empty for a whole field. */
function holderOf(field: string): string {
  return field.slice(0, field.indexOf(".") + 1);
}

/** JavaScript lets accessors stand in for plain fields: two that share their storage are tied. */
function propertiesTiedBy({ member, base }: Override, model: Model): Map<string, Member> {
  const written = fieldsWrittenBy(member, member.owner, model);
  const isTied = ({ name }: Member): boolean =>
    written.has(name) ||
    (codeOf(member.owner, name, "getter", model)?.body?.reads.some((field) => written.has(field)) ?? false);
  const others = base.owner.members.filter(
    (other) =>
      other !== base && other.kind === "property" && isPublicInstanceMember(other) && !other.name.startsWith("_"),
  );
  return new Map(member.kind === "setter" ? others.filter(isTied).map((other) => [other.name, other]) : []);
}

function takesOneValue(member: Member): boolean {
  return isPublicInstanceMember(member) && member.callable?.parameters.length === 1;
}

function isSetterOf(member: Member, field: string, written: ReadonlySet<string>): boolean {
  const words = wordsOf(member.name).join(" ");
  const bearsItsName = words.endsWith(wordsOf(field).join(" "));
  const isPlain =
    member.kind === "setter" || words.startsWith("set ") || (member.body?.reads ?? []).every((name) => name === field);
  return written.has(field) && (bearsItsName || (isPlain && written.size === 1));
}

function membersWithCode(owner: Declaration, model: Model): Member[] {
  return model.hierarchy
    .selfAndAncestorsOf(owner)
    .flatMap(({ members }) => members)
    .filter(({ body, kind, isStatic }) => body && kind !== "constructor" && !isStatic);
}
