import { wordsOf } from "../../vocabulary/words";
import { dirname } from "../../workspace/paths";
import type { Site } from "../../facts/queries/collaborators";
import type { Declaration } from "../../facts/entities";
import { namesChannel, namesOutsideSystem } from "../../facts/queries/known-io";
import type { Model } from "../../facts/model";

/** The class that stands for the database is where its tools, such as a migrator, are run. */
const DATABASE = /(Database|Db|DB)$/;
const CLIENT = /^(api|client|sdk)$/;

/** Building it is the owner's own business: it is there to wrap that class, or the class is a helper of its own. */
export function isPlainOwnership(site: Site, built: Declaration, model: Model): boolean {
  if (existsToWrap(site, built) || isNamesakeOfService(site, built, model)) return true;
  return !namesOutsideSystem(built.name) && isOwnHelper(site, built, model);
}

/** `LedgerService` around a `Ledger`, or a cache and the store behind it. */
function existsToWrap({ owner }: Site, built: Declaration): boolean {
  const role = wordsOf(owner.name).at(-1);
  if (role === "cache") return /(Storage|Store)$/.test(built.name);
  return wordsOf(owner.name).slice(0, -1).join() === wordsOf(built.name).join();
}

/**
 * `JiraImporter` builds `JiraApi`. `WeatherService` and `WeatherApi` are named alike too, so the owner must also be one
 * of a family with a class for each service, or connect with what it only learns as it runs.
 */
function isNamesakeOfService(
  { owner, routine, built: creation, handling }: Site,
  built: Declaration,
  model: Model,
): boolean {
  const [service = ""] = wordsOf(owner.name);
  const words = wordsOf(built.name);
  const isClient = CLIENT.test(words.at(-1) ?? "") || (namesChannel(service) && !namesOutsideSystem(built.name));
  // `TideWatch` and `TidewatchApi` spell one name in two ways.
  const [ofOwner, ofBuilt] = [owner.name, built.name].map((name) => name.toLowerCase());
  const isNamesake = words.includes(service) || ofBuilt?.startsWith(service) || ofOwner?.startsWith(words[0] ?? "");
  if (!isNamesake || !isClient) return false;
  const connectsLate = handling.field !== undefined && routine.member?.kind === "method" && creation.usesInput === true;
  return connectsLate || model.hierarchy.basesOf(owner).some((base) => model.hierarchy.implementersOf(base).length > 2);
}

function isOwnHelper(site: Site, built: Declaration, model: Model): boolean {
  const { owner, handling } = site;
  const isHiddenPart =
    built.file === owner.file && built.name.startsWith(owner.name) && model.exposure.isPrivate(built);
  if (isHiddenPart) return true;
  if (handling.field !== undefined) return false;
  return DATABASE.test(owner.name) || isUnpublishedNeighbour(owner, built, model);
}

/** No user of the package could pass one in. */
function isUnpublishedNeighbour(owner: Declaration, built: Declaration, { workspace, exposure }: Model): boolean {
  const home = workspace.packageOf(owner.file);
  if (!home?.isPublished || home.hasUnknownEntries) return false;
  return dirname(owner.file) === dirname(built.file) && !exposure.isPublished(built);
}
