// A function component that gets its data, works on it and renders it, all by itself.
import { placeAt, type Declaration, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { nameOfTerm } from "../../facts/queries/chains";
import { directIoOf } from "../../facts/queries/direct-io";
import { SELECTS_DATA, SENDS_CHANGE } from "../../vocabulary/concerns";
import type { Report } from "../rule";

export function reportOnComponent(owner: Declaration, model: Model): Report | undefined {
  const [routine] = owner.routines;
  if (!routine?.body.rendersJsx || !/^\p{Lu}/u.test(owner.name)) return undefined;
  const called = routine.body.calls.map(({ callee }) => nameOfTerm(model.termsIn(owner.file), callee));
  if (!called.includes("useState")) return undefined;
  const requests = directIoOf(model, routine).filter((it) => it.source === "fixed" && it.outside === "the network");
  const load = called.includes("useEffect") ? requests.find(({ name }) => !SENDS_CHANGE.test(name)) : undefined;
  const validates = routine.body.texts?.includes("regex") && called.includes("test");
  // A component that only sends what the user did, as an upload button does, has one job.
  const [io, job] = validates ? [requests[0], "validates its input"] : [load, workOnData(routine, called)];
  if (!io || !job) return undefined;
  const place = placeAt(io.file, io);
  return {
    span: owner.span,
    message: `\`${owner.name}\` calls the network, ${job} and renders, so it has 3 reasons to change.`,
    basis: "pattern",
    patternAt: [placeAt(owner.file, owner.span), place],
    related: [{ ...place, message: `\`${owner.name}\` reaches the network through \`${io.name}\`` }],
    fixes: [
      { refactoring: "extract-hook", place },
      { refactoring: "inject-dependency", place },
    ],
    subject: owner.name,
  };
}

function workOnData({ body }: Routine, called: readonly string[]): string | undefined {
  if (body.calculations > 0 || called.some((name) => SELECTS_DATA.test(name))) return "works on the data";
  return called.includes("map") ? "keeps a list of the results" : undefined;
}
