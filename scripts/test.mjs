// npm test [STAGE...]: installs what is missing, builds, and runs the stages. The last line has the totals.
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { exitCodeInBackground, exitCodeOf, installAndBuild } from "./lib/commands.mjs";
import { inRoot, readJson } from "./lib/project.mjs";
import { exitCodeOfWindowsNode, whyNoWine } from "./lib/wine.mjs";

/** Each returns a result for every test: its title and, if it failed, its error. */
const STAGES = { server: runServerTests, host: runHostTests, user: runUserTests, windows: runWindowsTests };

/** Fixtures, the command line, LSP over stdio, and Neovim where it is installed. */
async function runServerTests(runNode = exitCodeOfNode) {
  const report = freshReportPath("vitest.json");
  const options = ["--reporter=default", "--reporter=json", `--outputFile.json=${report}`];
  const exitCode = await runNode([inRoot("node_modules", "vitest", "vitest.mjs"), "run", ...options]);
  const results = readJson(report)
    .testResults.flatMap((file) => file.assertionResults)
    .filter(({ status }) => status === "passed" || status === "failed")
    .map(({ fullName, status }) => ({ title: fullName, error: status === "failed" ? "See above." : undefined }));
  return withExitCode(results, exitCode);
}

/** The extension's API inside real VS Code. */
async function runHostTests() {
  const { runHostSuite } = await import("./editor/host-suite.mjs");
  return printed(await runHostSuite());
}

/** The packed extension, with mouse and keys. */
function runUserTests() {
  return runMocha("client/test/user/*.test.mjs", exitCodeOfNode);
}

/** The command line and the language server in Node for Windows, which on Linux runs under Wine. */
function runWindowsTests() {
  return runMocha("server/test/windows/*.mjs", process.platform === "win32" ? exitCodeOfNode : exitCodeOfWindowsNode);
}

function exitCodeOfNode(args) {
  return exitCodeOf(process.execPath, args);
}

function runMocha(files, runNode) {
  const report = freshReportPath("mocha.json");
  const options = ["--timeout=300000", "--reporter=json", "--reporter-option=output=out/mocha.json"];
  if (process.env.TEST_GREP) options.push(`--grep=${process.env.TEST_GREP}`);
  const exitCode = runNode(["node_modules/mocha/bin/mocha.js", files, ...options]);
  const { passes, failures } = readJson(report);
  const results = [...passes, ...failures].map(({ fullTitle, err }) => ({ title: fullTitle, error: err.stack }));
  return withExitCode(printed(results), exitCode);
}

function freshReportPath(name) {
  mkdirSync(inRoot("out"), { recursive: true });
  rmSync(inRoot("out", name), { force: true });
  return inRoot("out", name);
}

/** A runner also fails over what is no test, such as a file that does not load. */
function withExitCode(results, exitCode) {
  if (exitCode === 0 || results.some(({ error }) => error)) return results;
  return [...results, { title: "The test runner", error: `It exited with ${exitCode}.` }];
}

function printed(results) {
  for (const { title, error } of results) console.log(error ? `  FAILED ${title}\n${error}\n` : `  ok ${title}`);
  return results;
}

/** The other stages mostly wait for an editor, so the server's tests take the processor time that those leave. */
async function resultsOfAll(stages) {
  const others = stages.filter((stage) => stage !== "server");
  if (others.length === 0) return resultsOf("server", STAGES.server);
  const log = freshReportPath("vitest.log");
  const server = stages.includes("server") ? runServerTests((args) => exitCodeInBackground(args, log)) : undefined;
  // Its failure is reported in its turn, and must not end the run before that.
  server?.catch(() => {});
  const results = [];
  for (const stage of others) results.push(...(await resultsOf(stage, STAGES[stage])));
  const showServer = () => server.finally(() => process.stdout.write(readFileSync(log)));
  return server ? [...results, ...(await resultsOf("server", showServer))] : results;
}

async function resultsOf(stage, run) {
  console.log(`\n== ${stage} tests`);
  try {
    const results = await run();
    if (results.length === 0) throw new Error("No test ran.");
    return results;
  } catch (error) {
    return printed([{ title: `The ${stage} stage`, error: error.stack ?? String(error) }]);
  }
}

/** Not every machine can run the Windows stage. CI must, so it fails there instead of being left out. */
function defaultStages() {
  const reason = process.platform === "win32" || process.env.CI ? undefined : whyNoWine();
  if (reason) console.log(`The windows stage is left out. ${reason}`);
  return Object.keys(STAGES).filter((stage) => stage !== "windows" || !reason);
}

const asked = process.argv.slice(2);
const unknown = asked.find((stage) => !Object.hasOwn(STAGES, stage));
if (unknown !== undefined) {
  console.error(`There is no stage called ${unknown}. The stages are ${Object.keys(STAGES).join(", ")}.`);
  process.exit(2);
}

installAndBuild();
// Spares each test file that starts the command a build of its own.
process.env.SOLID_ASSIST_IS_BUILT = "1";
const results = await resultsOfAll(asked.length > 0 ? asked : defaultStages());
const failures = results.filter(({ error }) => error);
console.log();
for (const { title } of failures) console.log(`FAILED ${title}`);
console.log(`${results.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 ? 1 : 0;
