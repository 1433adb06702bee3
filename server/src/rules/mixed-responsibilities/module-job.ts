// A long job that lodges in the module of another: a function with its helpers, which need nothing of the rest, and which
// have imports or callers of their own.
import type { TopLevelName } from "../../facts/data/modules";
import { placeAt } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { clientsOfModule } from "../../facts/queries/module-clients";
import type { FilePath } from "../../syntax/place";
import { PLUMBING } from "../../vocabulary/member-names";
import { namesCatchAll, namesHelpersOfTopic, topicsOfFunction } from "../../vocabulary/naming/modules";
import { counted, listOf, singular, wordsOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { Report } from "../rule";
import { importsUsedBy } from "./imports-used";
import { exportedAmong, linesOf, namesOf, ownTopicsOf } from "./modules";

/** Of the job, and of what would be left. */
const MIN_LINES = 80;
const MIN_OWN_PACKAGES = 3;
/** One long function, such as a query among others, is no module in the making. */
const MIN_FUNCTIONS = 3;

interface Job {
  readonly entry: TopLevelName;
  readonly members: readonly TopLevelName[];
  readonly rest: readonly TopLevelName[];
}

export function reportOnModuleJob(file: FilePath, model: Model): Report | undefined {
  const declared = model.topLevelNamesIn(file).filter(({ kind, name }) => kind !== "variable" || !PLUMBING.test(name));
  if (linesOf(declared) < 2 * MIN_LINES || model.routinesIn(file).some(({ body }) => body.rendersJsx)) return undefined;
  const own = ownTopicsOf(file);
  const isOnTopic = ({ name }: TopLevelName): boolean => wordsOf(name).some((it) => own.includes(singular(it)));
  const jobs = declared
    .filter((it) => it.kind === "function" && topicsOfFunction(it.name).length > 0)
    .map((entry) => jobOf(entry, declared))
    .filter((job) => standsAlone(job) && !job.members.some(isOnTopic))
    .sort((a, b) => linesOf(b.members) - linesOf(a.members));
  for (const job of jobs) {
    const hasTopic = job.rest.some(isOnTopic) && !namesCatchAll(own) && !namesHelpersOfTopic(own.join("-"));
    const evidence = ownImportsOf(job, file, model) ?? (hasTopic ? ownClientsOf(job, file, model) : undefined);
    if (evidence) return reportOf(job, file, evidence);
  }
  return undefined;
}

function jobOf(entry: TopLevelName, declared: readonly TopLevelName[]): Job {
  const reached = new Set([entry]);
  for (const { uses } of reached) for (const it of declared) if (uses.includes(it.name)) reached.add(it);
  return { entry, members: declared.filter((it) => reached.has(it)), rest: declared.filter((it) => !reached.has(it)) };
}

/** The rest may call the job, but shares no variable or class with it. */
function standsAlone({ members, rest }: Job): boolean {
  const shared = members.filter(({ name }) => rest.some(({ uses }) => uses.includes(name)));
  return (
    linesOf(members) >= MIN_LINES &&
    linesOf(rest) >= MIN_LINES &&
    members.every(({ kind }) => kind !== "class") &&
    shared.every(({ kind }) => kind === "function") &&
    shared.length <= 2
  );
}

/** Only packages count: any long function calls modules of the project that its neighbours do not. */
function ownImportsOf({ members }: Job, file: FilePath, model: Model): string | undefined {
  const names = namesOf(members);
  const modulesUsed = (isInJob: boolean): string[] =>
    model
      .routinesIn(file)
      .filter(({ owner }) => names.includes(owner?.name ?? "") === isInJob)
      .flatMap((routine) => importsUsedBy(routine, model).map(({ specifier }) => specifier))
      .filter((specifier) => model.workspace.resolveImport(file, specifier).kind === "package");
  const [inside, outside] = [new Set(modulesUsed(true)), new Set(modulesUsed(false))];
  const own = [...inside].filter((it) => !outside.has(it));
  const isApart = own.length >= MIN_OWN_PACKAGES && own.length * 3 >= inside.size * 2;
  return isApart ? `alone use ${listOf(own)}` : undefined;
}

function ownClientsOf({ entry, members, rest }: Job, file: FilePath, model: Model): string | undefined {
  if (!entry.isExported || members.filter(({ kind }) => kind === "function").length < MIN_FUNCTIONS) return undefined;
  const filesUsing = (some: readonly TopLevelName[]): Set<FilePath> =>
    new Set(clientsOfModule(model, file, namesOf(some.filter((it) => it.isExported))).map((it) => it.file));
  const others = filesUsing(rest);
  const { length } = [...filesUsing(exportedAmong(members))].filter((it) => !others.has(it));
  return length > 0 && others.size > 0 ? `are all that ${counted(length, "file")} would need of it` : undefined;
}

function reportOf({ entry, members }: Job, file: FilePath, evidence: string): Report {
  const helpers = members.filter((it) => it !== entry);
  return {
    span: entry.span,
    message: `\`${basename(file)}\` holds a second job, \`${entry.name}\`, whose ${linesOf(members)} lines need nothing of the rest and ${evidence}, so it changes for unrelated reasons.`,
    basis: "pattern",
    isWeak: true,
    related: helpers
      .slice(0, 3)
      .map(({ name, span }) => ({ ...placeAt(file, span), message: `\`${name}\` serves \`${entry.name}\`` })),
    fixes: [{ refactoring: "extract-module", members: namesOf(members.filter(({ kind }) => kind === "function")) }],
    subject: basename(file),
    groups: [{ name: topicsOfFunction(entry.name).join(" "), members: namesOf(members) }],
  };
}
