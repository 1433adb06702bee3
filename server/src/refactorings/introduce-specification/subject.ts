// What a family of filters works on: the type of the elements, and the collections that hold them.
import { widestTypeOf } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { firstFree } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { spellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { elementTypeNodeOf, type FilterFunction } from "../../syntax/filter-function";
import { findAll, isJavaScript, isScopeReference } from "../../syntax/tree";
import { camelCased, plural, singular, withoutInterfacePrefix, wordsOf } from "../../vocabulary/words";

/** `plant`, after the type of the elements, or else after the collection. */
export function nounFor({ summary, collection }: FilterFunction, typeName?: string): string {
  const isType = typeName !== undefined || summary.of !== collection.getText().replace(/\s+/g, "");
  const last =
    (typeName ?? summary.of).match(/[\p{L}\d_]+/gu)?.findLast((it) => !/^(values|this|Array|Object|from)$/.test(it)) ??
    "";
  const noun = camelCased(
    isType ? withoutInterfacePrefix(last) : singular(last.replace(/^(get)?(all(?=\p{Lu}))?/iu, "")),
  );
  return noun.length > 1 && /^\p{L}/u.test(noun) && !summary.of.startsWith("{") && !/^(list|data|array|all)$/.test(noun)
    ? noun
    : "item";
}

/** The names of one element and of several, which hide nothing that the conditions use. */
export function variableNamesFor(filters: readonly FilterFunction[], noun: string): { one: string; many: string } {
  const used = filters.flatMap(({ tests, element }) =>
    tests
      .flatMap(({ condition }) => findAll(condition, ts.isIdentifier))
      .filter((it) => isScopeReference(it) && it.text !== element.getText()),
  );
  const word = wordsOf(noun).at(-1) ?? noun;
  const own = filters.map(({ element }) => element.getText());
  const one = firstFree([word, ...own, "item"], (name) => used.some(({ text }) => text === name));
  return { one, many: firstFree([plural(word), "items"], (name) => name === one) };
}

export function elementTypeOf({ code }: Editor, { element }: FilterFunction): ts.Type {
  return code.checker.getTypeAtLocation(element.parent);
}

export function spellElementType(editor: Editor, filter: FilterFunction, site: Site): string {
  const written = elementTypeNodeOf(annotationOf(editor, filter.collection));
  const type = elementTypeOf(editor, filter);
  const isSame = written && editor.code.checker.getTypeFromTypeNode(written) === type;
  return spellType(editor, { type, written: isSame ? written : undefined, origin: filter.element.parent }, site);
}

/** The type that all the collections have. */
export function spellCollectionType(
  editor: Editor,
  filters: readonly [FilterFunction, ...FilterFunction[]],
  site: Site,
): string {
  const { code } = editor;
  const type = widestTypeOf(
    code,
    filters.map(({ collection }) => collection),
  );
  const widest = filters.find(({ collection }) => code.checker.getTypeAtLocation(collection) === type);
  if (!type || !widest) {
    const advice = "Give their parameters one type, such as a `readonly` array";
    throw new Refusal(
      `${describeHost(filters[0].collection)} and the functions like it filter collections of different types, which one function cannot take. ${advice}`,
      filters[0].collection,
    );
  }
  const written = annotationOf(editor, widest.collection);
  const isSame = written && code.checker.getTypeFromTypeNode(written) === type;
  return spellType(editor, { type, written: isSame ? written : undefined, origin: widest.collection }, site);
}

/** A loop over an array gives what its `filter` does, so the two forms can share one function. */
export function sharedFormOf(
  { code }: Editor,
  filter: FilterFunction,
  family: readonly FilterFunction[],
): FilterFunction["form"] {
  const isArray = ({ collection }: FilterFunction): boolean =>
    code.checker.isArrayType(code.checker.getTypeAtLocation(collection));
  const mayCall = filter.form === "loop" && isArray(filter) && !isJavaScript(filter.node);
  return mayCall && (family.some((it) => it.form === "call") || family.every(isArray)) ? "call" : filter.form;
}

function annotationOf({ code }: Editor, collection: ts.Expression): ts.TypeNode | undefined {
  const [declaration] = declarationsAt(code, collection);
  return declaration &&
    (ts.isParameter(declaration) || ts.isPropertyDeclaration(declaration) || ts.isVariableDeclaration(declaration))
    ? declaration.type
    : undefined;
}
