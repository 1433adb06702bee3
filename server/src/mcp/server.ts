// The commands as tools for coding agents. Each call opens the workspace anew, so it sees the disk as it is then.
import { version } from "../../../package.json";
import { check } from "../cli/check";
import { explain } from "../cli/explain";
import { EXIT, type Io } from "../cli/io";
import { listRefactorings } from "../cli/list";
import { PLACE_FORMS } from "../cli/place";
import { refactor } from "../cli/refactor";
import { describeError } from "../cli/run";
import { REFACTORINGS, RULE_DESCRIPTIONS } from "../engine";
import { array, boolean, McpServer, oneOf, serveStdio, strictObject, string } from "./sdk";

type ToolResult = { content: { type: "text"; text: string }[]; isError: boolean };

const INSTRUCTIONS =
  "Finds where TypeScript and JavaScript code breaks the SOLID principles, and refactors it. After you change code, call " +
  '`check` with `since` set to "HEAD". For a finding, call `refactor` with one of its `refactorings` and its place, read ' +
  "the diff, and call it again with `write` to apply it. Paths are relative to the workspace.";
const READS_ONLY = { readOnlyHint: true, openWorldHint: false };

export function startServer(io: Io): void {
  serveStdio(() => serverFor(io));
}

function serverFor(io: Io): McpServer {
  const server = new McpServer({ name: "solid-assist", version }, { instructions: INSTRUCTIONS });
  const place = string().describe(`${PLACE_FORMS}. Lines and columns start at 1.`);
  server.registerTool(
    "check",
    {
      description:
        "Reports design findings as JSON, each with its place, its evidence and the refactorings that fix it.",
      inputSchema: strictObject({
        paths: array(string()).optional().describe("The files and folders to report on. By default, the workspace."),
        since: string().optional().describe("A git ref. Only what the change from it brings is reported."),
        rules: array(oneOf(RULE_DESCRIPTIONS.map(({ id }) => id)))
          .min(1)
          .optional()
          .describe("Only these rules."),
        hints: boolean().optional().describe("Also report hints, such as patterns in older code."),
      }),
      annotations: READS_ONLY,
    },
    ({ paths = [], since, rules, hints }) =>
      resultOf(io, (own) => check(paths, { since, rule: rules, hints, format: "json", failOn: "never" }, own)),
  );
  server.registerTool(
    "explain",
    {
      description: "Gives the manual page of a rule or a refactoring, or without an id lists them all.",
      inputSchema: strictObject({ id: string().optional() }),
      annotations: READS_ONLY,
    },
    ({ id }) => resultOf(io, (own) => explain(id, own)),
  );
  server.registerTool(
    "list",
    {
      description: "Lists the refactorings on offer at a place as JSON, with their variants and default choices.",
      inputSchema: strictObject({ place }),
      annotations: READS_ONLY,
    },
    (input) => resultOf(io, (own) => listRefactorings(input.place, { format: "json" }, own)),
  );
  server.registerTool(
    "refactor",
    {
      description:
        "Plans a refactoring, compiles its result, and gives the diffs or the reason for a refusal as JSON. It changes no " +
        "file unless `write` is true.",
      inputSchema: strictObject({
        id: oneOf(REFACTORINGS.map(({ id }) => id)),
        place,
        variant: string().optional().describe("How to do it. By default, the best variant that is safe."),
        name: string().optional().describe("The name of the new declaration."),
        members: array(string()).optional().describe("The members to take."),
        to: string().optional().describe("The file for the new declaration."),
        write: boolean().optional().describe("Change the files, all of them or none."),
        force: boolean().optional().describe("Accept the risk that a refusal with `canForce` named."),
      }),
      annotations: { readOnlyHint: false, openWorldHint: false },
    },
    ({ id, place: where, members, ...choices }) =>
      resultOf(io, (own) => refactor(id, where, { ...choices, members: members?.join(), format: "json" }, own)),
  );
  return server;
}

/** Runs a command with its output held back, since stdout carries the protocol. Warnings follow as a text of their own. */
async function resultOf(io: Io, command: (io: Io) => number | Promise<number>): Promise<ToolResult> {
  const output = { stdout: "", stderr: "" };
  const own: Io = {
    ...io,
    boundary: io.cwd,
    stdout: { write: (text) => (output.stdout += String(text)) },
    stderr: { write: (text) => (output.stderr += String(text)) },
  };
  let exitCode: number = EXIT.cannotRun;
  try {
    exitCode = await command(own);
  } catch (error) {
    output.stderr += describeError(error, io);
  }
  const content = [output.stdout, output.stderr].filter(Boolean).map((text) => ({ type: "text" as const, text }));
  return { content, isError: exitCode === EXIT.cannotRun };
}
