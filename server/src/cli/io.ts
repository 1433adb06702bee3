export interface Output {
  readonly isTTY?: boolean;
  write(text: string | Buffer): unknown;
}

/** All that a command knows of the process, so that tests can run one in theirs. */
export interface Io {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdout: Output;
  readonly stderr: Output;
  /** The folder that holds docs/. */
  readonly packageDirectory: string;
  /** Called once the files of a refactoring are written. Exit code 2 would then deny it, even if output fails. */
  onFilesWritten?(): void;
  /** The folder that every path that is given, and every file that is changed, must lie in. */
  readonly boundary?: string;
  startServer(protocol: "lsp" | "mcp" | "planner"): Promise<void>;
}

export const EXIT = { ok: 0, found: 1, refused: 1, cannotRun: 2 } as const;

/** The command cannot run as it was asked. The message is for the user, and the exit code is 2. */
export class UsageError extends Error {}
