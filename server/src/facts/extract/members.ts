import { isAbstract, isParameterProperty, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { makesExcuse } from "../../syntax/excuses";
import { filterFunctionOf } from "../../syntax/filter-function";
import { spanOf } from "../../syntax/place";
import { valueParametersOf } from "../../syntax/signatures";
import { soleCallOf, stubKindOf } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { hasModifier, isClosure, isJavaScript } from "../../syntax/tree";
import type { Callable, MemberFact, ParameterFact } from "../data/declarations";
import { UNKNOWN, UNTYPED, type TermId } from "../data/terms";
import { bindingTerm } from "./binding-terms";
import type { WalkResult } from "./body";
import { contractOf } from "./contracts";
import { textsIn } from "./defences";
import { expectedTerm } from "./expected-terms";
import { expressionTerm, resultTerm } from "./expression-terms";
import { fieldsOf, isSetByFramework, type AssignedField } from "./fields";
import { decoratorNamesOf, flag, textOfName } from "./names";
import { isPlaceholder } from "./placeholders";
import type { Tables } from "./tables";
import { annotationOf, typeTerm } from "./type-terms";

const { SyntaxKind: Kind } = ts;

type MemberNode = ts.NamedDeclaration & {
  readonly type?: ts.TypeNode;
  readonly initializer?: ts.Expression;
  readonly questionToken?: ts.Node;
};

export function describeMembers(nodes: readonly MemberNode[], walked: WalkResult): MemberFact[] {
  const assigned = fieldsOf(nodes, walked);
  const members = new Map<string, MemberFact>();
  const parameterProperties = nodes.flatMap((node) =>
    ts.isConstructorDeclaration(node) ? node.parameters.filter(isParameterProperty) : [],
  );
  for (const node of [...nodes, ...parameterProperties]) {
    const member = describeMember(node, assigned, walked);
    if (!member) continue;
    const key = `${member.isStatic ? "static " : ""}${member.kind === "setter" ? "set " : ""}${member.name}`;
    const known = members.get(key);
    members.set(key, known ? { ...(member.body ? member : known), isOverloaded: true } : member);
  }
  for (const [name, { span, type, isInjected }] of assigned) {
    if (members.has(name) || members.has(`set ${name}`) || !nodes.some(isJavaScript)) continue;
    members.set(name, { kind: "property", name, span, type, isInjected: flag(isInjected) });
  }
  return [...members.values()];
}

export function describeCallable(node: ts.SignatureDeclaration, tables: Tables, member?: MemberNode): Callable {
  const routine = node as ts.FunctionLikeDeclaration;
  const written = stubKindOf(routine);
  const stub = written && member && isPlaceholder(member) ? undefined : written;
  const soleCall = written ? undefined : soleCallOf(routine);
  return {
    parameters: valueParametersOf(node).map((parameter) => describeParameter(parameter, tables)),
    result: resultTerm(tables, node),
    stub,
    makesExcuse: flag(makesExcuse(routine)),
    tiedSuperArguments: ts.isConstructorDeclaration(node) ? tiedSuperArgumentsOf(node) : undefined,
    thrownTexts: stub === "throws" && routine.body ? textsIn(routine.body) : undefined,
    isContextual: flag(isClosure(node) && expectedTerm(tables, node) !== undefined),
    soleCall: soleCall && expressionTerm(tables, soleCall.expression),
    contract: contractOf(node, tables),
    filter: filterFunctionOf(node)?.summary,
  };
}

function tiedSuperArgumentsOf({ body }: ts.ConstructorDeclaration): number[] | undefined {
  const first = body?.statements[0];
  const call = first && ts.isExpressionStatement(first) ? first.expression : undefined;
  if (!call || !ts.isCallExpression(call) || call.expression.kind !== ts.SyntaxKind.SuperKeyword) return undefined;
  const names = call.arguments.map((value) => (ts.isIdentifier(value) && value.text !== "undefined" ? value.text : ""));
  const tied = names.find((name, position) => name !== "" && names.indexOf(name) < position);
  return tied === undefined ? undefined : names.flatMap((name, position) => (name === tied ? [position] : []));
}

function describeParameter(node: ts.ParameterDeclaration, tables: Tables): ParameterFact {
  return {
    name: textOfName(node.name),
    span: spanOf(node.name),
    term: bindingTerm(tables, node, "value"),
    typeSpan: node.type && spanOf(node.type),
    defaultSpan: node.initializer && spanOf(node.initializer),
    isOptional: flag(node.questionToken !== undefined || node.initializer !== undefined),
    isRest: flag(node.dotDotDotToken !== undefined),
    isField: flag(isParameterProperty(node)),
    decorators: decoratorNamesOf(node),
  };
}

function describeMember(
  node: MemberNode,
  assigned: ReadonlyMap<string, AssignedField>,
  walked: WalkResult,
): MemberFact | undefined {
  const { tables, bodies } = walked;
  const isConstructor = ts.isConstructorDeclaration(node);
  if (!node.name && !isConstructor) return undefined;
  const name = node.name ? textOfName(node.name as ts.PropertyName) : "constructor";
  const signature = signatureOf(node);
  const callable = signature && describeCallable(signature, tables, node);
  const isProperty = !callable;
  const field = isProperty ? assigned.get(name) : undefined;
  return {
    kind: ACCESSOR_KINDS.get(node.kind) ?? (callable ? "method" : "property"),
    name,
    span: node.name ? spanOf(node.name) : { start: node.getStart(), end: (signature?.parameters.pos ?? node.end) - 1 },
    type: callable ? readTerm(node, callable) : propertyTerm(node, field, tables),
    typeSpan: isProperty && node.type ? spanOf(node.type) : undefined,
    visibility: visibilityOf(node, name),
    isStatic: flag(isStatic(node)),
    isAbstract: flag(isAbstract(node) || isTaggedAbstract(node)),
    isOverride: flag(hasModifier(node, Kind.OverrideKeyword)),
    isOptional: flag(node.questionToken !== undefined),
    isDeprecated: flag(node.getSourceFile().text.slice(node.pos, node.getStart()).includes("@deprecated")),
    isReadonly: flag(hasModifier(node, Kind.ReadonlyKeyword)),
    isInjected: flag(ts.isParameter(node) || field?.isInjected === true || (isProperty && isSetByFramework(node))),
    decorators: decoratorNamesOf(node),
    callable,
    body: bodies.get(node)?.finish(),
  };
}

const ACCESSOR_KINDS: ReadonlyMap<ts.SyntaxKind, MemberFact["kind"]> = new Map([
  [Kind.GetAccessor, "getter"],
  [Kind.SetAccessor, "setter"],
  [Kind.Constructor, "constructor"],
]);

function signatureOf(node: MemberNode): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(node)) return node;
  if (ts.isParameter(node)) return undefined;
  const value = node.initializer && innermost(node.initializer);
  if (value && isClosure(value)) return value;
  return node.type && ts.isFunctionTypeNode(node.type) ? node.type : undefined;
}

