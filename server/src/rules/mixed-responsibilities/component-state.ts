// A component with much state, of which some pieces have effects and handlers of their own.
import type { State } from "../../facts/data/bodies";
import { placeAt, type Declaration } from "../../facts/entities";
import { groupLinked } from "../../facts/lists";
import { counted, listOf } from "../../vocabulary/words";
import type { Report } from "../rule";

const MIN_STATES = 6;
/** With less code, a hook would hide no more than its call adds. */
const MIN_LINES_OF_GROUP = 40;

export function reportOnComponentState({ routines: [routine], name, span, file }: Declaration): Report | undefined {
  const states = routine?.body.rendersJsx && /^\p{Lu}/u.test(name) ? (routine.body.states ?? []) : [];
  if (states.length < MIN_STATES) return undefined;
  const groups = groupLinked(states, shareWriter)
    .filter((group) => group.length > 1 && group.length * 2 <= states.length && linesOf(group) >= MIN_LINES_OF_GROUP)
    .sort((a, b) => linesOf(b) - linesOf(a));
  const [largest] = groups;
  if (!largest) return undefined;
  return {
    span,
    message: `\`${name}\` keeps ${counted(states.length, "piece")} of state, of which ${listOf(namesOf(largest))} have ${linesOf(largest)} lines of effects and handlers that set no other state, so it changes for unrelated reasons.`,
    advice: "Move each group of state, with its effects and handlers, into a custom hook.",
    basis: "pattern",
    patternAt: groups.flat().map((it) => placeAt(file, it.span)),
    related: groups.flatMap((group) =>
      group.slice(0, 1).map((it) => ({
        ...placeAt(file, it.span),
        message: `\`${it.name}\` is set together with ${listOf(namesOf(group.slice(1)))}`,
      })),
    ),
    fixes: groups.map((group) => ({ refactoring: "extract-hook", members: namesOf(group) })),
    subject: name,
  };
}

function shareWriter(one: State, other: State): boolean {
  return one.writers.some(({ start }) => other.writers.some((it) => it.start === start));
}

function linesOf(group: readonly State[]): number {
  const writers = new Map(group.flatMap((it) => it.writers).map(({ start, lines }) => [start, lines]));
  return [...writers.values()].reduce((sum, lines) => sum + lines, 0);
}

function namesOf(group: readonly State[]): string[] {
  return group.map(({ name }) => name);
}
