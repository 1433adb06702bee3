// A module that holds the functions of several topics. Those of one topic share no helper and no state with the rest,
// and other code calls them.
import type { TopLevelName } from "../../facts/data/modules";
import { placeAt } from "../../facts/entities";
import { groupBy, groupLinked, indexBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { clientsOfModule, type ModuleClient } from "../../facts/queries/module-clients";
import type { FilePath } from "../../syntax/place";
import { PLUMBING } from "../../vocabulary/member-names";
import { namesConversion, namesHelpersOfTopic, namesOnlyRole, topicsOfFunction } from "../../vocabulary/naming/modules";
import { inWords, listOf, singular, wordsOf } from "../../vocabulary/words";
import { basename, dirname, withoutExtension } from "../../workspace/paths";
import type { Report } from "../rule";

export interface FunctionGroup {
  readonly topic: string;
  /** With the helpers and variables that only they use, in the order of the source. */
  readonly members: readonly TopLevelName[];
}

const MIN_LINES_OF_MODULE = 200;
const MIN_LINES_OF_GROUP = 50;
/** Shorter functions are helpers, selectors or wrappers, of which one file may well hold many. */
const MIN_LINES_PER_FUNCTION = 15;
/** Two names may have a word in common by chance. */
const MIN_SEPARATE_FUNCTIONS = 3;
const MAX_DESCRIBED = 3;

export function reportOnModule(file: FilePath, model: Model): Report | undefined {
  const groups = separateGroupsIn(file, model);
  const count =
    groups.length === 1 ? "a group of functions that shares" : `${groups.length} groups of functions that share`;
  const message = `\`${basename(file)}\` holds ${count} no code or state with the rest and ${groups.length === 1 ? "has" : "have"} other callers, ${describeGroups(groups)}, so it changes for unrelated reasons.`;
  return reportOfGroups(file, groups, { message });
}

export function describeGroups(groups: readonly FunctionGroup[]): string {
  const described = groups
    .slice(0, MAX_DESCRIBED)
    .map(({ topic, members }) => `${topic} (${listOf(namesOf(exportedAmong(members)))})`);
  return (groups.length > MAX_DESCRIBED ? "such as " : "") + inWords(described);
}

export function reportOfGroups(
  file: FilePath,
  groups: readonly FunctionGroup[],
  evidence: Pick<Report, "message" | "isWeak">,
): Report | undefined {
  const [first] = groups.flatMap(({ members }) => exportedAmong(members));
  if (!first) return undefined;
  return {
    span: first.span,
    ...evidence,
    basis: "pattern",
    patternAt: groups.flatMap(({ members }) => exportedAmong(members)).map(({ span }) => placeAt(file, span)),
    related: groups.flatMap(({ topic, members }) =>
      exportedAmong(members)
        .slice(0, 2)
        .map(({ name, span }) => ({
          ...placeAt(file, span),
          message: `\`${name}\` belongs to the group for ${topic}`,
        })),
    ),
    fixes: groups.flatMap(({ members }) => {
      const functions = exportedAmong(members);
      const names = namesOf(members.filter((it) => it.isExported));
      return functions
        .slice(0, 1)
        .map(({ span }) => ({ refactoring: "extract-module", place: placeAt(file, span), members: names }));
    }),
    subject: basename(file),
    groups: groups.map(({ topic, members }) => ({ name: topic, members: namesOf(members) })),
  };
}

/** The declarations that use one another, directly or through others. A logger or client that most of them use links none. */
export function linkedGroupsIn(declared: readonly TopLevelName[]): TopLevelName[][] {
  const functions = declared.filter(({ kind }) => kind === "function");
  const isCommon = ({ kind, name }: TopLevelName): boolean =>
    kind === "variable" &&
    (PLUMBING.test(name) ||
      (functions.length > 3 && functions.filter(({ uses }) => uses.includes(name)).length * 2 > functions.length));
  return groupLinked(
    declared.filter((it) => !isCommon(it)),
    (user, used) => user.uses.includes(used.name),
  );
}

function separateGroupsIn(file: FilePath, model: Model): FunctionGroup[] {
  const declared = model.topLevelNamesIn(file);
  const exported = exportedAmong(declared);
  if (linesOf(declared) < MIN_LINES_OF_MODULE || exported.length < 4 || areAlike(exported)) return [];
  const rendersJsx = model.routinesIn(file).some(({ body }) => body.rendersJsx);
  if (rendersJsx || namesHelpersOfTopic(withoutExtension(basename(file)))) return [];
  const groups = groupsByTopic(declared, ownTopicsOf(file)).filter(
    ({ members }) => doesOwnWork(members) && linesOf(members) * 2 <= linesOf(declared),
  );
  // Where no export is named after the file, as in `log.ts` with `getCommits`, a single group may be its very topic.
  const own = ownTopicsOf(file);
  const hasOtherJob =
    groups.length > 1 ||
    namesOnlyRole(own.join("-")) ||
    exported.some(({ name }) => wordsOf(name).some((it) => own.includes(singular(it))));
  const clients = groups.length > 0 && hasOtherJob ? clientsOfModule(model, file, namesOf(exported)) : [];
  const separate = groups.filter(({ members }) => hasOwnClients(namesOf(members), clients));
  return separate.flatMap(({ members }) => exportedAmong(members)).length < MIN_SEPARATE_FUNCTIONS ? [] : separate;
}

export function ownTopicsOf(file: FilePath): string[] {
  const stem = withoutExtension(basename(file));
  return wordsOf(stem === "index" ? basename(dirname(file)) : stem).map(singular);
}

/** Joins the linked groups whose exports are mostly named for one topic. The topic with the most exports goes first. */
function groupsByTopic(declared: readonly TopLevelName[], own: readonly string[]): FunctionGroup[] {
  const isAbout = (topic: string, { name }: TopLevelName): boolean => topicsOfFunction(name).includes(topic);
  const topicsOf = (linked: readonly TopLevelName[]): string[] => {
    const functions = exportedAmong(linked);
    const topics = new Set(functions.flatMap(({ name }) => topicsOfFunction(name)).filter((it) => !own.includes(it)));
    return [...topics].filter((topic) => functions.filter((it) => isAbout(topic, it)).length * 2 > functions.length);
  };
  const candidates = [...indexBy(linkedGroupsIn(declared), topicsOf)]
    .map(([topic, linked]) => ({ topic, members: declared.filter((it) => linked.some((group) => group.includes(it))) }))
    .filter(({ topic, members }) => exportedAmong(declared).every((it) => members.includes(it) || !isAbout(topic, it)))
    .sort((a, b) => exportedAmong(b.members).length - exportedAmong(a.members).length);
  const groups: FunctionGroup[] = [];
  for (const candidate of candidates) {
    if (!groups.some(({ members }) => members.some((it) => candidate.members.includes(it)))) groups.push(candidate);
  }
  return groups;
}

/** Most of them start with the same verb, as parsers, validators and selectors do. */
function areAlike(functions: readonly TopLevelName[]): boolean {
  return [...groupBy(functions, ({ name }) => wordsOf(name)[0]).values()].some(
    (it) => it.length * 4 >= functions.length * 3,
  );
}

function doesOwnWork(members: readonly TopLevelName[]): boolean {
  const { length } = exportedAmong(members).filter(({ name }) => !namesConversion(name));
  const lines = linesOf(members.filter(({ kind }) => kind === "function"));
  return length > 1 && lines >= Math.max(MIN_LINES_OF_GROUP, length * MIN_LINES_PER_FUNCTION);
}

/** Functions that one caller uses together are steps of one job. The handlers at the top level of a router are many callers. */
function hasOwnClients(group: readonly string[], clients: readonly ModuleClient[]): boolean {
  const own = clients.filter(({ names }) => group.some((it) => names.has(it)));
  const others = clients.filter(({ names }) => [...names].some((it) => !group.includes(it)));
  const shared = own.filter((it) => it.routine?.owner !== undefined && others.includes(it));
  return own.length > 0 && others.length > 0 && shared.length * 3 <= own.length;
}

export function exportedAmong(declared: readonly TopLevelName[]): TopLevelName[] {
  return declared.filter(({ kind, isExported }) => kind === "function" && isExported);
}

export function linesOf(declared: readonly { readonly lines: number }[]): number {
  return declared.reduce((sum, { lines }) => sum + lines, 0);
}

export function namesOf(declared: readonly TopLevelName[]): string[] {
  return declared.map(({ name }) => name);
}
