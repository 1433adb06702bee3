import { posix } from "node:path";
import { evaluate } from "../fixtures/evaluate";
import { ATTEMPT, type Files, type Hazard } from "./hazard";
import type { Subject } from "./subjects";

const GLOBALS = "declare const console: { log(...values: unknown[]): void };\n";

/** The subject's project with the hazard in it. One of its files has the cursor. */
export function projectOf(subject: Subject, hazard: Hazard): Files {
  const source = subject.source
    .replaceAll("MOVED", () => hazard.moved ?? "2")
    .replace(/^ *\n(?= *MEMBERS)/m, "")
    .replace(/ *MEMBERS\n/, () => (hazard.members ? `  ${hazard.members}\n` : ""));
  const lines = (hazard.main ?? "").split("\n");
  const isImport = (line: string): boolean => line.startsWith("import ");
  const main = [
    'import { compute, Subject } from "./src/subject";',
    ...lines.filter(isImport),
    ATTEMPT.replace("(run)", "(run: () => unknown): void"),
    "attempt(() => new Subject().work(1));",
    "attempt(() => compute(2));",
    ...lines.filter((line) => !isImport(line)),
  ];
  const files = {
    "globals.d.ts": GLOBALS,
    "main.ts": `${main.join("\n")}\n`,
    "src/subject.ts": `${[hazard.top, source, hazard.bottom].filter(Boolean).join("\n\n")}\n`,
    ...subject.files,
    ...hazard.files,
  };
  return hazard.rewrite?.(files) ?? files;
}

/** What `main.ts` prints, and then what the code outside the project prints. */
export function outputOf(project: Files, hazard: Hazard): Promise<string[]> {
  const outside = hazard.outside?.(project) ?? {};
  const start = `require("./main");\n${"outside.js" in outside ? 'require("./outside");' : ""}`;
  const files = Object.entries({ ...project, ...outside, "start.js": start });
  return evaluate(
    Object.fromEntries(files.map(([name, text]) => [name, withLibraryPaths(name, text, project)])),
    "start.js",
    hazard.compilerOptions,
  );
}

/** `evaluate` looks for packages on disk, so those of the project are imported by their paths instead. */
function withLibraryPaths(file: string, text: string, project: Files): string {
  return text.replace(/(?<=from ["'])\w+(?=["'])/g, (name) => {
    const entry = `node_modules/${name}/index.js`;
    return entry in project ? `./${posix.relative(posix.dirname(file), entry)}` : name;
  });
}
