import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { isJavaScriptFile } from "../paths";
import { WorkspaceError } from "../problem";
import type { Overlay, Project } from "../view";
import { LIBRARY_FOLDER, parseForProgram, type BoundFiles } from "./bound-files";
import { compilerDiskOf, withOverlay, type CompilerDisk } from "./compiler-disk";
import { globalsFinder, type Globals } from "./globals";
import type { Layout } from "./layout";
import { ModuleResolution } from "./module-resolution";

interface Built {
  readonly project: Project;
  readonly roots: string;
  readonly revision: number;
  readonly program: ts.Program;
}

/** A refactoring across packages alternates between a few programs. Only a few are kept, as each checker is large. */
const KEPT_PROGRAMS = 3;

/** Overrides for programs that only type-check, and that may include sources from outside the project's `rootDir`. */
const FOR_CHECKING: ts.CompilerOptions = {
  noEmit: true,
  emitDeclarationOnly: undefined,
  composite: undefined,
  incremental: undefined,
  tsBuildInfoFile: undefined,
  rootDir: undefined,
  outDir: undefined,
  outFile: undefined,
  declarationDir: undefined,
  plugins: undefined,
  noCheck: undefined,
  traceResolution: undefined,
  ignoreDeprecations: "6.0",
};

export function programsOver(layout: Layout, boundFiles: BoundFiles): Programs {
  const disk = compilerDiskOf(layout);
  return new Programs(disk, new ModuleResolution(layout, disk), globalsFinder(layout), boundFiles);
}

/** Builds programs over one layout. */
export class Programs {
  /** The programs that were built without an overlay, latest first. */
  private kept: readonly Built[] = [];

  constructor(
    private readonly disk: CompilerDisk,
    private readonly resolution: ModuleResolution,
    private readonly globalsOf: (project: Project) => Globals,
    private readonly boundFiles: BoundFiles,
  ) {}

  programOf(project: Project, roots: readonly FilePath[], overlay: Overlay, revision: number): ts.Program {
    const sorted = [...new Set(roots)].sort();
    const key = sorted.join("\n");
    const similar = this.kept.find((built) => built.project === project && built.roots === key);
    if (overlay.size > 0) return this.build(project, sorted, overlay, similar?.program);
    if (similar?.revision === revision) return similar.program;
    const program = this.build(project, sorted, overlay, similar?.program);
    const current = this.kept.filter((built) => built.revision === revision);
    this.kept = [{ project, roots: key, revision, program }, ...current].slice(0, KEPT_PROGRAMS);
    return program;
  }

  private build(project: Project, roots: readonly FilePath[], overlay: Overlay, similar?: ts.Program): ts.Program {
    const { files, imports } = this.globalsOf(project);
    const { options: own } = project;
    const options: ts.CompilerOptions = {
      ...own,
      ...FOR_CHECKING,
      declaration: own.declaration ?? own.composite,
      ...(roots.some(isJavaScriptFile) ? { allowJs: true } : {}),
    };
    const newFiles = [...overlay.keys()].filter((file) => !this.disk.fileExists(file));
    const disk = withOverlay(this.disk, new Map([...overlay, [imports.file, imports.text]]));
    return ts.createProgram({
      rootNames: [...new Set([...files, ...roots, imports.file])],
      options,
      host: this.hostOf(project, options, disk, overlay, newFiles),
      // An old program's module resolutions are reused, so it is not passed where a new file could change them.
      oldProgram: newFiles.length === 0 ? similar : undefined,
    });
  }

  private hostOf(
    project: Project,
    options: ts.CompilerOptions,
    disk: CompilerDisk,
    overlay: Overlay,
    newFiles: readonly FilePath[],
  ): ts.CompilerHost {
    const optionsKey = this.boundFiles.keyOf(options);
    return {
      ...disk,
      getSourceFile: (file, target) => {
        const text = disk.readFile(file);
        if (text === undefined) return undefined;
        const parsing = typeof target === "object" ? target : { languageVersion: target };
        return overlay.has(file)
          ? parseForProgram(file, text, parsing)
          : this.boundFiles.treeOf(file, text, optionsKey, parsing);
      },
      resolveModuleNameLiterals: (literals, from, _reference, _options, source) =>
        literals.map((literal) => {
          const request = { from, specifier: literal.text, mode: ts.getModeForUsageLocation(source, literal, options) };
          return newFiles.length === 0
            ? this.resolution.resolve(request, project)
            : this.resolution.resolveAmong(newFiles, disk, request, project);
        }),
      getModuleResolutionCache: () => this.resolution.cacheOf(project),
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      getCurrentDirectory: () => project.directory,
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      writeFile: (file) => {
        throw new WorkspaceError(`Programs are only for checking, but one tried to write ${file}.`);
      },
    };
  }
}
