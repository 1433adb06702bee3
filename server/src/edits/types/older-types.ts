// Types are inferred with our compiler's libraries, and have to be written for the project's own, which may be older.
import { isOwn } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import { BUILT_IN_ITERATOR, OVER_BUFFER } from "../../vocabulary/standard-library";
import { type Editor, fileOf, type Site } from "../editor";
import { compilesWith } from "../imports/import-statements";

/** How an older compiler spells the type. Undefined where the project's compiler knows it as it is. */
export function olderSpellingOf(
  { code }: Editor,
  symbol: ts.Symbol | undefined,
  typeArguments: readonly ts.TypeNode[] | undefined,
  site: Site,
): ts.TypeNode | undefined {
  if (!symbol?.declarations?.some((it) => !isOwn(code, it))) return undefined;
  const project = code.workspace.projectOf(fileOf(site));
  if (OVER_BUFFER.test(symbol.name) && !compilesWith(project, [5, 7])) {
    return ts.factory.createTypeReferenceNode(symbol.name);
  }
  const isNewIterator = BUILT_IN_ITERATOR.test(symbol.name) && !compilesWith(project, [5, 6]);
  return isNewIterator ? ts.factory.createTypeReferenceNode("IterableIterator", typeArguments) : undefined;
}
