import { classNameOf } from "./class-members";
import { ts } from "./compiler";
import { type Span, touches } from "./place";
import { nodeAt } from "./tree";

/** The class whose name, `class` keyword or modifiers the offset is on. */
export function classNamedAt(source: ts.SourceFile, offset: number): ts.ClassLikeDeclaration | undefined {
  const node = nodeAt(source, offset);
  const value = ts.isIdentifier(node) && ts.isVariableDeclaration(node.parent) ? node.parent.initializer : undefined;
  if (value && ts.isClassExpression(value) && classNameOf(value) === node) return value;
  const owner = [node, node.parent].find((it) => it !== undefined && ts.isClassLike(it));
  return owner && !ts.isDecorator(node) && touches(headOf(owner), offset) ? owner : undefined;
}

function headOf(owner: ts.ClassLikeDeclaration): Span {
  const keyword = owner.getChildren().find((child) => child.kind === ts.SyntaxKind.ClassKeyword) ?? owner;
  return { start: (ts.getModifiers(owner)?.[0] ?? keyword).getStart(), end: (owner.name ?? keyword).end };
}
