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
  if (!options.dryRun) io.stderr.write(`Wrote ${CONFIG_NAME}. Read it over, then run \`solid-assist check\`.\n`);
  return EXIT.ok;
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
  if (!layering)
    return 'The imports show no clear layers. One looks like { "name": "domain", "paths": ["src/domain/**"] }.';
  return `When this was proposed, ${layering.outward} of ${counted(layering.crossings, "import")} between layers went the wrong way.`;
}

function list(items: readonly string[]): string {
  return items.length === 0 ? "[]" : `[\n    ${items.join(",\n    ")}\n  ]`;
}

function quote(text: string): string {
  return JSON.stringify(text);
}
