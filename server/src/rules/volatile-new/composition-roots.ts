import type { Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { appliesRules } from "../../facts/queries/business-rules";
import { handlingOfNew, type ConstructionSite } from "../../facts/queries/collaborators";
import { WIRING_DECORATOR } from "../../vocabulary/frameworks";
import type { Config } from "../../workspace/view";

const MIN_PARTS_OF_PROGRAM = 8;

/** It wires objects together and has no rules of its own, or it is what its file starts when it is run. */
export function isCompositionRoot(site: ConstructionSite, model: Model, config: Config): boolean {
  const { owner, routine, handling } = site;
  if (owner.decorators?.some((name) => WIRING_DECORATOR.test(name))) return true;
  const takesNoInput = routine.callable?.parameters.every(({ name }) => /^arg[sv]$/.test(name)) ?? false;
  const needsNoInput = takesNoInput || routine.callable?.parameters.every(({ isOptional }) => isOptional);
  if (needsNoInput && isStartedByFile(routine, model)) return true;
  if (handling.field !== undefined) {
    return (!owner.routines.some(appliesRules) && handling.escapes.includes("wired")) || assemblesProgram(site, model);
  }
  if (routine.body.calculations > 0) return false;
  if ((takesNoInput || routine.body.decisions === 0) && handling.escapes.includes("passed")) return true;
  return routine.body.constructions.some((built) => {
    if (!handlingOfNew(owner, routine, built, model.termsIn(owner.file)).escapes.includes("wired")) return false;
    const collaboration = { file: owner.file, name: built.name, members: [], followsInjected: true, config };
    return model.volatility.of(model.types.of(owner.file, built.target), collaboration) !== undefined;
  });
}

function isStartedByFile({ file, owner, member }: Routine, model: Model): boolean {
  const callees = model.routinesIn(file)[0]?.body.calls.map(({ callee }) => model.types.of(file, callee)) ?? [];
  return callees.some((callee) =>
    callee.kind === "function"
      ? member?.isStatic && callee.member === member
      : callee.kind === "declaration" && callee.of === owner,
  );
}

/** It builds many parts at once: several of them for one another, or nearly each of another class. */
function assemblesProgram({ owner, routine }: ConstructionSite, model: Model): boolean {
  const parts = routine.body.constructions
    .map((built) => ({ ...built, ...handlingOfNew(owner, routine, built, model.termsIn(owner.file)) }))
    .filter(({ field }) => field !== undefined);
  if (parts.length < MIN_PARTS_OF_PROGRAM) return false;
  const ownClasses = parts.filter(({ target }) => model.types.of(owner.file, target).kind === "declaration");
  return (
    new Set(ownClasses.map(({ target }) => target)).size >= MIN_PARTS_OF_PROGRAM ||
    parts.filter(({ escapes }) => escapes.includes("wired")).length > 2
  );
}
