// Tells the logical lines that a change wrote from those that it only moved or renamed.
import { diffArrays } from "diff";
import { groupBy } from "../../facts/lists";
import type { LogicalLine } from "./logical-lines";

/** The time of a diff grows with the square of this. Past it, the lines are paired as if they had all been moved. */
const MAX_EDIT_LENGTH = 500;

export interface FileDiff {
  readonly before: readonly LogicalLine[];
  readonly after: readonly LogicalLine[];
  readonly removed: readonly LogicalLine[];
  readonly added: readonly LogicalLine[];
}

export function diffLines(before: readonly LogicalLine[], after: readonly LogicalLine[]): FileDiff {
  const comparator = (a: LogicalLine, b: LogicalLine): boolean => a.key === b.key;
  const parts = diffArrays([...before], [...after], { comparator, maxEditLength: MAX_EDIT_LENGTH });
  if (!parts) return { before, after, removed: before, added: after };
  const removed = parts.flatMap((part) => (part.removed ? part.value : []));
  return { before, after, removed, added: parts.flatMap((part) => (part.added ? part.value : [])) };
}

/** The added lines that stand for no removed one. A removed line stands for one added line at most, so a copy is new. */
export function newLinesIn(diffs: readonly FileDiff[]): Set<LogicalLine> {
  const removed = new Set(diffs.flatMap((diff) => diff.removed));
  const added = new Set(diffs.flatMap((diff) => diff.added));
  const pairOff = (
    among: readonly FileDiff[],
    keyOf: (line: LogicalLine, file: readonly LogicalLine[]) => string,
    isSame: (before: LogicalLine, after: LogicalLine) => boolean = () => true,
  ): void => {
    const left = (side: "removed" | "added", file: "before" | "after"): { line: LogicalLine; key: string }[] =>
      among.flatMap((diff) =>
        diff[side]
          .filter((line) => removed.has(line) || added.has(line))
          .map((line) => ({ line, key: keyOf(line, diff[file]) })),
      );
    const candidates = groupBy(left("removed", "before"), ({ key }) => key);
    for (const { line, key } of candidates.size > 0 ? left("added", "after") : []) {
      const before = candidates.get(key)?.find((it) => removed.has(it.line) && isSame(it.line, line));
      if (before && removed.delete(before.line)) added.delete(line);
    }
  };

  // Whole blocks are paired first, or a new `switch (kind)` could pass for the one that was moved.
  const exactly = (line: LogicalLine, file: readonly LogicalLine[]): string => blockOf(line, file, "key");
  for (const diff of diffs) pairOff([diff], exactly);
  pairOff(diffs, exactly);
  const [gone, come] = [namesDeclaredIn(removed), namesDeclaredIn(added)];
  const isRenaming = (before: LogicalLine, after: LogicalLine): boolean =>
    before.identifiers.every((name, index) => {
      const now = after.identifiers[index] ?? "";
      return name === now || (gone.has(name) && come.has(now));
    });
  pairOff(diffs, (line, file) => blockOf(line, file, "shape"), isRenaming);
  for (const diff of diffs) pairOff([diff], ({ key }) => key);
  pairOff(diffs, ({ key }) => key);
  return added;
}

function namesDeclaredIn(lines: ReadonlySet<LogicalLine>): Set<string> {
  return new Set([...lines].flatMap((line) => line.declared));
}

/** The line together with those that are nested in it. */
function blockOf(line: LogicalLine, file: readonly LogicalLine[], part: "key" | "shape"): string {
  return file
    .slice(line.index, line.indexAfterNested)
    .map((it) => it[part])
    .join("\n");
}
