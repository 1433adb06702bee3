import { type Declaration, placeAt } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import type { Implementer } from "../../facts/queries/roles";
import { basename } from "../../workspace/paths";
import { type MemberGrid, namedOf, type GridColumn } from "./diagram";

export function memberGridOf(type: Declaration, model: Model): MemberGrid {
  const members = model.roles.membersOf(type).map(namedOf);
  const roles = model.roles
    .of(type)
    .map((role) => ({ name: role.name, members: members.filter(({ name }) => role.members.includes(name)) }));
  return {
    kind: "grid",
    ...namedOf(type),
    roles: roles.length > 0 ? roles : [{ members }],
    implementers: model.roles
      .implementersOf(type)
      .map((implementer) => implementerOf(implementer, model))
      .sort((a, b) => b.stubs.length - a.stubs.length),
    clients: clientsOf(type, model).sort((a, b) => b.members.length - a.members.length),
  };
}

function implementerOf({ declaration, stubs }: Implementer, model: Model): GridColumn {
  const isStubbed = (name: string): boolean => stubs.some(({ member }) => member.name === name);
  return {
    name: labelOf(declaration),
    place: placeAt(declaration.file, declaration.span),
    remark: model.workspace.roleOf(declaration.file) === "test" ? "test" : undefined,
    members: model.hierarchy
      .membersOf(declaration)
      // An optional member that the class omits is still listed, as inherited from the interface. It is not
      // implemented.
      .filter(({ name, owner }) => (owner.kind === "class" || owner === declaration) && !isStubbed(name))
      .map(({ name }) => name),
    stubs: stubs.map(({ member }) => namedOf(member)),
  };
}

/** Code that holds an interface which extends the type, or a subclass of a class, uses the members of the type too. */
function clientsOf(type: Declaration, model: Model): GridColumn[] {
  const { hierarchy, roles, clients, workspace } = model;
  const rows = new Set(roles.membersOf(type).map(({ name }) => name));
  const subtypes = hierarchy
    .descendantsOf(type)
    .filter(({ kind }) => kind !== "object" && (kind === "class") === (type.kind === "class"));
  const uses = [type, ...subtypes]
    .flatMap((held) => [
      ...roles.clientsOf(held).map((client) => ({ held, ...client })),
      ...clients.atTopLevelOf(held).map((client) => ({ held, owner: undefined, ...client })),
    ])
    .filter(({ members, place }) => members.some((it) => rows.has(it)) && workspace.roleOf(place.file) !== "test")
    .filter(({ owner }) => !owner || !hierarchy.selfAndAncestorsOf(owner).includes(type));
  return [...groupBy(uses, ({ owner, place }) => owner ?? place.file).values()].flatMap((group) =>
    group.slice(0, 1).map(({ held, owner, place }) => {
      const remarks = [held !== type && `as ${labelOf(held)}`, group.some((it) => it.passesOn) && "passes it on"];
      return {
        name: owner ? labelOf(owner) : `(top of ${basename(place.file)})`,
        place,
        remark: remarks.filter(Boolean).join(", ") || undefined,
        members: [...new Set(group.flatMap(({ members }) => members))].filter((it) => rows.has(it)),
        stubs: [],
      };
    }),
  );
}

function labelOf({ name, file }: Declaration): string {
  return name || `(in ${basename(file)})`;
}
