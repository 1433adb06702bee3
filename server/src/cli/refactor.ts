import {
  type Choices,
  counted,
  defaultsOf,
  type FilePath,
  type MenuAction,
  type Place,
  type Plan,
  type Refactoring,
  REFACTORINGS,
  type Refusal,
  toFilePath,
} from "../engine";
import { patchOf, readableDiffOf } from "./formats/diff";
import { EXIT, type Io, UsageError } from "./io";
import { openAtPlace } from "./place";
import { existingPath, formatLocation, type Session, type SessionOptions } from "./session";
import { painterFor, printable } from "./terminal";

export interface RefactorOptions extends SessionOptions {
  readonly variant?: string;
  readonly name?: string;
  readonly members?: string;
  readonly to?: string;
  readonly write?: boolean;
  readonly force?: boolean;
}

export async function refactor(id: string, where: string, options: RefactorOptions, io: Io): Promise<number> {
  const refactoring = refactoringNamed(id);
  const choices = choicesFrom(options, refactoring, io);
  const { session, place } = await openAtPlace(where, options, io);
  const result = await session.engine.plan({ refactoring: id, place, choices, force: options.force });
  session.stopOnFatalProblem();
  session.warnOfProblems(io);
  if ("refusal" in result) return reportRefusal(result.refusal, session, io);

  const diff = diffOf(result.plan, session, io);
  if (options.write) {
    session.engine.workspace.write(result.plan.changes);
    io.onFilesWritten?.();
  }
  io.stdout.write(diff);
  const files = counted(result.plan.changes.length, "file");
  const outcome = options.write ? `Wrote ${files}.` : `Add --write to change ${files}.`;
  const variant = result.variant === undefined ? "" : ` (variant ${result.variant})`;
  const lines = [...result.plan.notes.map((note) => `note: ${note}`), `${result.title}${variant}. ${outcome}`];
  io.stderr.write(`${lines.map(printable).join("\n")}\n`);
  return EXIT.ok;
}

export async function listRefactorings(where: string, options: SessionOptions, io: Io): Promise<number> {
  const { session, place } = await openAtPlace(where, options, io);
  const actions = actionsAt(place, session);
  session.stopOnFatalProblem();
  session.warnOfProblems(io);
  if (actions.length === 0) io.stderr.write(`No refactoring is offered at ${printable(where)}.\n`);
  for (const line of actions.flatMap(describeAction)) io.stdout.write(`${printable(line)}\n`);
  return EXIT.ok;
}

/** The actions at a place, one for each refactoring, with the fixes of findings first. */
function actionsAt(place: Place, { engine }: Session): MenuAction[] {
  const { fixes, refactorings } = engine.actionsAt(place);
  const all = [...fixes, ...refactorings];
  return all.filter((action, index) => all.findIndex((it) => it.refactoring === action.refactoring) === index);
}

function describeAction(action: MenuAction): string[] {
  const { refactoring, offer } = action;
  const heading = `${refactoring.id}  ${offer.title}`;
  if (offer.refusal !== undefined) return [heading, `  refused: ${offer.refusal}`];
  const lines = (offer.variants ?? []).map((id) => `  --variant ${id}  ${refactoring.variants[id] ?? ""}`);
  const { name, members = [] } = defaultsOf(action);
  if (name !== undefined) lines.push(`  --name ${name}`);
  const picked = members.filter((it) => it.picked).map((it) => it.name);
  const others = members.filter((it) => !it.picked).map((it) => it.name);
  const also = others.length > 0 ? `  (${picked.length > 0 ? "also" : "choose from"} ${others.join(", ")})` : "";
  if (members.length > 0) lines.push(`  --members ${picked.join(",") || "a,b"}${also}`);
  if (offer.canChooseFile) lines.push("  --to FILE");
  return [heading, ...lines];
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

function reportRefusal({ kind, message, place }: Refusal, session: Session, io: Io): number {
  const at = place ? `\n  see ${printable(formatLocation(session.locate(place)))}` : "";
  const reason = message.split("\n").map(printable).join("\n") + at;
  if (kind === "usage") throw new UsageError(reason + (place ? "\n  `refactor --list` shows what is on offer." : ""));
  io.stderr.write(`refused: ${reason}\n${kind === "risk" ? "  --force accepts this risk.\n" : ""}`);
  return EXIT.refused;
}

function diffOf({ changes }: Plan, session: Session, io: Io): string | Buffer {
  const nameOf = (file: FilePath): string => session.nameOf(file);
  return io.stdout.isTTY ? readableDiffOf(changes, nameOf, painterFor(io.stdout, io)) : patchOf(changes, nameOf);
}
