import { mkdirSync, symlinkSync } from "node:fs";
import { ts } from "../../src/syntax/compiler";
import { dirname, join, relative, toFilePath } from "../../src/workspace/paths";
import type { Overlay } from "../../src/workspace/view";
import { Workspace, type WorkspaceOptions } from "../../src/workspace/workspace";
import { temporaryDirectory, writeFiles } from "../fixtures/project";

/** Text, bytes, or an object to be saved as JSON. */
export type Tree = Readonly<Record<string, string | Uint8Array | object>>;

export const RULE_IDS = ["type-switch", "volatile-new"];

/** Small libraries keep the programs of these tests quick. */
export const LEAN = { strict: true, lib: ["es5"], types: [], skipLibCheck: true };

/** A temporary folder with nothing but the given files, and a workspace that speaks in paths relative to it. */
export class Sandbox {
  readonly root = toFilePath(temporaryDirectory());
  workspace: Workspace;

  constructor(tree: Tree, options: Partial<WorkspaceOptions> = {}) {
    this.save(tree);
    this.workspace = this.open(["."], options);
  }

  at(name: string): string {
    return join(this.root, name);
  }

  open(folders: readonly string[], options: Partial<WorkspaceOptions> = {}): Workspace {
    const paths = folders.map((folder) => this.at(folder));
    return (this.workspace = Workspace.open({ folders: paths, isTrusted: false, ruleIds: RULE_IDS, ...options }));
  }

  save(tree: Tree): void {
    for (const [name, content] of Object.entries(tree)) {
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      writeFiles(this.root, { [name]: isRaw ? content : JSON.stringify(content, undefined, 2) });
    }
  }

  link(name: string, target: string): void {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    symlinkSync(this.at(target), this.at(name));
  }

  files(): string[] {
    return this.workspace.files().map((file) => relative(this.root, file));
  }

  roles(): Record<string, string> {
    return Object.fromEntries(this.files().map((name) => [name, this.workspace.roleOf(this.at(name))]));
  }

  tsconfigOf(name: string): string | undefined {
    const { configFile } = this.workspace.projectOf(this.at(name));
    return configFile && relative(this.root, configFile);
  }

  resolve(from: string, specifier: string): string {
    const target = this.workspace.resolveImport(this.at(from), specifier);
    if (target.kind === "file") return relative(this.root, target.file);
    if (target.kind === "asset") return `asset ${relative(this.root, target.file)}`;
    return target.kind === "package" ? `package ${target.name}` : "unresolved";
  }

  problems(): string[] {
    return this.workspace
      .problems()
      .map(({ file, message, isFatal }) => `${isFatal ? "fatal" : "warning"} ${relative(this.root, file)}: ${message}`);
  }

  program(roots: readonly string[], overlay: Readonly<Record<string, string>> = {}): ts.Program {
    const files = roots.map((name) => this.at(name));
    const texts: Overlay = new Map(Object.entries(overlay).map(([name, text]) => [this.at(name), text]));
    return this.workspace.programOf(this.workspace.projectOf(files[0] ?? this.root), files, texts);
  }

  errors(roots: readonly string[], overlay: Readonly<Record<string, string>> = {}): string[] {
    return ts
      .getPreEmitDiagnostics(this.program(roots, overlay))
      .map(({ file, code }) => `${file ? relative(this.root, file.fileName) : "options"} TS${code}`);
  }
}
