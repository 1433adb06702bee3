import type { ChildProcess } from "node:child_process";
import { execFileSync } from "node:child_process";

/** Lines and characters count from 0. */
export interface Cursor {
  readonly file: string;
  readonly line: number;
  readonly character: number;
}

/** What an editor asks of a server that runs beside it. Each promise resolves when the answer is there. */
export interface EditorServer {
  readonly process: ChildProcess;
  open(file: string, text: string): Promise<void>;
  type(at: Cursor, text: string): Promise<void>;
  /** The first answer may come before the project is indexed, and then lacks some diagnostics. */
  diagnoseEarly?(file: string): Promise<void>;
  diagnose(file: string): Promise<void>;
  listActions(at: Cursor): Promise<unknown>;
  stop(): Promise<void>;
}

/** Resident memory, in MB. */
export function memoryOf(server: EditorServer): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.process.pid)], { encoding: "utf8" })) / 1024;
}
