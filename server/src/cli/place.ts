import { statSync } from "node:fs";
import { counted, type FilePath, type Place, type Position } from "../engine";
import { type Io, UsageError } from "./io";
import { existingPath, Session, type SessionOptions } from "./session";
import { printable } from "./terminal";

/** Opens the project around FILE:LINE:COLUMN, and makes sure that there is such a place. */
export async function openAtPlace(
  where: string,
  options: SessionOptions,
  io: Io,
): Promise<{ session: Session; place: Place }> {
  const [, given, line, column] = /^(.+):(\d+):(\d+)$/s.exec(where) ?? [];
  if (given === undefined) {
    throw new UsageError(`"${printable(where)}" is not a place. Write FILE:LINE:COLUMN, such as src/orders.ts:12:5.`);
  }
  const position = { line: Number(line), column: Number(column) };
  if (position.line < 1 || position.column < 1) {
    throw new UsageError(`${printable(where)} is not a place: lines and columns start at 1.`);
  }
  const file = existingPath(given, io);
  if (statSync(file).isDirectory()) throw new UsageError(`${printable(given)} is a folder, not a file.`);

  const session = await Session.open(io, [file], options);
  demandAnalysed(file, session);
  const offset = offsetOf(position, file, session);
  return { session, place: { file, start: offset, end: offset } };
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
