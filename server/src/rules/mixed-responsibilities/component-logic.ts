// A component that lays out markup, and also holds effects or queries whose workings the markup never sees.
import type { ComponentStep } from "../../facts/data/bodies";
import { placeAt, type Declaration } from "../../facts/entities";
import { groupLinked } from "../../facts/lists";
import { listOf } from "../../vocabulary/words";
import type { Report } from "../rule";
import { linesOf } from "./modules";

/** With less code, a hook would hide no more than its call adds. */
const MIN_LINES_OF_GROUP = 20;
const MAX_RESULTS = 6;

export function reportOnComponentLogic({ routines: [routine], name, span, file }: Declaration): Report | undefined {
  const steps = routine?.body.laysOutJsx && /^\p{Lu}/u.test(name) ? (routine.body.steps ?? []) : [];
  const groups = linkedAmong(steps)
    .filter((group) => group.some(({ kind }) => kind === "effect") && linesOf(group) >= MIN_LINES_OF_GROUP)
    .filter((group) => hidesMost(group, steps))
    .sort((a, b) => linesOf(b) - linesOf(a));
  const [largest] = groups;
  if (!largest) return undefined;
  const shown = namesShownBy(largest, steps);
  const need = shown.length > 0 ? `only ${listOf(shown)}` : "nothing";
  return {
    span,
    message: `\`${name}\` renders and also holds ${linesOf(largest)} lines of effects, queries and their helpers, of which the rest of it needs ${need}, so it has 2 reasons to change.`,
    advice: "Move the effects and queries, with the state and values that only they use, into a custom hook.",
    basis: "pattern",
    isWeak: true,
    patternAt: groups.flat().map((it) => placeAt(file, it.span)),
    related: groups.flatMap((group) =>
      group
        .filter(({ kind }) => kind === "effect")
        .slice(0, 2)
        .map((it) => ({ ...placeAt(file, it.span), message: `this works with ${listOf(namesOf(group))}` })),
    ),
    fixes: groups.map((group) => ({ refactoring: "extract-hook", members: namesOf(group) })),
    subject: name,
  };
}

/** State and context that the markup reads are the whole component's, so reading them ties no code together. */
function linkedAmong(steps: readonly ComponentStep[]): ComponentStep[][] {
  const rendered = new Set(steps.flatMap(({ kind, uses }) => (kind === "markup" ? uses : [])));
  const ties = ({ kind, declares }: ComponentStep, name: string): boolean =>
    declares.includes(name) && !((kind === "state" || kind === "hook") && rendered.has(name));
  return groupLinked(
    steps.filter(({ kind }) => kind !== "markup"),
    (user, used) => user.uses.some((name) => ties(used, name)),
  );
}

/** A hook that has to return most of its names hides nothing. */
function hidesMost(group: readonly ComponentStep[], steps: readonly ComponentStep[]): boolean {
  const used = group.flatMap(({ declares }) => declares).filter((name) => steps.some((it) => it.uses.includes(name)));
  const { length } = namesShownBy(group, steps);
  return used.length > 0 && length * 2 <= used.length && length <= MAX_RESULTS;
}

function namesShownBy(group: readonly ComponentStep[], steps: readonly ComponentStep[]): string[] {
  const rest = steps.filter((it) => !group.includes(it));
  return group.flatMap(({ declares }) => declares).filter((name) => rest.some(({ uses }) => uses.includes(name)));
}

function namesOf(group: readonly ComponentStep[]): string[] {
  return group.flatMap(({ declares }) => declares.slice(0, 1));
}
