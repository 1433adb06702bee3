import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { CONFIG_NAME, type ConfigProposal, counted, type Layering, type ProposedLayer, toFilePath } from "../engine";
import { EXIT, type Io, UsageError } from "./io";
import { existingPath, Session, type SessionOptions } from "./session";

export interface InitOptions extends SessionOptions {
  readonly dryRun?: boolean;
}

/** A config with no entry and no comment, as the editor creates it. Nothing is lost when it is replaced. */
const SAYS_NOTHING = /^(?:\{(?:"\w+":(?:\{\}|\[\]),?)*\})?$/;
const MAX_UNPLACED_SHOWN = 12;

export async function init(options: InitOptions, io: Io): Promise<number> {
  const directory = existingPath(".", io);
  const file = toFilePath(CONFIG_NAME, directory);
  const exists = existsSync(file);
  if (!options.dryRun && exists && !SAYS_NOTHING.test(readFileSync(file, "utf8").replace(/\s/g, ""))) {
    throw new UsageError(`${CONFIG_NAME} already exists, and was left as it is. --dry-run prints a fresh proposal.`);
  }
  const session = await Session.open(io, [directory], options);
  const proposal = session.engine.proposeConfig(directory);
  session.warnOfProblems(io);
  const text = formatConfig(proposal);
  if (!options.dryRun) writeFileSync(file, text, { flag: exists ? "w" : "wx" });
  io.stdout.write(text);
  if (!options.dryRun) io.stderr.write(nextSteps(proposal));
  return EXIT.ok;
}

function nextSteps({ layering }: ConfigProposal): string {
  const written = `Wrote ${CONFIG_NAME}. Read it over, then run \`solid-assist check\`.\n`;
  if (!layering || layering.violations === 0) return written;
  const accept = "solid-assist check --baseline solid-baseline.json --update-baseline";
  return `${written}Imports that go the wrong way will fail it. To accept today's: \`${accept}\`.\n`;
}

function formatConfig({ layering, compositionRoots }: ConfigProposal): string {
  const layers = (layering?.layers ?? []).map(formatLayer);
  return `{
  // A severity ("error", "warning", "info", "hint") or "off", by rule. \`solid-assist explain\` lists the rules.
  "rules": {},

  // Files that wire the program together, where constructing concrete classes is the job.
  "compositionRoots": ${list(compositionRoots.map(quote))},

  // Innermost first: a layer may import only those before it.
  // ${verdictOn(layering)}${noteOnUnplaced(layering?.unplaced ?? [])}
  "layers": ${list(layers)}
}
`;
}

function formatLayer({ name, paths, isolate }: ProposedLayer): string {
  const globs = isolate.map(quote).join(", ");
  const isolation = isolate.length === 0 ? "" : `, "isolate": ${isolate.length === 1 ? globs : `[${globs}]`}`;
  return `{ "name": ${quote(name)}, "paths": [${paths.map(quote).join(", ")}]${isolation} }`;
}

function noteOnUnplaced(paths: readonly string[]): string {
  if (paths.length === 0) return "";
  const foldersFirst = paths.toSorted((a, b) => Number(b.endsWith("/")) - Number(a.endsWith("/")));
  const shown = foldersFirst.slice(0, MAX_UNPLACED_SHOWN).map(quote);
  const rest = paths.length > shown.length ? [`and ${paths.length - shown.length} more`] : [];
  return [
    "",
    "These are in no layer, so the layers do not constrain them:",
    ...[...shown, ...rest].map((it) => `  ${it}`),
  ].join("\n  // ");
}

function verdictOn(layering: Layering | undefined): string {
  if (!layering) {
    return 'The imports show no clear layers. One looks like { "name": "domain", "paths": ["src/domain/**"] }.';
  }
  const share = `${layering.violations} of ${counted(layering.crossings, "import")}`;
  return `When this was proposed, ${share} between layers went the wrong way.`;
}

function list(items: readonly string[]): string {
  return items.length === 0 ? "[]" : `[\n    ${items.join(",\n    ")}\n  ]`;
}

function quote(text: string): string {
  return JSON.stringify(text);
}
