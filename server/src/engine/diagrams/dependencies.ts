import { placeAt } from "../../facts/entities";
import { groupBy } from "../../facts/memo";
import type { Model } from "../../facts/model";
import { layerViolation } from "../../rules/layer-violation";
import type { FilePath } from "../../syntax/place";
import { basename, dirname } from "../../workspace/paths";
import type { Config, WorkspaceView } from "../../workspace/view";
import type { Arrow, Dependencies, FileImport, Part } from "./diagram";
import { byFolder, commonFolderOf } from "./folders";

type FilesByPart = ReadonlyMap<string, readonly FilePath[]>;
type Drawing = Pick<Dependencies, "parts" | "arrows">;

/** The slow part, so it comes a file at a time. Tests and composition roots may import anything, and are left out. */
export function importsToDraw(file: FilePath, model: Model): FileImport[] {
  const config = model.workspace.configOf(file);
  if (model.workspace.roleOf(file) !== "source" || config.isCompositionRoot(file)) return [];
  const violations = layerViolation.check({ file, model, config });
  return model.imports.of(file).flatMap(({ span, target }) => {
    // The rule sees through a barrel to the outer layer behind it.
    const outer = violations.find((it) => it.span.start === span.start)?.related[0]?.file;
    return target.kind === "file" ? { ...placeAt(file, span), target: outer ?? target.file } : [];
  });
}

/** One for each config that puts the files in several layers, or else one of their folders. */
export function dependenciesAmong(
  candidates: readonly FilePath[],
  imports: readonly FileImport[],
  workspace: WorkspaceView,
): Dependencies[] {
  const files = candidates.filter((file) => workspace.roleOf(file) === "source");
  const layered = [...groupBy(files, (file) => workspace.configOf(file))].flatMap(
    ([config, governed]) => betweenLayers(config, governed, imports) ?? [],
  );
  return layered.length > 0 ? layered : [betweenFolders(files, imports)];
}

function betweenLayers(
  config: Config,
  files: readonly FilePath[],
  imports: readonly FileImport[],
): Dependencies | undefined {
  const byLayer = groupBy(files, (file) => config.layerOf(file));
  const innermostFirst = new Map(config.layers.map((layer) => [layer.name, byLayer.get(layer) ?? []]));
  const { parts, arrows } = draw(innermostFirst, imports);
  if (config.file === undefined || parts.length < 2) return undefined;
  return {
    kind: "dependencies",
    between: "layers",
    directory: dirname(config.file),
    parts,
    arrows: arrows.map((arrow) => ({ ...arrow, isWrongWay: parts.indexOf(arrow.from) < parts.indexOf(arrow.to) })),
  };
}

function betweenFolders(files: readonly FilePath[], imports: readonly FileImport[]): Dependencies {
  // Scripts and configs that stand alone would only push the picture up to a folder that says less.
  const known = new Set(files);
  const ends = imports.flatMap(({ file, target }) => (known.has(file) && known.has(target) ? [file, target] : []));
  const linked = [...new Set(ends)].sort();
  const directory = commonFolderOf(linked);
  const isFlat = linked.every((file) => dirname(file) === directory);
  const { parts, arrows } = draw(isFlat ? groupBy(linked, basename) : byFolder(linked, directory), imports);
  return {
    kind: "dependencies",
    between: isFlat ? "files" : "folders",
    directory,
    parts: parts.filter((part) => arrows.some(({ from, to }) => from === part || to === part)),
    arrows: withCyclesMarked(arrows),
  };
}

/** The heaviest arrows come first. */
function draw(filesByPart: FilesByPart, imports: readonly FileImport[]): Drawing {
  const homes = new Map([...filesByPart].flatMap(([name, files]) => files.map((file) => [file, name] as const)));
  const crossing = imports.filter(({ file, target }) => homes.has(file) && homes.get(file) !== homes.get(target));
  const byTarget = groupBy(crossing, ({ target }) => target);
  const demandFor = (file: FilePath): number => byTarget.get(file)?.length ?? 0;
  const parts = [...filesByPart].flatMap(([name, files]): Part[] => {
    const [file] = files.toSorted((a, b) => demandFor(b) - demandFor(a));
    return file === undefined ? [] : [{ name, fileCount: files.length, place: { file, start: 0, end: 0 } }];
  });
  const byName = new Map<string | undefined, Part>(parts.map((part) => [part.name, part]));
  const arrows = [...groupBy(crossing, ({ file }) => byName.get(homes.get(file)))].flatMap(([from, outgoing]) =>
    [...groupBy(outgoing, ({ target }) => byName.get(homes.get(target)))].flatMap(([to, [first, ...more]]): Arrow[] =>
      from && to && first ? [{ from, to, imports: [first, ...more], isWrongWay: false }] : [],
    ),
  );
  return { parts, arrows: arrows.sort((a, b) => b.imports.length - a.imports.length) };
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
