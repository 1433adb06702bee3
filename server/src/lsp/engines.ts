import { Engine, type EngineOptions, type FilePath, toFilePath } from "../engine";

/** Untitled buffers need a path. This folder is not on disk, so their relative imports lead to no file. */
const UNTITLED_FOLDER = toFilePath("/solid-assist-untitled");

/**
 * One engine for the workspace's files, and one for each untitled buffer. A buffer is often a pasted copy of a file.
 * In a shared engine, their declarations would merge, count as evidence for each other and be edited together.
 */
export class Engines {
  readonly main: Engine;
  private readonly untitled = new Map<FilePath, Engine>();
  private settings: EngineOptions["settings"];

  constructor(options: EngineOptions) {
    this.main = Engine.open(options);
    this.settings = options.settings;
  }

  of(file: FilePath): Engine {
    return this.untitled.get(file) ?? this.main;
  }

  all(): Engine[] {
    return [this.main, ...this.untitled.values()];
  }

  isUntitled(file: FilePath): boolean {
    return this.untitled.has(file);
  }

  /** Starts an engine for an untitled buffer, and returns the path under which the buffer is analysed. */
  addUntitled(fileName: string): FilePath {
    const file = toFilePath(fileName, UNTITLED_FOLDER);
    this.untitled.set(file, Engine.open({ folders: [], settings: this.settings, isTrusted: false, useCache: false }));
    return file;
  }

  closeBuffer(file: FilePath): void {
    if (!this.untitled.delete(file)) this.main.workspace.closeBuffer(file);
  }

  setSettings(settings: NonNullable<EngineOptions["settings"]>): void {
    this.settings = settings;
    for (const { workspace } of this.all()) workspace.setSettings(settings);
  }
}
