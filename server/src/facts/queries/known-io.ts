import * as io from "../../vocabulary/io";
import { wordsOf } from "../../vocabulary/words";
import { CALL_STEP, GLOBAL, INSTANCE_STEP } from "../resolve/type";

/** Something of a package or the platform, by the names that lead to it: `node:fs` with `promises`, `readFile`. */
export interface ExternalName {
  /** A package, a built-in such as `node:fs`, or `global`. */
  readonly origin: string;
  readonly path: readonly string[];
}

/** The outside system that calling or building this talks to, if it is known to talk to one. */
export function outsideReachedBy({ origin, path }: ExternalName): io.Outside | undefined {
  if (origin === "bun") return outsideReachedBy({ origin: GLOBAL, path: ["Bun", ...path] });
  const [first = "", second] = path;
  if (origin === GLOBAL) {
    return io.IO_GLOBALS.get(first) ?? io.IO_GLOBALS.get(`${first}.${second?.replace(/Sync$/, "")}`);
  }
  if (path.some((step) => /^\(\d/.test(step))) return undefined;
  const listed = io.IO_EXPORTS.get(`${origin}#${first}`);
  if (listed) return listed;
  const outside = io.IO_PACKAGES.get(origin) ?? io.IO_PACKAGES.get(origin.slice(0, origin.indexOf("/") + 1));
  if (!outside || (outside === "a database" && staysInMemory(path))) return undefined;
  const isSdk = !isPlatform(origin) && (outside === "a database" || outside === "the network");
  if (isSdk && path.length === 1 && isHelperFunction(first)) return undefined;
  const firstUse = path.findIndex((step) => step === INSTANCE_STEP || step === CALL_STEP);
  const names = firstUse < 0 ? path : path.slice(0, firstUse);
  return names.some((name) => io.NON_IO_EXPORT.test(name) && !io.ACTS_ON_VALUE.test(name) && name !== "DataSource")
    ? undefined
    : outside;
}

function isHelperFunction(name: string): boolean {
  return /^[a-z]/.test(name) && (io.GETS_HANDLE.test(name) || !wordsOf(name).some((word) => io.IO_VERBS.has(word)));
}

/** A piece of a query, or work on a row that is already loaded. */
function staysInMemory(path: readonly string[]): boolean {
  const [type, step, member] = path;
  if (type === "Model" && step === INSTANCE_STEP && member !== undefined) return !io.WRITES_OF_ROW.test(member);
  return io.PARTS_OF_QUERY.test(path.at(-1) ?? "");
}

/** Part of Node or the browser, as opposed to a driver or an SDK. */
export function isPlatform(origin: string): boolean {
  return origin === GLOBAL || origin.startsWith("node:");
}

/** What makes a call's result differ from run to run, short of I/O. */
export function chanceReadBy({ origin, path }: ExternalName): string | undefined {
  return io.CLOCK_AND_CHANCE.get((origin === "node:crypto" ? ["crypto", ...path] : path).join("."));
}

/**
 * Whether a class's name says that it fronts an outside system: `MySqlUsers`, `SmsSender`, `PaymentGateway`.
 * In a package that is itself named after a technology, every class may be, so there that word says nothing.
 */
export function namesOutsideSystem(name: string, packageName = ""): boolean {
  const words = wordsOf(name).filter((word) => word !== "impl");
  const last = words.at(-1) ?? "";
  if (io.VALUE_NOUNS.has(last) || words.some((word) => /^(memory|fake|mock|stub|null|noop|dummy)$/.test(word))) {
    return false;
  }

  // `SettingsGitHub` holds settings, while `SettingsRepository` stores them.
  if (
    !io.GATEWAY_NOUNS.has(last) &&
    !io.CLIENT_NOUNS.has(last) &&
    words.some((word) => /^(config|settings|options)$/.test(word))
  ) {
    return false;
  }
  if (io.GATEWAY_NOUNS.has(last) || technologiesIn(name).some((word) => !packageName.includes(word))) return true;
  return io.CLIENT_NOUNS.has(last) && words.slice(0, -1).some((word) => io.CHANNELS.has(word));
}

/** The products and protocols that a name mentions. */
export function technologiesIn(name: string): string[] {
  const words = wordsOf(name);
  const pairs = words.slice(1).map((word, index) => `${words[index]}${word}`);
  return [...words, ...pairs].filter((word) => io.TECHNOLOGIES.has(word));
}

/** A way to reach the outside, or a product that offers one: `sms`, `file`, `PayPal`. */
export function namesChannel(name: string): boolean {
  const word = name.toLowerCase();
  return io.CHANNELS.has(word) || io.TECHNOLOGIES.has(word) || word === "console";
}
