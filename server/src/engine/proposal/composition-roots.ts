import type { Body, Construction } from "../../facts/data/bodies";
import type { FileFacts } from "../../facts/data/file";
import type { FilePath } from "../../syntax/place";

/** A root is the entry file, or what that calls to set up: main.ts, app.ts, container.ts. */
const MAX_STEPS_FROM_ENTRY = 2;

/** The files at the start of a program that build its objects and hand them to one another. */
export function proposeCompositionRoots(
  sources: ReadonlyMap<FilePath, FileFacts>,
  importersOf: (file: FilePath) => readonly FilePath[],
): FilePath[] {
  const declarations = [...sources.values()].flatMap((facts) => facts.declarations);
  const classNames = new Set(declarations.filter((it) => it.kind === "class").map((it) => it.name));
  const isNearEntry = (file: FilePath, steps: number): boolean => {
    const importers = importersOf(file).filter((importer) => sources.has(importer));
    return importers.every((importer) => steps > 0 && isNearEntry(importer, steps - 1));
  };
  return [...sources]
    .filter(([, facts]) => bodiesOutsideObjects(facts).some((body) => wires(body, classNames)))
    .map(([file]) => file)
    .filter((file) => isNearEntry(file, MAX_STEPS_FROM_ENTRY));
}

function bodiesOutsideObjects({ topLevel, declarations }: FileFacts): Body[] {
  const statics = declarations.flatMap((it) => it.members).filter((member) => member.isStatic);
  return [topLevel, ...[...declarations, ...statics].flatMap((it) => it.body ?? [])];
}

/** Code that calculates has rules of its own, and calling it a root would hide its faults. */
function wires(body: Body, classNames: ReadonlySet<string>): boolean {
  const own = body.constructions.filter((it) => classNames.has(it.name) && it.fate !== "thrown");
  const isHandedOn = ({ fate, holder }: Construction): boolean =>
    fate === "wired" || body.uses.some((use) => use.receiver === holder && use.escapes?.includes("wired"));
  return body.calculations === 0 && new Set(own.map((it) => it.name)).size >= 2 && own.some(isHandedOn);
}
