// The proof of mixed-responsibilities: the parts of a class serve different code.
import { placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { instantiatedBy } from "../../facts/resolve/type";
import type { Place } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import type { Responsibility } from "./responsibilities";

/** A class, function or test file, and the members that it uses. */
interface User {
  readonly name: string;
  readonly members: readonly string[];
  readonly place: Place;
}

/** For each part, a user that needs no other part. There are none unless most users keep to one part. */
export function separateUsersOf(owner: Declaration, parts: readonly Responsibility[], model: Model): User[] {
  const partsUsedBy = ({ members }: User): Responsibility[] =>
    parts.filter((part) => part.members.some(({ name }) => members.includes(name)));
  for (const users of [clientsOf(owner, model), testsOf(owner, model)]) {
    const narrow = users.filter((user) => partsUsedBy(user).length === 1);
    const wide = users.filter((user) => partsUsedBy(user).length > 1);
    const found = parts.flatMap((part) => narrow.find((user) => partsUsedBy(user)[0] === part) ?? []);
    if (found.length === parts.length && wide.length < narrow.length) return found;
  }
  return [];
}

function clientsOf(owner: Declaration, { roles }: Model): User[] {
  return roles.clientsOf(owner).map((it) => ({ ...it, name: it.owner.name || basename(it.owner.file) }));
}

function testsOf(owner: Declaration, model: Model): User[] {
  const tests = model.exposure.importersOf(owner).filter((file) => model.workspace.roleOf(file) === "test");
  return tests.flatMap((file) => {
    const uses = model
      .routinesIn(file)
      .flatMap(({ body }) => body.uses)
      .filter(
        ({ receiver, members }) => members.length > 0 && instantiatedBy(model.types.of(file, receiver)) === owner,
      );
    const members = [...new Set(uses.flatMap((use) => use.members))];
    return uses.slice(0, 1).map((first) => ({ name: basename(file), members, place: placeAt(file, first) }));
  });
}
