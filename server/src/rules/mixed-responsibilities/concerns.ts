import type { Call } from "../../facts/data/bodies";
import { placeAt, type Declaration, type Member, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { nameOfTerm } from "../../facts/queries/chains";
import { directIoOf, type DirectIo } from "../../facts/queries/direct-io";
import { onlyReturnsNote } from "../../facts/queries/stubs";
import type { Place } from "../../syntax/place";
import {
  concernStatedBy,
  isRecordKeeping,
  LOGS_EVENT,
  PROMISES_RULE,
  WORDS_ERROR,
  type Concern,
} from "../../vocabulary/concerns";
import { MESSAGE_SERVICES } from "../../vocabulary/io";
import { LOG_LEVEL } from "../../vocabulary/member-names";
import { BUILDS_TEXT } from "../../vocabulary/standard-library";
import { isDelegation, isOnFixedObject } from "./delegation";

/** A method that itself does the work of one concern. */
export interface Work {
  readonly member: Member;
  readonly concern: Concern;
  /**
   * What shows it, surest first: I/O, SQL or markup in its `code`; its name, where it only `logs`; its `name` and code
   * that fits; or mere `arithmetic`.
   */
  readonly sign: "code" | "logs" | "name" | "arithmetic";
  readonly place: Place;
  /** Completes "`save` ...". */
  readonly description: string;
}

/** Only a short method is a formula, or a placeholder whose logging stands in for its work. */
const MAX_STATEMENTS_OF_SHORT_METHOD = 8;

const DESCRIPTIONS: Readonly<Record<Concern, string>> = {
  rules: "applies business rules",
  persistence: "saves or loads",
  messaging: "sends a message",
  presentation: "lays out text",
  logging: "writes a log",
};

/** A quick look that spares resolving every call of most classes: persistence alone is only one concern. */
export function mayMixConcerns({ imports }: Model, { file, routines }: Declaration): boolean {
  return (
    routines.some(({ member, body }) => body.texts?.includes("markup") || statesConcern(member?.name ?? "")) ||
    imports.of(file).some(({ target }) => target.kind === "package" && MESSAGE_SERVICES.test(target.name))
  );
}

function statesConcern(name: string): boolean {
  return concernStatedBy(name) !== undefined || isRecordKeeping(name);
}

/** Nothing for a method that keeps state, logs on the side, or hands the work to a collaborator. */
export function workOf(model: Model, routine: Routine): Work | undefined {
  const { member, body } = routine;
  if (member?.kind !== "method" && member?.kind !== "getter") return undefined;
  if (WORDS_ERROR.test(member.name) || member.callable?.stub === "throws") return undefined;
  if (LOGS_EVENT.test(member.name)) return loggingBy(model, routine, member);
  const stated = concernStatedBy(member.name);
  const shown = worksShownBy(model, routine, member, stated);
  const work = shown.find(({ concern }) => concern === stated) ?? shown[0];
  if (work) return work;
  const workAs = (concern: Concern, sign: Work["sign"] | undefined): Work | undefined =>
    sign && { member, concern, sign, place: placeAt(member.file, member.span), description: DESCRIPTIONS[concern] };
  if (stated) {
    return workAs(stated, stated === "rules" ? signOfRules(model, routine, member) : signOf(model, routine, stated));
  }
  const onlyLogs = body.statements === 1 && body.calls.length === 1 && callsBesideLogging(model, routine).length === 0;
  const isUnwritten = member.callable?.stub === "empty" && model.hierarchy.subtypesOf(member.owner).length === 0;
  if ((onlyLogs || isUnwritten) && isRecordKeeping(member.name)) return workAs("persistence", "logs");
  const isFormula =
    body.calculations > 0 && body.writes.length === 0 && body.statements <= MAX_STATEMENTS_OF_SHORT_METHOD;
  return isFormula && !member.visibility ? workAs("rules", "arithmetic") : undefined;
}

/** Any job logs on the side. Logging is a job of its own where the class only offers it to others. */
function loggingBy(model: Model, routine: Routine, member: Member): Work | undefined {
  const isOnTheSide = member.owner.routines.some(({ body }) => body.reads.includes(member.name));
  if (isOnTheSide || member.visibility || !signOf(model, routine, "logging")) return undefined;
  return {
    member,
    concern: "logging",
    sign: "logs",
    place: placeAt(member.file, member.span),
    description: DESCRIPTIONS.logging,
  };
}

function worksShownBy(model: Model, routine: Routine, member: Member, stated: Concern | undefined): Work[] {
  const { texts = [], rendersJsx } = routine.body;
  const place = placeAt(member.file, member.span);
  const shown = directIoOf(model, routine).flatMap((io): Work[] => {
    const concern = concernOfIo(io, stated);
    const description = `reaches ${io.outside} through \`${io.name}\``;
    return concern ? [{ member, concern, sign: "code", place: placeAt(io.file, io), description }] : [];
  });
  if (texts.includes("sql")) {
    shown.push({ member, concern: "persistence", sign: "code", place, description: "writes SQL" });
  }
  if (texts.includes("markup") || rendersJsx) {
    // The markup in `sendReceipt` is the message.
    const concern = stated === "messaging" ? stated : "presentation";
    shown.push({ member, concern, sign: "code", place, description: "writes markup" });
  }
  return shown;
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
  const { body, file, callable } = routine;
  const others = callsBesideLogging(model, routine);
  const logs = others.length < body.calls.length;
  if (stated === "presentation" && body.texts?.includes("prose") && !logs) return "name";
  if (others.some((call) => isDelegation(model, routine, call))) return undefined;
  const returnsNote = body.statements === 1 && body.calls.length === 0 && body.texts?.includes("prose");
  const standsIn = logs && body.statements <= MAX_STATEMENTS_OF_SHORT_METHOD;
  if (standsIn || returnsNote || (callable?.stub && body.statements === 0)) return "logs";
  if (stated !== "presentation" && onlyReturnsNote(routine, model.types)) return "logs";
  const fits = (call: Call): boolean =>
    stated === "presentation"
      ? BUILDS_TEXT.test(nameOfTerm(model.termsIn(file), call.callee))
      : isOnFixedObject(model, routine, call);
  return others.some(fits) ? "name" : undefined;
}

function signOfRules(model: Model, routine: Routine, { name, kind }: Member): Work["sign"] | undefined {
  const { calculations, decisions, calls } = routine.body;
  if (calculations > 0) return "name";
  const others = callsBesideLogging(model, routine);
  if (others.some((call) => isDelegation(model, routine, call))) return undefined;
  if (calls.length > 0 && others.length === 0 && decisions === 0) return "logs";
  const promisesRule = kind === "method" && PROMISES_RULE.test(name);
  return decisions > 0 || calls.length > 0 || promisesRule ? "name" : undefined;
}

export function callsBesideLogging(model: Model, { body, file }: Routine): Call[] {
  const isLog = (name: string): boolean => LOG_LEVEL.test(name) || name === "table";
  return body.calls.filter(({ callee }) => !isLog(nameOfTerm(model.termsIn(file), callee)));
}
