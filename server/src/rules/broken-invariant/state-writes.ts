import type { Declaration, Member } from "../../facts/entities";
import type { Model } from "../../facts/model";

/** The fields that a member writes when it runs on an instance of `self`, also through setters, methods and `super`. */
export function fieldsWrittenBy(start: Member, self: Declaration, model: Model): Set<string> {
  return run(start, self, model).fields;
}

/** The same for the parts of fields, such as `margin.left`. */
export function partsWrittenBy(start: Member, self: Declaration, model: Model): Set<string> {
  return new Set([...run(start, self, model).running].flatMap(({ body }) => body?.partWrites ?? []));
}

function run(start: Member, self: Declaration, model: Model): { fields: Set<string>; running: Set<Member> } {
  const fields = new Set<string>();
  const running = new Set([start]);
  for (const member of running) {
    const { writes = [], reads = [], superCalls = [], superWrites = [] } = member.body ?? {};
    const [parent] = model.hierarchy.basesOf(member.owner);
    const assigned = [
      ...writes.map((name) => [self, name] as const),
      ...superWrites.map((name) => [parent, name] as const),
    ];
    for (const [owner, name] of assigned) {
      const setter = owner && codeOf(owner, name, "setter", model);
      if (setter) running.add(setter);
      else fields.add(name);
    }
    for (const method of [
      ...reads.map((name) => codeOf(self, name, "method", model)),
      ...superCalls.map((name) => parent && codeOf(parent, name, "method", model)),
    ]) {
      if (method) running.add(method);
    }
  }
  return { fields, running };
}

/** The member that `owner` has or inherits from a class. */
export function codeOf(owner: Declaration, name: string, kind: Member["kind"], model: Model): Member | undefined {
  return model.hierarchy
    .selfAndAncestorsOf(owner)
    .flatMap(({ members }) => members)
    .find((member) => member.name === name && member.kind === kind && member.body && !member.isStatic);
}
