import { Command, InvalidArgumentError, Option } from "commander";
import { reportDensity } from "./density";
import { type Selection, SETS, SetupError } from "./findings/checkouts";
import { reportCoverage } from "./findings/coverage";
import { reportForgotten } from "./findings/forgotten";
import { recordReadings } from "./findings/labels";
import { reportMended } from "./findings/mended";
import { reportPrecision } from "./findings/precision";
import { reportReplay } from "./findings/replay";
import { reportTutorials } from "./findings/tutorials";
import { type Subject, subjectAt, subjectsNamed } from "./open";
import { reportPictures } from "./pictures";
import { RELEASE_SETS, type ReleaseSet, reportReleases } from "./releases/report";
import { sweep } from "./sweep";
import { reportFirstFixes } from "./sweep/first-fixes";
import { applySeries, type SeriesOptions } from "./sweep/series";

const PROJECTS = "packages of the corpus, or folders of other projects (default: the whole corpus)";
const program = new Command("npm run bench:corpus --").description("Measures the rules and refactorings on real code.");

const SEED = ["--seed <number>", "of the sample", Number, 1] as const;

/** A measurement that misses its target fails the command. */
function measurement<Options>(
  name: string,
  description: string,
  measure: (subjects: Subject[], options: Options) => boolean | Promise<boolean>,
): Command {
  return program
    .command(name, { isDefault: name === "density" })
    .description(description)
    .argument("[projects...]", PROJECTS)
    .action(async (projects: string[], options: Options) => {
      if (!(await measure(subjectsNamed(projects), options))) process.exitCode = 1;
    });
}

/** A measurement on repositories that the user has checked out. It, too, fails when it misses its target. */
function onCheckouts<Options>(
  name: string,
  description: string,
  measure: (options: Options & Selection) => boolean | Promise<boolean>,
): Command {
  const checkouts = new Option("--checkouts <folder>", "holds each repository of the manifest as SET/NAME");
  return program
    .command(name)
    .description(description)
    .argument("[names...]", "only these repositories of the set")
    .addOption(checkouts.env("SOLID_ASSIST_CHECKOUTS").makeOptionMandatory())
    .addOption(new Option("--set <set>", "nobody may tune on the held-out set").choices(SETS).default("tuning"))
    .action(async (names: string[], options: Options & Selection) => {
      if (!(await measure({ ...options, names }))) process.exitCode = 1;
    });
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

measurement("density", "Count the findings in each project, and check the landmarks.", reportDensity);

measurement("pictures", "Compare the uses that the pictures show with the type checker's.", reportPictures).option(
  "--differences <file>",
  "write each missed and invented use there",
);

onCheckouts("precision", "Score a sample of proven causes by the stored readings.", reportPrecision)
  .option("--sample <count>", "causes in all, shared evenly among the rules", count, 100)
  .option(...SEED)
  .option("--packets <folder>", "write a reading packet there for each cause that lacks readings");

program
  .command("record")
  .description("Store readers' answers to the packets of `precision`.")
  .argument("<files...>", "one JSON file for each reader, named after the reader")
  .action(recordReadings);

onCheckouts("coverage", "Count the large applications that have a proven finding.", reportCoverage);

onCheckouts("forgotten", "Count the forgotten cases that are named at the commit that left them out.", reportForgotten);

onCheckouts("mended", "Compare our findings and edits with refactorings that maintainers made.", reportMended).option(
  "--diffs <folder>",
  "write our findings and diff for each commit there",
);

onCheckouts("replay", "Count the recent commits that get a pattern underlined.", reportReplay).option(
  "--commits <count>",
  "commits of each application",
  count,
  100,
);

onCheckouts("tutorials", "Check the examples that the authors of tutorials label bad and good.", reportTutorials);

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

measurement("fixes", "Count the visible findings that offer a fix, and the first fixes that apply.", reportFirstFixes)
  .option("--only <regex>", "only these rules")
  .option("--sample <count>", "findings in each project (default: all)", count)
  .option(...SEED)
  .option("--diffs <file>", "write each finding there, with its diff or refusal");

program
  .command("compare")
  .description(
    "Compare pairs of published releases, judge each witness with the real compiler, and count the listed breaks.",
  )
  .argument("[names...]", "only these packages")
  .addOption(new Option("--set <set>", "nobody may tune on the measured set").choices(RELEASE_SETS).default("measured"))
  .action((names: string[], { set }: { set: ReleaseSet }) => {
    if (!reportReleases(set, names)) process.exitCode = 1;
  });

program
  .command("series")
  .description("Apply refactorings in a row to a checkout and commit each, so that its own tests can judge them.")
  .argument("<folder>", "a git checkout with nothing uncommitted")
  .option("--count <count>", "edits to apply", Number, 30)
  .option("--only <regex>", "only these refactorings")
  .option("--at <regex>", "only these files")
  .option(...SEED)
  .action(async (folder: string, options: SeriesOptions) => {
    if (!(await applySeries(subjectAt(folder), options))) process.exitCode = 1;
  });

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof SetupError)) throw error;
  program.error(error.message, { exitCode: 2 });
});
