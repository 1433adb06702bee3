import type { Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { chainOf } from "../../facts/queries/chains";
import { importIn } from "../../facts/queries/patches";
import { TELEMETRY } from "../../vocabulary/member-names";
import { LOGGER } from "../../vocabulary/type-names";

export interface UsedImport {
  readonly specifier: string;
  readonly name: string;
}

/** The imports that the code calls or builds. Logging, and the errors that it throws, are no part of its job. */
export function importsUsedBy({ file, body }: Routine, model: Model): UsedImport[] {
  const terms = model.termsIn(file);
  const built = body.constructions.filter(({ usage }) => usage !== "thrown").map(({ target }) => target);
  return [...body.calls.map(({ callee }) => callee), ...built]
    .flatMap((id) => importIn(terms, chainOf(terms, id)) ?? [])
    .filter(({ name }) => !LOGGER.test(name) && !TELEMETRY.test(name));
}
