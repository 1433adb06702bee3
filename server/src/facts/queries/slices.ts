import type { Client } from "./clients";

/** Members that are used together, and the clients that use mostly those. */
export interface Cluster {
  readonly members: readonly string[];
  readonly clients: readonly Client[];
}

/** The share of clients that may use nearly every member without joining the clusters into one. */
const WIDE_SHARE = 0.25;

/**
 * Sorts the operations of a type into clusters that separate clients use, largest first. Members that most clients
 * use, and the few clients that use most, would tie everything together, and are set aside as far as that helps.
 */
export function clustersOf(operations: readonly string[], clients: readonly Client[]): Cluster[] {
  const users = clients.filter(({ members }) => members.some((name) => operations.includes(name)));
  const isShared = (name: string): boolean => {
    const count = users.filter(({ members }) => members.includes(name)).length;
    return count >= 3 && count * 3 > users.length * 2;
  };
  const telling = operations.filter((name) => !isShared(name));
  const sliceOf = (client: Client): string[] => telling.filter((name) => client.members.includes(name));
  const widestFirst = users
    .filter((client) => sliceOf(client).length > 1)
    .sort((a, b) => sliceOf(b).length - sliceOf(a).length);
  let best: string[][] = [];
  for (let dropped = 0; dropped <= Math.min(widestFirst.length * WIDE_SHARE, 8); dropped++) {
    const groups = joinOverlapping(widestFirst.slice(dropped).map(sliceOf));
    if (groups.length > best.length) best = groups;
  }
  return best
    .map((group) => ({
      members: telling.filter((name) => group.includes(name)),
      clients: users.filter(
        (client) => sliceOf(client).filter((name) => group.includes(name)).length * 2 > sliceOf(client).length,
      ),
    }))
    .sort((a, b) => b.members.length - a.members.length);
}

/** Merges member sets that share half of the smaller one. A member that is left in several sets goes to the largest. */
export function joinOverlapping(widestFirst: readonly string[][]): string[][] {
  let groups: string[][] = [];
  for (const slice of widestFirst) {
    const isNear = (group: string[]): boolean =>
      slice.filter((name) => group.includes(name)).length * 2 >= Math.min(slice.length, group.length);
    const [near, apart] = [groups.filter(isNear), groups.filter((group) => !isNear(group))];
    const own = slice.filter((name) => !apart.some((group) => group.includes(name)));
    groups = [...apart, [...new Set([...near.flat(), ...own])]];
  }
  return groups.filter((group) => group.length > 1);
}
