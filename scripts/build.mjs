// Bundles the command line and the server into dist/.
import { build } from "esbuild";

await build({
  entryPoints: { "solid-assist": "server/src/main.ts" },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  banner: { js: "#!/usr/bin/env node" },
  logLevel: "warning",
});
