import { compileAround } from "../analysis/compilation";
import { asParagraph, NameTaken, Refusal } from "../analysis/refusal";
import type { Plan } from "../edits/change";
import { Editor } from "../edits/editor";
import { finish } from "../edits/finish";
import { verify } from "../edits/verify/verify";
import type { Model } from "../facts/model";
import type { Choices, PlanContext, Refactoring } from "../refactorings/refactoring";
import type { Place } from "../syntax/place";
import { basename } from "../workspace/paths";
import type { CompilingView } from "../workspace/view";
import { planWithExtras } from "./extras";

export interface PlanningTask {
  readonly refactoring: Refactoring;
  readonly place: Place;
  readonly choices: Choices;
  readonly force: boolean;
  readonly workspace: CompilingView;
  readonly model: Model;
}

export type PlanResult = { plan: Plan; title: string; variant?: string } | { refusal: Refusal };

type Variant = string | undefined;

/** Plans and verifies the chosen variant, or else the first of those on offer that is safe. */
export function planRefactoring(task: PlanningTask): PlanResult {
  const { refactoring, place, choices, workspace, model } = task;
  const syntax = workspace.syntaxOf(place.file);
  const offer = syntax && refactoring.offer({ source: syntax, selection: place, model, workspace });
  if (!offer) {
    return {
      refusal: new Refusal(
        `There is nothing for ${refactoring.id} at this place in ${basename(place.file)}. Put the cursor on the code that should change`,
        place,
        "usage",
      ),
    };
  }
  if (offer.refusal !== undefined) return { refusal: new Refusal(offer.refusal, place) };

  const code = compileAround(place.file, workspace, model);
  const source = code.program.getSourceFile(place.file);
  if (!source) {
    return {
      refusal: new Refusal(
        `${basename(place.file)} is not compiled with any project, so an edit cannot be checked. Include it in a tsconfig.json or jsconfig.json first`,
        place,
      ),
    };
  }
  const offered = offer.hasNoFallback ? offer.variants?.slice(0, 1) : offer.variants;
  const variants = choices.variant === undefined && offered?.length ? offered : [choices.variant];
  const hasAlternatives = variants.length > 1;
  const common = {
    source,
    selection: place,
    model,
    workspace,
    hasAlternatives,
    isVariantNamed: choices.variant !== undefined,
  };
  const refusals = new Map<Variant, Refusal>();
  // A variant that is safe beats a better one that needs force.
  for (const acceptsRisks of task.force && hasAlternatives ? [false, true] : [task.force]) {
    for (const variant of variants) {
      const context = { ...common, choices: { ...choices, variant } };
      const outcome = attempt(refactoring, context, (forgone) => new Editor(code, acceptsRisks, forgone));
      if (!(outcome instanceof Refusal)) {
        const notes = [...notesOnPassingOver(refusals, variant), ...outcome.notes].map((it) => asParagraph([it]));
        return { plan: { ...outcome, notes }, title: offer.title, variant };
      }
      if (outcome.kind === "usage") return { refusal: outcome };
      refusals.set(variant, outcome);
    }
  }
  return {
    refusal:
      combined(refusals, place) ??
      new Refusal(
        `No variant of ${refactoring.id} applies at this place in ${basename(place.file)}. Make the change by hand`,
        place,
      ),
  };
}

function notesOnPassingOver(refusals: ReadonlyMap<Variant, Refusal>, taken: Variant): string[] {
  const [best, refusal] = [...refusals][0] ?? [];
  return refusal && best !== taken
    ? [`The variant \`${taken}\` was used, since \`${best}\` was refused: ${refusal.reason}`]
    : [];
}

/** A risk leads, since the user can accept it. A later variant is there to rescue the others, so its reason counts too. */
function combined(refusals: ReadonlyMap<Variant, Refusal>, cursor: Place): Refusal | undefined {
  const all = [...refusals.values()];
  const chief = all.find(({ kind }) => kind === "risk") ?? all[0];
  if (!chief) return undefined;
  const sentences = new Map([[chief.reason, chief.message]]);
  for (const [variant, { reason }] of refusals) {
    if (!sentences.has(reason)) sentences.set(reason, `The variant \`${variant}\` is refused too: ${reason}`);
  }
  // The form asks for another name, and a name of our own is replaced, so the other variants' reasons do not matter.
  if (chief instanceof NameTaken) return new NameTaken(chief.reason, cursor);
  return new Refusal([...sentences.values()].join(" "), chief.place ?? cursor, chief.kind);
}

/** Plans with all the extras that the refactoring tries, and while that is refused, with fewer of them. */
function attempt(
  refactoring: Refactoring,
  context: Omit<PlanContext, "editor">,
  editorWithout: (forgone: readonly string[]) => Editor,
): Plan | Refusal {
  return planWithExtras<Plan>((forgone, cause) => {
    const editor = editorWithout(forgone);
    if (cause) editor.notes.push(`The edit does not ${forgone.join(" or ")}. ${cause.reason}`);
    try {
      refactoring.plan({ ...context, editor });
      const plan = finish(editor);
      verify(editor, plan.changes);
      return { outcome: plan, tried: [...editor.tried] };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { outcome: error, tried: [...editor.tried] };
    }
  });
}
