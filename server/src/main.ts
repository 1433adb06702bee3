// The composition root: the only file that knows the process, the command line and the language server.
import { dirname } from "node:path";
import { EXIT } from "./cli/io";
import { run } from "./cli/run";

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop listening whenever it likes.
    if (error.code === "EPIPE") return;
    process.exitCode = EXIT.cannotRun;
    if (stream === process.stdout) process.stderr.write(`error: The output could not be written: ${error.message}\n`);
  });
}

const packageDirectory = dirname(__dirname);

void run(process.argv.slice(2), {
  cwd: process.cwd(),
  env: process.env,
  stdout: process.stdout,
  stderr: process.stderr,
  packageDirectory,
  startServer: async () => (await import("./lsp/server")).startServer(packageDirectory),
}).then((exitCode) => {
  // Not process.exit(), which would cut short what is still on its way into a pipe.
  process.exitCode ??= exitCode;
});
