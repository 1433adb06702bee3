// The file that `bin` names. It runs the bundles beside it from V8's cached bytecode, which spares each start
// the parsing of the whole TypeScript compiler.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { EXIT } from "../cli/io";
import { cacheDirectory } from "../workspace/files/installation";
import { readCodeCache, writeCodeCache } from "./code-cache";

/** The content hash of each bundle, by the specifier that requires it. The build fills it in. */
declare const BUNDLES: Readonly<Record<string, string>>;

/** The build wraps each bundle in such a function. */
type ModuleBody = (module: object, exports: object, require: unknown, filename: string, dirname: string) => void;

/** A server may be killed rather than exit, so it saves what it has compiled by this time. */
const SAVE_AFTER_MS = 20_000;

const nodeRequire = createRequire(__filename);
const loaded = new Map<string, { exports: unknown }>();

/** The server imports ts-morph as it starts, but only planning uses it, so it loads when an export is first read. */
const lazyTsMorph = new Proxy({}, { get: (_, name): unknown => Reflect.get(load("./ts-morph.js") as object, name) });

function requireBundle(specifier: string): unknown {
  return specifier === "./ts-morph.js" ? lazyTsMorph : load(specifier);
}

function load(specifier: string): unknown {
  const hash = BUNDLES[specifier];
  if (hash === undefined) return nodeRequire(specifier);
  let module = loaded.get(specifier);
  if (!module) {
    const exports = {};
    module = { exports };
    loaded.set(specifier, module);
    const filename = join(__dirname, specifier);
    compile(filename, hash)(module, exports, requireBundle, filename, __dirname);
  }
  return module.exports;
}

function compile(filename: string, hash: string): ModuleBody {
  const entry = cacheEntryFor(hash);
  const cachedData = entry === undefined ? undefined : readCodeCache(entry);
  // The bundles are ASCII, and copying bytes is several times quicker than decoding them.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  if (entry !== undefined && (!cachedData || script.cachedDataRejected)) saveWhenWarm(script, entry);
  return script.runInThisContext() as ModuleBody;
}

/** V8 caches only the functions that ran, so each command has its own cache entry. `--help` has none. */
function cacheEntryFor(hash: string): string | undefined {
  const [command = "", ...options] = process.argv.slice(2);
  if (!/^[a-z]+$/.test(command) || options.includes("--help") || options.includes("-h")) return undefined;
  return join(cacheDirectory(), "code", `${command}-${hash}-${process.versions.v8}-${process.arch}`);
}

function saveWhenWarm(script: Script, entry: string): void {
  const save = (exitCode?: number): void => {
    clearTimeout(timer);
    process.off("exit", save);
    if (exitCode !== EXIT.cannotRun) writeCodeCache(entry, () => script.createCachedData());
  };
  const timer = setTimeout(save, SAVE_AFTER_MS).unref();
  process.on("exit", save);
}

/** The flags hold for every thread of the process. */
function tuneV8(): void {
  // Nearly all that a run allocates stays alive, so collecting a small young generation again and again is wasted time.
  setFlagsFromString("--semi-space-growth-factor=16");
  // The parser and our tree walks are mutually recursive. Inlining them in full costs V8 more time than it saves.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // By default, the collector marks the heap between requests, in steps that delay them by several milliseconds.
  setFlagsFromString("--no-incremental-marking-task");
  // Where memory is plentiful, V8 would let the heap grow to four times what is alive before it collects again.
  setFlagsFromString("--heap-growing-percent=20");
}

if (isMainThread) tuneV8();
requireBundle(isMainThread ? "./main.js" : "./extractor.js");
