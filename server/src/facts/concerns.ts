import { placeAt, type Member, type Routine } from "./entities";
import type { Place } from "../syntax/place";
import { chainOf, nameOfTerm } from "./chains";
import { concernStatedBy, type Concern } from "./concern-names";
import type { Call } from "./data/bodies";
import { directIoOf, sourceOf, type DirectIo } from "./direct-io";
import type { Model } from "./model";
import { alternativesOf } from "./resolve/type";

/** A method that itself does the work of one concern. */
export interface Work {
  readonly member: Member;
  readonly concern: Concern;
  /** What shows it: I/O, SQL or markup in its `code`; its name, where it only `logs`; or its `name` and fitting code. */
  readonly sign: "code" | "logs" | "name";
  readonly place: Place;
  /** Completes "`save` ...". */
  readonly deed: string;
}

const MESSAGE_SERVICES = /mail|sendgrid|postmark|resend|twilio|vonage|slack|telegra|discord|web-push|apn|pusher/;
const LOGGING = /^(log|trace|debug|verbose|info|warn|error|fatal|table)$/;

const DEEDS: Readonly<Record<Concern, string>> = {
  rules: "applies business rules",
  persistence: "saves or loads",
  messaging: "sends a message",
  presentation: "lays out text",
};

/** Nothing for a method that keeps state, logs on the side, or hands the work to a collaborator. */
export function workOf(model: Model, routine: Routine): Work | undefined {
  const { member, body } = routine;
  if (!member || member.isStatic || (member.kind !== "method" && member.kind !== "getter")) return undefined;
  if (/^#?_?log(?![a-z])/.test(member.name) || member.callable?.stub === "throws") return undefined;
  const stated = concernStatedBy(member.name);
  const place = placeAt(member.file, member.span);
  const shown: Work[] = directIoOf(model, routine).flatMap((io) => {
    const concern = concernOfIo(io, stated);
    const deed = `reaches ${io.outside} through \`${io.name}\``;
    return concern ? [{ member, concern, sign: "code", place: placeAt(io.file, io), deed }] : [];
  });
  if (body.texts?.includes("sql"))
    shown.push({ member, concern: "persistence", sign: "code", place, deed: "writes SQL" });
  if (body.texts?.includes("markup") || body.rendersJsx) {
    // The markup in `sendReceipt` is the message.
    const concern = stated === "messaging" ? stated : "presentation";
    shown.push({ member, concern, sign: "code", place, deed: "writes markup" });
  }
  const work = shown.find(({ concern }) => concern === stated) ?? shown[0];
  if (work || !stated) return work;
  const sign = signOf(model, routine, stated);
  return sign && { member, concern: stated, sign, place, deed: DEEDS[stated] };
}

function concernOfIo({ outside, name, source }: DirectIo, stated: Concern | undefined): Concern | undefined {
  if (source === "given") return undefined;
  if (outside === "the file system" && stated === "presentation") return stated;
  if (outside !== "the network") return outside === "another process" ? undefined : "persistence";
  if (MESSAGE_SERVICES.test(name)) return "messaging";
  return stated === "messaging" || stated === "persistence" ? stated : undefined;
}

/** Whether the code bears out the concern that the method's name states. */
function signOf(model: Model, routine: Routine, stated: Concern): Work["sign"] | undefined {
  const { body, file, member } = routine;
  const terms = model.termsIn(file);
  const logs = body.calls.some(({ callee }) => LOGGING.test(nameOfTerm(terms, callee)));
  const others = body.calls.filter(({ callee }) => !LOGGING.test(nameOfTerm(terms, callee)));
  const handed = others.filter((call) => isDelegation(model, routine, call));
  if (stated === "rules") {
    if (body.calculations > 0) return "name";
    if (handed.length > 0 || /^(get|set)Password$/.test(member?.name ?? "")) return undefined;
    return body.decisions > 0 || body.calls.length > 0 || /^(is|validate|calc|compute)/.test(member?.name ?? "")
      ? "name"
      : undefined;
  }
  if (stated === "presentation" && body.texts?.includes("prose") && !logs) return "name";
  if (handed.length > 0) return undefined;
  if (logs || (body.statements === 0 && body.calls.length === 0 && member?.callable?.stub)) return "logs";
  if (stated === "presentation")
    return others.some(({ callee }) => /^(join|stringify)$/.test(nameOfTerm(terms, callee))) ? "name" : undefined;
  return others.some((call) => isOnFixedObject(model, routine, call)) ? "name" : undefined;
}

/** A call of an object that the class holds or is handed, or of a function that does all the method's work. */
function isDelegation(model: Model, routine: Routine, call: Call): boolean {
  const terms = model.termsIn(routine.file);
  const [, receiver] = chainOf(terms, call.callee);
  if (receiver === undefined) {
    const callee = model.types.of(routine.file, call.callee);
    return routine.callable?.soleCall === call.callee && !(callee.kind === "external" && callee.origin === "global");
  }
  if (terms[receiver]?.[0] === "this") return routine.callable?.soleCall === call.callee;
  const source = sourceOf(model, routine, call);
  if (source === "fixed" || source === "local") return false;
  return alternativesOf(model.types.of(routine.file, receiver)).some((type) =>
    type.kind === "untyped" || type.kind === "unknown"
      ? !BUILT_IN_METHODS.has(nameOfTerm(terms, call.callee))
      : type.kind === "instance" || type.kind === "function" || (type.kind === "external" && type.origin !== "global"),
  );
}

/** Where nothing has a type, these tell a string, number or array from a collaborator. */
const BUILT_IN_METHODS = new Set(
  `map filter reduce forEach every some includes indexOf join slice concat push length toFixed toString toUpperCase toLowerCase
  toISOString toLocaleString toLocaleDateString trim split replace match test startsWith endsWith padStart padEnd repeat`.split(
    /\s+/,
  ),
);

/** As in `db.insert(this)` or `new Smtp().send(text)`: the class itself knows where things go. */
function isOnFixedObject(model: Model, routine: Routine, call: Call): boolean {
  const terms = model.termsIn(routine.file);
  const chain = chainOf(terms, call.callee);
  const source = sourceOf(model, routine, call);
  if (chain.length < 2 || source === "given" || source === "field") return false;
  return /^(save|insert|query|execute|put|write|store|persist|send|deliver)/.test(nameOfTerm(terms, call.callee));
}
