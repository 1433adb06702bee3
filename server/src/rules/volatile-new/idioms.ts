// The ordinary reasons to build a volatile object in place.
import type { TermId } from "../../facts/data/terms";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import type { ConstructionSite } from "../../facts/queries/collaborators";
import { isPlatform, namesOutsideSystem, technologiesIn } from "../../facts/queries/known-io";
import type { Volatility } from "../../facts/queries/volatility";
import { alternativesOf, GLOBAL, type Type } from "../../facts/resolve/type";
import { TELEMETRY } from "../../vocabulary/member-names";
import { COMMAND, LOGGER } from "../../vocabulary/type-names";
import { wordsOf } from "../../vocabulary/words";

/** The owner is there to wrap what it builds, and is itself the thing that other code would replace. */
export function isWrapper({ owner, built, handling }: ConstructionSite, volatility: Volatility, model: Model): boolean {
  if (volatility.reason === "config" || volatility.reason === "variant") return false;
  const { hierarchy, workspace } = model;
  const [ofOwner, ofBuilt] = [wordsOf(owner.name), wordsOf(built.name)];
  // `LedgerService` around a `Ledger`, and `RedisMarks` around a `RedisClient`.
  if (ofOwner.slice(0, -1).join() === ofBuilt.join()) return true;
  if (technologiesIn(owner.name).some((word) => technologiesIn(built.name).includes(word))) return true;
  // `OrderService implements IOrderService` fills no port: the interface only repeats the class.
  const fillsPort = hierarchy
    .basesOf(owner)
    .some(({ name }) => name !== `I${owner.name}` && `${name}Impl` !== owner.name);
  const isNamedForOutside = namesOutsideSystem(owner.name, workspace.packageOf(owner.file)?.name);
  // `JiraImporter`, one kind of importer, builds `JiraApi`.
  if (volatility.reason !== "driver" && model.types.of(owner.file, built.target).kind !== "external") {
    return fillsPort && (isNamedForOutside || ofOwner[0] === ofBuilt[0]);
  }
  // Code that holds a raw socket, request or worker speaks a protocol, whatever it calculates.
  if (volatility.reason === "driver" && isPlatform(volatility.origin)) return true;
  const isNamesake =
    ofOwner[0] === ofBuilt[0] ||
    (owner.name !== "" && (built.name.endsWith(owner.name) || owner.name.endsWith(built.name)));
  const onlyPassesCallsOn = owner.routines.every(({ body }) => body.calculations + body.guards === 0);
  return fillsPort || isNamedForOutside || isNamesake || (handling.field !== undefined && onlyPassesCallsOn);
}

/** A decorator, a composite, or a command that runs another: the two share a base that has what is used. */
export function isOfSameKind({ owner, handling }: ConstructionSite, built: Declaration, { hierarchy }: Model): boolean {
  const ancestors = hierarchy.ancestorsOf(built);
  if (built === owner || ancestors.includes(owner)) return true;
  return hierarchy
    .ancestorsOf(owner)
    .some((base) => ancestors.includes(base) && handling.members.every((name) => hierarchy.memberOf(base, name)));
}

/** A command, a job or an active record: it is built for one occasion, and then run without arguments. */
export function isCommand(
  { owner, built: creation, handling }: ConstructionSite,
  built: Declaration,
  { hierarchy }: Model,
): boolean {
  if (COMMAND.test(built.name) && (handling.field === undefined || COMMAND.test(owner.name))) return true;
  if (handling.field !== undefined || namesOutsideSystem(built.name)) return false;
  return handling.members.every((name) => {
    const member = hierarchy.memberOf(built, name);
    const takesNothing = member?.callable?.parameters.every(({ isOptional }) => isOptional) ?? true;
    return takesNothing && (creation.usesInput === true || member?.owner !== built);
  });
}

/** The owner puts other implementations in that field too, or its base leaves the choice to each subclass. */
export function choosesImplementation(
  { owner, routine, built, handling }: ConstructionSite,
  { hierarchy }: Model,
): boolean {
  const { field = "" } = handling;
  return (
    routine.body.constructions.some(({ holder, target }) => holder === built.holder && target !== built.target) ||
    owner.routines.some((other) => other !== routine && other.body.writes.includes(field)) ||
    hierarchy.basesOf(owner).some((base) => base.kind === "class" && hierarchy.memberOf(base, field))
  );
}

/** It works through an object that it is passed, such as a connection, so a test can replace that instead. */
export function isPassedCollaborator(
  { owner: { file }, built: { argumentTerms = [] } }: ConstructionSite,
  model: Model,
): boolean {
  const terms = model.termsIn(file);
  // What a call yields is a setting more often than not, as with `config.get("url")`.
  const isNamed = (value: TermId): boolean => chainOf(terms, value).every((id) => terms[id]?.[0] !== "call");
  return argumentTerms
    .filter((it) => isNamed(it) && terms[it]?.[0] !== "instance" && !onlyRecords(nameOfTerm(terms, it)))
    .flatMap((value) => alternativesOf(model.types.of(file, value)))
    .some((type) => hasBehaviour(type, model));
}

/** Replacing a logger or the telemetry does not keep the object from doing its own I/O. */
function onlyRecords(name: string): boolean {
  return LOGGER.test(name) || TELEMETRY.test(name.replace(/^[_#]/, ""));
}

function hasBehaviour(type: Type, { hierarchy }: Model): boolean {
  if (type.kind === "instance") return hierarchy.membersOf(type.of).some(({ kind }) => kind === "method");
  return type.kind === "function" || (type.kind === "external" && type.origin !== GLOBAL);
}
