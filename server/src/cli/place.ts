import { existsSync, statSync } from "node:fs";
import {
  counted,
  declarationsIn,
  declarationsNamed,
  type FilePath,
  type LocatedAction,
  type Place,
  type Position,
  type Span,
  suggestionFor,
  toFilePath,
} from "../engine";
import { type Io, UsageError } from "./io";
import { existingPath, formatLocation, Session, type SessionOptions } from "./session";
import { pathFromShell } from "./shell";
import { printable } from "./terminal";

export const PLACE_FORMS = "FILE:LINE:COLUMN, FILE:LINE or FILE#Name.member";

/** The code that a place stands for: a cursor, a line or a declaration. */
interface Extent {
  readonly range: Place;
  /** The position that is meant before any other in the range. */
  readonly cursor?: Place;
}

export interface OpenedPlace {
  readonly session: Session;
  readonly where: string;
  /** There are several only where declarations share the name. */
  readonly extents: readonly Extent[];
}

/** Opens the project around a place, and makes sure that there is such a place. */
export async function openAtPlace(where: string, options: SessionOptions, io: Io): Promise<OpenedPlace> {
  const { given, name, line, column } = parsePlace(where, io);
  if (line === 0 || column === 0) {
    throw new UsageError(`${printable(where)} is not a place: lines and columns start at 1.`);
  }
  const file = existingPath(pathFromShell(given, toFilePath(io.cwd)), io);
  if (statSync(file).isDirectory()) throw new UsageError(`${printable(given)} is a folder, not a file.`);

  const session = await Session.open(io, [file], options);
  demandAnalysed(file, session);
  if (line === undefined) return { session, where, extents: extentsNamed(name, file, session) };
  const start = offsetOf({ line, column: column ?? 1 }, file, session);
  const end = column === undefined ? start + session.engine.linesOf(file).lineText(line).length : start;
  const range = { file, start, end };
  return { session, where, extents: [{ range, cursor: column === undefined ? undefined : range }] };
}

/** The one position at which the refactoring is meant. The fix of a finding is meant before anything else on offer. */
export function cursorFor(id: string, opened: OpenedPlace): Place {
  const { session, where, extents } = opened;
  const [only] = extents;
  if (only && only.cursor === only.range) return only.range;
  const candidates = extents.flatMap((extent) => candidatesIn(extent, id, session));
  const [first, second] = candidates;
  if (!first) {
    throw new UsageError(
      `There is nothing for ${id} at ${printable(where)}.\n  \`refactor --list\` shows what is on offer.`,
    );
  }
  if (!second) return first.at;
  const lines = candidates.map(({ at, action }) => `  ${formatLocation(session.locate(at))}  ${action.offer.title}`);
  const heading = `${where} is ambiguous for ${id}. Give one of these places:`;
  throw new UsageError([heading, ...lines].map(printable).join("\n"));
}

/** All that is on offer at the place, with the fixes of findings first. */
export function actionsAt({ session: { engine }, extents }: OpenedPlace): LocatedAction[] {
  return extents.flatMap(({ range, cursor }) => {
    if (cursor !== range) return engine.actionsWithin(range);
    const { fixes, refactorings } = engine.actionsAt(range);
    return [...fixes, ...refactorings]
      .filter((action, index, all) => all.findIndex((it) => it.refactoring === action.refactoring) === index)
      .map((action) => ({ at: range, action }));
  });
}

function candidatesIn({ range, cursor }: Extent, id: string, { engine }: Session): LocatedAction[] {
  const atName = cursor && engine.actionFor({ refactoring: id, place: cursor });
  if (atName) return [{ at: cursor, action: atName }];
  const all = engine.actionsWithin(range).filter(({ action }) => action.refactoring.id === id);
  const usable = all.filter(({ action }) => action.offer.refusal === undefined);
  const fixes = usable.filter(({ action }) => "finding" in action);
  return [fixes, usable].find((it) => it.length > 0) ?? all;
}

/** The name of a file may hold a `#` too, so the first part that is a file counts. */
function parsePlace(where: string, io: Io): { given: string; name: string; line?: number; column?: number } {
  const [, given, line, column] = /^(.+?):(\d+)(?::(\d+))?$/s.exec(where) ?? [];
  if (given !== undefined) return { given, name: "", line: Number(line), column: column ? Number(column) : undefined };
  const splits = [...where.matchAll(/(?<=.)#(?=.)/gs)].map(({ index }) => ({
    given: where.slice(0, index),
    name: where.slice(index + 1),
  }));
  const split = splits.find((it) => existsSync(toFilePath(it.given, toFilePath(io.cwd)))) ?? splits[0];
  if (split) return split;
  throw new UsageError(`"${printable(where)}" is not a place. Write ${PLACE_FORMS}, such as src/orders.ts:12:5.`);
}

function extentsNamed(dotted: string, file: FilePath, session: Session): Extent[] {
  const source = session.engine.workspace.syntaxOf(file);
  const named = source ? declarationsNamed(source, dotted) : [];
  const cursorAt = ({ start }: Span): Place => ({ file, start, end: start });
  if (named.length > 0) return named.map(({ name, whole }) => ({ range: { file, ...whole }, cursor: cursorAt(name) }));
  const depth = dotted.split(".").length;
  const known = (source ? declarationsIn(source) : []).filter(({ path }) => path.length === depth);
  const hint =
    known.length > 0 ? ` ${suggestionFor(dotted, [...new Set(known.map(({ path }) => path.join(".")))])}` : "";
  throw new UsageError(printable(`${session.nameOf(file)} declares nothing called "${dotted}".${hint}`));
}

function demandAnalysed(file: FilePath, session: Session): void {
  const name = printable(session.nameOf(file));
  const skipped = session.engine.status().skipped.find((it) => it.file === file);
  if (skipped) throw new UsageError(`${name} was skipped: ${printable(skipped.reason)}`);
  if (!session.engine.workspace.hasFile(file)) {
    throw new UsageError(`${name} is not a TypeScript or JavaScript file of the project.`);
  }
}

function offsetOf(position: Position, file: FilePath, session: Session): number {
  const name = printable(session.nameOf(file));
  const lines = session.engine.linesOf(file);
  const { line, column } = position;
  if (line > lines.lineCount) {
    const count = lines.lineCount - (lines.lineText(lines.lineCount) === "" ? 1 : 0);
    throw new UsageError(`${name} has no line ${line}: it has ${counted(count, "line")}.`);
  }
  const { length } = lines.lineText(line);
  if (column > length + 1) {
    throw new UsageError(`Line ${line} of ${name} has no column ${column}: it has ${counted(length, "character")}.`);
  }
  return lines.offsetAt(position);
}
