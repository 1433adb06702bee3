import type { Engine, FilePath, PlanRequest } from "../../src/engine";
import { ts } from "../../src/syntax/compiler";
import { declaresFunction, nameNodeOf } from "../../src/syntax/top-level";
import { findAll } from "../../src/syntax/tree";
import { wordsOf } from "../../src/vocabulary/words";
import { findingsOf, sourcesOf } from "../open";

export interface Attempt {
  /** The row of the report that it counts towards: a refactoring, or `fix of RULE`. */
  readonly group: string;
  readonly request: PlanRequest;
}

/**
 * Each place where the Refactor menu has an enabled entry. One that asks for members gets those whose names share a word,
 * and is left out if none do.
 */
export function attemptsFromMenu(engine: Engine, files: readonly FilePath[] = sourcesOf(engine)): Attempt[] {
  return files.flatMap((file) => {
    const source = engine.workspace.syntaxOf(file);
    return (source ? cursorsIn(source) : []).flatMap((start) =>
      engine
        .actionsAt({ file, start, end: start })
        .refactorings.filter(({ offer }) => offer.refusal === undefined)
        .flatMap(({ refactoring: { id: group }, request, offer }) => {
          if (!offer.needsMembers) return { group, request };
          const members = relatedAmong(offer.defaults?.().members?.map(({ name }) => name) ?? []);
          return members ? { group, request: { ...request, choices: { members } } } : [];
        }),
    );
  });
}

/** The largest group with a word in common that leaves at least half behind. A leading word is mostly a verb, and says little. */
function relatedAmong(names: readonly string[]): string[] | undefined {
  const topics = new Set(names.flatMap((name) => wordsOf(name).slice(1)).filter((word) => word.length > 3));
  return [...topics]
    .map((topic) => names.filter((name) => wordsOf(name).includes(topic)))
    .filter((group) => group.length > 1 && group.length <= names.length / 2)
    .sort((a, b) => b.length - a.length)[0];
}

/** The first fix of each visible finding. Where all of them break a published API, it is tried with force, and counted apart. */
export function attemptsFromFindings(engine: Engine, withHints: boolean): Attempt[] {
  return findingsOf(engine).flatMap((finding) => {
    const fixes = finding.severity !== "hint" || withHints ? engine.fixesOf(finding) : [];
    const fix = fixes.find(({ isBreaking }) => !isBreaking) ?? fixes[0];
    if (!fix) return [];
    const group = `${fix.isBreaking ? "breaking " : ""}fix of ${finding.rule}`;
    return { group, request: { ...fix.request, force: fix.isBreaking } };
  });
}

/** One offset for each construct that a refactoring can start from. */
function cursorsIn(source: ts.SourceFile): number[] {
  const isNamed = (node: ts.Node): node is ts.NamedDeclaration =>
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassElement(node) ||
    ts.isParameter(node);
  const startsChain = (node: ts.Node): boolean =>
    (ts.isIfStatement(node) && !ts.isIfStatement(node.parent)) ||
    (ts.isConditionalExpression(node) && !ts.isConditionalExpression(node.parent));
  const isCode = (node: ts.Node): node is ts.Node =>
    ts.isCallOrNewExpression(node) || ts.isSwitchStatement(node) || startsChain(node);
  const nodes = [
    ...findAll(source, isNamed).flatMap((it) => it.name ?? []),
    ...source.statements.filter(declaresFunction).flatMap((it) => nameNodeOf(it) ?? []),
    ...findAll(source, isCode),
  ];
  return [...new Set(nodes.map((node) => node.getStart()))];
}
