// The half of fat-interface that looks at clients.
import type { Client } from "../facts/clients";
import { namesReachedFrom, type Declaration } from "../facts/entities";
import type { Model } from "../facts/model";
import { isContract } from "../facts/roles";
import type { Cluster } from "../facts/slices";
import type { Evidence, Related } from "./rule";
import { listOf, named } from "./wording";

const MIN_OPERATIONS_FOR_SLICES = 4;
const MAX_CLIENTS_NAMED = 2;

export function evidenceOfSlices(type: Declaration, model: Model): Evidence | undefined {
  const operations = model.roles.operationsOf(type);
  const isMostlyData = operations.length * 2 < model.roles.membersOf(type).length;
  if (operations.length < MIN_OPERATIONS_FOR_SLICES || isMostlyData) return undefined;
  if (isCombinationOfRoles(type, model)) return undefined;
  const clusters = model.roles.clustersOf(type);
  const [largest, second] = clusters;
  const sliced = clusters.flatMap(({ members }) => members).length;
  if (!largest || !second || largest.members.length * 3 > operations.length * 2) return undefined;
  if (sliced * (clusters.length > 2 ? 3 : 2) < operations.length) return undefined;
  const isClear =
    (clusters.length > 2 || second.members.length > 2) && standApart(clusters, model.roles.slicersOf(type));
  const isProven = isClear && isContract(type);
  if (!isProven && !fallsApart(type, clusters, isClear, model)) return undefined;
  return {
    message:
      `\`${type.name}\` bundles ${clusters.length} slices that separate clients use: ${describeNeeds(clusters)}, ` +
      `yet each depends on all ${operations.length} operations, and its tests have to fake them all.`,
    basis: isProven ? "evidence" : "pattern",
    related: clusters.flatMap((cluster) => describeCluster(cluster)),
  };
}

/** Nearly any service has readers and writers. This one is all slices, and they are clear or work on separate fields. */
function fallsApart(type: Declaration, clusters: readonly Cluster[], isClear: boolean, model: Model): boolean {
  const sliced = clusters.flatMap(({ members }) => members).length;
  const total = model.roles.operationsOf(type).length;
  if (isClear && sliced === total) return true;
  const reached = clusters.flatMap(({ members }) => [...namesReachedFrom(type, members)]);
  return sliced * 4 >= total * 3 && new Set(reached).size === reached.length;
}

/** What the clients of the smallest slices need, as those show the excess best. */
function describeNeeds(clusters: readonly Cluster[]): string {
  const needs = clusters.flatMap(({ clients, members: slice }) => {
    const client = clients.find(({ owner, members }) => owner.name !== "" && members.length > 1);
    const used = client?.members ?? slice;
    return { who: named(client?.owner.name ?? "", "one"), used };
  });
  const smallest = needs.sort((a, b) => a.used.length - b.used.length).slice(0, MAX_CLIENTS_NAMED);
  return smallest.map(({ who, used }) => `${who} needs only ${listOf(used)}`).join(", ");
}

/** Few clients reach into more than one slice for more than a member. */
function standApart(clusters: readonly Cluster[], clients: readonly Client[]): boolean {
  const reaches = clients.map(({ members }) => {
    const shares = clusters.map((cluster) => cluster.members.filter((name) => members.includes(name)).length);
    return shares.filter((share) => share > 1).length;
  });
  return reaches.filter((count) => count > 1).length * 4 <= reaches.filter((count) => count > 0).length;
}

function describeCluster({ clients }: Cluster): Related[] {
  return clients
    .filter(({ members }) => members.length > 1)
    .slice(0, 2)
    .map(({ owner, members, place }) => ({
      ...place,
      message: `${named(owner.name, "this code")} uses only ${listOf(members)}`,
    }));
}

/** It is already split: what is left to do is for its clients to name a role. */
function isCombinationOfRoles(type: Declaration, model: Model): boolean {
  return model.hierarchy.basesOf(type).length > 1 && !type.members.some(({ kind }) => kind === "method");
}
