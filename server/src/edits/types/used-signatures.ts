// The signatures that some calls of a function need. A generic or overloaded function gets a plain signature for each
// way in which it is called, since no fake can implement the original without a cast.
import type { Holder } from "../../analysis/flow/value-needs";
import { unlessRefused } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { isClosure, isConstant, pathOf } from "../../syntax/tree";
import { type FunctionParameter, parametersOfCalls } from "../declarations/call-parameters";
import type { Editor, Site } from "../editor";
import { namedAsType } from "./spelling";
import { parseType } from "./type-operands";

export interface Signature {
  /** The type parameters and the parameters, with their brackets. */
  readonly head: string;
  readonly result: string;
}

/** What writes the types of parameters and results. Each method gives undefined for a type that it cannot write. */
export interface TypeWriter {
  readonly editor: Editor;
  readonly site: Site;
  readonly plainCalls: ts.CallExpression[];
  /** A type that is to be written as a type parameter. */
  standIn: { readonly type: ts.Type; readonly name: string } | undefined;
  write(holders: readonly Holder[], type: ts.Type): string | undefined;
  whole(type: ts.Type): string | undefined;
  object(members: readonly string[]): string;
  key(name: string): string;
}

type Calls = [ts.CallExpression, ...ts.CallExpression[]];

/** Longer declarations come from a library's generics, and the types of the arguments say the same more briefly. */
const LONGEST_DECLARED_HEAD = 160;

/** The compiler's internal `ContextFlags.Completions`: what a place accepts, and not what was inferred from its code. */
const WITHOUT_INFERENCE = 4;

export function signaturesOf(writer: TypeWriter, calls: readonly ts.CallExpression[]): Signature[] | undefined {
  const { checker } = writer.editor.code;
  const resolved = calls.map((it) => checker.getResolvedSignature(it));
  if (resolved.some((it) => !it?.declaration || checker.getTypePredicateOfSignature(it))) return undefined;
  const byHead = new Map<string, Calls>();
  for (const [declaration, alike] of grouped(calls, (it) => checker.getResolvedSignature(it)?.declaration)) {
    const declared = declaration?.typeParameters ? undefined : declaredHead(writer, alike);
    for (const call of alike) {
      const head = declared ?? headOfCall(writer, call);
      if (head === undefined) return undefined;
      const earlier = byHead.get(head);
      byHead.set(head, earlier ? [...earlier, call] : [call]);
    }
  }
  const signatures = [...byHead].map(([head, alike]) => signatureOf(writer, head, alike));
  return signatures.every((it) => it !== undefined) ? signatures : undefined;
}

export function arrayOf(element: string): string {
  const node = parseType(element);
  const needsBrackets = ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node) || ts.isFunctionTypeNode(node);
  return needsBrackets ? `(${element})[]` : `${element}[]`;
}

function signatureOf(writer: TypeWriter, head: string, calls: Calls): Signature | undefined {
  const { checker } = writer.editor.code;
  const typeOf = (call: ts.CallExpression): ts.Type => {
    const signature = ts.isOptionalChain(call) ? checker.getResolvedSignature(call) : undefined;
    return signature ? checker.getReturnTypeOfSignature(signature) : checker.getTypeAtLocation(call);
  };
  const type = typeOf(calls[0]);
  const isAlike = (other: ts.Type): boolean =>
    other === type || (checker.isTypeAssignableTo(other, type) && checker.isTypeAssignableTo(type, other));
  const result = calls.map(typeOf).every(isAlike) ? writer.write(calls, type) : undefined;
  if (result !== undefined) {
    writer.plainCalls.push(...calls.filter((it) => it.typeArguments));
    return { head, result };
  }
  // Calls that differ only in their type argument, as `get<User>(url)` and `get<Order>(url)` do, keep it.
  if (writer.standIn) return undefined;
  const results = calls.map((call) => {
    const [argument, second] = call.typeArguments ?? [];
    if (!argument || second) return undefined;
    writer.standIn = { type: checker.getTypeFromTypeNode(argument), name: "T" };
    const text = writer.write([call], typeOf(call));
    writer.standIn = undefined;
    return text;
  });
  const [generic, other] = new Set(results.filter((it) => it !== "void" && it !== "Promise<unknown>"));
  return generic === undefined || other !== undefined || results.includes(undefined)
    ? undefined
    : { head: `<T>${head}`, result: generic };
}

/** The parameters as the function declares them, as far as the calls pass them. */
function declaredHead({ editor, site }: TypeWriter, calls: Calls): string | undefined {
  const textOf = ({ name, isOptional, type }: FunctionParameter): string =>
    `${name}${isOptional ? "?" : ""}: ${type(site)}`;
  const head = unlessRefused(() => `(${parametersOfCalls(editor, calls).map(textOf).join(", ")})`);
  return head === undefined || head.length > LONGEST_DECLARED_HEAD || head.includes("Parameters<typeof ")
    ? undefined
    : head;
}

