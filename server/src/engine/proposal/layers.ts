import { compareText } from "../../vocabulary/words";
import { globsFor } from "./globs";

/** An import. Both paths are relative to the folder of the config. */
export interface Dependency {
  readonly from: string;
  readonly to: string;
}

interface ProposedLayer {
  readonly name: string;
  readonly paths: readonly string[];
}

export interface Layering {
  /** Innermost first. */
  readonly layers: readonly ProposedLayer[];
  /** Imports from one of the layers to another. */
  readonly crossings: number;
  /** How many of those imports `layer-violation` would report. */
  readonly outward: number;
}

/** A folder, and the layer that it would be part of. */
interface LayerFolder {
  readonly layer: string;
  /** Set where convention says how far out the layer lies. */
  readonly ring?: number;
  readonly folder: string;
}

/** Convention puts a lower ring further in. Within a ring, the imports decide. */
const CONVENTIONS = [
  { layer: "domain", ring: 0, folders: /^(?:domain|entities)$/i },
  { layer: "application", ring: 1, folders: /^(?:application|use[-_]?cases)$/i },
  { layer: "infrastructure", ring: 2, folders: /^(?:infra|infrastructure|adapters|persistence)$/i },
  { layer: "presentation", ring: 2, folders: /^(?:presentation|ui|delivery|controllers)$/i },
] as const;

/**
 * The share of imports between layers that may point outwards. Folders with conventional names are meant as layers even
 * if many imports break the rule. Other folders count as layers only if nearly all imports follow it.
 */
const MAX_OUTWARD_SHARE = { conventional: 0.5, observed: 0.1 };
/** This many outward imports never rule out conventionally named layers, even in a tiny project. */
const TOLERATED_VIOLATIONS = 2;
/** More folders than this are features or topics, and an order of them would be an accident. */
const MAX_OBSERVED_LAYERS = 12;
/** Folders that support the product, and are not one of its layers. */
const AUXILIARY = /(?:^|\/)(?:bin|scripts?|examples?|samples?|docs?|bench(?:marks?)?)\//i;

export function proposeLayers(files: readonly string[], dependencies: readonly Dependency[]): Layering | undefined {
  const conventional = layeringBy(conventionalFolderOf, files, dependencies);
  if (isMostlyRespected(conventional, MAX_OUTWARD_SHARE.conventional, TOLERATED_VIOLATIONS)) return conventional;

  const source = sourceFolderOf(files.filter((file) => !AUXILIARY.test(file)));
  const observed = layeringBy((file) => observedFolderOf(file, source), files, dependencies);
  const isPlausible =
    observed.crossings > 0 && observed.layers.length <= MAX_OBSERVED_LAYERS && !contradictsConvention(observed);
  return isPlausible && isMostlyRespected(observed, MAX_OUTWARD_SHARE.observed) ? observed : undefined;
}

function isMostlyRespected({ layers, crossings, outward }: Layering, maxOutwardShare: number, tolerated = 0): boolean {
  return layers.length >= 2 && outward <= Math.max(tolerated, crossings * maxOutwardShare);
}

/** An order with `infrastructure` inside `domain` would approve the very imports that layers are there to catch. */
function contradictsConvention({ layers }: Layering): boolean {
  const rings = layers.flatMap(({ name }) => CONVENTIONS.find((it) => it.folders.test(name))?.ring ?? []);
  return rings.some((ring, index) => ring < (rings[index - 1] ?? 0));
}

/** The outermost such folder counts: `infrastructure/entities` holds table mappings, not the domain. */
function conventionalFolderOf(file: string): LayerFolder | undefined {
  const folders = file.split("/").slice(0, -1);
  for (const [index, name] of folders.entries()) {
    const convention = CONVENTIONS.find((it) => it.folders.test(name));
    if (!convention) continue;
    return { layer: convention.layer, ring: convention.ring, folder: folders.slice(0, index + 1).join("/") };
  }
  return undefined;
}

function observedFolderOf(file: string, source: string): LayerFolder | undefined {
  const layerFolder = topFolderOf(file, source);
  return layerFolder && !AUXILIARY.test(`${layerFolder.layer}/`) ? layerFolder : undefined;
}

function topFolderOf(file: string, source: string): LayerFolder | undefined {
  const [layer, ...rest] = file.startsWith(source) ? file.slice(source.length).split("/") : [];
  return layer !== undefined && rest.length > 0 ? { layer, folder: source + layer } : undefined;
}

/** The deepest folder that holds nearly all the code, with its last slash. Scripts and configs lie outside it. */
function sourceFolderOf(files: readonly string[], parent = ""): string {
  const sizes = new Map<string, number>();
  for (const { folder } of files.flatMap((file) => topFolderOf(file, parent) ?? [])) {
    sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  }
  const [dominant] = [...sizes].find(([, size]) => size >= files.length * 0.75) ?? [];
  return dominant === undefined ? parent : sourceFolderOf(files, `${dominant}/`);
}

function layeringBy(
  layerFolderOf: (file: string) => LayerFolder | undefined,
  files: readonly string[],
  dependencies: readonly Dependency[],
): Layering {
  const layerFolders = files.flatMap((file) => layerFolderOf(file) ?? []);
  const crossings = dependencies.flatMap((dependency) => {
    const [from, to] = [layerFolderOf(dependency.from)?.layer, layerFolderOf(dependency.to)?.layer];
    return from !== undefined && to !== undefined && from !== to ? { from, to } : [];
  });
  // Without a convention, nothing says where a folder belongs that neither imports nor is imported.
  const linked = new Set(crossings.flatMap(({ from, to }) => [from, to]));
  const placed = layerFolders.filter((it) => it.ring !== undefined || linked.has(it.layer));
  const order = innermostFirst(new Map(placed.map((it) => [it.layer, it.ring ?? 0])), crossings);
  const foldersOf = (layer: string): string[] => [
    ...new Set(layerFolders.filter((it) => it.layer === layer).map((it) => it.folder)),
  ];
  return {
    layers: order.map((name) => ({ name, paths: globsFor(foldersOf(name)).map((glob) => `${glob}/**`) })),
    crossings: crossings.length,
    outward: crossings.filter(({ from, to }) => order.indexOf(from) < order.indexOf(to)).length,
  };
}

/**
 * Orders the layers by ring, and within a ring by instability: the share of outgoing imports among the layers not yet
 * placed.
 */
function innermostFirst(rings: ReadonlyMap<string, number>, crossings: readonly Dependency[]): string[] {
  const instabilityOf = (name: string): number => {
    const outgoing = crossings.filter((it) => it.from === name).length;
    return outgoing / (outgoing + crossings.filter((it) => it.to === name).length || 1);
  };
  const [inner] = [...rings]
    .map(([name, ring]) => ({ name, ring, instability: instabilityOf(name) }))
    .sort((a, b) => a.ring - b.ring || a.instability - b.instability || compareText(a.name, b.name));
  if (!inner) return [];
  const others = new Map([...rings].filter(([name]) => name !== inner.name));
  const remaining = crossings.filter((it) => it.from !== inner.name && it.to !== inner.name);
  return [inner.name, ...innermostFirst(others, remaining)];
}
