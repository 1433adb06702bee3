import { groupLinked } from "../../facts/lists";
import { LAYER_CONVENTIONS, OUTER_RING } from "../../vocabulary/layers";
import { compareText } from "../../vocabulary/words";
import type { Dependency } from "./folders";
import type { FolderGroup } from "./layer-folders";

/** The groups of folders in one layer. The first gives it its name. */
export type LayerGroups = readonly FolderGroup[];

type Imports = (from: FolderGroup, to: FolderGroup) => number;
type Needs = (from: FolderGroup, to: FolderGroup) => boolean;

/** Of the imports between two folders, this share may go against the rest and still count as slips. */
const SHARE_OF_SLIPS = 0.1;
/** This many imports against a convention count as slips, however small the project is. */
export const TOLERATED_SLIPS = 2;
/** More folders than this are features or topics, and an order of them would be an accident. */
const MAX_LAYERS = 12;

/**
 * Orders the folders so that every import points inwards, but for a few slips. Where the project imports both ways as a
 * habit, an order would only raise false alarms: the two folders then share a layer, and a folder that would join two
 * layers stays out.
 */
export function proposeLayers(
  groups: readonly FolderGroup[],
  dependencies: readonly Dependency[],
  doesIo: (file: string) => boolean,
): LayerGroups[] {
  const imports = importsAmong(groups, dependencies);
  const needs: Needs = (from, to) => isFurtherOut(from, to) || (imports(from, to) > 0 && !areSlips(from, to, imports));
  const named = LAYER_CONVENTIONS.flatMap(({ layer }) => groups.filter((it) => it.name === layer));
  // Without a convention, nothing says where a folder belongs that neither imports nor is imported.
  const others = groups
    .filter((it) => it.ring === undefined && groups.some((other) => imports(it, other) + imports(other, it) > 0))
    .sort((a, b) => b.files.length - a.files.length || compareText(a.name, b.name));
  if (named.length < 2 && others.length > MAX_LAYERS) return [];

  let layers = cyclesAmong(named, needs);
  for (const group of others) {
    const joined = cyclesAmong([...layers.flat(), group], needs);
    if (joined.length >= layers.length && joined.length <= MAX_LAYERS) layers = joined;
  }
  const ringOf = (layer: LayerGroups): number => {
    if (layer[0]?.ring !== undefined) return layer[0].ring;
    if (!layers.some((other) => other !== layer && anyNeeds(other, layer, needs))) return OUTER_RING + 1;
    return layer.some((it) => it.files.some(doesIo)) ? OUTER_RING : -1;
  };
  return layers.length < 2
    ? []
    : innermostFirst(
        layers.toSorted((a, b) => ringOf(a) - ringOf(b)),
        needs,
      );
}

function importsAmong(groups: readonly FolderGroup[], dependencies: readonly Dependency[]): Imports {
  const groupOf = new Map(groups.flatMap((group) => group.files.map((file) => [file, group] as const)));
  const counts = new Map<string, number>();
  for (const { from, to } of dependencies) {
    const importer = groupOf.get(from);
    for (const imported of new Set(to.map((file) => groupOf.get(file)))) {
      if (!importer || !imported || importer === imported) continue;
      const key = `${importer.name}/${imported.name}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  return (from, to) => counts.get(`${from.name}/${to.name}`) ?? 0;
}

function isFurtherOut(group: FolderGroup, than: FolderGroup): boolean {
  return group.ring !== undefined && than.ring !== undefined && group.ring > than.ring;
}

function areSlips(from: FolderGroup, to: FolderGroup, imports: Imports): boolean {
  const [outward, inward] = [imports(from, to), imports(to, from)];
  if (outward <= (outward + inward) * SHARE_OF_SLIPS) return true;
  // Some schools let use cases import adapters, but none lets the domain.
  return isFurtherOut(to, from) && (outward <= TOLERATED_SLIPS || (from.ring === 0 && outward < inward));
}

/** The strongly connected components: groups that need one another, directly or through others. */
function cyclesAmong(groups: readonly FolderGroup[], needs: Needs): LayerGroups[] {
  const reach = new Map(groups.map((group) => [group, new Set([group])]));
  for (const reached of reach.values()) {
    for (const group of reached) for (const next of groups) if (needs(group, next)) reached.add(next);
  }
  return groupLinked(groups, (a, b) => reach.get(a)?.has(b) === true && reach.get(b)?.has(a) === true);
}

function anyNeeds(from: LayerGroups, to: LayerGroups, needs: Needs): boolean {
  return from.some((a) => to.some((b) => needs(a, b)));
}

/** A topological order, which keeps the given one where the imports leave a choice. */
function innermostFirst(layers: readonly LayerGroups[], needs: Needs): LayerGroups[] {
  const inner = layers.find((layer) => !layers.some((other) => other !== layer && anyNeeds(layer, other, needs)));
  const rest = layers.filter((it) => it !== inner);
  return inner ? [inner, ...innermostFirst(rest, needs)] : [];
}
