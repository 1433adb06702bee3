import type { Construction } from "../../facts/data/bodies";
import type { Declaration, Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { FilePath } from "../../syntax/place";
import { WIRING_DECORATOR } from "../../vocabulary/frameworks";
import { OUTER_RING, WIRING_FOLDER } from "../../vocabulary/layers";
import { conventionOf, type Dependency, filesByFolder, foldersAround, isWithin, nameOf } from "./folders";

/**
 * A function that wires objects together counts as a composition root only this many imports from an entry file:
 * main.ts calls app.ts, which calls container.ts.
 */
const MAX_STEPS_FROM_ENTRY = 2;

/** The files that build the program's objects as it starts and hand them to one another, or tell a container to. */
export function wiringFilesAmong(files: readonly FilePath[], model: Model): FilePath[] {
  const sources = new Set(files);
  const isNearEntry = (file: FilePath, steps: number): boolean => {
    const importers = model.imports.importersOf(file).filter((importer) => sources.has(importer));
    return importers.every((importer) => steps > 0 && isNearEntry(importer, steps - 1));
  };
  const runsAtStart = ({ file, owner, member }: Routine): boolean =>
    !owner || ((!member || member.isStatic === true) && isNearEntry(file, MAX_STEPS_FROM_ENTRY));
  const isModule = ({ decorators }: Declaration): boolean =>
    decorators?.some((it) => WIRING_DECORATOR.test(it)) === true;
  return files.filter(
    (file) =>
      model.declarationsIn(file).some(isModule) ||
      model.routinesIn(file).some((it) => wires(it, model) && runsAtStart(it)),
  );
}

/**
 * The files of folders that are named for wiring, and that bring layers together. The name alone is too little: `main` is
 * also a process of an Electron application, and `factories` a part of many domains.
 */
export function filesInWiringFolders(files: readonly string[], dependencies: readonly Dependency[]): string[] {
  const bringsLayersTogether = (folder: string): boolean => {
    const imported = dependencies.flatMap(({ from, to }) => (isWithin(folder, from) ? to : []));
    const layers = imported
      .filter((file) => !isWithin(folder, file))
      .flatMap((file) => foldersAround(file).map(conventionOf).find(Boolean) ?? []);
    return new Set(layers).size > 1 && layers.some(({ ring }) => ring === OUTER_RING);
  };
  return [...filesByFolder(files)].flatMap(([folder, held]) =>
    WIRING_FOLDER.test(nameOf(folder)) && bringsLayersTogether(folder) ? held : [],
  );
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
