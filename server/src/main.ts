// The composition root: it hands the process to the command line, and starts a server when that asks.
import { dirname } from "node:path";
import { EXIT, type Io } from "./cli/io";
import { run } from "./cli/run";

let hasOutputFailed = false;
let areFilesWritten = false;

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop listening whenever it likes.
    if (error.code === "EPIPE") return;
    hasOutputFailed = true;
    const message = `${areFilesWritten ? "warning" : "error"}: The output could not be written: ${error.message}\n`;
    if (stream === process.stdout) process.stderr.write(message);
  });
}

const packageDirectory = dirname(__dirname);
let isServing = false;

const io: Io = {
  cwd: process.cwd(),
  env: process.env,
  stdout: process.stdout,
  stderr: process.stderr,
  packageDirectory,
  onFilesWritten: () => (areFilesWritten = true),
  async startServer(protocol) {
    isServing = true;
    if (protocol === "mcp") (await import("./mcp/server")).startServer(io);
    else if (protocol === "planner") (await import("./lsp/plan-worker")).startPlanWorker();
    else (await import("./lsp/server")).startServer(packageDirectory);
  },
};

void run(process.argv.slice(2), io).then(async (exitCode) => {
  process.exitCode ??= exitCode;
  if (isServing) return;
  // Left to end by itself, Node first takes the heap apart, which is a tenth of a short run.
  await Promise.all([process.stdout, process.stderr].map(flushed));
  setImmediate(() => process.exit(hasOutputFailed && !areFilesWritten ? EXIT.cannotRun : exitCode));
});

/** Exiting would cut short what is still on its way into a pipe. */
function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => (stream.writableLength === 0 ? resolve(undefined) : stream.write("", resolve)));
}
