import { ts } from "./compiler";
import { touches } from "./place";
import { nodeAt } from "./tree";

/** The interface or type alias whose name, keyword or modifiers the offset is on. */
export function typeNamedAt(
  source: ts.SourceFile,
  offset: number,
): ts.InterfaceDeclaration | ts.TypeAliasDeclaration | undefined {
  const owner = ts.findAncestor(
    nodeAt(source, offset),
    (it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it),
  );
  return owner && touches({ start: owner.getStart(), end: owner.name.end }, offset) ? owner : undefined;
}
