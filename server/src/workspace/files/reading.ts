import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { statsOf } from "./directories";
import { MAX_FILE_BYTES, tooLarge, type Skip } from "./limits";
import { causeOf, isAbsence, unlessRefused } from "./system-errors";

/** What the compiler reads in place of bytes that are not UTF-8. */
export const REPLACEMENT_CHARACTER = "\ufffd";

/** The text as `tsc` reads it. Gives `undefined` where there is no such file. */
export function readFromDisk(file: FilePath, limit = MAX_FILE_BYTES): { readonly text: string } | Skip | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    // Reading a pipe or a device would never return.
    if (!stats?.isFile()) return undefined;
    if (stats.size > limit) return tooLarge(stats.size, limit);
    const text = ts.sys.readFile(file);
    if (text !== undefined) return { text };
    // The compiler hides why it could not read a file, so this call is made for its error.
    fs.accessSync(file, fs.constants.R_OK);
    return { reason: "unreadable" };
  } catch (error) {
    return isAbsence(error) ? undefined : { reason: `unreadable: ${causeOf(error)}` };
  }
}

export function textOnDisk(file: FilePath, limit?: number): string | undefined {
  const content = readFromDisk(file, limit);
  return content && "text" in content ? content.text : undefined;
}

export function bytesOnDisk(file: FilePath): Buffer | undefined {
  return statsOf(file)?.isFile() ? unlessRefused(() => fs.readFileSync(file)) : undefined;
}

export function isInLegacyCodePage(file: FilePath): boolean {
  return textOnDisk(file)?.includes(REPLACEMENT_CHARACTER) === true && !isUtf8(bytesOnDisk(file) ?? Buffer.alloc(0));
}
