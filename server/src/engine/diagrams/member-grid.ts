import type { Client } from "../../facts/queries/clients";
import { type Declaration, placeAt } from "../../facts/entities";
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
    clients: model.roles
      .clientsOf(type)
      .map(clientOf)
      .sort((a, b) => b.members.length - a.members.length),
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

function clientOf({ owner, place, members, passesOn }: Client): GridColumn {
  return { name: labelOf(owner), place, remark: passesOn ? "passes it on" : undefined, members, stubs: [] };
}

function labelOf({ name, file }: Declaration): string {
  return name || `(in ${basename(file)})`;
}
