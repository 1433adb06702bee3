// The names under which a file is found without reading its facts.
import { basename } from "../../workspace/paths";
import type { Body, Use } from "../data/bodies";
import type { DeclarationFact } from "../data/declarations";
import { labelsOf } from "../data/dispatches";
import type { FileFacts } from "../data/file";
import type { TermId } from "../data/terms";
import { groupBy } from "../lists";
import { declaredNameOf, renamesIn } from "../resolve/declared-names";

/** The key of a file with `export *`. */
export const ANY_EXPORT = "*";

export const INDEXES = {
  globals: ({ globals }) => globals.map(({ name }) => name),
  exported: ({ exports, starExports }) => [...exports.map(({ name }) => name), ...starExports.map(() => ANY_EXPORT)],
  imported: ({ imports }) => imports.flatMap(({ names }) => names),
  renamed: (facts) => renamesIn(facts).map(([from]) => from),
  classes: ({ declarations }) => declarations.filter(({ kind }) => kind === "class").map(({ name }) => name),
  types: ({ declarations }) => declarations.filter(({ kind }) => kind !== "object").map(({ name }) => name),
  subtypes: (facts) => facts.declarations.flatMap((fact) => keysOfSubtype(fact, facts)),
  methods: ({ declarations }) => declarations.flatMap(methodNamesOf),
  labels: (facts) => bodiesIn(facts).flatMap(labelNamesIn),
  lookups: lookedUpNamesIn,
  usages: ({ declarations }) => declarations.flatMap((fact) => [...usesByReceiverIn(fact).values()].map(memberKeyOf)),
  usedAtTopLevel: ({ topLevel }) => topLevel.uses.flatMap(({ members }) => members),
  built: (facts) =>
    bodiesIn(facts).flatMap(({ constructions }) => constructions.flatMap(({ name }) => name.split(".").slice(-1))),
  faked: (facts) => bodiesIn(facts).flatMap(({ casts = [] }) => casts.flatMap(({ members }) => members)),
  importedByTests: keysOfTest,
} satisfies Record<string, (facts: FileFacts) => string[]>;

export type IndexName = keyof typeof INDEXES;

/** All the keys of one file. */
export type Outline = Readonly<Partial<Record<IndexName, readonly string[]>>>;

/** Joins the parts of a key that has several. */
export const PART_SEPARATOR = " ";

export const INDEX_NAMES = Object.keys(INDEXES) as IndexName[];

export function outlineOf(facts: FileFacts): Outline {
  const entries = INDEX_NAMES.map((index) => [index, [...new Set(INDEXES[index](facts))]] as const);
  return Object.fromEntries(entries.filter(([, keys]) => keys.length > 0));
}

/**
 * A declaration is found by the names of its bases. The type that an object literal must have is often written nowhere
 * near it, so that is found by its functions, as `.name`.
 */
export function keysOfSubtype({ kind, bases, members }: DeclarationFact, facts: FileFacts): string[] {
  if (kind !== "object" || bases.length === 0) return bases.map(({ type }) => declaredNameOf(facts, type));
  return members.flatMap(({ name, callable }) => (callable ? [`.${name}`] : []));
}

export function usesByReceiverIn(fact: DeclarationFact): Map<TermId, Use[]> {
  const uses = [fact, ...fact.members].flatMap(({ body }) => body?.uses ?? []);
  return groupBy(uses, ({ receiver }) => receiver);
}

/** The members that are used together, as one key. The longest comes first, since it is likely to be the rarest. */
export function memberKeyOf(uses: readonly Use[]): string {
  const parts = new Set(uses.flatMap(({ members }) => members.map(asPart)));
  return [...parts].sort((a, b) => b.length - a.length || (a < b ? -1 : 1)).join(PART_SEPARATOR);
}

/** A member's name may be any string. */
export function asPart(name: string): string {
  return name.includes(PART_SEPARATOR) ? name.replaceAll(PART_SEPARATOR, "\\s") : name;
}

/** The last name in a path or specifier, which a file shares with most imports of it. */
export function moduleKeyOf(path: string): string {
  const name = basename(path).replace(/\.[cm]?[jt]sx?$/, "");
  return /^\.*$/.test(name) ? "index" : name;
}

/** A test is found by the names that it imports, and by the modules that it takes whole or by their default export. */
function keysOfTest({ patches, imports }: FileFacts): string[] {
  if (!patches) return [];
  const loaded = patches.flatMap((patch) => (patch.kind === "module" ? (patch.loads ?? []) : []));
  const taken = imports.flatMap(({ specifier, names }) =>
    (names.length > 0 ? names : ["default"]).map((name) => (name === "default" ? moduleKeyOf(specifier) : name)),
  );
  return [...taken, ...loaded.map(moduleKeyOf)];
}

function methodNamesOf({ kind, members }: DeclarationFact): string[] {
  return kind === "class" || kind === "object"
    ? members.filter(({ callable }) => callable).map(({ name }) => name)
    : [];
}

function bodiesIn({ topLevel, declarations }: FileFacts): Body[] {
  return [topLevel, ...declarations.flatMap((fact) => [fact, ...fact.members].flatMap(({ body }) => body ?? []))];
}

function labelNamesIn({ dispatches, caseLists = [] }: Body): string[] {
  return [...dispatches.flatMap(labelsOf), ...caseLists.flatMap(({ labels }) => labels)].map(({ name }) => name);
}

/** Only a collection that is imported, or is a member of something, can be declared in another file. */
function lookedUpNamesIn(facts: FileFacts): string[] {
  return bodiesIn(facts)
    .flatMap(({ lookups = [] }) => lookups)
    .map(({ collection }) => facts.terms[collection])
    .flatMap((term) => (term?.[0] === "import" || term?.[0] === "member" ? [term[2]] : []));
}
