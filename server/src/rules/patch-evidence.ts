// A test that has to patch a dependency proves a cost for both volatile-new and hardwired-io.
import type { Routine } from "../facts/entities";
import type { Model } from "../facts/model";
import { consistsOfRules, routinesLeadingTo } from "../facts/queries/business-rules";
import type { Patch } from "../facts/queries/patches";
import type { FilePath } from "../syntax/place";
import { basename } from "../workspace/paths";
import type { Related } from "./rule";

const MAX_PATCHES_SHOWN = 5;

export interface CostlyPatches {
  readonly patches: readonly [Patch, ...Patch[]];
  /** The routines that those tests run. */
  readonly tested: readonly Routine[];
}

/** Finds the patches of one dependency in a test file. */
type PatchFinder = (test: FilePath) => readonly Patch[];

/**
 * The patches in tests that run business rules, which would need no test double if they stood apart from the I/O.
 * A test runs a routine if it calls it, or another member that leads to it. The users have one owner.
 */
export function patchesAroundRules(
  model: Model,
  users: readonly Routine[],
  find: PatchFinder,
): CostlyPatches | undefined {
  const routines = users.filter((routine) => consistsOfRules(routine, model));
  const owner = routines[0]?.owner;
  if (!owner) return undefined;
  const isRunBy = (test: FilePath, routine: Routine): boolean =>
    [...routinesLeadingTo(owner, routine)].some(({ member }) => !member || model.patches.mentions(test, member.name));
  const found = model.patches.testsOf(owner).flatMap((test) => {
    const patches = find(test);
    const tested = patches.length > 0 ? routines.filter((routine) => isRunBy(test, routine)) : [];
    return tested.length > 0 ? [{ patches, tested }] : [];
  });
  const byPlace = new Map(found.flatMap(({ patches }) => patches).map((it) => [`${it.file}:${it.start}`, it]));
  const [first, ...others] = byPlace.values();
  return first && { patches: [first, ...others], tested: [...new Set(found.flatMap(({ tested }) => tested))] };
}

/** Such as "`fines.test.ts` has to mock its module". */
export function describeCost({ patches }: CostlyPatches): string {
  const [first] = patches;
  const files = new Set(patches.map(({ file }) => file));
  const who = files.size > 1 ? `${files.size} test files have` : `\`${basename(first.file)}\` has`;
  const times = patches.length > files.size ? ` in ${patches.length} places` : "";
  const isUniform = patches.every(({ how }) => how === first.how);
  return `${who} to ${isUniform ? WORKAROUNDS[first.how] : "patch it"}${times}`;
}

const WORKAROUNDS: Record<Patch["how"], string> = {
  module: "mock its module",
  prototype: "patch its prototype",
  member: "patch it",
  field: "patch the field that holds it",
  global: "replace the global",
};

export function describePatches({ patches }: CostlyPatches, name: string): Related[] {
  return patches
    .slice(0, MAX_PATCHES_SHOWN)
    .map(({ file, start, end }) => ({ file, start, end, message: `the test replaces \`${name}\` here` }));
}
