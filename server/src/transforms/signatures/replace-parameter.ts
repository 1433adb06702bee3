// Has a function or constructor take some members of an object in place of the object, and has its callers pass them.
import { relativesOf } from "../../analysis/classes/hierarchy";
import { type Call, handConstructionsOf } from "../../analysis/flow/callers";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { memberNameOf, propertyOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { argumentsIn, positionOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { pathOf } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import { type Callee, declarationOf, describe } from "./callee";
import type { TypeText } from "./new-parameter";
import { callersOfFunction } from "./unseen-callers";

/** A member of the object that a parameter takes today. */
export interface PassedMember {
  readonly member: string;
  readonly type: TypeText;
}

/** The calls that give the parameter its value. Refuses if there may be others, or if the signature is not the callee's to change. */
export function callsToRewrite(editor: Editor, callee: Callee, parameter: ts.ParameterDeclaration): Call[] {
  const { code } = editor;
  const name = describe(callee);
  const declaration = declarationOf(callee);
  const callers = ts.isClassLike(callee) ? handConstructionsOf(code, callee) : callersOfFunction(code, callee);
  const [relative] = ts.isClassElement(declaration) ? Object.values(relativesOf(code, declaration)).flat() : [];
  const isTyped =
    ts.isExpression(callee) &&
    !ts.isClassLike(callee) &&
    code.checker
      .getContextualType(callee)
      ?.getCallSignatures()
      .some((it) => it.declaration !== callee);
  const isOverloaded = callers.calls.some(
    (it) => ![undefined, parameter.parent].some((one) => one === code.checker.getResolvedSignature(it)?.declaration),
  );
  if (relative || isTyped || isOverloaded || argumentsIn(parameter.parent)) {
    throw new Refusal(
      `${capitalised(name)} must keep its signature, which another declaration or \`arguments\` depends on. Narrow the type of the parameter instead`,
      relative ?? parameter,
    );
  }
  const [value] = callers.values;
  if (value) {
    throw new Refusal(
      `${capitalised(name)} is used as a value in ${describeHost(value)}, and would still be given the whole object there. Wrap it in an arrow function first`,
      value,
    );
  }
  const unseen = callers.unseen ?? callers.unused;
  if (unseen) {
    editor.risk(
      {
        problem: `Not every caller of ${name} can be changed to pass less: ${unseen.reason}`,
        effect: "those callers will still pass the whole object, and break",
        advice: "Narrow the type of the parameter instead, or update them by hand",
      },
      unseen.where,
    );
  }
  return callers.calls;
}

export function passMembersAt(
  editor: Editor,
  call: Call,
  parameter: ts.ParameterDeclaration,
  members: readonly PassedMember[],
): void {
  const upToIt = call.arguments?.slice(0, positionOf(parameter) + 1) ?? [];
  const argument = upToIt[positionOf(parameter)];
  if (!argument || upToIt.some(ts.isSpreadElement)) {
    throw new Refusal(
      `A call in ${describeHost(call)} does not write out its argument for \`${parameter.name.getText()}\`, so it cannot be changed. Write the argument out first`,
      call,
    );
  }
  const values = members.map(
    (it) => fromLiteral(editor, argument, it, members.length) ?? readFrom(editor, argument, it, members.length),
  );
  editor.replace(argument, values.join(", "));
}

/** A test's `{ clock } as App` becomes `clock`, with a cast to the member's type if it needs one. */
function fromLiteral(
  editor: Editor,
  argument: ts.Expression,
  { member, type }: PassedMember,
  count: number,
): string | undefined {
  const { code } = editor;
  const literal = innermost(argument);
  const isMissing = literal.kind === ts.SyntaxKind.NullKeyword || literal.getText() === "undefined";
  const property =
    ts.isObjectLiteralExpression(literal) && literal.properties.every(isPlainProperty)
      ? propertyOf(literal, member)
      : undefined;
  const value = isMissing
    ? literal
    : property && (ts.isPropertyAssignment(property) ? property.initializer : property.name);
  if (!value) return undefined;
  if (
    ts.isObjectLiteralExpression(literal) &&
    (count > 1 || literal.properties.length > 1) &&
    noticeable(
      effectsOf(
        code,
        literal.properties.filter((it) => count > 1 || it !== property),
      ),
    )
  ) {
    return undefined;
  }
  const text = copy(editor, value, argument);
  const expected = code.checker.getTypeAtLocation(argument).getProperty(member);
  const own = code.checker.getTypeAtLocation(value);
  const fits = expected && code.checker.isTypeAssignableTo(own, code.checker.getTypeOfSymbol(expected));
  if (!ts.isAsExpression(argument) || fits) return isMissing && literal !== argument ? argument.getText() : text;
  const cast = argument.type.kind === ts.SyntaxKind.AnyKeyword ? "any" : type(argument);
  const isDouble = ts.isAsExpression(argument.expression);
  return `${ts.isLeftHandSideExpression(value) ? text : `(${text})`} as ${isDouble ? "unknown as " : ""}${cast}`;
}

function isPlainProperty(property: ts.ObjectLiteralElementLike): boolean {
  return !ts.isSpreadAssignment(property) && !ts.isAccessor(property) && !memberNameOf(property).startsWith("[");
}

function readFrom(editor: Editor, argument: ts.Expression, { member }: PassedMember, count: number): string {
  const isRepeatable = pathOf(argument) !== undefined || argument.kind === ts.SyntaxKind.ThisKeyword;
  if (count > 1 && !isRepeatable) {
    throw new Refusal(
      `The argument ${quoteCode(argument)} would be computed once for each member. Put it into a constant first`,
      argument,
    );
  }
  const text = copy(editor, argument, argument);
  const isOperand = ts.isLeftHandSideExpression(argument) && !(ts.isNewExpression(argument) && !argument.arguments);
  return `${isOperand ? text : `(${text})`}.${member}`;
}
