// Methods and accessors that pass a call, a read or a write on to another member.
import { exitsOf } from "../../analysis/flow/exits";
import { kindTestOf } from "../../analysis/hazards/function-kinds";
import { Refusal } from "../../analysis/refusal";
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import { removeModifiers } from "../../edits/declarations/members";
import { nameForPattern } from "../../edits/declarations/names";
import { type MethodStructure, print } from "../../edits/declarations/print";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { bracketed } from "../../edits/text/style";
import { angled, indent } from "../../edits/text/text";
import { afterColon } from "../../edits/types/stacked-types";
import { admitsUndefined, orUndefined, withoutUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny, withoutAny } from "../../edits/types/without-any";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { argumentsIn, mayBeLeftOut, valueParametersOf } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { decoratorsOf, findAll, isAssignment, isClosure, isJavaScript, isThis } from "../../syntax/tree";
import { scopeAmong } from "../classes/fields";

export interface Forwarder extends Pick<CopyOptions, "rewrite"> {
  /** The class that it is written into. */
  readonly site: ts.Node;
  readonly modifiers: readonly string[];
  /** As it is written in a declaration. */
  readonly name: string;
  /** What it forwards to, such as `this.history.undo`. */
  readonly target: string;
}

export type Method = ts.MethodDeclaration | ts.MethodSignature;

/** A method with the signature of another, which it calls. It is never `async`, which would delay its result. */
export function forwardingMethod(editor: Editor, method: Method, forwarder: Forwarder): string {
  checkKindMayChange(editor, method, forwarder);
  const { site } = forwarder;
  const copied = (node: ts.Node): string => copySignaturePart(editor, node, forwarder);
  const { parameters, values } = forwardedParameters(editor, method, forwarder);
  const isTyped = !isJavaScript(site);
  const written = isTyped && method.type ? copied(method.type) : undefined;
  return print(editor.style(site), {
    kind: StructureKind.Method,
    ...memberHead(forwarder),
    typeParameters: isTyped ? method.typeParameters?.map(copied) : undefined,
    parameters,
    returnType: written === undefined || mentionsAny(written) ? undefined : written,
    statements: forwardingStatements(editor, method, forwarder, values),
  });
}

/** Whether `forwardInPlace` can leave the parameters as they are: a default that does work would be evaluated twice. */
export function canForwardInPlace(method: ts.MethodDeclaration): boolean {
  const isPlain = ({ name, initializer }: ts.ParameterDeclaration): boolean =>
    ts.isIdentifier(name) && (!initializer || findAll(initializer, doesWork).length === 0);
  return !method.asteriskToken && !argumentsIn(method) && method.parameters.every(isPlain);
}

function doesWork(node: ts.Node): node is ts.Node {
  return ts.isCallOrNewExpression(node) || isThis(node) || isClosure(node) || isAssignment(node);
}

/** Replaces only the body of a method, so that its comments, decorators and signature stay as they were written. */
export function forwardInPlace(editor: Editor, method: ts.MethodDeclaration, forwarder: Forwarder): void {
  checkKindMayChange(editor, method, forwarder);
  const values = valueParametersOf(method).map((it) => (it.dotDotDotToken ? "..." : "") + it.name.getText());
  const statements = forwardingStatements(editor, method, forwarder, values).join("\n");
  removeModifiers(editor, method, "async");
  if (method.body) editor.replace(method.body, `{\n${indent(statements, editor.style(method).indent)}\n}`);
}

function forwardingStatements(
  editor: Editor,
  method: Method,
  { site, target }: Forwarder,
  values: readonly string[],
): string[] {
  const style = editor.style(site);
  const generics = isJavaScript(site) ? [] : (method.typeParameters ?? []).map((it) => it.name.text);
  const isInferred = generics.every((name) => method.parameters.some((it) => it.getText().split(/\W+/).includes(name)));
  const isFluent = returnsThis(method);
  const keyword = isFluent || !returnsValue(method) ? "" : "return ";
  const call = bracketed(
    style,
    `${keyword}${target}${angled(isInferred ? [] : generics)}(`,
    values,
    `)${style.semicolon}`,
  );
  return isFluent ? [call, `return this${style.semicolon}`] : [call];
}

/** The same for a signature whose types cannot be named here. `methodType` is such as `EventEmitter["on"]`. */
export function forwardingMethodLike(editor: Editor, method: Method, methodType: string, forwarder: Forwarder): string {
  const style = editor.style(forwarder.site);
  const call = `${forwarder.target}(...args)${style.semicolon}`;
  const isFluent = returnsThis(method);
  return print(style, {
    kind: StructureKind.Method,
    ...memberHead(forwarder),
    parameters: [{ name: "args", isRestParameter: true, type: `Parameters<${methodType}>` }],
    returnType: isFluent ? "this" : undefined,
    statements: isFluent ? [call, `return this${style.semicolon}`] : [returnsValue(method) ? `return ${call}` : call],
  });
}

function checkKindMayChange(editor: Editor, method: Method, { name }: Forwarder): void {
  const test = ts.isMethodDeclaration(method) && kindTestOf(editor.code, method);
  if (!test) return;
  editor.risk(
    {
      problem: `${describeHost(test)} asks what kind of function \`${name}\` is`,
      effect: "it will find a plain method that forwards the call, and may act differently",
      advice: "Change that code first",
    },
    test,
  );
}

function memberHead({
  name,
  modifiers,
}: Forwarder): Pick<MethodStructure, "name" | "scope" | "isStatic" | "hasOverrideKeyword"> {
  return {
    name,
    scope: scopeAmong(modifiers),
    isStatic: modifiers.includes("static"),
    hasOverrideKeyword: modifiers.includes("override"),
  };
}

