// The one place that writes a constructor, or adds statements to one.
import { baseClassOf } from "../../analysis/classes/hierarchy";
import type { Callers } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import { modifiersOf } from "../../edits/declarations/members";
import { firstFree, nameOfClass } from "../../edits/declarations/names";
import { type Parameter, print } from "../../edits/declarations/print";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import type { Style } from "../../edits/text/style";
import { docComment } from "../../edits/text/text";
import { withoutUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { constructorOf, heritageOf, isPublic } from "../../syntax/class-members";
import { superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, isJavaScript } from "../../syntax/tree";
import { leadingFieldCount, scopeAmong } from "./fields";

interface NewConstructor {
  readonly parameters: readonly Parameter[];
  /** Each with its own semicolon. */
  readonly statements: readonly string[];
  /** The constructor whose visibility it takes. */
  readonly like?: ts.ConstructorDeclaration;
  /** JSDoc tags for the comment above it. */
  readonly tags?: readonly string[];
}

export function constructorText(style: Style, { parameters, statements, like, tags = [] }: NewConstructor): string {
  return print(style, {
    kind: StructureKind.Constructor,
    comment: tags.length > 0 ? docComment(tags) : undefined,
    scope: like && scopeAmong(modifiersOf(like)),
    parameters,
    statements,
  });
}

/** For a class that has no constructor, and no base whose constructor it has to call. */
export function addConstructor(editor: Editor, owner: ts.ClassLikeDeclaration, constructor: NewConstructor): void {
  editor.insertAt(owner, leadingFieldCount(owner.members), constructorText(editor.style(owner), constructor), "spaced");
}

/** Adds statements after the statement `after`, or else at the first place where `this` can be used. */
export function addToConstructor(
  editor: Editor,
  constructor: ts.ConstructorDeclaration,
  statements: readonly string[],
  after: ts.Node | undefined = superCallIn(constructor)?.parent,
): void {
  if (!after && statements.length > 0 && baseOf(constructor.parent)) throw nestedSuperCall(constructor);
  for (const statement of statements) {
    if (after) editor.insertAfter(after, statement);
    else if (constructor.body) editor.insertAt(constructor.body, 0, statement);
  }
}

/** The `super(…)` of a subclass, or undefined if it has no constructor. Refuses one that is no statement of its own. */
export function superCallOf(subclass: ts.ClassLikeDeclaration): ts.CallExpression | undefined {
  const constructor = constructorOf(subclass);
  const call = superCallIn(constructor);
  if (constructor && !call) throw nestedSuperCall(constructor);
  return call;
}

function nestedSuperCall(constructor: ts.ConstructorDeclaration): Refusal {
  return new Refusal(
    `The constructor of \`${nameOfClass(constructor.parent)}\` calls \`super\` on a condition or inside an expression, so no code can be put right after that call. Make the call a statement of its own first`,
    constructor,
  );
}

interface NewParameters extends Omit<NewConstructor, "like"> {
  /** The names that `parameters` declare. */
  readonly names: readonly string[];
  /** Optional parameters go last. Required ones go before the optional parameters of the base. */
  readonly isOptional: boolean;
}

/**
 * Gives a class without a constructor one that takes new parameters, and passes on to the base what `callers` give it
 * today. Returns the position of the first new parameter.
 */
export function addConstructorTaking(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  callers: Callers,
  { parameters, names, isOptional, statements, tags }: NewParameters,
): number {
  const inherited = inheritedParameters(editor, owner, callers, new Set(names));
  if (isOptional && inherited.at(-1)?.isRest) {
    throw new Refusal(
      `\`${nameOfClass(owner)}\` needs a parameter with a default, which cannot follow the rest parameter of its base class. Give the class a constructor with named parameters first`,
      baseOf(owner),
    );
  }
  const index = isOptional ? inherited.length : inherited.findLastIndex((it) => it.isRequired) + 1;
  const values = inherited.map(({ name, isRest }) => (isRest ? `...${name}` : name));
  const superCall = baseOf(owner) ? [`super(${values.join(", ")})${editor.style(owner).semicolon}`] : [];
  const declared = inherited.map(({ name, type, isRest, isRequired }): Parameter => ({
    name,
    type,
    isRestParameter: isRest,
    hasQuestionToken: type !== undefined && !isRequired && !isRest,
  }));
  const base = baseClassOf(editor.code, owner);
  const above = base && constructorOf(base);
  addConstructor(editor, owner, {
    parameters: declared.toSpliced(index, 0, ...parameters),
    statements: [...superCall, ...statements],
    like: above && !isPublic(above) ? above : undefined,
    tags,
  });
  return index;
}

function baseOf(owner: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return heritageOf(owner, ts.SyntaxKind.ExtendsKeyword)[0];
}

interface InheritedParameter {
  readonly name: string;
  /** Undefined in JavaScript. */
  readonly type: string | undefined;
  readonly isRest: boolean;
  readonly isRequired: boolean;
}

/** The parameters of the base class that are required, that some caller passes, or that an unseen one might. */
function inheritedParameters(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  callers: Callers,
  taken: Set<string>,
): InheritedParameter[] {
  const base = baseOf(owner);
  if (!base) return [];
  const { checker } = editor.code;
  const counts = callers.calls.map(({ arguments: passed = [] }) =>
    passed.some(ts.isSpreadElement) ? Infinity : passed.length,
  );
  const passed = callers.unseen || callers.values.length > 0 ? Infinity : Math.max(0, ...counts);
  const symbol = checker.getTypeAtLocation(owner).getSymbol();
  const signatures = symbol ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
  const used =
    signatures.length === 1 ? signatures : callers.calls.flatMap((call) => checker.getResolvedSignature(call) ?? []);
  const [signature] = used;
  const isUnknown = checker.getTypeAtLocation(base.expression).flags & ts.TypeFlags.Any;
  if (
    !signature ||
    (isUnknown && passed > 0) ||
    used.some((it) => it.declaration !== signature.declaration) ||
    (signatures.length > 1 && passed === Infinity)
  ) {
    throw new Refusal(
      `\`${nameOfClass(owner)}\` needs a constructor, but that of its base class is overloaded or unknown, so it cannot be copied. Write the constructor first`,
      base,
    );
  }
  return signature.parameters.flatMap((parameter, index): InheritedParameter[] => {
    const declaration =
      parameter.valueDeclaration && ts.isParameter(parameter.valueDeclaration) ? parameter.valueDeclaration : undefined;
    if (declaration && decoratorsOf(declaration).length > 0) {
      throw new Refusal(
        `\`${nameOfClass(owner)}\` needs a constructor, which would have to repeat the decorator on the inherited parameter \`${parameter.name}\`. Write the constructor first`,
        declaration,
      );
    }
    const isRest = declaration?.dotDotDotToken !== undefined;
    const isRequired =
      !isRest &&
      !(declaration && checker.isOptionalParameter(declaration) && (!isJavaScript(owner) || declaration.initializer));
    if (!isRequired && index >= passed) return [];
    const name = firstFree([/^__\d/.test(parameter.name) ? "options" : parameter.name], (it) => taken.has(it));
    taken.add(name);
    if (isJavaScript(owner)) return [{ name, type: undefined, isRest, isRequired }];
    const printed = typeText(editor, checker.getTypeOfSymbol(parameter), owner, base);
    const isLookedUp = mentionsAny(printed) && !isRest;
    const type = isLookedUp ? `ConstructorParameters<typeof ${base.expression.getText()}>[${index}]` : printed;
    return [{ name, type: isRequired || isRest ? type : withoutUndefined(type), isRest, isRequired }];
  });
}
