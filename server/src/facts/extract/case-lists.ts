import { isCaseLabel } from "../../syntax/case-test";
import { isStatic } from "../../syntax/class-members";
import { entriesOf, keyOfEntry } from "../../syntax/collections";
import { ts } from "../../syntax/compiler";
import { innermost, isTransparent, outermost } from "../../syntax/transparent";
import { isWritten } from "../../syntax/tree";
import { LOOKS_UP_KEY } from "../../vocabulary/standard-library";
import type { CaseList, Lookup } from "../data/cases";
import type { Label } from "../data/dispatches";
import { UNKNOWN, type TermId } from "../data/terms";
import { bindingTerm } from "./binding-terms";
import { expectedTerm } from "./expected-terms";
import { expressionTerm, isChoice } from "./expression-terms";
import { describeLabel } from "./labels";
import { flag, lastNameOf } from "./names";
import type { Tables } from "./tables";
import { annotationOf, typeTerm } from "./type-terms";

const { SyntaxKind: Kind } = ts;

/** A longer collection is data, such as translations, and would only swell the facts. */
const MAX_ENTRIES = 256;

type Literal = ts.ObjectLiteralExpression | ts.ArrayLiteralExpression;
type Declared = Pick<CaseList, "subject" | "keys">;

/** The table or list that a literal is, if each of its keys or elements can be a case. */
export function collectionAt(literal: Literal, tables: Tables): CaseList | undefined {
  const entries = entriesOf(literal);
  if (entries.length < 2 || entries.length > MAX_ENTRIES) return undefined;
  const keys = entries.flatMap((entry) => keyOfEntry(entry) ?? []);
  if (keys.length < entries.length || !keys.every((key) => isPlainKey(key) || isCaseLabel(key))) return undefined;
  const form = ts.isArrayLiteralExpression(literal) && keys[0] === entries[0] ? "list" : "table";
  const value = collectionAround(literal);
  const { parent } = outermost(value);
  const owner = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent : undefined;
  const name = owner && ts.isMemberName(owner.name) ? owner.name : undefined;
  const declared = declaredKeysOf(literal, value, owner, tables);
  const key = keyLookedUpIn(outermost(value));
  const hasNamedKeys = keys.some((it) => ts.isPropertyAccessExpression(innermost(it)));
  if (!name && !key && !hasNamedKeys && declared.subject === undefined) return undefined;
  return {
    start: (name ?? literal).getStart(),
    end: name ? name.end : literal.getStart() + 1,
    form,
    name: name?.text ?? "",
    labels: keys.map((it) => (isPlainKey(it) ? plainLabel(it) : describeLabel(it, tables))),
    subject: key ? expressionTerm(tables, key) : declared.subject,
    holder: owner && name && holderTerm(owner, name.text, tables),
    keys: declared.keys,
  };
}

function isPlainKey(key: ts.Expression): key is ts.Identifier | ts.LiteralExpression {
  return ts.isObjectLiteralElement(key.parent);
}

function plainLabel(key: ts.Identifier | ts.LiteralExpression): Label {
  return { start: key.getStart(), end: key.end, name: key.text, term: UNKNOWN };
}

/** The literal, or the `new Map`, `new Set` or `Object.freeze` that is given it. */
function collectionAround(literal: Literal): ts.Expression {
  const { parent } = outermost(literal);
  const isWrapper = ts.isNewExpression(parent) || ts.isCallExpression(parent);
  return isWrapper && /^(Map|Set|freeze)$/.test(lastNameOf(parent.expression)) ? parent : literal;
}

function holderTerm(owner: ts.VariableDeclaration | ts.PropertyDeclaration, name: string, tables: Tables): TermId {
  if (ts.isVariableDeclaration(owner)) return bindingTerm(tables, owner, "value");
  const op = isStatic(owner) ? "declaration" : "this";
  return tables.add("member", tables.add(op, tables.declare(owner.parent)), name);
}

function declaredKeysOf(
  literal: Literal,
  value: ts.Expression,
  owner: ts.VariableDeclaration | ts.PropertyDeclaration | undefined,
  tables: Tables,
): Declared {
  const first = ts.isNewExpression(value) ? value.typeArguments?.[0] : undefined;
  if (first) return { subject: typeTerm(tables, first) };
  for (let outer = value.parent; isTransparent(outer); outer = outer.parent) {
    if (ts.isSatisfiesExpression(outer)) return keysOfType(outer.type, tables);
    if (ts.isAssertionExpression(outer) && !ts.isConstTypeReference(outer.type)) {
      // An assertion lets a key be absent without a word from the compiler.
      const { subject, keys } = keysOfType(outer.type, tables);
      return { subject, keys: keys === "optional" ? keys : undefined };
    }
  }
  const annotation = owner && annotationOf(owner);
  if (annotation) return keysOfType(annotation, tables);
  const expected = ts.isArrayLiteralExpression(literal) ? expectedTerm(tables, value) : undefined;
  return { subject: expected === undefined ? undefined : tables.add("element", expected) };
}

function keysOfType(type: ts.TypeNode, tables: Tables): Declared {
  if (ts.isMappedTypeNode(type) && type.typeParameter.constraint) {
    const subject = typeTerm(tables, type.typeParameter.constraint);
    return { subject, keys: type.questionToken ? "optional" : "required" };
  }
  const name = ts.isTypeReferenceNode(type) ? type.typeName.getText() : "";
  const first = ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
  if (first && name === "Readonly") return keysOfType(first, tables);
  if (first && name === "Partial") return { subject: keysOfType(first, tables).subject, keys: "optional" };
  if (first && name === "Record") return { subject: typeTerm(tables, first), keys: "required" };
  if (first && /^(Readonly)?Map$/.test(name)) return { subject: typeTerm(tables, first) };
  return { subject: tables.add("element", typeTerm(tables, type)) };
}

/** The key in `collection[key]` or `collection.has(key)`, unless it is a constant. */
function keyLookedUpIn(collection: ts.Node): ts.Expression | undefined {
  const { parent } = collection;
  let key: ts.Expression | undefined;
  if (ts.isElementAccessExpression(parent) && parent.expression === collection) key = parent.argumentExpression;
  else if (ts.isPropertyAccessExpression(parent) && LOOKS_UP_KEY.test(parent.name.text)) {
    key = ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  }
  return key && !isCaseLabel(key) ? key : undefined;
}

/** The lookup in a named collection that this `[]` or `.` starts. */
export function lookupAt(access: ts.AccessExpression, tables: Tables): Lookup | undefined {
  const key = keyLookedUpIn(access.expression);
  if (!key || lastNameOf(access.expression) === "") return undefined;
  // `kind as keyof typeof TABLE` would hide the type of the values that really arrive.
  const [collection, keyTerm] = [expressionTerm(tables, access.expression), expressionTerm(tables, innermost(key))];
  if (collection === UNKNOWN || keyTerm === UNKNOWN) return undefined;
  const read = ts.isElementAccessExpression(access) ? access : access.parent;
  const expectsAbsence = flag(isWritten(read) || isTested(read));
  return { start: read.getStart(), end: read.end, collection, key: keyTerm, expectsAbsence };
}

function isTested(read: ts.Node): boolean {
  const { parent } = outermost(read);
  if (ts.isBinaryExpression(parent)) {
    return isChoice(parent) || parent.operatorToken.kind === Kind.AmpersandAmpersandToken;
  }
  const isCondition = ts.isConditionalExpression(parent) && parent.condition === outermost(read);
  return isCondition || ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || ts.isOptionalChain(parent);
}
