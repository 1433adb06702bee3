import { NameTaken, Refusal } from "../analysis/refusal";
import type { Model } from "../facts/model";
import { REFACTORINGS } from "../refactorings/all";
import type { Choices, Refactoring } from "../refactorings/refactoring";
import type { Fix } from "../rules/rule";
import type { Place } from "../syntax/place";
import { basename } from "../workspace/paths";
import type { CompilingView } from "../workspace/view";
import { isStackOverflow } from "./failure";
import type { Finding } from "./finding";
import { type PlanResult, type PlanningTask, planRefactoring } from "./planner";

/** Plain data, so that it can travel to an editor and back. */
export interface PlanRequest {
  readonly refactoring: string;
  readonly place: Place;
  /** The user's own choices. */
  readonly choices?: Choices;
  /** The choices that a finding suggests. If absent, they are taken from a finding at the place, where there is one. */
  readonly suggested?: Choices;
  readonly force?: boolean;
}

export function refactoringNamed(id: string): Refactoring | undefined {
  return REFACTORINGS.find((refactoring) => refactoring.id === id);
}

export function requestFor(finding: Finding, fix: Fix): PlanRequest {
  const { refactoring, place, variant, members, name, to } = fix;
  const suggested = { variant, members, name, to };
  return { refactoring, place: place ?? { file: finding.file, start: finding.start, end: finding.start }, suggested };
}

export function planRequest(request: PlanRequest, workspace: CompilingView, model: Model): PlanResult {
  const refactoring = refactoringNamed(request.refactoring);
  if (!refactoring) {
    return {
      refusal: new Refusal(
        `There is no refactoring called \`${request.refactoring}\`. Choose one of ${REFACTORINGS.map(({ id }) => id).join(", ")}`,
        undefined,
        "usage",
      ),
    };
  }
  const { place, force = false, choices: own = {}, suggested = {} } = request;
  const attempt = (choices: Choices): PlanResult => {
    const result = planOrRefuse({ refactoring, place, choices, force, workspace, model });
    // Rules suggest names without knowing what else is in scope.
    const isOurNameTaken = "refusal" in result && result.refusal instanceof NameTaken && choices.name !== own.name;
    return isOurNameTaken ? attempt({ ...choices, name: undefined }) : result;
  };

  const choices = overlay(suggested, own);
  const result = attempt(choices);
  if ("plan" in result || choices.variant === own.variant) return result;
  // A suggested variant is a preference: the user asked for the best one that is safe.
  const second = attempt({ ...choices, variant: undefined });
  return "plan" in second ? second : result;
}

/** The checker recurses far deeper than the parser, so a file that was indexed can still be too much for it. */
function planOrRefuse(task: PlanningTask): PlanResult {
  try {
    return planRefactoring(task);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return {
      refusal: new Refusal(
        `${basename(task.place.file)} or a file that it imports is nested too deeply for the compiler. Split its longest expression into several statements first`,
        task.place,
      ),
    };
  }
}

function overlay(suggested: Choices, own: Choices): Choices {
  // A suggested name describes the suggested members, and would mislead on others.
  const hasOtherMembers = own.members !== undefined && own.members.join() !== suggested.members?.join();
  return {
    variant: own.variant ?? suggested.variant,
    name: own.name ?? (hasOtherMembers ? undefined : suggested.name),
    members: own.members ?? suggested.members,
    to: own.to ?? suggested.to,
  };
}
