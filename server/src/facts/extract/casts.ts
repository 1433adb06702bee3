import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { innermost, isTransparent, outermost } from "../../syntax/transparent";
import { isAssignment } from "../../syntax/tree";
import { WRAPS_FAKE } from "../../vocabulary/type-names";
import type { CastObject, Pass } from "../data/fakes";
import { UNTYPED, type TermId } from "../data/terms";
import { expressionTerm } from "./expression-terms";
import { textOfName } from "./names";
import type { Tables } from "./tables";
import { typeTerm } from "./type-terms";

interface Draft extends CastObject {
  type: TermId;
  readonly passes: Pass[];
}

/** Collects the cast object literals of one body, and follows each through a variable to the calls that take it. */
export class CastReader {
  private readonly byLiteral = new Map<ts.Node, Draft>();
  private readonly byVariable = new Map<ts.Node, Draft>();

  finish(): CastObject[] | undefined {
    return this.byLiteral.size > 0 ? [...this.byLiteral.values()] : undefined;
  }

  readCast(node: ts.AssertionExpression, tables: Tables): void {
    if (ts.isConstTypeReference(node.type) || isCastAgain(node)) return;
    const draft = this.add(literalBehind(node, tables), node.type, tables);
    if (!draft) return;
    const { parent } = outermost(node);
    const isAssigned = isAssignment(parent) && ts.isIdentifier(parent.left);
    const variable = isAssigned ? tables.scopes.find(parent.left, parent.left.getText(), "value") : parent;
    if (variable && ts.isVariableDeclaration(variable)) this.byVariable.set(variable, draft);
    notePass(draft, node, tables);
  }

  /** `const store: any = { ... }` and `const store: Partial<Store> = { ... }`. */
  readVariable(node: ts.VariableDeclaration, tables: Tables): void {
    const { type, initializer } = node;
    if (!type || !initializer || !ts.isObjectLiteralExpression(initializer)) return;
    const draft = (isLoose(type) || unwrapped(type) !== type) && this.add(initializer, type, tables);
    if (draft) this.byVariable.set(node, draft);
  }

  readName(node: ts.Identifier, tables: Tables): void {
    if (this.byVariable.size === 0) return;
    const variable = tables.scopes.find(node, node.text, "value");
    const draft = variable && this.byVariable.get(variable);
    if (draft) notePass(draft, node, tables);
  }

  private add(literal: ts.Expression | undefined, written: ts.TypeNode, tables: Tables): Draft | undefined {
    if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
    const members = literal.properties.flatMap(({ name }) => (name ? textOfName(name) : []));
    // A spread may supply all the other members.
    if (members.length === 0 || members.length < literal.properties.length) return undefined;
    const draft = this.byLiteral.get(literal) ?? { ...spanOf(literal), type: UNTYPED, members, passes: [] };
    if (!isLoose(written)) draft.type = typeTerm(tables, unwrapped(written));
    this.byLiteral.set(literal, draft);
    return draft;
  }
}

function isCastAgain({ parent }: ts.Node): boolean {
  return ts.isAssertionExpression(parent) || (isTransparent(parent) && isCastAgain(parent));
}

function literalBehind(cast: ts.Expression, tables: Tables): ts.Expression | undefined {
  const value = innermost(cast);
  if (!ts.isIdentifier(value)) return value;
  const variable = tables.scopes.find(value, value.text, "value");
  const initializer = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  return initializer && innermost(initializer);
}

function isLoose({ kind }: ts.TypeNode): boolean {
  return kind === ts.SyntaxKind.AnyKeyword || kind === ts.SyntaxKind.NeverKeyword;
}

function unwrapped(type: ts.TypeNode): ts.TypeNode {
  const inner = ts.isTypeReferenceNode(type) && WRAPS_FAKE.test(type.typeName.getText()) && type.typeArguments?.[0];
  return inner ? unwrapped(inner) : type;
}

function notePass({ passes }: Draft, value: ts.Node, tables: Tables): void {
  const pass = passOf(outermost(value), tables);
  if (!pass) return;
  const isSame = (it: Pass): boolean =>
    it.callee === pass.callee && it.position === pass.position && it.prop === pass.prop;
  if (!passes.some(isSame)) passes.push(pass);
}

function passOf(argument: ts.Node, tables: Tables): Pass | undefined {
  const { parent } = argument;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const position = parent.arguments?.findIndex((it) => it === argument) ?? -1;
    return position < 0 ? undefined : { callee: expressionTerm(tables, parent.expression), position };
  }
  if (!ts.isJsxExpression(parent) || !ts.isJsxAttribute(parent.parent)) return undefined;
  const { tagName } = parent.parent.parent.parent;
  if (!ts.isIdentifier(tagName)) return undefined;
  return { callee: expressionTerm(tables, tagName), position: 0, prop: parent.parent.name.getText() };
}
