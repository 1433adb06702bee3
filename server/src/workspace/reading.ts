import fs from "node:fs";
import type { FilePath } from "../syntax/place";
import { decode, type Decoded } from "./encoding";
import { MAX_FILE_BYTES, tooLarge, type Skip } from "./limits";
import { causeOf, isAbsence } from "./system-errors";

/** Gives `undefined` where there is no such file. */
export function readFromDisk(file: FilePath, limit = MAX_FILE_BYTES): Decoded | Skip | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    // Reading a pipe or a device would never return.
    if (!stats?.isFile()) return undefined;
    return stats.size > limit ? tooLarge(stats.size, limit) : decode(fs.readFileSync(file));
  } catch (error) {
    return isAbsence(error) ? undefined : { reason: `unreadable: ${causeOf(error)}` };
  }
}

export function textOnDisk(file: FilePath, limit?: number): string | undefined {
  const content = readFromDisk(file, limit);
  return content && "text" in content ? content.text : undefined;
}
