// Whether anything is lost by building a collaborator in place. Most code that does so only connects things, and its
// tests would gain nothing from handing over another.
import { STATEMENTS_PER_CALCULATION_IN_RULES } from "./adapters";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import { callersAt, policyOf, type Policy, type Site } from "../../facts/queries/collaborators";
import type { TermId } from "../../facts/data/terms";
import { isBuiltByContainer } from "../../facts/queries/dependencies";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { alternativesOf, GLOBAL, type Type } from "../../facts/resolve/type";
import type { Volatility } from "../../facts/queries/volatility";

const STATEMENTS_PER_DECISION_IN_RULES = 3;
const MAX_STATEMENTS_OF_SKETCH = 8;
const LOGGER = /^_?log$|logger$/i;

/** Rules depend on it, it is the odd one out among injected collaborators, or it is there to be exchanged. */
export function hasStakes(site: Site, built: Declaration | undefined, { reason }: Volatility, model: Model): boolean {
  const { statements, calculations, decisions, guards } = policyAround(site);
  if (reason === "config" || calculations * STATEMENTS_PER_CALCULATION_IN_RULES > statements) return true;
  // A driver is the way to the outside, whatever it is handed.
  if ((reason !== "driver" && borrowsCollaborator(site, model)) || isOpenSingleton(site, model)) return false;
  if (reason === "variant" || isBuiltByContainer(site.owner)) return true;
  if (built ? isSketch(built, model) : reason === "name") return true;
  return (decisions + guards) * STATEMENTS_PER_DECISION_IN_RULES > statements;
}

function isSketch(built: Declaration, { hierarchy }: Model): boolean {
  const routines = hierarchy.selfAndAncestorsOf(built).flatMap((it) => it.routines);
  return policyOf(routines).statements <= MAX_STATEMENTS_OF_SKETCH;
}

/** Of the code that calls it, or of the whole owner where only subclasses do. */
function policyAround(site: Site): Policy {
  const callers = callersAt(site);
  return policyOf(callers.length > 0 ? callers : site.owner.routines);
}

/** It works through an object that it is handed, such as a connection, so that is what a test replaces. */
function borrowsCollaborator({ owner: { file }, built: { handed = [] } }: Site, model: Model): boolean {
  const terms = model.termsIn(file);
  // What a call yields is a setting more often than not, as with `config.get("url")`.
  const isNamed = (value: TermId): boolean => chainOf(terms, value).every((id) => terms[id]?.[0] !== "call");
  const values = handed.filter(
    (it) => isNamed(it) && terms[it]?.[0] !== "instance" && !LOGGER.test(nameOfTerm(terms, it)),
  );
  return values.flatMap((value) => alternativesOf(model.types.of(file, value))).some((it) => hasBehaviour(it, model));
}

function hasBehaviour(type: Type, { hierarchy }: Model): boolean {
  if (type.kind === "instance") return hierarchy.membersOf(type.of).some(({ kind }) => kind === "method");
  return type.kind === "function" || (type.kind === "external" && type.origin !== GLOBAL);
}

/** Its file exports the one object of its class, so no caller could pass anything, and a test sets the public field. */
function isOpenSingleton({ owner, handling: { field } }: Site, model: Model): boolean {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member !== undefined && !member.visibility && model.exposure.isSingleton(owner);
}
