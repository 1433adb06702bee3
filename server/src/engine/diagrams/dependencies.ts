import { placeAt } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { boundaryBetween } from "../../facts/queries/layers";
import { layerViolation } from "../../rules/layer-violation";
import { packagesBehind } from "../../rules/layer-violation/import-origins";
import { type FilePath, topOf } from "../../syntax/place";
import { dirname, relative } from "../../workspace/paths";
import type { Config, WorkspaceView } from "../../workspace/view";
import type { Arrow, Dependencies, FileImport, ForbiddenImport, Graph, Part } from "./diagram";
import { byFolder, commonFolderOf } from "./folders";

type FilesByPart = ReadonlyMap<string, readonly FilePath[]>;
type Import = FileImport | ForbiddenImport;

/**
 * Collecting imports is slow, so callers do it one file at a time. Tests and composition roots may import anything, and
 * are left out.
 */
export function importsToDraw(file: FilePath, model: Model): Import[] {
  const config = model.workspace.configOf(file);
  if (model.workspace.roleOf(file) !== "source" || config.isCompositionRoot(file)) return [];
  const violations = layerViolation.check({ file, model, config });
  return model.imports.of(file).flatMap((fact): Import[] => {
    const place = placeAt(file, fact.span);
    const violation = violations.find(({ span }) => span.start === place.start);
    // The rule sees through a barrel to the outer layer behind it.
    const target = violation?.related[0]?.file ?? (fact.target.kind === "file" ? fact.target.file : undefined);
    const packages = violation ? packagesBehind(file, fact, model) : [];
    return [
      ...(target === undefined ? [] : [{ ...place, target }]),
      ...packages.filter((name) => config.layerOf(file)?.forbids(name)).map((name) => ({ ...place, package: name })),
    ];
  });
}

/**
 * Returns the diagrams of each config's layers and isolated folders. The files of the configs that have no diagram of
 * layers share one of their folders.
 */
export function dependenciesAmong(
  candidates: readonly FilePath[],
  collected: readonly Import[],
  workspace: WorkspaceView,
): Dependencies[] {
  const files = candidates.filter((file) => workspace.roleOf(file) === "source");
  const imports = collected.filter((it) => "target" in it);
  const forbiddenIn = (among: readonly FilePath[]): ForbiddenImport[] =>
    collected.filter((it) => "package" in it).filter(({ file }) => among.includes(file));
  const diagrams: Dependencies[] = [];
  const rest: FilePath[] = [];
  for (const [config, governed] of groupBy(files, (file) => workspace.configOf(file))) {
    const own = imports.filter(({ file }) => workspace.configOf(file) === config);
    const layers = betweenLayers(config, governed, own, workspace);
    if (layers) diagrams.push({ ...layers, forbidden: forbiddenIn(governed) });
    else rest.push(...governed);
    diagrams.push(...betweenIsolatedFolders(config, governed, own, workspace));
  }
  const folders = { ...betweenFolders(rest, imports), forbidden: forbiddenIn(rest) };
  const isWorthDrawing = diagrams.length === 0 || folders.parts.length + folders.forbidden.length > 0;
  return isWorthDrawing ? [...diagrams, folders] : diagrams;
}

function betweenLayers(
  config: Config,
  files: readonly FilePath[],
  imports: readonly FileImport[],
  workspace: WorkspaceView,
): Dependencies | undefined {
  // Generated files and assets are drawn only where importing them breaks the layers.
  const beyond = imports
    .filter(({ file, target }) => boundaryBetween(workspace, target, file) && workspace.roleOf(target) !== "source")
    .map(({ target }) => target);
  const byLayer = groupBy(new Set([...files, ...beyond]), (file) => config.layerOf(file));
  const innermostFirst = new Map(config.layers.map((layer) => [layer.name, byLayer.get(layer) ?? []]));
  const { parts, arrows } = graphOf(innermostFirst, imports);
  if (config.file === undefined || parts.length < 2) return undefined;
  return {
    kind: "dependencies",
    between: "layers",
    directory: dirname(config.file),
    parts,
    arrows: arrows.map((arrow) => ({ ...arrow, isWrongWay: parts.indexOf(arrow.from) < parts.indexOf(arrow.to) })),
    unlayered: files.filter((file) => !config.layerOf(file)),
  };
}