/** Whether each call that returns gives back the object itself. */
export function returnsThis(method: Method): boolean {
  const isPlain = !(ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Async);
  const body = ts.isMethodDeclaration(method) && !method.asteriskToken && isPlain ? method.body : undefined;
  if (!body) return method.type?.kind === ts.SyntaxKind.ThisType;
  const givesThis = (exit: ts.Node | undefined): boolean =>
    exit !== undefined && ts.isReturnStatement(exit) && exit.expression !== undefined && isThis(exit.expression);
  return givesThis(body.statements.at(-1)) && exitsOf(body.statements).every(givesThis);
}

function returnsValue(method: Method): boolean {
  if (method.type) {
    const asserts = ts.isTypePredicateNode(method.type) && method.type.assertsModifier !== undefined;
    return !asserts && method.type.kind !== ts.SyntaxKind.VoidKeyword;
  }
  if (!ts.isMethodDeclaration(method) || !method.body || method.asteriskToken) return true;
  const isAsync = (ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Async) !== 0;
  return isAsync || exitsOf(method.body.statements).some((it) => ts.isReturnStatement(it) && it.expression);
}

/** Defaults and patterns are left to the method that is called, so that they are evaluated once. */
export function forwardedParameters(
  editor: Editor,
  method: ts.SignatureDeclaration,
  { site, rewrite }: Pick<Forwarder, "site" | "rewrite">,
): { parameters: string[]; values: string[] } {
  const counted = argumentsIn(method);
  if (counted && isJavaScript(site)) return { parameters: ["...values"], values: ["...values"] };
  if (counted) {
    throw new Refusal(
      `\`${memberNameOf(method) || "constructor"}\` reads \`arguments\`, which a forwarding method would change. Give it a rest parameter first`,
      counted,
    );
  }
  const declared = valueParametersOf(method);
  const names = declared.map((it) => (ts.isIdentifier(it.name) ? it.name.text : ""));
  const values = declared.map((parameter, index) => {
    names[index] ||= nameForPattern(parameter, names);
    return (parameter.dotDotDotToken ? "..." : "") + names[index];
  });
  const parameters = declared.map((parameter, index) => {
    const head = [...decoratorsOf(parameter).map((it) => copy(editor, it, site)), values[index]].join(" ");
    if (isJavaScript(site)) return head;
    const inferred = (): string => typeText(editor, editor.code.checker.getTypeAtLocation(parameter), site, parameter);
    const type = withoutAny(
      parameter.type ? copySignaturePart(editor, parameter.type, { site, rewrite }) : inferred(),
      "parameter",
    );
    const isOptional = mayBeLeftOut(parameter);
    const full = parameter.initializer && !isOptional ? orUndefined(type) : type;
    return `${head}${isOptional ? "?" : ""}:${afterColon(editor.style(site), full)}`;
  });
  return { parameters, values };
}

/** The bundled library files are minified, so their types are given their spaces back. */
function copySignaturePart(
  editor: Editor,
  node: ts.Node,
  { site, rewrite }: Pick<Forwarder, "site" | "rewrite">,
): string {
  const text = copy(editor, node, site, { rewrite, mayStack: true });
  if (!editor.code.program.isSourceFileDefaultLibrary(node.getSourceFile())) return text;
  return text.replace(/\s*(=>|[|&=])\s*/g, " $1 ").replace(/([,:;])\s*/g, "$1 ");
}

interface ForwardedProperty extends Forwarder {
  /** Left to inference where it is missing. */
  readonly type: string | undefined;
  /** The declaration of the target. */
  readonly field?: ts.Node;
  readonly isRead: boolean;
  readonly isWritten: boolean;
}

/** A getter, a setter or both. */
export function forwardingAccessors(editor: Editor, property: ForwardedProperty): string[] {
  const { site, target, type, isRead, isWritten } = property;
  const style = editor.style(site);
  const isShown = type !== undefined && !isJavaScript(site) && (!isRead || !mentionsAny(type));
  const returnType = isShown ? withoutAny(type, "parameter") : undefined;
  const accepted = returnType && rejectsUndefined(editor, property.field) ? withoutUndefined(returnType) : returnType;
  const head = memberHead(property);
  const getter = { ...head, returnType, statements: [`return ${target}${style.semicolon}`] };
  const setter = {
    ...head,
    parameters: [{ name: "value", type: accepted }],
    statements: [`${target} = value${style.semicolon}`],
  };
  return [
    ...(isRead ? [print(style, { kind: StructureKind.GetAccessor, ...getter })] : []),
    ...(isWritten ? [print(style, { kind: StructureKind.SetAccessor, ...setter })] : []),
  ];
}

/** Under `exactOptionalPropertyTypes`, an optional field reads as `undefined` but cannot be set to it. */
function rejectsUndefined({ code }: Editor, field: ts.Node | undefined): boolean {
  const isOptional = field && ts.isPropertyDeclaration(field) && field.questionToken;
  return (
    !!isOptional &&
    code.project.options.exactOptionalPropertyTypes === true &&
    !(field.type && admitsUndefined(field.type.getText()))
  );
}

/** For the uses of a field that are going to meet an accessor in its place. */
export function checkNotDeleted(name: string, uses: readonly ts.Node[]): void {
  const deletion = uses.find((it) => ts.isDeleteExpression(outermost(it).parent));
  if (deletion) {
    throw new Refusal(
      `\`${name}\` is deleted in ${describeHost(deletion)}, and a forwarding accessor cannot pass a \`delete\` on. Assign \`undefined\` there instead, or leave that member where it is`,
      deletion,
    );
  }
}
