import manifest from "../applications.json";
import { provenCausesIn } from "./causes";
import { isSource } from "./check";
import { checkedOut, git, type Selection } from "./checkouts";
import { printHeader, printRow, share } from "./table";

const LARGE = 20_000;
const TARGET = 2 / 3;

/** Prints the proven causes of each application. Tells whether enough of the large ones have any. */
export function reportCoverage(selection: Selection): boolean {
  const applications = checkedOut(manifest.applications, selection);
  printHeader("Application", "Lines", "Proven causes", "By rule");
  const rows = applications.map((application) => {
    const lines = sourceLinesIn(application.folder);
    const rules = provenCausesIn(application).map((it) => it.rule);
    const byRule = [...new Set(rules)].sort().map((rule) => `${rule} ${rules.filter((it) => it === rule).length}`);
    printRow(application.name, lines, rules.length, byRule.join(", "));
    return { lines, causes: rules.length };
  });
  const large = rows.filter((it) => it.lines > LARGE);
  const covered = large.filter((it) => it.causes > 0).length;
  console.log(`\nApplications over ${LARGE} lines with a proven finding: ${share(covered, large.length)}`);
  return large.length > 0 && covered / large.length >= TARGET;
}

function sourceLinesIn(folder: string): number {
  return git(folder, "grep", "--count", "-z", "-I", "", "--", "*.*[jt]s", "*.[jt]sx")
    .split("\n")
    .map((row) => row.split("\0"))
    .reduce((sum, [path = "", lines]) => sum + (isSource(path) ? Number(lines) : 0), 0);
}
