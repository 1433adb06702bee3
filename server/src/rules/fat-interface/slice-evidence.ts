// The half of fat-interface that looks at clients.
import { chainOf } from "../../facts/queries/chains";
import type { Client } from "../../facts/queries/clients";
import { namesReachedFrom, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isContract } from "../../facts/queries/roles";
import type { Cluster } from "../../facts/queries/slices";
import type { Evidence, Related } from "../rule";
import { listOf, named } from "../wording";

const MIN_OPERATIONS_FOR_SLICES = 4;
const MIN_OPERATIONS_OF_SERVICE = 10;
const MAX_CLIENTS_NAMED = 2;
const MIN_SLICES_OF_SHARED = 5;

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
    (clusters.length > 2 || second.members.length > 2) && standApart(clusters, model.roles.roleClientsOf(type));
  const isOfContract = isClear && isContract(type);
  if (!isOfContract && !fallsApart(type, clusters, isClear, model)) return undefined;
  // In a service of some size, callers fall into a few groups by chance, and leave some of it over.
  const isEverydayUse =
    operations.length >= MIN_OPERATIONS_OF_SERVICE && sliced < operations.length && clusters.length < 4;
  const isProven =
    isOfContract &&
    !areOfOneKind(clusters) &&
    !isEverydayUse &&
    (clusters.length >= MIN_SLICES_OF_SHARED || !isOneSharedObject(clusters, model));
  return {
    message:
      `\`${type.name}\` bundles ${clusters.length} slices that separate clients use: ${describeNeeds(clusters)}, ` +
      `yet all depend on one type of ${operations.length} operations, which changes whenever any of them needs more.`,
    basis: isProven ? "pattern" : "weak",
    related: clusters.flatMap((cluster) => describeCluster(cluster)),
  };
}

/** Most slices of a repository have finders, and most of a factory makers, so they are no different roles. */
function areOfOneKind(clusters: readonly Cluster[]): boolean {
  const slicesWith = (verb: RegExp): number =>
    clusters.filter(({ members }) => members.some((it) => verb.test(it))).length;
  return [/^find/, /^create/].some((verb) => slicesWith(verb) * 2 > clusters.length);
}

/** Most clients import the object, or find it in a global. They do not name its type, and need no double of it. */
function isOneSharedObject(clusters: readonly Cluster[], model: Model): boolean {
  const clients = clusters.flatMap((cluster) => cluster.clients);
  const fetching = clients.filter(({ owner, place }) => {
    const terms = model.termsIn(owner.file);
    const use = owner.routines.flatMap(({ body }) => body.uses).find(({ start }) => start === place.start);
    const root = use && terms[chainOf(terms, use.receiver).at(-1) ?? use.receiver];
    return root?.[0] === "import" || root?.[0] === "global";
  });
  return fetching.length * 2 > clients.length;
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
