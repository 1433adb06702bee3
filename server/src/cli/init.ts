import { existsSync, writeFileSync } from "node:fs";
import { CONFIG_NAME, type ConfigProposal, counted, type Layering, toFilePath } from "../engine";
import { EXIT, type Io, UsageError } from "./io";
import { existingPath, Session, type SessionOptions } from "./session";

export interface InitOptions extends SessionOptions {
  readonly dryRun?: boolean;
}

export async function init(options: InitOptions, io: Io): Promise<number> {
  const directory = existingPath(".", io);
  const file = toFilePath(CONFIG_NAME, directory);
  if (!options.dryRun && existsSync(file)) {
    throw new UsageError(`${CONFIG_NAME} already exists, and was left as it is. --dry-run prints a fresh proposal.`);
  }
  const session = await Session.open(io, [directory], options);
  const proposal = session.engine.proposeConfig(directory);
  session.warnOfProblems(io);
  const text = formatConfig(proposal);
  if (!options.dryRun) writeFileSync(file, text, { flag: "wx" });
  io.stdout.write(text);
  if (!options.dryRun) io.stderr.write(nextSteps(proposal));
  return EXIT.ok;
}

function nextSteps({ layering }: ConfigProposal): string {
  const written = `Wrote ${CONFIG_NAME}. Read it over, then run \`solid-assist check\`.\n`;
  if (!layering || layering.outward === 0) return written;
  const accept = "solid-assist check --baseline solid-baseline.json --update-baseline";
  return `${written}Imports that go the wrong way will fail it. To accept today's: \`${accept}\`.\n`;
}

function formatConfig({ layering, compositionRoots }: ConfigProposal): string {
  const layers = (layering?.layers ?? []).map(
    ({ name, paths }) => `{ "name": ${quote(name)}, "paths": [${paths.map(quote).join(", ")}] }`,
  );
  return `{
  // A severity ("error", "warning", "info", "hint") or "off", by rule. \`solid-assist explain\` lists the rules.
  "rules": {},

  // Files that wire the program together, where constructing concrete classes is the job.
  "compositionRoots": ${list(compositionRoots.map(quote))},

  // Innermost first: a layer may import only those before it.
  // ${verdictOn(layering)}
  "layers": ${list(layers)}
}
`;
}

function verdictOn(layering: Layering | undefined): string {
  if (!layering) {
    return 'The imports show no clear layers. One looks like { "name": "domain", "paths": ["src/domain/**"] }.';
  }
  const share = `${layering.outward} of ${counted(layering.crossings, "import")}`;
  return `When this was proposed, ${share} between layers went the wrong way.`;
}

function list(items: readonly string[]): string {
  return items.length === 0 ? "[]" : `[\n    ${items.join(",\n    ")}\n  ]`;
}

function quote(text: string): string {
  return JSON.stringify(text);
}
