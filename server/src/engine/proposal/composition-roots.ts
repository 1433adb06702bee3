import type { Construction } from "../../facts/data/bodies";
import type { Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { FilePath } from "../../syntax/place";

/**
 * A function that wires objects together counts as a composition root only this many imports from an entry file:
 * main.ts calls app.ts, which calls container.ts.
 */
const MAX_STEPS_FROM_ENTRY = 2;

/** The files that build the program's objects as it starts, and hand them to one another. */
export function proposeCompositionRoots(sources: ReadonlySet<FilePath>, model: Model): FilePath[] {
  const isNearEntry = (file: FilePath, steps: number): boolean => {
    const importers = model.imports.importersOf(file).filter((importer) => sources.has(importer));
    return importers.every((importer) => steps > 0 && isNearEntry(importer, steps - 1));
  };
  const runsAtStart = ({ file, owner, member }: Routine): boolean =>
    !owner || ((!member || member.isStatic === true) && isNearEntry(file, MAX_STEPS_FROM_ENTRY));
  return [...sources].filter((file) => model.routinesIn(file).some((it) => wires(it, model) && runsAtStart(it)));
}

/**
 * Code that calculates, or mostly branches, is business logic. Calling it a composition root would hide its findings.
 */
function wires({ file, body }: Routine, model: Model): boolean {
  const services = body.constructions.filter(({ target, usage }) => {
    const type = model.types.of(file, target);
    return usage !== "thrown" && type.kind === "declaration" && type.of.members.some((it) => it.kind === "method");
  });
  const isHandedOn = ({ usage, holder }: Construction): boolean =>
    usage === "wired" || body.uses.some((use) => use.receiver === holder && use.escapes?.includes("wired"));
  const kinds = new Set(services.map((it) => it.name)).size;
  return kinds >= 2 && body.calculations === 0 && body.decisions < kinds && services.some(isHandedOn);
}
