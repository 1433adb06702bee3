// Where a text loads modules. It is read as text, since many of the files that matter here cannot be parsed.
import type { Place } from "../../syntax/place";
import { MODULE_LOADERS, MODULE_MOCKERS, PATTERN_LOADERS } from "../../vocabulary/frameworks";
import type { UncompiledFile } from "../../workspace/view";

export interface Load extends Place {
  /** The whole text of the file. */
  readonly text: string;
  /**
   * An `import` names one module, as `require` does. A `path` is the argument of some other function. A `pattern` is
   * computed or has wildcards.
   */
  readonly kind: "import" | "path" | "pattern";
  /** Of a pattern, the part before the first gap, which may be empty. */
  readonly specifier: string;
  /** Where the `from` or the call starts. */
  readonly head: number;
}

const NAMED = /(\bfrom|\()\s*(["'`])([^"'`\s$][^"'`\s]*|\$\w[^"'`\s]*)\2(?!\s*\+)/g;
const COMPUTED = /(?<![\w$.])((?:import|require|Astro)(?:\.\w+)*)(?:<[^()]*>)?\(\s*(?:\/\*[^]*?\*\/\s*)?(?=[^\s)])/g;
const CALLEE = /(?:[\w$]+\.)*([\w$]+|\))\s*(?:<[^]*>)?$/;

/** How far the text around a load is read. A list of imported names can be long. */
const CALLEE_LENGTH = 120;
const CLAUSE_LENGTH = 4000;

export function loadsIn({ file, text }: UncompiledFile): Load[] {
  const loads: Load[] = [];
  for (const { 0: match, 1: opening, 3: specifier = "", index } of text.matchAll(NAMED)) {
    if (specifier.includes("${")) continue;
    const end = index + match.length;
    const place = { file, text, specifier, start: end - specifier.length - 2, end };
    if (opening === "from") loads.push({ kind: "import", head: index, ...place });
    else if (specifier.includes("/") || /(?:require|import)\w*$/.test(text.slice(Math.max(0, index - 14), index))) {
      const line = text.slice(Math.max(0, index - CALLEE_LENGTH), index).replace(/^[^]*\n/, "");
      const { 0: callee = "", 1: name = "" } = CALLEE.exec(line) ?? [];
      const kind = MODULE_LOADERS.test(name) ? "import" : "path";
      if (!MODULE_MOCKERS.test(name)) loads.push({ kind, head: index - callee.length, ...place });
    }
  }
  for (const { 0: match, 1: callee = "", index } of text.matchAll(COMPUTED)) {
    const isPattern = PATTERN_LOADERS.test(callee);
    if (!isPattern && !MODULE_LOADERS.test(callee)) continue;
    const start = index + match.length;
    const rest = text.slice(start, start + CLAUSE_LENGTH);
    const place = { file, text, head: index, start, end: start + rest.search(/[)\n]|$/) };
    const list = isPattern ? /^\[([^\]]*)\]/.exec(rest)?.[1] : undefined;
    for (const argument of list?.match(/["'`][^"'`!]+["'`]/g) ?? [rest]) {
      const written = /^["'`]((?:[^"'`*{$]|\$(?!\{))*)(["'`]\s*[,)])?/.exec(argument);
      const isPlain = !isPattern && written?.[2] !== undefined;
      if (isPlain && !match.includes("/*")) continue;
      loads.push({ kind: isPlain ? "import" : "pattern", specifier: written?.[1] ?? "", ...place });
    }
  }
  return loads;
}

/** The exports that a load picks by name, each with the name that it gets. Undefined where it takes the whole module. */
export function namesTakenBy({ text, head, end, kind }: Load): ReadonlyMap<string, string> | undefined {
  const before = text.slice(Math.max(0, head - CLAUSE_LENGTH), head);
  if (text.startsWith("from", head)) {
    const keyword = [...before.matchAll(/\b(?:import|export)\b(?:\s+type\b)?/g)].at(-1);
    const clause = keyword ? before.slice(keyword.index + keyword[0].length) : "*";
    if (/\*\s*(?:as\b|$)/.test(clause)) return undefined;
    const first = /^\s*([\w$]+)/.exec(clause)?.[1];
    return new Map([...(first ? [["default", first] as const] : []), ...namesListedIn(/\{([^]*)\}/.exec(clause)?.[1])]);
  }
  const after = text.slice(end, end + CALLEE_LENGTH);
  const picked = /^\s*\)+\s*(?:\.|\[["'])(?!then\b|catch\b)([\w$]+)/.exec(after)?.[1];
  if (picked && kind === "import") return new Map([[picked, picked]]);
  const list = /\{([^{}]*)\}\s*=\s*(?:await\s+)?$/.exec(before)?.[1];
  if (list !== undefined && !list.includes("...")) return new Map(namesListedIn(list));
  const isForEffect =
    /(?:^|[;\n])\s*$/.test(before) && !/[=(,>[:]\s*$/.test(before) && /^\s*\)\s*?(?:[;\n]|$)/.test(after);
  return isForEffect && kind !== "path" ? new Map() : undefined;
}

function namesListedIn(list = ""): (readonly [string, string])[] {
  return list
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
    .split(",")
    .flatMap((item) => {
      const [, name, local] = /^\s*(?:type\s+)?([\w$]+)(?:\s*(?::|\sas\s)\s*([\w$]+))?/.exec(item) ?? [];
      return name === undefined ? [] : [[name, local ?? name] as const];
    });
}

/** Where the name stands as a whole word. */
export function mentionsOf(name: string, { file, text }: UncompiledFile): Place[] {
  const places: Place[] = [];
  for (let start = name ? text.indexOf(name) : -1; start >= 0; start = text.indexOf(name, start + 1)) {
    const end = start + name.length;
    if (!/[\w$]/.test(`${text[start - 1] ?? ""}${text[end] ?? ""}`)) places.push({ file, start, end });
  }
  return places;
}
