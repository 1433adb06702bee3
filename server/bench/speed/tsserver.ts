import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Cursor, EditorServer } from "./editor-server";
import { TSSERVER } from "./tools";

interface Answer {
  readonly request_seq?: number;
  readonly success?: boolean;
  readonly message?: string;
}

export function startTsserver(): EditorServer {
  const flags = ["--disableAutomaticTypingAcquisition", "--suppressDiagnosticEvents"];
  const child = spawn(process.execPath, ["--max-old-space-size=3072", TSSERVER, ...flags], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const waiting = new Map<number | undefined, (answer: Answer) => void>();
  createInterface(child.stdout).on("line", (line) => {
    const answer = line.startsWith("{") ? (JSON.parse(line) as Answer) : {};
    waiting.get(answer.request_seq)?.(answer);
  });
  let seq = 0;
  const ask = (command: string, args: object): Promise<void> =>
    new Promise((resolve, reject) => {
      waiting.set(++seq, (answer) => (answer.success ? resolve() : reject(new Error(`tsserver: ${answer.message}`))));
      child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    });
  const locationOf = ({ line, character }: Cursor): { line: number; offset: number } => ({
    line: line + 1,
    offset: character + 1,
  });
  return {
    process: child,
    open: (file, fileContent) => ask("updateOpen", { openFiles: [{ file, fileContent }] }),
    type: (at, newText) =>
      ask("updateOpen", {
        changedFiles: [{ fileName: at.file, textChanges: [{ start: locationOf(at), end: locationOf(at), newText }] }],
      }),
    diagnose: (file) => ask("semanticDiagnosticsSync", { file }),
    listActions: (at) => ask("getApplicableRefactors", { file: at.file, ...locationOf(at) }),
    async stop() {
      child.kill();
      await once(child, "exit");
    },
  };
}
