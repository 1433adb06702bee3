import type { FilePath, Span } from "../syntax/place";

/** Something wrong with how the workspace is set up, as opposed to a finding in its code. */
export interface Problem {
  readonly file: FilePath | undefined;
  readonly message: string;
  /** The problem would make results misleading, so the command line stops. The editor goes on. */
  readonly isFatal: boolean;
  readonly span?: Span;
}

export function unreadableConfig(file: FilePath, reason: string): Problem {
  return { file, message: `This file cannot be read (${reason}).`, isFatal: true };
}

export interface SkippedFile {
  readonly file: FilePath;
  readonly reason: string;
}

/** A failure whose message is written for the user. */
export class WorkspaceError extends Error {
  override readonly name = "WorkspaceError";
}
