import { ts } from "../syntax/compiler";
import { encloses, type Place } from "../syntax/place";
import { type FixAction, fixesOf, type MenuAction, menuAt, type OfferScope } from "./actions";
import type { Finding } from "./finding";

/** An action, with a cursor position that leads to it. */
export interface LocatedAction {
  readonly at: Place;
  readonly action: MenuAction | FixAction;
}

/**
 * What is on offer anywhere in a line or a declaration, once for each target, for those who cannot point at a column. The
 * fixes of the findings that start there come first.
 */
export function actionsWithin(range: Place, findings: readonly Finding[], scope: OfferScope): LocatedAction[] {
  const source = scope.workspace.syntaxOf(range.file);
  if (!source) return [];
  const cursorAt = (start: number): Place => ({ file: range.file, start, end: start });
  const fixes = findings
    .filter(({ start }) => encloses(range, cursorAt(start)))
    .flatMap((finding) => fixesOf(finding, scope).map((action) => ({ at: cursorAt(finding.start), action })));
  const menus = startsWithin(source, range)
    .map(cursorAt)
    .flatMap((at) => menuAt(at, scope).map((action) => ({ at, action })));
  const byTarget = new Map<string, LocatedAction>();
  for (const located of [...fixes, ...menus]) {
    const { refactoring, offer, request } = located.action;
    const subject = refactoring.subjectAt?.({ ...scope, source, selection: request.place });
    const key = JSON.stringify([refactoring.id, offer.title, subject?.pos]);
    if (!byTarget.has(key)) byTarget.set(key, located);
  }
  return [...byTarget.values()];
}

function startsWithin(source: ts.SourceFile, { start, end }: Place): number[] {
  const starts = new Set<number>();
  const visit = (node: ts.Node): void => {
    if (node.end <= start || node.pos > end) return;
    const own = node.getStart(source);
    if (start <= own && own < end) starts.add(own);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(source, visit);
  return [...starts].sort((a, b) => a - b);
}
