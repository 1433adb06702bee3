// Finds where the new version of a package cannot stand in for the old. Each version has a program of its own, so no
// type of one is ever assigned to a type of the other, and classes, enums and symbols need no matching across copies.
// A walk over both proposes differences with client code for each, and the compiler keeps those whose code compiles
// against the old version and not against the new.
import { ts } from "../syntax/compiler";
import type { Place } from "../syntax/place";
import type { Release } from "../workspace/view";
import type { Candidate } from "./candidate";
import { Comparison } from "./comparison";
import { type Both, both, isObject, namePlaceOf } from "./declarations";
import { compareEnum, compareExportedType, siteOf } from "./exported-types";
import { ExportPairs, type PairedExport, type Version } from "./exports";
import { compareRead, compareWritten } from "./types";

/** A fluent API leads to one declaration by hundreds of routes. One is reported, and each costs a compilation to try. */
const MAX_ROUTES = 6;

export interface BreakingChange {
  readonly subject: string;
  readonly message: string;
  readonly cause: string;
  /** The place in the new version is undefined if only the package.json is left to point to. */
  readonly at: Both<Place | undefined>;
  /** Undefined for a change that shows only at run time. */
  readonly witness: Witness | undefined;
}

export interface Witness {
  readonly code: string;
  /** What the compiler says of the code with the new version. */
  readonly error: string;
}

export function breakingChangesBetween(releases: Both<Release>): BreakingChange[] {
  const loaded = both(releases, load);
  if (loaded.before.fingerprint() === loaded.after.fingerprint()) return [];
  const versions = both(loaded, ({ version }) => version());
  const { pairs, removals } = new ExportPairs(versions);
  const candidates = [...removals, ...byShortestRoutes(differencesOf(versions, pairs))];
  const witnesses = witnessesOf(candidates, releases);
  const holding = candidates
    .filter((it) => !it.trial || witnesses.has(it))
    .sort((a, b) => Number(a.isIndirect ?? false) - Number(b.isIndirect ?? false));
  const explained = new Set(holding.filter((it) => !it.isVague).map((it) => witnesses.get(it)?.code));
  const isConsequence = ({ follows = [], owner }: Candidate): boolean =>
    follows.some(
      (source) =>
        source !== owner && holding.some((it) => it.owner === source && !it.follows?.some((back) => back === owner)),
    );
  const seen = new Set<string>();
  return holding
    .filter((it) => !isConsequence(it))
    .flatMap((candidate) => {
      const { subject, specifier, message, cause, at, isVague } = candidate;
      const witness = witnesses.get(candidate);
      // Declarations for `import` and for `require` are often two copies, which have the same changes.
      const keys = [cause, `${specifier} ${subject} ${message}`];
      const isRepeated = keys.some((key) => seen.has(key)) || (isVague && explained.has(witness?.code));
      for (const key of isVague && isRepeated ? [] : keys) seen.add(key);
      return isRepeated
        ? []
        : [{ subject, message, cause, witness, at: both(at, (node) => node && namePlaceOf(node)) }];
    });
}

function load(release: Release): { fingerprint: () => string; version: () => Version } {
  const { entries } = release;
  const imports = entries.map(({ specifier, isRequired }, index) =>
    isRequired
      ? `import entry${index} = require(${JSON.stringify(specifier)});`
      : `import * as entry${index} from ${JSON.stringify(specifier)};`,
  );
  const { program, clients } = release.compile([imports.join("\n")]);
  return {
    fingerprint: () =>
      JSON.stringify([
        entries.map((entry) => ({ ...entry, file: release.nameOf(entry.file) })),
        program
          .getSourceFiles()
          .map(({ fileName, text }) => (release.isOwn(fileName) ? [release.nameOf(fileName), text] : text.length)),
      ]),
    version() {
      const checker = program.getTypeChecker();
      const moduleOf: Version["moduleOf"] = (entry) => {
        const literal = clients[0] && specifierOf(clients[0].statements[entries.indexOf(entry)]);
        return literal && checker.getSymbolAtLocation(literal);
      };
      return { release, checker, moduleOf };
    },
  };
}

function specifierOf(statement: ts.Statement | undefined): ts.Expression | undefined {
  if (statement && ts.isImportDeclaration(statement)) return statement.moduleSpecifier;
  const reference = statement && ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
  return reference && ts.isExternalModuleReference(reference) ? reference.expression : undefined;
}

