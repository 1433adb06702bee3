import type { Callers } from "../../analysis/flow/callers";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { firstFree } from "../../edits/declarations/names";
import { braced, bracketed } from "../../edits/text/style";
import { docComment } from "../../edits/text/text";
import { withoutUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { constructorOf, heritageOf } from "../../syntax/class-members";
import { superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, hasModifier, isJavaScript } from "../../syntax/tree";
import { leadingFieldCount } from "./fields";
import type { Injection, InjectedParameter } from "./injection";
import { addParameters, parameterTags, parameterText } from "./parameters";

interface Extension {
  readonly dependencies: readonly InjectedParameter[];
  /** Puts modifiers, decorators and comments around a parameter. */
  readonly dress: (dependency: InjectedParameter, text: string) => string;
  /** They run first, right after `super`. */
  readonly statements: readonly string[];
}

/** Extends the constructor, or writes one. Returns the position of the first dependency among a call's arguments. */
export function extendConstructor(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  callers: Callers,
  extension: Extension,
): number {
  const constructor = constructorOf(owner);
  if (!constructor?.body) return writeConstructor(injection, owner, callers, extension);
  const { body } = constructor;
  const superCall = superCallIn(constructor)?.parent;
  if (!superCall && baseOf(owner) && extension.statements.length > 0) {
    throw new Refusal(
      "Fields have to be set right after `super`, which is not a statement of its own here",
      constructor,
    );
  }
  for (const statement of extension.statements) {
    if (superCall) injection.editor.insertAfter(superCall, statement);
    else injection.editor.insertAt(body, 0, statement);
  }
  const overloads = owner.members.filter(ts.isConstructorDeclaration).filter((it) => it !== constructor);
  return addParameters(injection, constructor, overloads, extension.dependencies, extension.dress);
}

function baseOf(owner: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return heritageOf(owner, ts.SyntaxKind.ExtendsKeyword)[0];
}

interface Inherited {
  /** A rest parameter's has its dots. */
  readonly name: string;
  readonly text: string;
  readonly isRequired: boolean;
}

function writeConstructor(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  callers: Callers,
  { dependencies, dress, statements }: Extension,
): number {
  const { editor, isOptional } = injection;
  const style = editor.style(owner);
  const inherited = inheritedParameters(injection, owner, callers, new Set(dependencies.map((it) => it.name)));
  if (isOptional && inherited.at(-1)?.name.startsWith("...")) {
    throw new Refusal("No parameter with a default can follow the rest parameter of the base class", baseOf(owner));
  }
  const index = isOptional ? inherited.length : inherited.findLastIndex((it) => it.isRequired) + 1;
  const added = dependencies.map((dependency) => dress(dependency, parameterText(injection, dependency, owner)));
  const parameters = inherited.map((it) => it.text).toSpliced(index, 0, ...added);
  const superCall = baseOf(owner) ? [`super(${inherited.map((it) => it.name).join(", ")})${style.semicolon}`] : [];
  const base = baseClassOf(editor.code, owner);
  const isProtected = base && hasModifier(constructorOf(base) ?? base, ts.SyntaxKind.ProtectedKeyword);
  const open = `${isProtected ? "protected " : ""}constructor(`;
  const hasComment = parameters.some((it) => /^\/[/*]|\s\/\/.*$/.test(it));
  const head = bracketed(hasComment ? { ...style, lineWidth: 0 } : style, open, parameters, ")", 1);
  const tags = parameterTags(injection, dependencies, owner);
  const text = braced(style, head, [...superCall, ...statements].join("\n"));
  editor.insertAt(owner, leadingFieldCount(owner), tags.length > 0 ? `${docComment(tags)}\n${text}` : text, "spaced");
  return index;
}

/** The parameters of the base class that are required, that some caller passes, or that an unseen one might. */
function inheritedParameters(
  { editor }: Injection,
  owner: ts.ClassLikeDeclaration,
  callers: Callers,
  taken: Set<string>,
): Inherited[] {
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
      "This class needs a constructor, but that of its base is overloaded or unknown; write one first",
      base,
    );
  }
  return signature.parameters.flatMap((parameter, index): Inherited[] => {
    const declaration =
      parameter.valueDeclaration && ts.isParameter(parameter.valueDeclaration) ? parameter.valueDeclaration : undefined;
    if (declaration && decoratorsOf(declaration).length > 0) {
      throw new Refusal(
        "This class needs a constructor, which would have to repeat this decorator; write one first",
        declaration,
      );
    }
    const isRest = declaration?.dotDotDotToken !== undefined;
    const isRequired =
      !isRest &&
      !(declaration && checker.isOptionalParameter(declaration) && (!isJavaScript(owner) || declaration.initializer));
    if (!isRequired && index >= passed) return [];
    const own = firstFree([/^__\d/.test(parameter.name) ? "options" : parameter.name], (it) => taken.has(it));
    taken.add(own);
    const name = isRest ? `...${own}` : own;
    if (isJavaScript(owner)) return [{ name, text: name, isRequired }];
    const printed = typeText(editor, checker.getTypeOfSymbol(parameter), owner, base);
    const type =
      mentionsAny(printed) && !isRest
        ? `ConstructorParameters<typeof ${base.expression.getText()}>[${index}]`
        : printed;
    return [
      {
        name,
        isRequired,
        text: isRequired || isRest ? `${name}: ${type}` : `${name}?: ${withoutUndefined(type)}`,
      },
    ];
  });
}
