import { compareText } from "../../vocabulary/words";
import { globsFor } from "./globs";

/** Both ends are relative to the folder of the config. */
export interface Dependency {
  readonly from: string;
  readonly to: string;
}

export interface ProposedLayer {
  readonly name: string;
  readonly paths: readonly string[];
}

export interface Layering {
  /** Innermost first. */
  readonly layers: readonly ProposedLayer[];
  /** Imports from one of the layers to another. */
  readonly crossings: number;
  /** Those among them that `layer-violation` would report. */
  readonly outward: number;
}

/** A folder, and the layer that it would be part of. */
interface Home {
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

/** Conventional names state an intent, which may be far from kept. Other folders are layers only if they act so. */
const MAX_OUTWARD_SHARE = { conventional: 0.5, observed: 0.1 };
/** So few imports say nothing against the names, whatever their share. */
const FEW_LAPSES = 2;
/** More folders than this are features or topics, and an order of them would be an accident. */
const MAX_OBSERVED_LAYERS = 12;
/** These stand beside the product, and are no part of its design. */
const AUXILIARY = /(?:^|\/)(?:bin|scripts?|examples?|samples?|docs?|bench(?:marks?)?)\//i;

export function proposeLayers(files: readonly string[], dependencies: readonly Dependency[]): Layering | undefined {
  const conventional = layeringBy(conventionalHome, files, dependencies);
  if (isSound(conventional, MAX_OUTWARD_SHARE.conventional, FEW_LAPSES)) return conventional;

  const source = sourceFolderOf(files.filter((file) => !AUXILIARY.test(file)));
  const observed = layeringBy((file) => observedHome(file, source), files, dependencies);
  const isPlausible =
    observed.crossings > 0 && observed.layers.length <= MAX_OBSERVED_LAYERS && !defiesConvention(observed);
  return isPlausible && isSound(observed, MAX_OUTWARD_SHARE.observed) ? observed : undefined;
}

function isSound({ layers, crossings, outward }: Layering, maxOutwardShare: number, lapses = 0): boolean {
  return layers.length >= 2 && outward <= Math.max(lapses, crossings * maxOutwardShare);
}

/** An order with `infrastructure` inside `domain` would approve the very imports that layers are there to catch. */
function defiesConvention({ layers }: Layering): boolean {
  const rings = layers.flatMap(({ name }) => CONVENTIONS.find((it) => it.folders.test(name))?.ring ?? []);
  return rings.some((ring, index) => ring < (rings[index - 1] ?? 0));
}

/** The outermost such folder counts: `infrastructure/entities` holds table mappings, not the domain. */
function conventionalHome(file: string): Home | undefined {
  const folders = file.split("/").slice(0, -1);
  for (const [index, name] of folders.entries()) {
    const convention = CONVENTIONS.find((it) => it.folders.test(name));
    if (!convention) continue;
    return { layer: convention.layer, ring: convention.ring, folder: folders.slice(0, index + 1).join("/") };
  }
  return undefined;
}

function observedHome(file: string, source: string): Home | undefined {
  const home = topFolderHome(file, source);
  return home && !AUXILIARY.test(`${home.layer}/`) ? home : undefined;
}

function topFolderHome(file: string, source: string): Home | undefined {
  const [layer, ...rest] = file.startsWith(source) ? file.slice(source.length).split("/") : [];
  return layer !== undefined && rest.length > 0 ? { layer, folder: source + layer } : undefined;
}

/** The deepest folder that holds nearly all the code, with its last slash. Scripts and configs lie outside it. */
function sourceFolderOf(files: readonly string[], parent = ""): string {
  const sizes = new Map<string, number>();
  for (const { folder } of files.flatMap((file) => topFolderHome(file, parent) ?? [])) {
    sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  }
  const [dominant] = [...sizes].find(([, size]) => size >= files.length * 0.75) ?? [];
  return dominant === undefined ? parent : sourceFolderOf(files, `${dominant}/`);
}

function layeringBy(
  homeOf: (file: string) => Home | undefined,
  files: readonly string[],
  dependencies: readonly Dependency[],
): Layering {
  const homes = files.flatMap((file) => homeOf(file) ?? []);
  const crossings = dependencies.flatMap((dependency) => {
    const [from, to] = [homeOf(dependency.from)?.layer, homeOf(dependency.to)?.layer];
    return from !== undefined && to !== undefined && from !== to ? { from, to } : [];
  });
  // Without a convention, nothing says where a folder belongs that neither imports nor is imported.
  const linked = new Set(crossings.flatMap(({ from, to }) => [from, to]));
  const placed = homes.filter((it) => it.ring !== undefined || linked.has(it.layer));
  const order = innermostFirst(new Map(placed.map((it) => [it.layer, it.ring ?? 0])), crossings);
  const foldersOf = (layer: string): string[] => [
    ...new Set(homes.filter((it) => it.layer === layer).map((it) => it.folder)),
  ];
  return {
    layers: order.map((name) => ({ name, paths: globsFor(foldersOf(name)).map((glob) => `${glob}/**`) })),
    crossings: crossings.length,
    outward: crossings.filter(({ from, to }) => order.indexOf(from) < order.indexOf(to)).length,
  };
}

/** Takes, again and again, the layer that depends least on the rest for how much the rest depends on it. */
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