function differencesOf(versions: Both<Version>, exports: readonly PairedExport[]): Candidate[] {
  const steps = { read: compareRead, write: compareWritten, exportedType: compareExportedType };
  const comparison = new Comparison(versions, exports, steps);
  const { Enum, Class, Type, Value, Module, Variable } = ts.SymbolFlags;
  for (const exported of exports) {
    const { symbols, isValue, code } = exported;
    const { flags } = symbols.before;
    if (flags & Class) comparison.reach(comparison.exportOf(symbols.before), "read");
    if (isValue && flags & Enum) compareEnum(comparison, exported);
    else if (isValue && flags & Value & ~Module) {
      const types = both(symbols, (symbol, side) => versions[side].checker.getTypeOfSymbol(symbol));
      const site = { ...siteOf(exported, "value"), expression: code, around: String, isConstant: !!(flags & Variable) };
      comparison.read(types, site, flags & Class ? symbols : undefined);
    }
  }
  comparison.run();
  // No function of the package takes or gives these types, so clients may both build and read them. A list of choices
  // may still grow, as an enum may.
  for (const exported of exports.filter((it) => it.symbols.before.flags & Type && !comparison.isReached(it))) {
    const first = comparison.exportOf(exported.symbols.before);
    comparison.reach(first, "write");
    if (isObject(versions.before.checker.getDeclaredTypeOfSymbol(exported.symbols.before))) {
      comparison.reach(first, "read");
    }
  }
  comparison.run();
  return comparison.candidates;
}

/** The walk is breadth first, so the first candidates for a declaration are those with the shortest witnesses. */
function byShortestRoutes(candidates: readonly Candidate[]): Candidate[] {
  const counts = new Map<string, number>();
  return candidates.filter(({ cause, at, isIndirect, isVague }) => {
    const key = [cause, at.before?.getSourceFile().fileName, at.before?.pos, isIndirect, isVague].join();
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count <= MAX_ROUTES;
  });
}

/** The candidates that hold, with the code that shows it. */
function witnessesOf(candidates: readonly Candidate[], releases: Both<Release>): Map<Candidate, Witness> {
  const trials = candidates.flatMap((candidate) => {
    const { trial } = candidate;
    if (!trial) return [];
    const [code = "", control] = trial.scope.modulesOf([
      trial.body,
      ...(trial.control === undefined ? [] : [trial.control]),
    ]);
    return [{ candidate, code, control }];
  });
  const errorsNow = errorsIn(
    releases.after,
    trials.flatMap(({ code, control }) => [code, control ?? code]),
  );
  const failing = trials.flatMap(({ candidate, code, control }) => {
    const isInControl = (error: ts.Diagnostic): boolean =>
      control !== undefined && errorsNow(control).some((other) => isSameError(error, other));
    const error = errorsNow(code).find((it) => !isInControl(it));
    return error ? [{ candidate, code, error: describe(error) }] : [];
  });
  const errorsBefore = errorsIn(
    releases.before,
    failing.map(({ code }) => code),
  );
  const holding = failing.filter(({ code }) => errorsBefore(code).length === 0);
  return new Map(holding.map(({ candidate, ...witness }) => [candidate, witness]));
}

function errorsIn(release: Release, modules: readonly string[]): (module: string) => readonly ts.Diagnostic[] {
  if (modules.length === 0) return () => [];
  const { program, clients } = release.compile([...new Set(modules)]);
  const files = new Map(clients.map((file) => [file.text, file]));
  return (module) => [
    ...program.getSyntacticDiagnostics(files.get(module)),
    ...program.getSemanticDiagnostics(files.get(module)),
  ];
}

/** A witness and its control differ in one stretch, so an error of both is as far from their start or from their end. */
function isSameError(a: ts.Diagnostic, b: ts.Diagnostic): boolean {
  const fromEnd = ({ file, start = 0 }: ts.Diagnostic): number => (file?.text.length ?? 0) - start;
  return a.code === b.code && (a.start === b.start || fromEnd(a) === fromEnd(b));
}

function describe({ messageText, code }: ts.Diagnostic): string {
  const text = typeof messageText === "string" ? messageText : messageText.messageText;
  // The compiler names a module by its absolute path, which would differ from one machine to the next.
  return `${text.replace(/import\("(?:[^"]*\/)?([^"/]*)"(?:, \{.*?\} \})?\)/g, 'import("$1")').replace(/'"\/[^"]*\/([^"/]*)"/g, `'"$1"`)} (TS${code})`;
}