/** One diagram for each `isolate` that an import breaks. Its folders lie within one box of the layers' diagram. */
function betweenIsolatedFolders(
  config: Config,
  files: readonly FilePath[],
  imports: readonly FileImport[],
  workspace: WorkspaceView,
): Dependencies[] {
  const crossing = imports.filter(({ file, target }) => boundaryBetween(workspace, target, file)?.kind === "isolation");
  const all = new Set([...files, ...crossing.map(({ target }) => target)]);
  return config.layers.flatMap((layer): Dependencies[] => {
    const isolated = [...groupBy(all, (file) => layer.isolatedFolderOf(file))].flatMap(([folder, inside]) =>
      folder === undefined ? [] : { folder, inside },
    );
    const directory = commonFolderOf(isolated.map(({ folder }) => folder));
    const filesByFolder = new Map(isolated.map(({ folder, inside }) => [relative(directory, folder), inside]));
    const { parts, arrows } = graphOf(filesByFolder, crossing);
    if (arrows.length === 0) return [];
    return [
      {
        kind: "dependencies",
        between: "isolated folders",
        directory,
        parts: linkedAmong(parts, arrows),
        arrows: arrows.map((arrow) => ({ ...arrow, isWrongWay: true })),
      },
    ];
  });
}

function linkedAmong(parts: readonly Part[], arrows: readonly Arrow[]): Part[] {
  return parts.filter((part) => arrows.some(({ from, to }) => from === part || to === part));
}

function betweenFolders(files: readonly FilePath[], imports: readonly FileImport[]): Dependencies {
  // Files that neither import nor are imported, such as scripts, would make the picture start at a higher, less useful
  // folder.
  const known = new Set(files);
  const ends = imports.flatMap(({ file, target }) => (known.has(file) && known.has(target) ? [file, target] : []));
  const linked = [...new Set(ends)].sort();
  const directory = commonFolderOf(linked);
  const ofFolders = graphOf(byFolder(linked, directory), imports);
  // If no import crosses a folder boundary, the picture shows files instead of folders.
  const isFlat = ofFolders.arrows.length === 0;
  const byFile = (): FilesByPart => groupBy(linked, (file) => relative(directory, file));
  const { parts, arrows } = isFlat ? graphOf(byFile(), imports) : ofFolders;
  return {
    kind: "dependencies",
    between: isFlat ? "files" : "folders",
    directory,
    parts: linkedAmong(parts, arrows),
    arrows: withCyclesMarked(arrows),
  };
}

/** The arrows are sorted by the number of imports, most first. */
function graphOf(filesByPart: FilesByPart, imports: readonly FileImport[]): Graph {
  const homes = new Map([...filesByPart].flatMap(([name, files]) => files.map((file) => [file, name] as const)));
  const crossing = imports.filter(({ file, target }) => homes.has(file) && homes.get(file) !== homes.get(target));
  const parts = partsOf(filesByPart, crossing);
  const byName = new Map<string | undefined, Part>(parts.map((part) => [part.name, part]));
  const arrows = arrowsOf(crossing, (file) => byName.get(homes.get(file)));
  return { parts, arrows: arrows.sort((a, b) => b.imports.length - a.imports.length) };
}

function partsOf(filesByPart: FilesByPart, crossing: readonly FileImport[]): Part[] {
  const byTarget = groupBy(crossing, ({ target }) => target);
  const demandFor = (file: FilePath): number => byTarget.get(file)?.length ?? 0;
  return [...filesByPart].flatMap(([name, files]) => {
    const [file] = files.toSorted((a, b) => demandFor(b) - demandFor(a));
    return file === undefined ? [] : { name, fileCount: files.length, place: topOf(file) };
  });
}

function arrowsOf(crossing: readonly FileImport[], partOf: (file: FilePath) => Part | undefined): Arrow[] {
  const arrows: Arrow[] = [];
  for (const [from, outgoing] of groupBy(crossing, ({ file }) => partOf(file))) {
    for (const [to, [first, ...more]] of groupBy(outgoing, ({ target }) => partOf(target))) {
      if (from && to && first) arrows.push({ from, to, imports: [first, ...more], isWrongWay: false });
    }
  }
  return arrows;
}

/** Nothing says which way folders should depend, so of each cycle the arrow with the fewest imports is blamed. */
function withCyclesMarked(heaviestFirst: readonly Arrow[]): Arrow[] {
  const targets = new Map<Part, Part[]>();
  return heaviestFirst.map((arrow) => {
    const reached = new Set([arrow.to]);
    for (const part of reached) for (const next of targets.get(part) ?? []) reached.add(next);
    if (reached.has(arrow.from)) return { ...arrow, isWrongWay: true };
    targets.set(arrow.from, [...(targets.get(arrow.from) ?? []), arrow.to]);
    return arrow;
  });
}