/** A method's type is its `callable`, so only an accessor has a term of its own. */
function readTerm(node: ts.Node, { result, parameters }: Callable): TermId {
  if (ts.isGetAccessor(node)) return result;
  return ts.isSetAccessor(node) ? (parameters[0]?.term ?? UNKNOWN) : UNKNOWN;
}

function propertyTerm(node: MemberNode, field: AssignedField | undefined, tables: Tables): TermId {
  if (ts.isParameter(node)) return bindingTerm(tables, node, "value");
  if (ts.isShorthandPropertyAssignment(node)) return expressionTerm(tables, node.name);
  const annotation = annotationOf(node);
  if (annotation) return typeTerm(tables, annotation);
  const isPlaceholder = node.initializer === undefined || node.initializer.kind === Kind.NullKeyword;
  return isPlaceholder ? (field?.type ?? UNTYPED) : expressionTerm(tables, node.initializer);
}

/** JavaScript has no keyword for it. */
function isTaggedAbstract(node: ts.Node): boolean {
  return isJavaScript(node) && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "abstract");
}

function visibilityOf(node: ts.Node, name: string): MemberFact["visibility"] {
  if (name.startsWith("#") || hasModifier(node, Kind.PrivateKeyword)) return "private";
  return hasModifier(node, Kind.ProtectedKeyword) ? "protected" : undefined;
}
