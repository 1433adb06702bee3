import type { ts } from "../../syntax/compiler";
import type { Compilation } from "../compilation";
import { type Unseen, unseenCallersOf } from "./unseen-callers";

export type { Unseen };

/** Why the compiler may not see every use of a function, class, type, variable or member. */
export function unseenUseOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  return unseenCallersOf(code, declaration);
}

/** The same for the members of these names on objects of the class or interface, whether it declares or inherits them. */
export function unseenUseOfMembers(
  code: Compilation,
  owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
  names: readonly string[],
): (Unseen & { readonly name: string }) | undefined {
  const [name] = names;
  const unseen = name === undefined ? undefined : unseenCallersOf(code, owner);
  return name === undefined ? undefined : unseen && { ...unseen, name };
}
