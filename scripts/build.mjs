// Builds dist/:
//   solid-assist.js   the command and the language server: a launcher for main.js
//   main.js           our own server code and its small dependencies
//   extractor.js      the part of that code which extracts facts, for worker threads
//   compiler.js       the TypeScript that ts-morph ships
//   parser.js         the part of that compiler which findings and offers need
//   ts-morph.js       ts-morph itself and the lib.*.d.ts files, on top of compiler.js; only planning loads it
//   prettier.js       Prettier, for JavaScript and TypeScript; only a plan that needs formatting loads it
//   prettier-2.js     the same for projects on Prettier 2
//   mcp-sdk.js        the SDK of the Model Context Protocol; only `mcp` loads it
//   extension.js      the VS Code client
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build, transform, version as esbuildVersion } from "esbuild";
import { thirdPartyNotices } from "./lib/notices.mjs";
import { inRoot, ROOT } from "./lib/project.mjs";

const require = createRequire(import.meta.url);
const HASH_PLACEHOLDER = "the-hash-of-this-bundle";
/** Names stay, for stack traces and profiles. */
const COMPACT = { minifyWhitespace: true, legalComments: "none", lineLimit: 500 };

/**
 * The built form of syntax/compiler.ts. The first name that the parser lacks loads the whole compiler, which then takes
 * over every name. Its exports are getters, and plain properties are quicker in a walk over every node.
 */
const PARSER_FIRST = `
  export const ts = { ...require("./parser.js") };
  const loadTheRest = (_, name) => Object.assign(Object.setPrototypeOf(ts, null), require("./compiler.js"))[name];
  Object.setPrototypeOf(ts, new Proxy({}, { get: loadTheRest }));`;

/** Keeps the compiler, ts-morph, Prettier and the SDK out of the bundles that use them. The launcher loads each of them once. */
const separateBundles = {
  name: "separate-bundles",
  setup(plugin) {
    plugin.onLoad({ filter: /[\\/]syntax[\\/]compiler\.ts$/ }, () => ({ contents: PARSER_FIRST }));
    plugin.onResolve({ filter: /^\.\/(parser|compiler)\.js$/ }, ({ path }) => ({ path, external: true }));
    plugin.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, () => ({ path: "./ts-morph.js", external: true }));
    plugin.onResolve({ filter: /^\.\/prettier(-2)?$/ }, ({ path }) => ({ path: `${path}.js`, external: true }));
    plugin.onResolve({ filter: /^\.\/sdk$/ }, () => ({ path: "./mcp-sdk.js", external: true }));
  },
};

const sharedCompiler = {
  name: "shared-compiler",
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/typescript$/ }, () => ({ path: "./compiler.js", external: true }));
  },
};

