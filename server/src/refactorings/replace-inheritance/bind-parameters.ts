import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { mayBeMissing } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { firstFree } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { orUndefined } from "../../edits/types/type-operands";
import { isParameterProperty } from "../../syntax/class-members";
import { isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import {
  findAll,
  isBinding,
  isJavaScript,
  isLiteralValue,
  isScopeReference,
  isWithin,
  isWritten,
} from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import { canReplace, isCompared, isConstantValue, lacksMember, substituting } from "./inlining";
import type { Pair, Rewrite } from "./pair";
import { variablesIn } from "./set-up";

/** How the parameters of the base's constructor get their values in that of the subclass. */
interface Binding {
  /** The statements that declare a variable for each argument that cannot be written in place. */
  readonly statements: readonly string[];
  /** The names that those statements declare. */
  readonly variables: readonly string[];
  readonly texts: ReadonlyMap<ts.Declaration, string>;
  /** The ternaries that test a parameter which gets no argument. Only their last operand is copied. */
  readonly decided: readonly ts.ConditionalExpression[];
}

export function bindParameters(
  editor: Editor,
  pair: Pair,
  inner: ts.ConstructorDeclaration,
  call: ts.CallExpression,
  rewrite: Rewrite,
): Binding {
  const { code, subclass } = pair;
  const { semicolon } = editor.style(subclass);
  const taken = new Set(
    [call.parent.parent.parent, inner]
      .flatMap((it) => findAll(it, ts.isIdentifier))
      .filter(
        (it) =>
          !inner.parameters.some((own) => own.name === it || usesOfVariable(code, own).includes(it)) &&
          (isScopeReference(it) || isBinding(it.parent)),
      )
      .map((it) => it.text),
  );
  const statements: string[] = [];
  const variables = variablesIn(inner.parameters.map((it) => it.name));
  const texts = new Map<ts.Declaration, string>();
  const decided: ts.ConditionalExpression[] = [];
  const isOnlyStored = (it: ts.ParameterDeclaration): boolean =>
    isParameterProperty(it) && usesOfVariable(code, it).length === 0;
  // If the base only stores its parameters, the copied assignments evaluate the arguments in their old order.
  const storesInOrder = !superCallIn(inner) && inner.parameters.every(isOnlyStored);
  for (const [index, parameter] of inner.parameters.entries()) {
    const value = call.arguments[index];
    const fallback =
      parameter.initializer &&
      copy(editor, parameter.initializer, call, { rewrite: substituting(pair, texts, rewrite) });
    const given = value ? copy(editor, value, call, { rewrite }) : (fallback ?? "undefined");
    const ternaries = given === "undefined" && fallback === undefined ? ternariesAroundUses(code, parameter) : [];
    if (ternaries.length > 0) {
      decided.push(...ternaries);
      texts.set(parameter, given);
      continue;
    }
    const mayFallBack =
      value &&
      fallback !== undefined &&
      mayBeMissing(code, code.checker.getTypeAtLocation(value), false) &&
      !ts.isLiteralExpression(value);
    if (mayFallBack && !isConstantValue(pair, value)) {
      throw new Refusal(
        `The argument ${quoteCode(value)} of \`super\` may be \`undefined\`, which selects a default, so the copied constructor would compute it twice. Put it in a variable first`,
        value,
      );
    }
    const text = mayFallBack ? `${given} === undefined ? ${fallback} : ${given}` : given;
    const isReassigned = ts.isIdentifier(parameter.name) && usesOfVariable(code, parameter).some(isWritten);
    const source = value ?? parameter.initializer;
    const isDirect = storesInOrder || (!mayFallBack && source !== undefined && canReplace(pair, parameter, source));
    if (!ts.isIdentifier(parameter.name)) {
      statements.push(`const ${copy(editor, parameter.name, call, { rewrite })} = ${text}${semicolon}`);
    } else if (isDirect) texts.set(parameter, text);
    else {
      const name = firstFree([parameter.name.text, `initial${capitalised(parameter.name.text)}`], (it) =>
        taken.has(it),
      );
      const type = annotationFor(editor, parameter, source, call, rewrite);
      statements.push(`${isReassigned ? "let" : "const"} ${name}${type} = ${text}${semicolon}`);
      variables.push(name);
      texts.set(parameter, name);
    }
  }
  return { statements, variables, texts, decided };
}

/** Each `given ? given.name : other`, if the parameter has no other use. */
function ternariesAroundUses(code: Compilation, parameter: ts.ParameterDeclaration): ts.ConditionalExpression[] {
  const uses: readonly ts.Node[] = usesOfVariable(code, parameter);
  const ternaries = uses
    .map(({ parent }) => parent)
    .filter(ts.isConditionalExpression)
    .filter(({ condition }) => uses.includes(condition));
  const isDecided = (use: ts.Node): boolean =>
    ternaries.some((it) => use === it.condition || isWithin(use, it.whenTrue));
  return uses.every(isDecided) ? ternaries : [];
}

/** The annotation of the variable that replaces a parameter, if its value alone would give it too narrow a type. */
function annotationFor(
  editor: Editor,
  parameter: ts.ParameterDeclaration,
  value: ts.Expression | undefined,
  site: ts.Node,
  rewrite: Rewrite,
): string {
  if (!parameter.type || isJavaScript(site)) return "";
  const isMissing = !value || value.getText() === "undefined";
  const uses = usesOfVariable(editor.code, parameter);
  const isTooNarrow =
    isMissing ||
    (isLiteralValue(value)
      ? value.getText() === "null" || uses.some(isCompared)
      : isContextuallyTyped(value) || lacksMember(editor.code, value, uses));
  if (!isTooNarrow) return "";
  const written = copy(editor, parameter.type, site, { rewrite });
  const { code } = editor;
  const isOptional =
    isMissing || (parameter.questionToken && mayBeMissing(code, code.checker.getTypeAtLocation(value), false));
  return `: ${isOptional ? orUndefined(written) : written}`;
}

function isContextuallyTyped(value: ts.Expression): boolean {
  return ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value) || isFunctionValue(value);
}
