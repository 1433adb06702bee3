import { existsSync } from "node:fs";
import { basename, Engine, type FilePath, type Finding, type Place, relative, toFilePath } from "../src/engine";
import { CORPUS, installed } from "./corpus";

export interface Subject {
  readonly name: string;
  readonly folder: FilePath;
}

/** Corpus packages by name, or folders of other projects. Nothing named means the whole corpus. */
export function subjectsNamed(names: readonly string[]): Subject[] {
  return (names.length > 0 ? names : CORPUS.map((entry) => entry.name)).map((name) => {
    const entry = CORPUS.find((it) => it.name === name);
    if (!entry && !existsSync(name)) throw new Error(`${name} is neither a package of the corpus nor a folder`);
    return subjectAt(entry ? installed(entry) : name);
  });
}

export function subjectAt(path: string): Subject {
  const folder = toFilePath(path);
  return { name: basename(folder), folder };
}

export function engineFor({ folder }: Subject): Engine {
  return Engine.open({ folders: [folder], isTrusted: false, useCache: false });
}

/** The files that rules report in. A corpus package also ships its build output, which its tsconfig leaves out. */
export function sourcesOf(engine: Engine): FilePath[] {
  const { workspace } = engine;
  const compiled = new Set(workspace.projects().flatMap((project) => (project.configFile ? project.rootFiles : [])));
  return workspace
    .files()
    .filter((file) => workspace.roleOf(file) === "source" && (compiled.size === 0 || compiled.has(file)));
}

export function findingsOf(engine: Engine): Finding[] {
  return sourcesOf(engine).flatMap((file) => engine.findings(file));
}

/** `src/a.ts:3:7` */
export function describePlace(engine: Engine, subject: Subject, place: Place): string {
  const { line, column } = engine.linesOf(place.file).positionAt(place.start);
  return `${relative(subject.folder, place.file)}:${line}:${column}`;
}
