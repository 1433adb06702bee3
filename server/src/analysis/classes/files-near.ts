import { classNameOf } from "../../syntax/class-members";
import type { ts } from "../../syntax/compiler";
import type { Compilation } from "../compilation";

/** The files that name one of the classes, and their importers. Asking for types everywhere would take too long. */
export function filesNear(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): ts.SourceFile[] {
  const homes = classes.map((it) => it.getSourceFile().fileName);
  const names = classes.flatMap((it) => classNameOf(it)?.text ?? []);
  const naming = [...code.model.imports.dependentsOf(homes)].filter(
    (file) => homes.includes(file) || names.some((name) => code.workspace.textOf(file)?.includes(name)),
  );
  const importing = naming.flatMap((file) => code.model.imports.importersOf(file));
  return [...new Set([...naming, ...importing])].flatMap((file) => code.program.getSourceFile(file) ?? []);
}
