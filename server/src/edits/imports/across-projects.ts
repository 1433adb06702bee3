import type { Compilation } from "../../analysis/compilation";
import { type FilePath, topOf } from "../../syntax/place";
import { ancestorsOf, join } from "../../workspace/paths";
import type { Editor } from "../editor";
import { type OwnImport, ownImportsOf } from "./specifiers";

/**
 * The specifiers by which other projects import the target or a barrel of it, if they resolve to the same file in
 * `from`.
 */
export function aliasesInto(code: Compilation, target: FilePath, from: FilePath): OwnImport[] {
  const { workspace, model } = code;
  const project = workspace.projectOf(target);
  if (workspace.projectOf(from) === project) return [];
  const doors = new Set([...model.imports.dependentsOf([target])].filter((it) => workspace.projectOf(it) === project));
  const visitors = new Set(
    [...doors].flatMap((door) => model.imports.importersOf(door)).filter((it) => !doors.has(it)),
  );
  return [...visitors]
    .flatMap((visitor) => ownImportsOf(code, visitor))
    .filter(({ specifier, file }) => {
      const meaning = doors.has(file) && !specifier.startsWith(".") && workspace.resolveImport(from, specifier);
      return meaning && meaning.kind === "file" && meaning.file === file;
    });
}

/** We find a package of the workspace by its name alone, but pnpm only links those that a package lists. */
export function checkDependency(editor: Editor, from: FilePath, target: FilePath, specifier: string): void {
  const { workspace } = editor.code;
  const [user, name] = [workspace.packageOf(from), workspace.packageOf(target)?.name];
  if (!user || name === undefined || user.dependencies.has(name) || !`${specifier}/`.startsWith(`${name}/`)) return;
  const aliases = Object.keys(workspace.projectOf(from).options.paths ?? {});
  if (
    aliases.some((alias) => alias === specifier || (alias.endsWith("*") && specifier.startsWith(alias.slice(0, -1))))
  ) {
    return;
  }

  const lack = {
    problem: `\`${user.name ?? "package.json"}\` has to import \`${name}\`, which is not among its dependencies`,
    effect: `the import of \`${name}\` will fail until that package is installed`,
    advice: `Add \`${name}\` to the dependencies in its package.json, and install it`,
  };
  const note = `${lack.problem}. ${lack.advice}`;
  const isLinked = [...ancestorsOf(user.directory)].some((it) => workspace.exists(join(it, "node_modules", name)));
  if (!isLinked && workspace.exists(join(user.directory, "node_modules"))) editor.risk(lack, topOf(from));
  else if (user.dependencies.size > 0 && !editor.notes.includes(note)) editor.notes.push(note);
}
