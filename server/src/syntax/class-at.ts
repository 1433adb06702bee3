import { classNameOf, type Member, memberNameOf } from "./class-members";
import { ts } from "./compiler";
import { encloses, type Span, spanOf, touches } from "./place";
import { nodeAt } from "./tree";

/** The class whose name, `class` keyword or modifiers the offset is on. */
export function classNamedAt(source: ts.SourceFile, offset: number): ts.ClassLikeDeclaration | undefined {
  const node = nodeAt(source, offset);
  const value = ts.isIdentifier(node) && ts.isVariableDeclaration(node.parent) ? node.parent.initializer : undefined;
  if (value && ts.isClassExpression(value) && classNameOf(value) === node) return value;
  const owner = [node, node.parent].find((it) => it !== undefined && ts.isClassLike(it));
  return owner && !ts.isDecorator(node) && touches(headOf(owner), offset) ? owner : undefined;
}

/** The keyword is found in the text, since `getChildren` would scan the class and keep its tokens. */
function headOf(owner: ts.ClassLikeDeclaration): Span {
  const keyword = owner.getSourceFile().text.indexOf("class", owner.modifiers?.end ?? owner.getStart());
  return {
    start: ts.getModifiers(owner)?.[0]?.getStart() ?? keyword,
    end: owner.name?.end ?? keyword + "class".length,
  };
}

export interface ClassTarget {
  readonly owner: ts.ClassLikeDeclaration;
  /** The members whose names a selection covers. */
  readonly selected?: readonly string[];
}

/** The class at the cursor, or the one in which some of the members that `membersOf` gives are selected. */
export function classTargetAt(
  source: ts.SourceFile,
  selection: Span,
  membersOf: (owner: ts.ClassLikeDeclaration) => readonly Member[],
): ClassTarget | undefined {
  const named = classNamedAt(source, selection.start);
  if (named) return { owner: named };
  if (selection.end === selection.start) return undefined;
  const owner = ts.findAncestor(nodeAt(source, selection.start), ts.isClassLike);
  const covered = owner ? membersOf(owner).filter((it) => it.name && encloses(selection, spanOf(it.name))) : [];
  return owner && covered.length > 0 ? { owner, selected: [...new Set(covered.map(memberNameOf))] } : undefined;
}
