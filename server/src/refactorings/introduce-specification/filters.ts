// Declares the one filter, and turns the old functions into calls of it.
import { copySpan, copyText } from "../../edits/declarations/copy";
import { print } from "../../edits/declarations/print";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { braced, type Style } from "../../edits/text/style";
import { typeText } from "../../edits/types/type-text";
import { isStatic } from "../../syntax/class-members";
import { commentsIn } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilterFunction, Test } from "../../syntax/filter-function";
import { encloses, type Span, spanOf } from "../../syntax/place";
import { isThis } from "../../syntax/tree";
import { nameForNewMethod } from "../../transforms/classes/new-method";
import { capitalised, plural } from "../../vocabulary/words";
import { type Setting, typed, type Types } from "./predicates";
import { spellCollectionType } from "./subject";

type Family = readonly [FilterFunction, ...FilterFunction[]];

/** Gives the call of the new filter, for an old function and the text of its specification. */
export type FilterCall = (filter: FilterFunction, specification: string) => string;

/**
 * A class that filters its own field gets a method, through which other code can use new criteria on that field. All else
 * gets a function, so that a method that never needed `this` can still be passed around without its object.
 */
export function declareFilter(
  setting: Setting,
  types: Types,
  { family, form, chosenName }: { family: Family; form: FilterFunction["form"]; chosenName: string | undefined },
): FilterCall {
  const { editor, noun, names, declare } = setting;
  const [first] = family;
  const isGenerator = form === "generator";
  const verb = isGenerator ? "iterate" : "filter";
  const structureAt = (
    site: Site,
    collection: string,
  ): { isGenerator: boolean; returnType?: string; statements: string[] } => {
    const element = types.element(site);
    const statements = statementsOf(editor.style(site), form, collection, names.one, element);
    const isCalled =
      form === "call" &&
      first.form === "call" &&
      !editor.code.checker.isArrayType(editor.code.checker.getTypeAtLocation(first.code));
    const list = element && (/^[\w$.]+$/.test(element) ? `${element}[]` : `Array<${element}>`);
    const result =
      isCalled && element
        ? typeText(editor, editor.code.checker.getTypeAtLocation(first.code), site, first.code)
        : list;
    return { isGenerator, returnType: isGenerator ? element && `Generator<${element}, void>` : result, statements };
  };

  const member = ownMemberOf(first);
  const isOwn =
    member &&
    family.every(
      (it) => ownMemberOf(it)?.parent === member.parent && isStatic(ownMemberOf(it) ?? member) === isStatic(member),
    );
  const suggestions = [verb, `${verb}By`, `${verb}${capitalised(plural(noun))}`];
  const method =
    isOwn &&
    ts.isClassLike(member.parent) &&
    nameForNewMethod(editor, member.parent, { chosenName, suggestions, callers: family.map(({ node }) => node) });
  if (method) {
    const parameters = [typed("specification", types.specification(member))];
    const structure = {
      name: method,
      isStatic: isStatic(member),
      parameters,
      ...structureAt(member, copyText(first.collection)),
    };
    editor.insertBefore(member, print(editor.style(member), { kind: StructureKind.Method, ...structure }), "spaced");
    return (_, specification) => `this.${method}(${specification})`;
  }
  const declaration = declare(
    [`${verb}${capitalised(plural(noun))}`, `${verb}${capitalised(plural(noun))}By`],
    chosenName,
  );
  const { name, site } = declaration;
  const type = types.specification(site);
  const parameters = [
    typed(names.many, type && spellCollectionType(editor, family, site)),
    typed("specification", type),
  ];
  declaration.write({ kind: StructureKind.Function, name, parameters, ...structureAt(site, names.many) });
  return ({ collection, code }, specification) =>
    `${nameOf(editor, declaration, code, "value")}(${copyText(collection)}, ${specification})`;
}

/** Comments of the old body go above the call, except those inside a test that was copied. */
export function replaceBody(editor: Editor, filter: FilterFunction, call: string, copied: readonly Test[]): void {
  const { code, form } = filter;
  const source = code.getSourceFile();
  const kept = [filter.collection, ...copied.map(({ condition }) => condition)].map(spanOf);
  const comments = commentsIn(source, spanOf(code))
    .map(({ pos, end }): Span => ({ start: pos, end }))
    .filter((comment) => !kept.some((it) => encloses(it, comment)))
    .map((comment) => `${copySpan(source, comment)}\n`)
    .join("");
  const style = editor.style(code);
  if (form === "call") {
    const holder = ts.findAncestor(
      code,
      (it) => ts.isStatement(it) || ts.isClassElement(it) || ts.isPropertyAssignment(it),
    );
    if (comments && holder) editor.prepend(holder, comments);
    return editor.replace(code, call);
  }
  const statement = `${comments}${form === "generator" ? "yield*" : "return"} ${call}${style.semicolon}`;
  editor.replace(code, braced({ ...style, beforeBrace: "" }, "", statement));
}

/** The member of a class that holds the function, if it filters a field of `this`. */
function ownMemberOf({ node, collection }: FilterFunction): ts.ClassElement | undefined {
  const member = ts.isClassElement(node) ? node : node.parent;
  const isOwn = ts.isPropertyAccessExpression(collection) && isThis(collection.expression);
  return isOwn && ts.isClassElement(member) && ts.isClassLike(member.parent) ? member : undefined;
}

function statementsOf(
  style: Style,
  form: FilterFunction["form"],
  collection: string,
  one: string,
  type: string | undefined,
): string[] {
  const end = style.semicolon;
  if (form === "call") return [`return ${collection}.filter(specification)${end}`];
  const loop = (action: string): string =>
    braced(style, `for (const ${one} of ${collection})`, `if (specification(${one})) ${action}${end}`);
  if (form === "generator") return [loop(`yield ${one}`)];
  const list = type && (/^[\w$.]+$/.test(type) ? `${type}[]` : `Array<${type}>`);
  return [`const ${typed("matching", list)} = []${end}`, loop(`matching.push(${one})`), `return matching${end}`];
}
