import { posix } from "node:path";
import { extractFacts } from "../../src/facts/extract";
import { Model } from "../../src/facts/model";
import { FactStore } from "../../src/facts/store/store";
import { ts } from "../../src/syntax/compiler";
import type { ImportTarget, Project, WorkspaceView } from "../../src/workspace/view";

export type Sources = Readonly<Record<string, string>>;

export function parse(name: string, text: string): ts.SourceFile {
  return ts.createSourceFile(`/${name}`, text, ts.ScriptTarget.Latest, true);
}

export function storeOf(sources: Sources): FactStore {
  const store = new FactStore();
  for (const [name, text] of Object.entries(sources)) store.set(`/${name}`, extractFacts(parse(name, text)));
  return store;
}

/** A model of files that lie at the root, in one project without configuration. */
export function modelOf(sources: Sources, store = storeOf(sources)): Model {
  const files = Object.keys(sources).map((name) => `/${name}`);
  const project: Project = {
    configFile: undefined,
    directory: "/",
    rootFiles: files,
    options: {},
    compilerVersion: [6, 0],
  };
  const resolveImport = (from: string, specifier: string): ImportTarget => {
    if (!specifier.startsWith(".")) return { kind: "package", name: specifier };
    const file = files.find((known) => known.replace(/\.\w+$/, "") === posix.join(posix.dirname(from), specifier));
    return file ? { kind: "file", file } : { kind: "unresolved" };
  };
  const workspace: WorkspaceView = {
    files: () => files,
    textOf: (file) => sources[file.slice(1)],
    syntaxOf: (file) => parse(file.slice(1), sources[file.slice(1)] ?? ""),
    roleOf: () => "source",
    projectOf: () => project,
    packageOf: () => undefined,
    configOf: () => ({
      file: undefined,
      rules: {},
      baseline: undefined,
      patterns: "new",
      since: undefined,
      layers: [],
      layerOf: () => undefined,
      isCompositionRoot: () => false,
      stabilityOf: () => undefined,
    }),
    resolveImport,
  };
  return new Model(workspace, store);
}
