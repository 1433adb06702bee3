// Builds dist/:
//   solid-assist.js   the command and the language server: a launcher for main.js
//   main.js           our own server code and its small dependencies
//   compiler.js       the TypeScript that ts-morph ships, without ts-morph's wrapper classes
//   libraries.json    that compiler's lib.*.d.ts, read only when a program is built
//   extension.js      the VS Code client
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build, transform, version as esbuildVersion } from "esbuild";
import { thirdPartyNotices } from "./lib/notices.mjs";
import { inRoot, ROOT } from "./lib/project.mjs";

const require = createRequire(import.meta.url);
const HASH_PLACEHOLDER = "the-hash-of-this-bundle";

/** What the server imports from ts-morph. Importing anything else from these packages fails the build. */
const STAND_INS = {
  // The compiler exports getters; a copy with plain properties is quicker in a walk over every node.
  "ts-morph": `export const ts = { ...require("./compiler.js") };`,
  "@ts-morph/common": `
    export const libFolderInMemoryPath = "/node_modules/typescript/lib";
    export function getLibFiles() { return require("./libraries.json"); }`,
};

const standIns = {
  name: "stand-ins",
  setup(plugin) {
    const namespace = "stand-in";
    plugin.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, ({ path }) => ({ path, namespace }));
    plugin.onResolve({ filter: /^\.\//, namespace }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

function bundle(entryPoint, options) {
  return build({
    absWorkingDir: ROOT,
    entryPoints: [entryPoint],
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    legalComments: "none",
    outdir: "dist",
    sourcemap: process.argv.includes("--sourcemap") && "inline",
    metafile: true,
    write: false,
    logLevel: "warning",
    ...options,
  });
}

function hashOf(...texts) {
  const hash = createHash("sha1");
  for (const text of texts) hash.update(text);
  return hash.digest("hex").slice(0, 16);
}

/** By a rename, so that a server or test that starts during a build never reads half a file. */
function emit(name, text, mode = 0o644) {
  const draft = inRoot("dist", `${name}.${process.pid}`);
  writeFileSync(draft, text, { mode });
  renameSync(draft, inRoot("dist", name));
}

/** Slow, and its input seldom changes: the first line of compiler.js says what it was made from. */
async function buildCompiler() {
  const source = readFileSync(require.resolve("@ts-morph/common/dist/typescript.js"));
  const hash = hashOf(source, esbuildVersion, readFileSync(import.meta.filename));
  const stamp = `// TypeScript, copyright Microsoft Corporation, Apache-2.0; see THIRD-PARTY-NOTICES.txt. ${hash}\n`;
  const output = inRoot("dist", "compiler.js");
  const isBuilt = existsSync(output) && existsSync(inRoot("dist", "libraries.json"));
  if (isBuilt && readFileSync(output).toString("utf8", 0, stamp.length) === stamp) return hash;

  emit("libraries.json", JSON.stringify(require("@ts-morph/common").getLibFiles()));
  // Names stay, for stack traces and profiles.
  const { code } = await transform(source, { minifyWhitespace: true, legalComments: "none", lineLimit: 500 });
  emit("compiler.js", stamp + code);
  return hash;
}

mkdirSync(inRoot("dist"), { recursive: true });
const [compilerHash, server, client] = await Promise.all([
  buildCompiler(),
  bundle("server/src/main.ts", { plugins: [standIns], define: { BUNDLE_HASH: `"${HASH_PLACEHOLDER}"` } }),
  bundle("client/src/extension.ts", { external: ["vscode"] }),
]);

const serverHash = hashOf(server.outputFiles[0].text, compilerHash);
const launcher = await bundle("server/src/launcher/launch.ts", {
  banner: { js: "#!/usr/bin/env node" },
  define: { BUNDLES: JSON.stringify({ "./main.js": serverHash, "./compiler.js": compilerHash }) },
});

emit("main.js", server.outputFiles[0].text.replaceAll(HASH_PLACEHOLDER, serverHash));
emit("solid-assist.js", launcher.outputFiles[0].text, 0o755);
emit("extension.js", client.outputFiles[0].text);
emit("THIRD-PARTY-NOTICES.txt", thirdPartyNotices([server, client]));
