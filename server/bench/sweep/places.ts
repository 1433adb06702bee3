import type { Engine, PlanRequest } from "../../src/engine";
import { ts } from "../../src/syntax/compiler";
import { findAll } from "../../src/syntax/tree";
import { findingsOf, sourcesOf } from "../open";

export interface Attempt {
  /** The row of the report that it counts towards: a refactoring, or `fix of RULE`. */
  readonly group: string;
  readonly request: PlanRequest;
}

/** Each place where the Refactor menu has an enabled entry. */
export function attemptsFromMenu(engine: Engine): Attempt[] {
  return sourcesOf(engine).flatMap((file) => {
    const source = engine.workspace.syntaxOf(file);
    return (source ? cursorsIn(source) : []).flatMap((start) =>
      engine
        .actionsAt({ file, start, end: start })
        .refactorings.filter(({ offer }) => offer.refusal === undefined)
        .map(({ refactoring, request }) => ({ group: refactoring.id, request })),
    );
  });
}

/** The first fix of each visible finding. */
export function attemptsFromFindings(engine: Engine, withHints: boolean): Attempt[] {
  return findingsOf(engine).flatMap((finding) => {
    const [fix] = finding.severity !== "hint" || withHints ? engine.fixesOf(finding) : [];
    return fix ? [{ group: `fix of ${finding.rule}`, request: fix.request }] : [];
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
  const nodes = [...findAll(source, isNamed).flatMap((it) => it.name ?? []), ...findAll(source, isCode)];
  return [...new Set(nodes.map((node) => node.getStart()))];
}
