// Bundles one entry point of server/bench and runs it: node scripts/bench.mjs NAME [arguments]
import { spawnSync } from "node:child_process";
import { build } from "esbuild";
import { inRoot } from "./lib/project.mjs";

const [name, ...args] = process.argv.slice(2);
const outfile = inRoot("out", "bench", `${name}.cjs`);

await build({
  entryPoints: [inRoot("server", "bench", `${name}-main.ts`)],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  sourcemap: "inline",
  logLevel: "warning",
});
const flags = ["--enable-source-maps", "--max-old-space-size=8192"];
process.exitCode = spawnSync(process.execPath, [...flags, outfile, ...args], { stdio: "inherit" }).status ?? 1;
