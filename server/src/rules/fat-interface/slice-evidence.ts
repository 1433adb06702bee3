// The part of fat-interface that looks at clients.
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { chainOf } from "../../facts/queries/chains";
import type { Client } from "../../facts/queries/clients";
import type { Cluster } from "../../facts/queries/slices";
import { VERBS_OF_ONE_JOB } from "../../vocabulary/member-names";
import { listOf } from "../../vocabulary/words";
import type { Evidence, Related } from "../rule";
import { named } from "../wording";

const MIN_OPERATIONS = 6;
const SLICED_SHARE = 0.75;
const MAX_CLIENTS_NAMED = 2;
/** So many slices are no accident: the type is where every feature adds its operations. */
const MANY_SLICES = 5;
/** Such a type also has many operations with a client of their own, which belong to no slice. */
const SHARE_OF_MANY_SLICES = 1 / 3;

export function evidenceOfSlices(type: Declaration, model: Model): Evidence | undefined {
  const operations = model.roles.operationsOf(type);
  const isMostlyData = operations.length * 2 < model.roles.membersOf(type).length;
  if (operations.length < MIN_OPERATIONS || isMostlyData || isCombinationOfRoles(type, model)) return undefined;
  const clusters = model.roles.clustersOf(type);
  const sliced = clusters.flatMap(({ members }) => members).length;
  // Nearly any service has readers and writers, so two slices count only if each is a job of some size.
  const areSeveral = clusters.length > 2 || (clusters[1]?.members.length ?? 0) > 2;
  const areMany = clusters.length >= MANY_SLICES;
  if (!areSeveral || sliced < operations.length * (areMany ? SHARE_OF_MANY_SLICES : SLICED_SHARE)) return undefined;
  if (!standApart(clusters, model.roles.roleClientsOf(type))) return undefined;
  if (areOfOneKind(clusters) || (!areMany && isOneSharedObject(clusters, model))) return undefined;
  return {
    message:
      `\`${type.name}\` bundles ${clusters.length} slices that separate clients use: ${describeNeeds(clusters)}, ` +
      `yet all depend on one type of ${operations.length} operations, which changes whenever any of them needs more.`,
    basis: "pattern",
    related: clusters.flatMap((cluster) => describeCluster(cluster)),
  };
}

/** The slices of a repository or a factory are no different roles. */
function areOfOneKind(clusters: readonly Cluster[]): boolean {
  const slicesWith = (verb: string): number =>
    clusters.filter(({ members }) => members.some((it) => it.startsWith(verb))).length;
  return VERBS_OF_ONE_JOB.some((verb) => slicesWith(verb) * 2 > clusters.length);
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
