import { type Client, clientsOf, holdersContentWith } from "../../analysis/clients";
import type { Compilation } from "../../analysis/compilation";
import type { NewDeclaration } from "../../edits/declarations";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports";
import { angled } from "../../edits/signatures";
import type { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";

/** The class's own members keep naming the class: the interface copies their signatures, which must stay the same. */
export function retypableClients(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  members: readonly string[],
): Client[] {
  const clients = clientsOf(code, owner).filter(({ holder }) => {
    const role = code.workspace.roleOf(holder.getSourceFile().fileName);
    return !isWithin(holder, owner) && (role === "source" || role === "test");
  });
  const content = new Set(
    holdersContentWith(
      code,
      clients.map((it) => it.holder),
      new Set(members),
    ),
  );
  return clients.filter((it) => content.has(it.holder));
}

/** `kept` has the positions of the class's type parameters that the interface has too. */
export function retypeClients(
  editor: Editor,
  clients: readonly Client[],
  declared: NewDeclaration,
  kept: readonly number[],
): void {
  for (const { type } of clients) {
    const name = nameOf(editor, declared, type, "type");
    const written = type.typeArguments ?? [];
    const typeArguments = written.filter((_, index) => kept.includes(index));
    if (typeArguments.length === written.length) editor.replace(type.typeName, name);
    else editor.replace(type, name + angled(typeArguments.map((it) => it.getText())));
  }
}
