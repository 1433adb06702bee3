import { Command } from "commander";
import { type Subject, subjectAt, subjectsNamed } from "./open";
import { reportDensity } from "./precision/density";
import { reportPrecision } from "./precision/labels";
import { reportRecall } from "./recall";
import { sweep } from "./sweep";
import { applySeries, type SeriesOptions } from "./sweep/series";

const PROJECTS = "packages of the corpus, or folders of other projects (default: the whole corpus)";
const program = new Command("npm run bench:corpus --").description("Measures the rules and refactorings on real code.");

const SEED = ["--seed <number>", "of the sample", Number, 1] as const;

/** A measurement that misses its target fails the command. */
function measurement<Options>(
  name: string,
  description: string,
  measure: (subjects: Subject[], options: Options) => boolean,
): Command {
  return program
    .command(name, { isDefault: name === "density" })
    .description(description)
    .argument("[projects...]", PROJECTS)
    .action((projects: string[], options: Options) => {
      if (!measure(subjectsNamed(projects), options)) process.exitCode = 1;
    });
}

measurement("density", "Count the findings in each project, and check the landmarks.", reportDensity);

measurement("precision", "Score a sample of each rule's findings by the stored labels.", reportPrecision)
  .option("--sample <count>", "findings for each rule", Number, 30)
  .option(...SEED)
  .option("--hints", "of the hints instead");

measurement("recall", "Plant faults in sound code, and count those that are found.", reportRecall)
  .option("--sample <count>", "faults of each kind", Number, 100)
  .option(...SEED);

measurement("sweep", "Apply the refactorings where they are offered, and judge them with the real compiler.", sweep)
  .option("--only <regex>", 'only these rows, such as "^narrow-type" or "fix of volatile-new"')
  .option("--at <regex>", 'only these places, such as "theia src/common/uri.ts:26:"')
  .option("--sample <count>", "places for each row", Number, 300)
  .option(...SEED)
  .option("--batch <count>", "edits that share no file and are compiled together; 1 compiles each alone", Number, 40)
  .option("--variant <variant>", "instead of the best safe one")
  .option("--hints", "also try the fixes of hints")
  .option("--diffs <file>", "write each diff and refusal there")
  .option("--no-judge", "plan only");

program
  .command("series")
  .description("Apply refactorings in a row to a checkout and commit each, so that its own tests can judge them.")
  .argument("<folder>", "a git checkout with nothing uncommitted")
  .option("--count <count>", "edits to apply", Number, 30)
  .option("--only <regex>", "only these refactorings")
  .option("--at <regex>", "only these files")
  .option(...SEED)
  .action((folder: string, options: SeriesOptions) => {
    if (!applySeries(subjectAt(folder), options)) process.exitCode = 1;
  });

program.parse();
