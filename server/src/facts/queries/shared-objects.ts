import type { Model } from "../model";
import { chainOf } from "./chains";
import type { Cluster } from "./slices";

/** So many slices are no accident: the type is where every feature adds its operations. */
export const MANY_SLICES = 5;

/**
 * Whether the few slices are those of one object, which most clients import or find in a global. Such clients do not
 * name its type, and need no double of it.
 */
export function areOfSharedObject(clusters: readonly Cluster[], model: Model): boolean {
  if (clusters.length >= MANY_SLICES) return false;
  const clients = clusters.flatMap((cluster) => cluster.clients);
  const fetching = clients.filter(({ owner, place }) => {
    const terms = model.termsIn(owner.file);
    const use = owner.routines.flatMap(({ body }) => body.uses).find(({ start }) => start === place.start);
    const root = use && terms[chainOf(terms, use.receiver).at(-1) ?? use.receiver];
    return root?.[0] === "import" || root?.[0] === "global";
  });
  return fetching.length * 2 > clients.length;
}
