// Compares two versions of a package, or of each package of a workspace.
import { createHash } from "node:crypto";
import { type BreakingChange, breakingChangesBetween, type Witness } from "../compare/breaking-changes";
import { comparePlaces, type FilePath, type Place, topOf } from "../syntax/place";
import { memoised } from "../workspace/memo";
import { childOf } from "../workspace/paths";
import { type SkippedFile, WorkspaceError } from "../workspace/problem";
import { type PackagePair, pairsOf } from "../workspace/releases/package-pairs";
import { releasesOf, SharedTrees } from "../workspace/releases/release";
import { ReleaseResolver } from "../workspace/releases/release-resolver";
import { type Snapshot, snapshotNamed, workingTree } from "../workspace/releases/snapshot";
import type { Release } from "../workspace/view";
import { LineMap } from "./line-map";

export interface VersionFinding extends Place {
  readonly packageName: string;
  readonly subject: string;
  readonly message: string;
  readonly cause: string;
  /** The declaration in the old version. */
  readonly before: Place | undefined;
  readonly witness: Witness | undefined;
}

export interface ComparedVersion {
  readonly label: string;
  readonly linesOf: (file: FilePath) => LineMap;
}

export interface VersionComparison {
  readonly before: ComparedVersion;
  readonly after: ComparedVersion;
  readonly findings: readonly VersionFinding[];
  /** The entry files of the old version that were compared. */
  readonly entryFiles: number;
  readonly skipped: readonly SkippedFile[];
}

/** Each name is a git ref or a folder. Throws a `WorkspaceError` that says what to do if one cannot be used. */
export function compareVersions(cwd: FilePath, oldName: string, newName: string | undefined): VersionComparison {
  const before = snapshotNamed(oldName, cwd);
  const after = newName === undefined ? workingTree(cwd) : snapshotNamed(newName, cwd);
  const prefersSources = !before.isFolder || !after.isFolder;
  const pairs = pairsOf(before, after);
  const [oldResolver, newResolver] = [
    new ReleaseResolver(before, prefersSources),
    new ReleaseResolver(after, prefersSources),
  ];
  const trees = new SharedTrees();
  const findings: VersionFinding[] = [];
  const skipped: SkippedFile[] = [];
  const entryFiles = new Set<FilePath>();
  for (const pair of pairs) {
    const old = { manifest: pair.before, resolver: oldResolver };
    const [oldRelease, newRelease] = releasesOf(
      old,
      pair.after ? { manifest: pair.after, resolver: newResolver } : old,
      trees,
    );
    const manifest = childOf(pair.after?.directory ?? after.root, "package.json");
    const empty = [oldRelease, newRelease].find(({ entries }) => entries.length === 0);
    if (empty) {
      skipped.push({ file: manifest, reason: whyNoEntry(empty) });
      continue;
    }
    for (const { file } of oldRelease.entries) entryFiles.add(file);
    const changes = pair.after
      ? breakingChangesBetween({ before: oldRelease, after: newRelease })
      : [removalOf(pair, oldRelease)];
    findings.push(...changes.map((change) => findingOf(change, oldRelease.name, manifest)));
  }
  if (skipped.length > 0 && skipped.length === pairs.length) {
    throw new WorkspaceError(skipped.map(({ reason }) => reason).join(" "));
  }
  return {
    before: comparedVersionOf(before),
    after: comparedVersionOf(after),
    findings: onePerCause(findings, pairs).sort(comparePlaces),
    entryFiles: entryFiles.size,
    skipped,
  };
}

function whyNoEntry({ name, label }: Release): string {
  return (
    `The package ${name} has no entry in ${label}: no \`exports\`, \`types\` or \`main\` in its package.json leads to a file, or to the source of one. ` +
    "Add or correct such a field, or build both versions and compare their folders."
  );
}

function removalOf({ before }: PackagePair, { name, entries }: Release): BreakingChange {
  const [{ specifier, isRequired } = { specifier: name, isRequired: false }] = entries;
  const quoted = JSON.stringify(specifier);
  return {
    subject: name,
    message: `The workspace no longer has the package \`${name}\`.`,
    cause: `package:${name}`,
    at: { before: topOf(childOf(before.directory, "package.json")), after: undefined },
    witness: {
      code: isRequired ? `import api = require(${quoted});\n` : `import * as api from ${quoted};\n`,
      error: `The module '${specifier}' cannot be found.`,
    },
  };
}

function findingOf({ at, cause, ...change }: BreakingChange, packageName: string, manifest: FilePath): VersionFinding {
  const hash = createHash("sha256").update(cause).digest("hex").slice(0, 8);
  return { packageName, ...change, ...(at.after ?? topOf(manifest)), before: at.before, cause: hash };
}

/** A change to a type that several packages pass on is reported for the one that declares it. */
function onePerCause(findings: readonly VersionFinding[], pairs: readonly PackagePair[]): VersionFinding[] {
  const isAtHome = ({ packageName, before }: VersionFinding): boolean =>
    pairs.some((pair) => pair.before.name === packageName && before?.file.startsWith(`${pair.before.directory}/`));
  const chosen = new Map<string, VersionFinding>();
  for (const finding of findings) {
    if (!chosen.has(finding.cause) || isAtHome(finding)) chosen.set(finding.cause, finding);
  }
  return [...chosen.values()];
}

function comparedVersionOf({ label, textOf }: Snapshot): ComparedVersion {
  return { label, linesOf: memoised((file) => new LineMap(textOf(file) ?? "")) };
}
