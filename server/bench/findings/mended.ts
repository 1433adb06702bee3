import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { declarationsNamed, type Engine, type FilePath, type Finding, type Place, toFilePath } from "../../src/engine";
import manifest from "../mended.json";
import { describePlace, engineFor, type Subject, subjectAt } from "../open";
import { diffOf } from "../sweep/outcomes";
import { exported, type Located, type Pinned, type Selection, SetupError } from "./checkouts";
import { printHeader, printRow, share } from "./table";

const LEAST_REPORTED = 0.5;
const LEAST_SAME = 0.75;

/** For each kind of commit, the refactoring that does it and the rules that report what it mends. */
const KINDS: Readonly<Record<string, { refactoring: string; rules: readonly string[] }>> = {
  "inject-dependency": {
    refactoring: "inject-dependency",
    rules: ["volatile-new", "hardwired-io", "concrete-dependency"],
  },
  "split-module": { refactoring: "extract-module", rules: ["mixed-responsibilities"] },
  "split-class": { refactoring: "extract-class", rules: ["mixed-responsibilities"] },
  "split-interface": { refactoring: "split-interface", rules: ["fat-interface", "refused-member"] },
  "extract-hook": { refactoring: "extract-hook", rules: ["mixed-responsibilities", "hardwired-io"] },
  "replace-switch": { refactoring: "replace-conditional", rules: ["type-switch", "subtype-check"] },
};

/** In `commit`, maintainers refactored `subject`. Its file and line are those of `parent`. */
interface Mended extends Pinned {
  readonly parent: string;
  readonly kind: string;
  readonly file: string;
  readonly subject: string;
  readonly line: number;
  readonly members: readonly string[];
  /** What a user would choose to get their change. `at` is the text under the cursor, if not the subject's name. */
  readonly request?: {
    readonly at?: string;
    readonly members?: readonly string[];
    readonly to?: string;
    readonly name?: string;
    readonly variant?: string;
  };
  readonly label?: { readonly isSame: boolean; readonly reason: string };
}

interface Result {
  readonly kind: string;
  readonly isReported: boolean;
  readonly isSame: boolean;
  readonly isForced: boolean;
}

/**
 * Prints whether we report what maintainers went on to refactor, and whether our edit is labelled the same as theirs.
 * Tells whether both shares meet their targets.
 */
export async function reportMended(options: Selection & { readonly diffs?: string }): Promise<boolean> {
  const entries = exported<Mended>(manifest.commits, options);
  if (options.diffs) mkdirSync(options.diffs, { recursive: true });
  printHeader("Commit", "Kind", "Reported by", "Refactoring", "Same as theirs");
  const results: Result[] = [];
  for (const entry of entries) results.push(await measure(entry, options.diffs));

  const printFigures = (title: string, some: readonly Result[]): boolean => {
    const [reported, same] = [some.filter((it) => it.isReported), some.filter((it) => it.isSame)];
    const forced = same.filter((it) => it.isForced);
    printRow(title, share(reported.length, some.length), share(same.length, some.length), forced.length);
    return reported.length >= some.length * LEAST_REPORTED && same.length >= some.length * LEAST_SAME;
  };
  console.log();
  printHeader("Kind", "Reported", "Same as theirs", "Of those, with force");
  for (const kind of Object.keys(KINDS)) {
    const ofKind = results.filter((it) => it.kind === kind);
    printFigures(kind, ofKind);
  }
  return printFigures("All", results);
}

async function measure(entry: Located<Mended>, diffs: string | undefined): Promise<Result> {
  const { name, kind, folder, request = {}, label } = entry;
  const { refactoring, rules } = KINDS[kind] ?? fail(`${name} has the unknown kind ${kind}.`);
  const root = subjectAt(folder);
  const file = toFilePath(entry.file, root.folder);
  const engine = engineFor(packageOf(file, root));
  const { whole, cursor } = placesOf(entry, file, engine);
  const findings = engine.findings(file).filter((it) => rules.includes(it.rule) && isAbout(it, entry, whole, engine));

  const to = request.to === undefined ? undefined : toFilePath(request.to, root.folder);
  const choices = { members: request.members, name: request.name, variant: request.variant, to };
  const asked = { refactoring, place: cursor, choices };
  const unforced = await engine.plan(asked);
  const isForced = "refusal" in unforced && unforced.refusal.kind === "risk";
  const planned = isForced ? await engine.plan({ ...asked, force: true }) : unforced;
  const isPlanned = "plan" in planned;

  if (diffs) {
    const refusals = [...new Set([unforced, planned])].flatMap((it) => ("refusal" in it ? [it.refusal] : []));
    const lines = [
      ...findings.map((it) => `${it.rule} at ${describePlace(engine, root, it)}: ${it.message}`),
      ...refusals.map(
        ({ message, place }) => `refused${place ? ` at ${describePlace(engine, root, place)}` : ""}: ${message}`,
      ),
      ...(isPlanned ? [...planned.plan.notes.map((note) => `note: ${note}`), diffOf(root, planned.plan)] : []),
    ];
    writeFileSync(join(diffs, `${name}.diff`), `${lines.join("\n")}\n`);
  }
  engine.workspace.releasePrograms();
  // A label describes an edit, so it does not count once that edit is refused.
  const isSame = isPlanned && label?.isSame === true;
  const outcome = isPlanned ? (isForced ? "applies with force" : "applies") : "refused";
  const reporters = [...new Set(findings.map((it) => it.rule))].join(", ");
  printRow(name, kind, reporters || "none", outcome, isSame ? "yes" : isPlanned && !label ? "no label" : "no");
  return { kind, isReported: findings.length > 0, isSame, isForced };
}

function packageOf(path: string, root: Subject): Subject {
  const parent = subjectAt(dirname(path));
  const isPackage = parent.folder === root.folder || existsSync(join(parent.folder, "package.json"));
  return isPackage ? parent : packageOf(parent.folder, root);
}

/** The subject's declaration, and the cursor position from which to ask for the refactoring. */
function placesOf(entry: Mended, file: FilePath, engine: Engine): { whole: Place; cursor: Place } {
  const { name, subject, request } = entry;
  const source = engine.workspace.syntaxOf(file) ?? fail(`${name} has no source file ${entry.file}.`);
  const [declaration = fail(`${name} declares no ${subject} in ${entry.file}.`)] = declarationsNamed(source, subject);
  const start = request?.at ? source.text.indexOf(request.at, declaration.whole.start) : declaration.name.start;
  if (start < 0) fail(`${name} does not have the text of its request in ${entry.file}.`);
  return { whole: { file, ...declaration.whole }, cursor: { file, start, end: start } };
}

/** A module is reported at its first export. A finding about another dependency than the injected one does not count. */
function isAbout(finding: Finding, { kind, members }: Mended, whole: Place, engine: Engine): boolean {
  if (kind === "split-module") return finding.groups.some((it) => it.members.some((name) => members.includes(name)));
  if (finding.start < whole.start || whole.end <= finding.start) return false;
  const underlined = engine.workspace.textOf(finding.file)?.slice(finding.start, finding.end) ?? "";
  return kind !== "inject-dependency" || members.some((it) => `${underlined} ${finding.message}`.includes(it));
}

function fail(message: string): never {
  throw new SetupError(message);
}
