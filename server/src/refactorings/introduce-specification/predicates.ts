// Declares the type of a specification, a predicate for each criterion, and the combinators.
import { copy, copyText } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { firstFree } from "../../edits/declarations/names";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { spellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import type { FilterFunction, Test } from "../../syntax/filter-function";
import { isJavaScript } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import {
  type Combination,
  criteriaIn,
  type Criterion,
  operatorsIn,
  oppositeOf,
  ownReadsOf,
  shapeIn,
  type Specification,
  withLiteralAsInput,
} from "./criteria";
import { namesFor } from "./naming";
import { spellElementType } from "./subject";

/** What the new declarations of one family have in common. */
export interface Setting {
  readonly editor: Editor;
  readonly first: FilterFunction;
  readonly noun: string;
  /** The variables for one element and for a collection. */
  readonly names: { readonly one: string; readonly many: string };
  readonly declare: (suggestions: readonly string[], chosenName?: string) => NewDeclaration;
}

/** The types are missing in JavaScript. */
export interface Types {
  readonly element: (site: Site) => string | undefined;
  readonly specification: (site: Site) => string | undefined;
}

export function declareTypes({ editor, first, noun, names, declare }: Setting): Types {
  if (isJavaScript(first.node)) return { element: () => undefined, specification: () => undefined };
  const alias = declare([`${capitalised(noun)}Specification`, `${capitalised(noun)}Predicate`]);
  const element = (site: Site): string => spellElementType(editor, first, site);
  alias.write({
    kind: StructureKind.TypeAlias,
    name: alias.name,
    type: `(${names.one}: ${element(alias.site)}) => boolean`,
  });
  return { element, specification: (site) => nameOf(editor, alias, site, "type") };
}

/** A parameter as text, with its type if it has one. */
export function typed(name: string, type: string | undefined): string {
  return type === undefined ? name : `${name}: ${type}`;
}

export class Predicates {
  private readonly declared = new Map<
    string,
    { readonly declaration: NewDeclaration; readonly criterion: Criterion }
  >();
  private readonly combinators = new Map<Combination["operator"], NewDeclaration>();

  constructor(
    private readonly setting: Setting,
    private readonly types: Types,
    specifications: readonly Specification[],
  ) {
    const criteria = specifications.flatMap(criteriaIn).filter(({ isBound }) => !isBound);
    for (const criterion of criteria) {
      if (!this.declared.has(criterion.key) && !this.generalFormOf(criterion, criteria)) {
        this.declarePredicate(criterion);
      }
    }
    const operators = specifications.flatMap(operatorsIn);
    // A combinator is what makes a new combination an addition, so there is one even if no function combines yet.
    this.declareCombinator("&&", "allOf", "every");
    if (operators.includes("||")) this.declareCombinator("||", "anyOf", "some");
  }

  /** The tests whose text, with its comments, stands in the new code. */
  get copiedTests(): Test[] {
    return [...this.declared.values()].flatMap(({ criterion }) => criterion.tests);
  }

  /** The expression that builds the specification inside the old function. */
  expressionFor(specification: Specification, site: ts.Node): string {
    const { editor, names } = this.setting;
    const nameAt = (declaration: NewDeclaration | undefined): string =>
      declaration ? nameOf(editor, declaration, site, "value") : "";
    if ("operands" in specification) {
      const operands = specification.operands.map((it) => this.expressionFor(it, site));
      return `${nameAt(this.combinators.get(specification.operator))}(${operands.join(", ")})`;
    }
    if (specification.isBound) return `(${names.one}) => ${this.conditionOf(specification, site)}`;
    const general = this.generalFormOf(
      specification,
      [...this.declared.values()].map(({ criterion }) => criterion),
    );
    const name = nameAt(this.declared.get((general?.criterion ?? specification).key)?.declaration);
    const values = general ? [copyText(general.literal)] : specification.inputs.map((it) => it.name);
    return values.length > 0 ? `${name}(${values.join(", ")})` : name;
  }

  /** `plant.light === "sun"` is `hasLight("sun")` where another function takes the light as an argument. */
  private generalFormOf(
    special: Criterion,
    others: readonly Criterion[],
  ): { criterion: Criterion; literal: ts.Expression } | undefined {
    const { code } = this.setting.editor;
    const { literal, shape } = withLiteralAsInput(code, special) ?? {};
    const criterion = others.find(
      (it) =>
        literal &&
        shapeIn(it) === shape &&
        it.inputs.every(({ symbol }) =>
          code.checker.isTypeAssignableTo(
            code.checker.getTypeAtLocation(literal),
            code.checker.getTypeOfSymbol(symbol),
          ),
        ),
    );
    return criterion && literal && { criterion, literal };
  }

  private declarePredicate(criterion: Criterion): void {
    const { editor, noun, names, declare } = this.setting;
    const declaration = declare(namesFor(editor.code, criterion, noun));
    this.declared.set(criterion.key, { declaration, criterion });
    const { name, site } = declaration;
    const { semicolon } = editor.style(site);
    const condition = this.conditionOf(criterion, site);
    const element = this.types.element(site);
    if (criterion.inputs.length === 0) {
      const signature = {
        name,
        parameters: [typed(names.one, element)],
        returnType: editor.style(site).omitsResultTypes ? undefined : element && "boolean",
      };
      const statements = [`return ${condition}${semicolon}`];
      return declaration.write({ kind: StructureKind.Function, ...signature, statements });
    }
    const parameters = criterion.inputs.map(({ name, symbol, declaration: origin, references }) => {
      const type = editor.code.checker.getTypeOfSymbol(symbol);
      const annotation = ts.isParameter(origin) ? origin.type : undefined;
      const written =
        annotation && editor.code.checker.getTypeFromTypeNode(annotation) === type ? annotation : undefined;
      return typed(name, element && spellType(editor, { type, written, origin }, site, references));
    });
    const statements = [`return (${names.one}) => ${condition}${semicolon}`];
    declaration.write({
      kind: StructureKind.Function,
      name,
      parameters,
      returnType: this.types.specification(site),
      statements,
    });
  }

  private declareCombinator(operator: Combination["operator"], suggestion: string, method: string): void {
    const { editor, noun, names, declare } = this.setting;
    const declaration = declare([suggestion, `${noun}${capitalised(suggestion)}`]);
    this.combinators.set(operator, declaration);
    const { name, site } = declaration;
    const type = this.types.specification(site);
    const each = firstFree(["matches"], (it) => it === names.one);
    const result = `(${names.one}) => specifications.${method}((${each}) => ${each}(${names.one}))`;
    declaration.write({
      kind: StructureKind.Function,
      name,
      parameters: [typed("...specifications", type && `${type}[]`)],
      returnType: type,
      statements: [`return ${result}${editor.style(site).semicolon}`],
    });
  }

  private conditionOf({ filter: { element }, tests }: Criterion, site: Site): string {
    const { editor, names } = this.setting;
    const { checker } = editor.code;
    const reads = tests.flatMap(({ condition }) => ownReadsOf(editor.code, condition, element));
    const texts = tests.map(({ condition, isNegated }) => {
      const opposite = isNegated ? oppositeOf(condition) : undefined;
      const rewrite = (node: ts.Node): string | undefined => {
        if (opposite && ts.isBinaryExpression(condition) && node === condition.operatorToken) return opposite;
        const read = reads.find(({ name }) => name === node);
        return read && (ts.isIdentifier(element) ? names.one : `${names.one}.${read.property}`);
      };
      const text = copy(editor, condition, site, { rewrite });
      const isCompound = ts.isBinaryExpression(condition) || ts.isConditionalExpression(condition);
      if (isNegated && !opposite) return isCompound ? `!(${text})` : `!${text}`;
      const bindsLoosely =
        ts.isConditionalExpression(condition) ||
        (ts.isBinaryExpression(condition) && /^(\|\||\?\?|,)$/.test(condition.operatorToken.getText()));
      return bindsLoosely && tests.length > 1 ? `(${text})` : text;
    });
    const isBoolean = ({ condition, isNegated }: Test): boolean =>
      isNegated ||
      isJavaScript(condition) ||
      checker.isTypeAssignableTo(checker.getTypeAtLocation(condition), checker.getBooleanType());
    return tests.every(isBoolean) ? texts.join(" && ") : `Boolean(${texts.join(" && ")})`;
  }
}
