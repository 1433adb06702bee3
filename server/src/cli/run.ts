import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../../package.json";
import {
  BaselineError,
  REFACTORINGS,
  relative,
  RULE_DESCRIPTIONS,
  suggestionFor,
  toFilePath,
  WorkspaceError,
} from "../engine";
import { check, type CheckOptions, FAILING, FORMATS } from "./check";
import { compare, COMPARE_FORMATS, type CompareOptions } from "./compare";
import { explain } from "./explain";
import { fix, type FixOptions } from "./fix";
import { init, type InitOptions } from "./init";
import { EXIT, type Io, UsageError } from "./io";
import { listRefactorings } from "./list";
import { PLACE_FORMS } from "./place";
import { refactor, type RefactorOptions } from "./refactor";
import { printable } from "./terminal";

/** Hands a command's exit code to `run`. */
type Finish = (exitCode: number) => void;

const PROJECT = ["-p, --project <tsconfig>", "use this tsconfig, not those that are found"] as const;
const WRITE = ["--write", "change the files, all of them or none"] as const;
const NO_CACHE = ["--no-cache", "neither read nor write the cache of facts"] as const;

/** Runs the command in `argv`, which holds the arguments only, and resolves to the exit code. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  let exitCode: number = EXIT.ok;
  try {
    await defineProgram(io, (code) => (exitCode = code)).parseAsync(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    // Commander has already printed the help, the version or the usage error.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.cannotRun;
    io.stderr.write(`error: ${describeError(error, io)}\n`);
    return EXIT.cannotRun;
  }
}

export function describeError(error: unknown, io: Io): string {
  if (error instanceof UsageError) return error.message;
  if (error instanceof BaselineError) return printable(`${relative(toFilePath(io.cwd), error.file)}: ${error.message}`);
  if (!(error instanceof Error)) return String(error);
  if (error instanceof WorkspaceError || "syscall" in error) return printable(error.message);
  return `This is a bug in SOLID Assist ${version}.\n${error.stack}`;
}

function defineProgram(io: Io, finish: Finish): Command {
  const program = new Command("solid-assist")
    .description("Finds where TypeScript and JavaScript code breaks the SOLID principles, and fixes it.")
    .version(version, "-v, --version")
    .exitOverride()
    .configureOutput({ writeOut: (text) => io.stdout.write(text), writeErr: (text) => io.stderr.write(text) })
    .showHelpAfterError("Add --help for the usage.")
    .addHelpText(
      "after",
      `
Examples:
  solid-assist check src
  solid-assist fix --since origin/main
  solid-assist explain volatile-new
  solid-assist refactor inject-dependency src/reminders.ts:5:29 --write`,
    );
  defineCheck(program, io, finish);
  defineFix(program, io, finish);
  defineRefactor(program, io, finish);
  defineCompare(program, io, finish);
  program
    .command("explain")
    .description("print the page of a rule or refactoring, or list them all")
    .argument("[id]", "a rule or a refactoring")
    .action((id: string | undefined) => finish(explain(id, io)));
  program
    .command("init")
    .description("write a solid-assist.json with the layers and composition roots that the project shows")
    .option(...PROJECT)
    .option("--dry-run", "print it, and write nothing")
    .action(async (options: InitOptions) => finish(await init(options, io)));
  program
    .command("lsp")
    .description("run the language server")
    .option("--stdio", "talk over stdin and stdout")
    // Editors add arguments of their own, such as --clientProcessId, which the server's library reads.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(() => io.startServer("lsp"));
  program
    .command("mcp")
    .description("serve check, explain, list and refactor to a coding agent, for the current folder, over stdio")
    .action(() => io.startServer("mcp"));
  // The language server starts this as its worker.
  program.command("planner", { hidden: true }).action(() => io.startServer("planner"));
  return program;
}

function defineCheck(program: Command, io: Io, finish: Finish): void {
  const format = new Option("-f, --format <format>", "how to print the findings");
  const failOn = new Option("--fail-on <severity>", "the least severity that fails the run");
  program
    .command("check")
    .description("analyse the whole project, and report on the given paths")
    .argument("[paths...]", "files and folders to report on (default: the current folder)")
    .option(...PROJECT)
    .addOption(format.choices(Object.keys(FORMATS)).default("text"))
    .option("--hints", "also report hints, such as the patterns in older code")
    .addOption(sinceOption("report").conflicts("updateBaseline"))
    .addOption(ruleOption("report").conflicts("updateBaseline"))
    .addOption(failOn.choices(Object.keys(FAILING)).default("warning"))
    .option(...NO_CACHE)
    .option("--baseline <file>", "report only what this baseline does not hold")
    .option("--update-baseline", "record the findings of the given paths in the baseline")
    .addHelpText("after", "\nExits 0, or 1 with a finding at or above --fail-on, or 2 when it could not run.")
    .action(async (paths: string[], options: CheckOptions) => finish(await check(paths, options, io)));
}

function defineFix(program: Command, io: Io, finish: Finish): void {
  program
    .command("fix")
    .description("apply the first safe fix of each visible finding, and print the result as one diff")
    .argument("[paths...]", "files and folders whose findings to fix (default: the current folder)")
    .option(...PROJECT)
    .addOption(sinceOption("fix"))
    .addOption(ruleOption("fix"))
    .option(...WRITE)
    .option(...NO_CACHE)
    .addHelpText("after", "\nExits 0 when no finding is left, 1 when one is, or 2 when it could not run.")
    .action(async (paths: string[], options: FixOptions) => finish(await fix(paths, options, io)));
}

function sinceOption(verb: string): Option {
  return new Option("--since <ref>", `${verb} only what the change from the merge base with this git ref brings`);
}

function ruleOption(verb: string): Option {
  const option = new Option("--rule <id>", `${verb} only this rule; may be repeated`);
  return option.argParser((id, earlier: string[] = []) => [...earlier, knownRule(id)]);
}

function knownRule(id: string): string {
  const ids = RULE_DESCRIPTIONS.map((rule) => rule.id);
  if (!ids.includes(id)) throw new InvalidArgumentError(suggestionFor(id, ids));
  return id;
}

function defineRefactor(program: Command, io: Io, finish: Finish): void {
  const list = new Option("--list <place>", "list the refactorings that are offered at a place");
  const format = new Option("-f, --format <format>", "how to print the result (default: a diff, or text for --list)");
  program
    .command("refactor")
    .description("print a refactoring as a unified diff, after compiling its result")
    .usage("<id> <place> [options]\n       solid-assist refactor --list <place>")
    .argument("[id]", "one of the refactorings below")
    .argument("[place]", `${PLACE_FORMS}: a finding, or the code to change`)
    .addOption(list.conflicts(["variant", "name", "members", "to", "write", "force"]))
    .option(...PROJECT)
    .addOption(format.choices(["diff", "text", "json"]))
    .option("--variant <variant>", "how to do it (default: the best one that is safe)")
    .option("--name <name>", "the name of the new interface, class or method")
    .option("--members <a,b>", "the members to take")
    .option("--to <file>", "the file for the new declaration (default: the same file)")
    .option(...WRITE)
    .option("--force", "accept a named risk to behaviour; never a compiler error")
    .option(...NO_CACHE)
    .addHelpText("after", refactorHelp)
    .action(async (id: string | undefined, place: string | undefined, options: RefactorOptions & { list?: string }) => {
      if (options.list !== undefined && id === undefined) finish(await listRefactorings(options.list, options, io));
      else if (options.list === undefined && id && place) finish(await refactor(id, place, options, io));
      else throw new UsageError(`Write \`refactor ID PLACE\` or \`refactor --list PLACE\`. A place is ${PLACE_FORMS}.`);
    });
}

function defineCompare(program: Command, io: Io, finish: Finish): void {
  const format = new Option("-f, --format <format>", "how to print the findings");
  program
    .command("compare")
    .description("report the changes to a package that break the clients of its older version")
    .argument("<old>", "a git ref or a folder")
    .argument("[new]", "a git ref or a folder (default: the working tree)")
    .addOption(format.choices(Object.keys(COMPARE_FORMATS)).default("text"))
    .addHelpText("after", "\nExits 0, or 1 with a breaking change, or 2 when it could not run.")
    .action((before: string, after: string | undefined, options: CompareOptions) =>
      finish(compare(before, after, options, io)),
    );
}

function refactorHelp(): string {
  const lines = REFACTORINGS.flatMap(({ id, summary, variants }) => [
    `  ${id}: ${summary}`,
    ...Object.entries(variants).map(([variant, description]) => `      --variant ${variant}: ${description}`),
  ]);
  return `\nRefactorings:\n${lines.join("\n")}\n\nExits 0 when done, 1 when it refuses (no file is touched), 2 on bad usage.`;
}
