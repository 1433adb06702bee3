import { wordsOf } from "../../vocabulary/words";
import { policyOf, type Site } from "../../facts/queries/collaborators";
import type { Construction } from "../../facts/data/bodies";
import { isPlatform, namesOutsideSystem, technologiesIn } from "../../facts/queries/known-io";
import type { Model } from "../../facts/model";
import type { Volatility } from "../../facts/queries/volatility";

/** Even an adapter computes a little, such as a delay or a page. */
const STATEMENTS_PER_STRAY_CALCULATION = 20;
export const STATEMENTS_PER_CALCULATION_IN_RULES = 8;

/** Whether the owner stands between the program and the outside, and does little but translate. */
export function adaptingOf(
  { owner, built }: Site,
  volatility: Volatility,
  model: Model,
): "surely" | "probably" | undefined {
  if (volatility.reason === "config" || volatility.reason === "variant") return undefined;
  const { statements, decisions, calculations, guards } = policyOf(owner.routines);
  const packageName = model.workspace.packageOf(owner.file)?.name ?? "";
  const isDriver = model.types.of(owner.file, built.target).kind === "external" || volatility.reason === "driver";
  if (!isDriver && technologiesIn(owner.name).some((word) => technologiesIn(built.name).includes(word))) {
    return "surely";
  }
  // `WeatherApi` around a package's `NodeWeatherApi`.
  if (isDriver && wordsOf(owner.name).length > 1 && built.name.endsWith(owner.name)) return "surely";
  // `AppDataSource` sets up a package's `DataSource`.
  if (isDriver && wordsOf(built.name).length > 1 && owner.name.endsWith(built.name)) return "surely";
  const bases = model.hierarchy.basesOf(owner);
  // `OrderService implements IOrderService` fills no port: the interface only repeats the class.
  const fillsPort = bases.some(({ name }) => name !== `I${owner.name}` && `${name}Impl` !== owner.name);
  // `RedisProbe`, one of several kinds of probe, is there to drive that driver, however much it computes.
  const isKindOfPort = bases.some((base) => model.hierarchy.implementersOf(base).length > 2);
  if (isDriver && isKindOfPort && isNamedForDriver(owner.name, built, volatility)) return "surely";
  const isNamedSo =
    technologiesIn(owner.name).some((word) => !packageName.includes(word)) ||
    (namesOutsideSystem(owner.name, packageName) && (isDriver || bases.length > 0));
  const hasFewRules = calculations * STATEMENTS_PER_STRAY_CALCULATION <= statements;
  if (isNamedSo) return hasFewRules || calculations < 2 ? "surely" : undefined;
  // Driving a raw socket, request or worker takes more arithmetic than driving an SDK.
  if (volatility.reason === "driver" && isPlatform(volatility.origin)) {
    return calculations * STATEMENTS_PER_CALCULATION_IN_RULES <= statements ? "surely" : undefined;
  }
  if (!hasFewRules) return undefined;
  if (!isDriver) {
    return fillsPort && decisions === 0 && statements <= 2 * owner.routines.length ? "probably" : undefined;
  }
  if (fillsPort) return "surely";
  return guards === 0 && volatility.reason === "driver" ? "probably" : undefined;
}

function isNamedForDriver(name: string, built: Construction, volatility: Volatility): boolean {
  const driver = `${built.name} ${volatility.reason === "driver" ? volatility.origin : ""}`.toLowerCase();
  return name.startsWith(built.name) || technologiesIn(name).some((word) => driver.includes(word));
}
