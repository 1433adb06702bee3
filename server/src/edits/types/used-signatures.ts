// The signatures that some calls of a function need. A generic or overloaded function gets a plain signature for each
// way in which it is called, since no fake can implement the original without a cast.
import { isOwn } from "../../analysis/compilation";
import { mayBeMissing } from "../../analysis/flow/narrowing";
import type { Holder } from "../../analysis/flow/value-needs";
import { unlessRefused } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { mayBeLeftOut, valueParametersOf } from "../../syntax/signatures";
import { findAll, isClosure, isConstant, pathOf } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import { type FunctionParameter, parametersOfCalls } from "../declarations/call-parameters";
import { copy } from "../declarations/copy";
import { type Editor, fileOf, type Site } from "../editor";
import { namedAsType } from "./spelling";
import { parseType, unionOf } from "./type-operands";
import { mentionsAny } from "./without-any";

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

/**
 * The members that declare a method. The compiler compares a generic method with overloads only loosely, and then finds
 * its results too wide. It compares it with each part of an intersection in full.
 */
export function methodOf(
  { code }: Editor,
  key: string,
  signatures: readonly Signature[],
  calls: readonly ts.CallExpression[],
): string[] {
  const isGeneric = calls.some((it) => code.checker.getResolvedSignature(it)?.declaration?.typeParameters);
  return isGeneric && signatures.length > 1
    ? [`${key}: ${signatures.map(({ head, result }) => `(${head} => ${result})`).join(" & ")}`]
    : signatures.map(({ head, result }) => `${key}${head}: ${result}`);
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
    const declared = checker.getResolvedSignature(calls[0])?.declaration?.type;
    const isSpelledOut = result.includes("<{") && declared && ts.isTypeNode(declared) && result === writer.whole(type);
    return {
      head,
      result: (isSpelledOut ? annotationText(writer.editor, declared, writer.site) : undefined) ?? result,
    };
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
  const declared = editor.code.checker.getResolvedSignature(calls[0])?.declaration;
  const [rest] = declared?.parameters ?? [];
  if (rest && ts.isParameter(rest) && rest.dotDotDotToken && /^(string|number)\[\]$/.test(rest.type?.getText() ?? "")) {
    return `(${rest.getText()})`;
  }
  const withAnnotation = (parameter: FunctionParameter, index: number): FunctionParameter => {
    const own = declared && !ts.isJSDocSignature(declared) ? valueParametersOf(declared)[index] : undefined;
    const text = own && !own.dotDotDotToken ? annotationText(editor, own.type, site) : undefined;
    if (!own || text === undefined || parameter.name.startsWith("...")) return parameter;
    const isUndefined = ({ arguments: passed }: ts.CallExpression): boolean =>
      passed[index] !== undefined &&
      mayBeMissing(editor.code, editor.code.checker.getTypeAtLocation(passed[index]), false);
    const needsUndefined = mayBeLeftOut(own) && !parameter.isOptional && calls.some(isUndefined);
    return { ...parameter, type: () => (needsUndefined ? unionOf([text, "undefined"]) : text) };
  };
  const head = unlessRefused(() => `(${parametersOfCalls(editor, calls).map(withAnnotation).map(textOf).join(", ")})`);
  return head === undefined || head.length > LONGEST_DECLARED_HEAD || head.includes("Parameters<typeof ")
    ? undefined
    : head;
}

/** An annotation of the project's own keeps its aliases, where the compiler would spell out what they stand for. */
function annotationText(editor: Editor, annotation: ts.TypeNode | undefined, site: Site): string | undefined {
  const { code } = editor;
  if (!annotation || !isOwn(code, annotation) || isJavaScriptFile(fileOf(site))) return undefined;
  const isBound = (it: ts.Node): it is ts.Node =>
    ts.isThisTypeNode(it) ||
    ts.isTypeQueryNode(it) ||
    (ts.isIdentifier(it) && declarationsAt(code, it).some(ts.isTypeParameterDeclaration));
  if (findAll(annotation, isBound).length > 0 || /\n|\//.test(annotation.getText())) return undefined;
  return mentionsAny(annotation.getText()) ? undefined : unlessRefused(() => copy(editor, annotation, site));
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
  if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && namesConstant(editor, node)) {
    return `typeof ${namedAsType(editor, node, site)}`;
  }
  const widened = checker.getBaseTypeOfLiteralType(type);
  const constraint = accepted && (checker.getBaseConstraintOfType(accepted) ?? accepted);
  const isFlag = type.flags & ts.TypeFlags.BooleanLiteral && ts.isPropertyAssignment(node.parent);
  const mayWiden = !isFlag && (!constraint || checker.isTypeAssignableTo(widened, constraint));
  return writer.whole(mayWiden ? widened : type) ?? (accepted && writer.whole(accepted));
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
