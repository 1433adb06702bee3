import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { decode, type Decoded, isLegacy } from "./encoding";
import { MAX_FILE_BYTES, tooLarge, type Skip } from "./limits";
import { causeOf, isAbsence } from "./system-errors";

/** Most files fit, and reading them all into the same memory is quicker than allocating some for each. */
const SCRATCH = Buffer.allocUnsafeSlow(256 * 1024);

/** Gives `undefined` where there is no such file. */
export function readFromDisk(file: FilePath, limit = MAX_FILE_BYTES): Decoded | Skip | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    // Reading a pipe or a device would never return.
    if (!stats?.isFile()) return undefined;
    return stats.size > limit ? tooLarge(stats.size, limit) : decode(bytesOf(file, stats.size));
  } catch (error) {
    return isAbsence(error) ? undefined : { reason: `unreadable: ${causeOf(error)}` };
  }
}

/** Valid until the next call. */
function bytesOf(file: FilePath, size: number): Buffer {
  if (size >= SCRATCH.length) return fs.readFileSync(file);
  const descriptor = fs.openSync(file, "r");
  try {
    const length = fs.readSync(descriptor, SCRATCH);
    // It may have been written to since its size was asked for.
    return length === size ? SCRATCH.subarray(0, length) : fs.readFileSync(file);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function textOnDisk(file: FilePath, limit?: number): string | undefined {
  const content = readFromDisk(file, limit);
  return content && "text" in content ? content.text : undefined;
}

export function isInLegacyCodePage(file: FilePath): boolean {
  const content = readFromDisk(file);
  return content !== undefined && "encoding" in content && isLegacy(content.encoding);
}