function bundle(entryPoint, options) {
  return build({
    absWorkingDir: ROOT,
    entryPoints: entryPoint && [entryPoint],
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

/** As ASCII and as a function, so that the launcher neither decodes nor copies it. esbuild does not escape patterns. */
function forLauncher(code) {
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `(function (module, exports, require, __filename, __dirname) {${code.replace(/[\u0080-\uffff]/g, escape)}\n})`;
}

/** By a rename, so that a server or test that starts during a build never reads half a file. */
function emit(name, text, mode = 0o644) {
  const draft = inRoot("dist", `${name}.${process.pid}`);
  writeFileSync(draft, text, { mode });
  renameSync(draft, inRoot("dist", name));
}

/** Slow, and its input seldom changes: the first line of each part says what it was made from. */
async function buildFromCompiler(name, inputs, make) {
  const source = readFileSync(require.resolve("@ts-morph/common/dist/typescript.js"), "utf8");
  const scripts = [import.meta.filename, inRoot("scripts", "lib", "parser-bundle.mjs")];
  const hash = hashOf(name, source, esbuildVersion, ...scripts.map((file) => readFileSync(file)), ...inputs);
  const stamp = `// TypeScript, copyright Microsoft Corporation, Apache-2.0; see THIRD-PARTY-NOTICES.txt. ${hash}\n`;
  const output = inRoot("dist", name);
  if (existsSync(output) && readFileSync(output).toString("utf8", 0, stamp.length) === stamp) return hash;
  emit(name, stamp + forLauncher((await transform(await make(source), COMPACT)).code));
  return hash;
}

function bundleTsMorph() {
  const contents = `module.exports = { ...require("@ts-morph/common"), ...require("ts-morph") };`;
  return bundle(undefined, { ...COMPACT, stdin: { contents, resolveDir: ROOT }, plugins: [sharedCompiler] });
}

/** With what the server takes from `ts`, as `ts.name` or as `const { name } = ts`. A line may break anywhere. */
function buildParser(serverCode) {
  const uses = serverCode.match(/\bts\s*\.\s*\w+|\{[\w\s:,]+\}\s*=\s*ts\b(?!\s*\.)/g) ?? [];
  const names = [...new Set(uses.flatMap((use) => use.match(/\w+/g)))].sort();
  return buildFromCompiler("parser.js", names, async (source) =>
    (await import("./lib/parser-bundle.mjs")).cutParserFrom(source, names),
  );
}

mkdirSync(inRoot("dist"), { recursive: true });
const [compilerHash, tsMorph, prettier, prettier2, sdk, server, extractor, client] = await Promise.all([
  buildFromCompiler("compiler.js", [], (source) => source),
  bundleTsMorph(),
  bundle("server/src/edits/format/prettier.ts", COMPACT),
  bundle("server/src/edits/format/prettier-2.ts", COMPACT),
  bundle("server/src/mcp/sdk.ts", COMPACT),
  bundle("server/src/main.ts", {
    ...COMPACT,
    plugins: [separateBundles],
    // The launcher gives a bundle `require`, but no `import()`.
    supported: { "dynamic-import": false },
    define: { BUNDLE_HASH: `"${HASH_PLACEHOLDER}"` },
  }),
  bundle("server/src/engine/threads/extractor.ts", { ...COMPACT, plugins: [separateBundles] }),
  bundle("client/src/extension.ts", { external: ["vscode"] }),
]);

const serverCode = server.outputFiles[0].text;
const extractorCode = extractor.outputFiles[0].text;
const tsMorphCode = tsMorph.outputFiles[0].text;
const prettierCode = prettier.outputFiles[0].text;
const prettier2Code = prettier2.outputFiles[0].text;
const sdkCode = sdk.outputFiles[0].text;
const tsMorphHash = hashOf(tsMorphCode);
const serverHash = hashOf(serverCode, compilerHash, tsMorphHash);
const hashes = {
  "./main.js": serverHash,
  "./extractor.js": hashOf(extractorCode),
  "./compiler.js": compilerHash,
  "./parser.js": await buildParser(serverCode),
  "./ts-morph.js": tsMorphHash,
  "./prettier.js": hashOf(prettierCode),
  "./prettier-2.js": hashOf(prettier2Code),
  "./mcp-sdk.js": hashOf(sdkCode),
};
const launcher = await bundle("server/src/launcher/launch.ts", {
  banner: { js: "#!/usr/bin/env node" },
  define: { BUNDLES: JSON.stringify(hashes) },
});

emit("main.js", forLauncher(serverCode.replaceAll(HASH_PLACEHOLDER, serverHash)));
emit("extractor.js", forLauncher(extractorCode));
emit("ts-morph.js", forLauncher(tsMorphCode));
emit("prettier.js", forLauncher(prettierCode));
emit("prettier-2.js", forLauncher(prettier2Code));
emit("mcp-sdk.js", forLauncher(sdkCode));
emit("solid-assist.js", launcher.outputFiles[0].text, 0o755);
emit("extension.js", client.outputFiles[0].text);
emit("THIRD-PARTY-NOTICES.txt", thirdPartyNotices([tsMorph, prettier, prettier2, sdk, server, client]));
