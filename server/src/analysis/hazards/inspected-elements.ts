// A parent component can read the props of the elements that it is given, as a tab bar reads the label of each tab.
import { ts } from "../../syntax/compiler";
import { findAll, isThis } from "../../syntax/tree";
import { CREATES_ELEMENT, ONLY_RENDERS_CHILDREN } from "../../vocabulary/object-handling";
import { hasOwnSource } from "../classes/class-reach";
import type { Compilation } from "../compilation";
import { allOccurrencesOf, referencesTo } from "../references";
import { declarationsAt } from "../symbols";

/** Whether the node is a prop of an element, in JSX or in `createElement`, that code outside its component may read. */
export function mayBeReadFromElement(code: Compilation, prop: ts.Node): boolean {
  const tag = prop.parent.parent;
  const isCreated = ts.isCallExpression(tag) && CREATES_ELEMENT.test(tag.expression.getText());
  if (!isCreated && !ts.isJsxAttribute(prop)) return false;
  const name = ts.getNameOfDeclaration(prop as ts.Declaration)?.getText() ?? "";
  return (
    allOccurrencesOf(code, "props").some((it) => readsPropOfElement(it, name)) ||
    reachesLibrary(code, ts.isJsxOpeningElement(tag) ? tag.parent : tag, new Set())
  );
}

function readsPropOfElement(props: ts.Node, name: string): boolean {
  const { parent } = props;
  if (ts.isBindingElement(parent)) return !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === props;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== props || isThis(parent.expression)) return false;
  return !ts.isPropertyAccessExpression(parent.parent) || parent.parent.name.text === name;
}

/** Whether the value becomes a child or a prop of a library's component, directly or through components of our own. */
function reachesLibrary(code: Compilation, value: ts.Node, seen: Set<ts.Node>): boolean {
  const holder = ts.findAncestor(
    value.parent,
    (it) => ts.isJsxElement(it) || ts.isJsxOpeningLikeElement(it) || ts.isJsxFragment(it),
  );
  if (!holder) {
    const variable = ts.findAncestor(value.parent, (it) => ts.isVariableDeclaration(it) || (ts.isBlock(it) && "quit"));
    if (!variable || !ts.isVariableDeclaration(variable) || seen.has(variable)) return false;
    seen.add(variable);
    const uses = referencesTo(code, variable).filter(
      (it) => !ts.isJsxOpeningLikeElement(it.parent) && !ts.isJsxClosingElement(it.parent),
    );
    return uses.some((it) => reachesLibrary(code, it, seen));
  }
  if (ts.isJsxFragment(holder)) return reachesLibrary(code, holder, seen);
  const { tagName } = ts.isJsxElement(holder) ? holder.openingElement : holder;
  if (ONLY_RENDERS_CHILDREN.test(tagName.getText())) return false;
  const components = declarationsAt(code, tagName).filter(
    (it) => hasOwnSource(code, it) && !ts.findAncestor(it, ts.isImportDeclaration),
  );
  if (components.length === 0) return true;
  const prop = ts.isJsxElement(holder) ? "children" : ts.findAncestor(value, ts.isJsxAttribute)?.name.getText();
  const passesOn = (it: ts.Node): it is ts.Node =>
    (ts.isIdentifier(it) && it.text === prop) || ts.isJsxSpreadAttribute(it);
  const uses = components.flatMap((it) => findAll(it, passesOn)).filter((it) => !seen.has(it));
  for (const use of uses) seen.add(use);
  return uses.some((it) => reachesLibrary(code, it, seen));
}
