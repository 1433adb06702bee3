// Replaces a function for each criterion with predicates, a combinator, and one filter that takes a predicate.
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor } from "../../edits/editor";
import { groupBy } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import { filterFamiliesOf, type FilterFunction, filterFunctionOf } from "../../syntax/filter-function";
import { innermost } from "../../syntax/transparent";
import { isAssignment, moduleLevelOf, nodeAt } from "../../syntax/tree";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { capitalised, plural, wordsOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { criteriaIn, specificationOf } from "./criteria";
import { declareFilter, replaceBody } from "./filters";
import { declareTypes, Predicates, type Setting } from "./predicates";
import { elementTypeOf, nounFor, sharedFormOf, variableNamesFor } from "./subject";

export const introduceSpecification: Refactoring = {
  id: "introduce-specification",
  summary: "Replaces a function for each criterion with predicates and one filter that takes a predicate.",
  group: "rewrite",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

/** The filters at the name of one of them, or the largest family in the class or object of that name. */
function familyAt({ source, selection }: OfferContext): FilterFunction[] | undefined {
  const name = nodeAt(source, selection.start);
  const declaration = name.parent as ts.NamedDeclaration | undefined;
  if (!declaration || declaration.name !== name) return undefined;
  const value = valueOf(ts.isPropertyAccessExpression(declaration) ? declaration.parent : declaration);
  const isOwner = ts.isClassLike(value) || ts.isObjectLiteralExpression(value);
  if (!isOwner && !filterFunctionOf(value)) return undefined;
  const container = isOwner ? value : ts.findAncestor(value.parent, (it) => siblingsIn(it).length > 0);
  const filters = (container ? siblingsIn(container) : []).flatMap((it) => filterFunctionOf(valueOf(it)) ?? []);
  return filterFamiliesOf(filters, ({ summary }) => summary)
    .filter((family) => family.length > 1 && (isOwner || family.some(({ node }) => node === value)))
    .sort((a, b) => b.length - a.length)[0];
}

function siblingsIn(container: ts.Node): readonly ts.Node[] {
  if (ts.isClassLike(container)) return container.members;
  if (ts.isObjectLiteralExpression(container)) return container.properties;
  if (!ts.isSourceFile(container) && !ts.isModuleBlock(container) && !ts.isBlock(container)) return [];
  return container.statements.flatMap<ts.Node>((it) =>
    ts.isVariableStatement(it) ? it.declarationList.declarations : ts.isExpressionStatement(it) ? it.expression : it,
  );
}

function valueOf(node: ts.Node): ts.Node {
  if (isAssignment(node)) return innermost(node.right);
  const holdsValue = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
  return holdsValue && node.initializer ? innermost(node.initializer) : node;
}

function offer(context: OfferContext): Offer | undefined {
  const [first] = familyAt(context) ?? [];
  if (!first) return undefined;
  const defaults = (): { name: string } => ({ name: `filter${capitalised(plural(nounFor(first)))}` });
  return {
    title: `Introduce specifications for ${wordsOf(plural(nounFor(first))).join(" ")}`,
    canChooseFile: true,
    defaults,
  };
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const family = (familyAt(context) ?? []).filter((it) => !narrowsElements(editor, it));
  const [first] = family;
  const beside = first && moduleLevelOf(first.node);
  if (!first || !beside) {
    throw new Refusal(
      `Each filter in ${basename(context.source.fileName)} that would be replaced narrows the type of its result, which a specification cannot do. Keep these filters, or remove their type predicates first`,
    );
  }
  checkNotGeneric(editor, family);
  const { aliasSymbol, symbol } = elementTypeOf(editor, first) as Partial<ts.Type>;
  const typeName = (aliasSymbol ?? symbol)?.name;
  const noun = nounFor(first, typeName?.startsWith("__") ? undefined : typeName);
  const origin = ts.isVariableStatement(beside) ? beside.declarationList.declarations[0] : undefined;
  const declare: Setting["declare"] = (suggestions, chosenName) =>
    new NewDeclaration(editor, {
      chosenName,
      suggestions,
      origin: origin ?? (beside as ts.DeclarationStatement),
      usedAt: family.map(({ collection }) => collection),
      to: choices.to,
      isAskedFor: true,
    });
  const setting = { editor, first, noun, names: variableNamesFor(family, noun), declare };
  const specifications = new Map(family.map((it) => [it, specificationOf(editor.code, it)]));
  const criteria = [...specifications.values()].flatMap(criteriaIn);
  if (choices.to !== undefined && choices.to !== context.source.fileName) {
    const moved = criteria.flatMap(({ isBound, tests }) => (isBound ? [] : tests.map(({ condition }) => condition)));
    takeHelpersAlong(editor, moved, choices.to);
  }
  const types = declareTypes(setting);
  const predicates = new Predicates(setting, types, [...specifications.values()]);
  const copied = [...predicates.copiedTests, ...criteria.flatMap(({ isBound, tests }) => (isBound ? tests : []))];
  const forms = groupBy(family, (it) => sharedFormOf(editor, it, family));
  for (const [index, [form, [head = first, ...rest]]] of [...forms].entries()) {
    const chosenName = index === 0 ? choices.name : undefined;
    const callOf = declareFilter(setting, types, { family: [head, ...rest], form, chosenName });
    for (const [filter, specification] of specifications) {
      if (filter !== head && !rest.includes(filter)) continue;
      replaceBody(editor, filter, callOf(filter, predicates.expressionFor(specification, filter.collection)), copied);
    }
  }
}

/** The compiler infers a type guard from `(item) => item.kind === "book"`, and callers may rely on the narrower result. */
function narrowsElements(editor: Editor, filter: FilterFunction): boolean {
  const { checker } = editor.code;
  const kept = filter.form === "call" ? checker.getTypeAtLocation(filter.code).getNumberIndexType() : undefined;
  return kept !== undefined && !checker.isTypeAssignableTo(elementTypeOf(editor, filter), kept);
}

function checkNotGeneric(editor: Editor, family: readonly FilterFunction[]): void {
  const generic = family.find((it) => elementTypeOf(editor, it).isTypeParameter());
  if (!generic) return;
  const cause = `The elements have the type parameter \`${generic.summary.of}\`, which a predicate outside the function cannot name`;
  throw new Refusal(`${cause}. Give the collection a concrete element type first`, generic.collection);
}
