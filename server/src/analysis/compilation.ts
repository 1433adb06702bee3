import type { Model } from "../facts/model";
import type { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import type { CompilingView, Project } from "../workspace/view";

/** One program and one checker over everything that a refactoring may touch, whichever project it is in. */
export interface Compilation {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly workspace: CompilingView;
  readonly model: Model;
  readonly project: Project;
  readonly roots: readonly FilePath[];
  /** The files of the workspace in the program: no libraries and no dependencies. */
  readonly sources: ReadonlySet<ts.SourceFile>;
}

/**
 * A data file of this size costs the compiler some 70 MB. If it has no code, it is compiled only where it is imported.
 */
const BULK_CHARACTERS = 500_000;

/** Takes in the file's project, and whatever in other projects depends on it or on what the file imports. */
export function compileAround(file: FilePath, workspace: CompilingView, model: Model): Compilation {
  const project = workspace.projectOf(file);
  const files = workspace.files();
  const isBulkData = (candidate: FilePath): boolean => {
    const text = workspace.textOf(candidate) ?? "";
    return (
      text.length > BULK_CHARACTERS && model.imports.of(candidate).length === 0 && !/\bnew\s|=>|\)\s*[{;]/.test(text)
    );
  };
  const own = files.filter((candidate) => workspace.projectOf(candidate) === project && !isBulkData(candidate));
  const imported = model.imports.of(file).flatMap(({ target }) => (target.kind === "file" ? [target.file] : []));
  const reached = model.imports.dependentsOf([file, ...own, ...imported]);
  // In the workspace's order, so that the next refactoring in this project finds the same program, still warm.
  const roots = files.filter((candidate) => reached.has(candidate));
  const program = workspace.programOf(project, roots);
  const sources = new Set(files.flatMap((candidate) => program.getSourceFile(candidate) ?? []));
  return { program, checker: program.getTypeChecker(), workspace, model, project, roots, sources };
}

/** Whether the workspace declares the node, as opposed to a library or a dependency. */
export function isOwn(code: Compilation, node: ts.Node): boolean {
  return code.sources.has(node.getSourceFile());
}

export function isInTest({ workspace }: Compilation, node: ts.Node): boolean {
  return workspace.roleOf(node.getSourceFile().fileName) === "test";
}

/** The project of the node's own file, whose options may differ from those of the compilation. */
export function projectAt({ workspace }: Compilation, node: ts.Node): Project {
  return workspace.projectOf(node.getSourceFile().fileName);
}
