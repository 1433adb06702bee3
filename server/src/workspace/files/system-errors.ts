const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  // Windows gives this code for replacing a file that is open elsewhere.
  EPERM: process.platform === "win32" ? "another program has it open, or permission is denied" : "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file is in its way",
  ENOENT: "it does not exist",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
};

/** Why the operating system refused, in plain words. Any other error is a bug, and is thrown again. */
export function causeOf(error: unknown): string {
  const code = codeOf(error);
  return CAUSES[code] ?? code;
}

export function isAbsence(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes(codeOf(error));
}

/** Runs a file operation, and gives `undefined` if the system refuses it, as for a missing or forbidden file. */
export function unlessRefused<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

/** Does something to the file system, and tells whether it was allowed. */
export function succeeds(action: () => void): boolean {
  const outcome = unlessRefused(() => {
    action();
    return true;
  });
  return outcome === true;
}

function codeOf(error: unknown): string {
  if (isSystemError(error)) return error.code;
  throw error;
}

function isSystemError(error: unknown): error is { code: string } {
  return typeof error === "object" && error !== null && "code" in error && typeof error.code === "string";
}