function headOfCall(writer: TypeWriter, call: ts.CallExpression): string | undefined {
  const parameters = parametersOfCalls(writer.editor, [call], "names");
  const texts = call.arguments.map((argument, index) => {
    const isSpread = ts.isSpreadElement(argument);
    const type =
      isSpread && index < call.arguments.length - 1
        ? undefined
        : argumentType(writer, isSpread ? argument.expression : argument);
    return type && `${isSpread ? "..." : ""}${parameters[index]?.name}: ${type}`;
  });
  return texts.includes(undefined) ? undefined : `(${texts.join(", ")})`;
}

/** The type of an argument, with the literals that a generic function may go by, as in `{ select: { id: true } }`. */
function argumentType(writer: TypeWriter, node: ts.Expression): string | undefined {
  const { editor, site } = writer;
  const { checker } = editor.code;
  if (ts.isObjectLiteralExpression(node) && node.properties.length > 0 && node.properties.every(hasPlainKey)) {
    const members = node.properties.map((it) => {
      const type = argumentType(writer, ts.isPropertyAssignment(it) ? it.initializer : (it.name as ts.Identifier));
      return type && `${writer.key((it.name as ts.Identifier).text)}: ${type}`;
    });
    return members.every((it) => it !== undefined) ? writer.object(members) : undefined;
  }
  if (ts.isArrayLiteralExpression(node) && node.elements.length > 0 && !node.elements.some(ts.isSpreadElement)) {
    const elements = node.elements.map((it) => argumentType(writer, it));
    if (elements.includes(undefined)) return undefined;
    return checker.isTupleType(checker.getTypeAtLocation(node))
      ? `[${elements.join(", ")}]`
      : arrayOf([...new Set(elements)].join(" | "));
  }
  if (isClosure(node)) return callbackType(writer, node);
  const type = checker.getTypeAtLocation(node);
  const accepted = (checker.getContextualType as (node: ts.Expression, flags: number) => ts.Type | undefined)(
    node,
    WITHOUT_INFERENCE,
  );
  if (type.flags & ts.TypeFlags.Any) return (accepted && writer.whole(accepted)) ?? "unknown";
  if (type.flags & ts.TypeFlags.Object && namesConstant(editor, node))
    return `typeof ${namedAsType(editor, node, site)}`;
  const widened = checker.getBaseTypeOfLiteralType(type);
  const constraint = accepted && (checker.getBaseConstraintOfType(accepted) ?? accepted);
  const isFlag = type.flags & ts.TypeFlags.BooleanLiteral && ts.isPropertyAssignment(node.parent);
  const mayWiden = !isFlag && (!constraint || checker.isTypeAssignableTo(widened, constraint));
  return writer.whole(mayWiden ? widened : type);
}

function callbackType(writer: TypeWriter, node: ts.ArrowFunction | ts.FunctionExpression): string | undefined {
  const { checker } = writer.editor.code;
  const parameters = node.parameters.map((it, index) => {
    const type = checker.getTypeAtLocation(it);
    const text = it.type ? writer.whole(type) : writer.write([it], type);
    const name = ts.isIdentifier(it.name) ? it.name.text : `argument${index + 1}`;
    return text && `${it.dotDotDotToken ? "..." : ""}${name}: ${text === "void" ? "unknown" : text}`;
  });
  const signature = checker.getSignatureFromDeclaration(node);
  const result = signature && writer.whole(checker.getReturnTypeOfSignature(signature));
  return result === undefined || parameters.includes(undefined) ? undefined : `(${parameters.join(", ")}) => ${result}`;
}

function hasPlainKey(property: ts.ObjectLiteralElementLike): boolean {
  const isValue = ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property);
  return isValue && (ts.isIdentifier(property.name) || ts.isStringLiteral(property.name));
}

/** A table or schema that a module declares has a type that only `typeof` can write briefly. */
function namesConstant({ code }: Editor, node: ts.Expression): boolean {
  const [root] = pathOf(node) ?? [];
  const isOfModule = (it: ts.Node): boolean =>
    ts.isSourceFile(it) || ts.isClassDeclaration(it) || (isConstant(it) && ts.isSourceFile(it.parent.parent.parent));
  return root !== undefined && declarationsAt(code, root).some(isOfModule);
}

function grouped<Key>(calls: readonly ts.CallExpression[], keyOf: (call: ts.CallExpression) => Key): Map<Key, Calls> {
  const groups = new Map<Key, Calls>();
  for (const call of calls) {
    const earlier = groups.get(keyOf(call));
    groups.set(keyOf(call), earlier ? [...earlier, call] : [call]);
  }
  return groups;
}
