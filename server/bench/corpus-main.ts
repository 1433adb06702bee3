import { Command } from "commander";
import { subjectsNamed } from "./open";
import { sweep, type SweepOptions } from "./sweep";

const PROJECTS = "packages of the corpus, or folders of other projects (default: the whole corpus)";
const program = new Command("npm run bench:corpus --").description("Measures the rules and refactorings on real code.");

program
  .command("sweep")
  .description("Apply the refactorings where they are offered, and judge the results with the real compiler.")
  .argument("[projects...]", PROJECTS)
  .option("--only <regex>", 'only these rows, such as "^narrow-type" or "fix of volatile-new"')
  .option("--sample <count>", "places for each row", Number, 300)
  .option("--seed <number>", "of the sample", Number, 1)
  .option("--batch <count>", "edits that share no file and are compiled together; 1 compiles each alone", Number, 40)
  .option("--variant <variant>", "instead of the best safe one")
  .option("--hints", "also try the fixes of hints")
  .option("--diffs <file>", "write each diff and refusal there")
  .option("--no-judge", "plan only")
  .action((projects: string[], options: SweepOptions) => {
    if (!sweep(subjectsNamed(projects), options)) process.exitCode = 1;
  });

program.parse();
