// A long job inside a large class: a method with its private steps, which keep fields and imports to themselves.
import { routinesOf, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { topicsOfFunction } from "../../vocabulary/naming/modules";
import { fieldsOf, isMethod, type MemberCluster, outsideUsersOf, topicsOf, uses, workingMethodsOf } from "./cohesion";
import { importsUsedBy } from "./imports-used";

const MIN_STATEMENTS_OF_CLASS = 150;
const MIN_STATEMENTS_OF_JOB = 25;
/** Fields and imports together. Most long methods have one or two to themselves. */
const MIN_OWN_DEPENDENCIES = 4;

export interface ClassJob extends MemberCluster {
  /** The fields, and then the imports, that nothing else in the class uses. */
  readonly dependencies: readonly string[];
}

export function jobsOf(owner: Declaration, model: Model): ClassJob[] {
  const size = statementsOf(owner.members);
  if (size < MIN_STATEMENTS_OF_CLASS) return [];
  const methods = workingMethodsOf(owner, model);
  const candidates = methods
    .map((entry) => ({ entry, steps: withPrivateSteps(entry, methods) }))
    .filter(({ steps }) => statementsOf(steps) >= MIN_STATEMENTS_OF_JOB && statementsOf(steps) * 3 <= size)
    .sort((a, b) => statementsOf(b.steps) - statementsOf(a.steps));
  const jobs: ClassJob[] = [];
  for (const { entry, steps } of candidates) {
    if (jobs.some(({ members }) => members.includes(entry))) continue;
    const job = jobOf(entry, steps, model);
    if (job) jobs.push(job);
  }
  return jobs;
}

function jobOf(entry: Member, steps: readonly Member[], model: Model): ClassJob | undefined {
  const { owner } = entry;
  const topic = topicsOfFunction(entry.name).findLast((it) => !topicsOf(owner.name).includes(it));
  const rest = owner.members.filter((it) => !steps.includes(it));
  const usedOfRest = rest.filter((it) => steps.some((step) => uses(step, it)));
  // Other methods may reset the job's fields, as long as none reads them.
  const isReadElsewhere = (field: Member): boolean =>
    outsideUsersOf([field], steps, model).some(({ body }) => body?.reads.includes(field.name));
  const fields = fieldsOf(owner).filter((it) => usedOfRest.includes(it) && !isReadElsewhere(it));
  // A method that needs much of the class is the class's own work.
  const isEntangled = (usedOfRest.length - fields.length) * 4 > rest.length;
  if (topic === undefined || fields.length === 0 || isEntangled || steps.some((it) => it.body?.rendersJsx)) {
    return undefined;
  }
  const importsOf = (members: readonly Member[]): Set<string> =>
    new Set(members.flatMap(routinesOf).flatMap((it) => importsUsedBy(it, model).map(({ name }) => name)));
  const shared = importsOf(rest);
  const imports = [...importsOf(steps)].filter((it) => !shared.has(it) && it !== "default");
  const dependencies = [...fields.map(({ name }) => name), ...imports];
  if (dependencies.length < MIN_OWN_DEPENDENCIES) return undefined;
  return { topic, dependencies, members: owner.members.filter((it) => steps.includes(it) || fields.includes(it)) };
}

/** The method, and the private methods that only it leads to. */
function withPrivateSteps(entry: Member, methods: readonly Member[]): Member[] {
  const steps = new Set([entry]);
  const isOnlyForSteps = (it: Member): boolean =>
    entry.owner.members.every((user) => user === it || steps.has(user) || !user.body?.reads.includes(it.name));
  for (const step of steps) {
    for (const it of methods) if (it.visibility === "private" && uses(step, it) && isOnlyForSteps(it)) steps.add(it);
  }
  return [...steps];
}

function statementsOf(members: readonly Member[]): number {
  return members.filter(isMethod).reduce((sum, { body }) => sum + (body?.statements ?? 0), 0);
}
