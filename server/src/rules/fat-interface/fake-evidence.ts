// The part of fat-interface that looks at the fakes in tests.
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { partialFakesOf, requiredMembersOf, type PartialFake } from "../../facts/queries/fakes";
import { namesOutsideSystem } from "../../facts/queries/known-io";
import { listOf, wordsOf } from "../../vocabulary/words";
import type { Evidence } from "../rule";

/** A smaller interface is quick to fake in full, so a cast shows only haste. */
const MIN_OPERATIONS = 8;
const MIN_FAKES = 3;

/** Several tests each fake under half of the type, and different test files need different parts of it. */
export function evidenceOfFakes(type: Declaration, model: Model): Evidence | undefined {
  const required = requiredMembersOf(type, model);
  const operations = required.filter(({ kind }) => kind === "method");
  if (operations.length < MIN_OPERATIONS || operations.length * 2 < required.length) return undefined;
  const small = partialFakesOf(type, model).filter(({ members }) => members.length * 2 <= required.length);
  const distinct = [...new Map(small.map((fake) => [fake.members.toSorted().join(), fake])).values()];
  // A repository or adapter has one job, and its tests stub single calls as a matter of course.
  const isGateway = namesOutsideSystem(type.name) || type.name.endsWith("Adapter");
  const slices = isGateway ? small.filter(({ members }) => members.length > 1) : small;
  const first = slices.find((fake) => slices.some((other) => areApart(fake, other)));
  const second = first && slices.find((other) => areApart(first, other));
  if (!first || !second || small.length < MIN_FAKES || haveOneJob(distinct)) return undefined;
  return {
    message:
      `\`${type.name}\` demands ${required.length} members, so tests cast ${small.length} partial fakes to it that the ` +
      `compiler cannot check: one has only ${listOf(first.members)}, another only ${listOf(second.members)}.`,
    basis: "proven",
    related: [...new Set([first, second, ...distinct])].map(({ place, members }) => ({
      ...place,
      message: `this fake has only ${listOf(members)}`,
    })),
  };
}

function areApart(one: PartialFake, other: PartialFake): boolean {
  return one.place.file !== other.place.file && !one.members.some((name) => other.members.includes(name));
}

/** Nearly all of them fake an operation with the same verb, as the tests of a repository's clients each fake a finder. */
function haveOneJob(fakes: readonly PartialFake[]): boolean {
  const verbs = fakes.map(({ members }) => members.map((name) => wordsOf(name)[0]));
  return verbs.flat().some((verb) => verbs.filter((own) => own.includes(verb)).length * 3 > fakes.length * 2);
}
