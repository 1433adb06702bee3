import { isPublicInstanceMember, placeAt, type Declaration, type Member, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import { sourceOf } from "../../facts/queries/direct-io";
import type { Place } from "../../syntax/place";
import { concernOfClassNamed, SIDE_JOBS } from "../../vocabulary/concerns";
import { SENDING, STORING } from "../../vocabulary/io";
import { BUILT_IN_METHODS } from "../../vocabulary/standard-library";
import { callsBesideLogging } from "./concerns";

/** One method that has rules of its own, and itself stores the outcome and sends word of it. */
interface GodMethod {
  readonly method: Member;
  readonly storing: Place;
  readonly sending: Place;
}

/** A public method that the class calls for a job that needs none of its data. */
interface SecondaryResponsibility {
  readonly method: Member;
  readonly job: string;
  /** The last word for a class that does just this. */
  readonly ending: string;
}

const MAX_ROUTINES = 4;

/** Only in a small class, which is little more than that method. Calls of what it was given are orchestration. */
export function godMethodOf(model: Model, owner: Declaration): GodMethod | undefined {
  if (owner.routines.length > MAX_ROUTINES) return undefined;
  for (const routine of owner.routines) {
    const { member, body } = routine;
    if (member?.kind !== "method" || body.guards + body.calculations === 0) continue;
    const [storing, sending] = [STORING, SENDING].map((callee) => fixedCallIn(routine, callee, model));
    if (storing && sending) return { method: member, storing, sending };
  }
  return undefined;
}

/** A routine that logs that it saves and that it sends, and calls nothing that could do either for it. */
export function placeholderForTwoJobsIn(model: Model, owner: Declaration): Routine | undefined {
  const terms = model.termsIn(owner.file);
  return owner.routines.find((routine) => {
    const { texts = [] } = routine.body;
    if (!texts.includes("saving") || !texts.includes("sending")) return false;
    return callsBesideLogging(model, routine).every(({ callee }) => BUILT_IN_METHODS.has(nameOfTerm(terms, callee)));
  });
}

/** Only in a small, plain class that has data and another public method. */
export function secondaryResponsibilityOf(model: Model, owner: Declaration): SecondaryResponsibility | undefined {
  const { name, routines, members, bases, decorators } = owner;
  if (name === "" || routines.length > MAX_ROUTINES || bases.length > 0 || decorators) return undefined;
  const methods = members.filter((member) => member.kind === "method" && isPublicInstanceMember(member));
  if (methods.length < 2 || !members.some(({ kind }) => kind === "property") || concernOfClassNamed(name)) {
    return undefined;
  }
  for (const method of methods.filter(isStatelessHelper)) {
    const kind = SIDE_JOBS.find((it) => it.name.test(method.name));
    if (kind && model.hierarchy.subtypesOf(owner).length === 0) return { method, job: kind.job, ending: kind.ending };
  }
  return undefined;
}

function isStatelessHelper({ name, body, owner }: Member): boolean {
  const isCalled = owner.routines.some((other) => other.body.reads.includes(name));
  return isCalled && body !== undefined && body.reads.length + body.writes.length === 0;
}

function fixedCallIn(routine: Routine, callee: RegExp, model: Model): Place | undefined {
  const terms = model.termsIn(routine.file);
  const found = routine.body.calls.find((call) => {
    const names = chainOf(terms, call.callee).map((id) => nameOfTerm(terms, id));
    return callee.test(names.reverse().join(".")) && ["fixed", "local"].includes(sourceOf(model, routine, call));
  });
  return found && placeAt(routine.file, found);
}
