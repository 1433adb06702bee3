import {
  type Choices,
  counted,
  type PlanResult,
  type Refactoring,
  REFACTORINGS,
  type Refusal,
  toFilePath,
} from "../engine";
import { diffOf, textDiffOf } from "./formats/diff";
import { asJson } from "./formats/json";
import { EXIT, type Io, UsageError } from "./io";
import { cursorFor, openAtPlace } from "./place";
import { existingPath, formatLocation, isOutsideBoundary, type Session, type SessionOptions } from "./session";
import { printable } from "./terminal";

export interface RefactorOptions extends SessionOptions {
  readonly variant?: string;
  readonly name?: string;
  readonly members?: string;
  readonly to?: string;
  readonly write?: boolean;
  readonly force?: boolean;
  readonly format?: "diff" | "text" | "json";
}

type Planned = Exclude<PlanResult, { refusal: Refusal }>;

export async function refactor(id: string, where: string, options: RefactorOptions, io: Io): Promise<number> {
  const refactoring = refactoringNamed(id);
  const asked = choicesFrom(options, refactoring, io);
  const opened = await openAtPlace(where, options, io);
  const { session } = opened;
  const place = cursorFor(id, opened);
  const choices = { ...asked, to: asked.to && session.engine.workspace.canonical(asked.to) };
  const result = await session.engine.plan({ refactoring: id, place, choices, force: options.force });
  session.stopOnFatalProblem();
  session.warnOfProblems(io);
  if ("refusal" in result) return reportRefusal(result.refusal, session, options, io);
  const outside = result.plan.changes.find(({ file }) => isOutsideBoundary(file, io));
  if (outside) {
    const message = `The edit would have to change ${session.nameOf(outside.file)}, which is outside the workspace. Run the command from a folder that holds that file too.`;
    return reportRefusal({ kind: "unsafe", message, place: undefined }, session, options, io);
  }

  const isJson = options.format === "json";
  const output = isJson ? jsonOf(result, session, options) : diffOf(result.plan.changes, session, io);
  if (options.write) session.write(result.plan.changes, io);
  io.stdout.write(output);
  if (!isJson) io.stderr.write(summaryOf(result, options));
  return EXIT.ok;
}

function summaryOf({ plan, title, variant }: Planned, { write }: RefactorOptions): string {
  const files = counted(plan.changes.length, "file");
  const outcome = write ? `Wrote ${files}.` : `Add --write to change ${files}.`;
  const heading = variant === undefined ? title : `${title} (variant ${variant})`;
  return `${[...plan.notes.map((note) => `note: ${note}`), `${heading}. ${outcome}`].map(printable).join("\n")}\n`;
}

function jsonOf({ plan, title, variant }: Planned, session: Session, { write }: RefactorOptions): string {
  const files = plan.changes.map((change) => {
    const file = session.nameOf(change.file);
    return { file, diff: textDiffOf(change, file) };
  });
  return asJson({ status: write ? "written" : "planned", reason: null, files, notes: plan.notes, title, variant });
}

function refactoringNamed(id: string): Refactoring {
  const refactoring = REFACTORINGS.find((it) => it.id === id);
  if (refactoring) return refactoring;
  const known = REFACTORINGS.map((it) => it.id).join(", ");
  throw new UsageError(`There is no refactoring called "${printable(id)}". There are: ${known}.`);
}

function choicesFrom({ variant, name, members, to }: RefactorOptions, refactoring: Refactoring, io: Io): Choices {
  const variants = Object.keys(refactoring.variants);
  if (variant !== undefined && !variants.includes(variant)) {
    const known = variants.length > 0 ? `It has: ${variants.join(", ")}.` : "It has no variants.";
    throw new UsageError(`${refactoring.id} has no variant "${printable(variant)}". ${known}`);
  }
  const names = members?.split(",").flatMap((member) => member.trim() || []);
  if (names?.length === 0) throw new UsageError("--members needs at least one name.");
  if (name === "" || to === "") throw new UsageError(`${name === "" ? "--name" : "--to"} cannot be empty.`);
  const file = to === undefined ? undefined : toFilePath(to, existingPath(".", io));
  return { variant, name, members: names && [...new Set(names)], to: file };
}

function reportRefusal(
  { kind, message, place }: Pick<Refusal, "kind" | "message" | "place">,
  session: Session,
  { format }: RefactorOptions,
  io: Io,
): number {
  const at = place ? `\n  see ${printable(formatLocation(session.locate(place)))}` : "";
  const reason = message.split("\n").map(printable).join("\n") + at;
  if (kind === "usage") throw new UsageError(reason + (place ? "\n  `refactor --list` shows what is on offer." : ""));
  if (format === "json") {
    const details = { place: place && session.locate(place), canForce: kind === "risk" };
    io.stdout.write(asJson({ status: "refused", reason: message, files: [], notes: [], ...details }));
  } else io.stderr.write(`refused: ${reason}\n${kind === "risk" ? "  --force accepts this risk.\n" : ""}`);
  return EXIT.refused;
}
