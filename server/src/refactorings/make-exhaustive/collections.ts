// Gives a table or a list a type that stops compiling when a member of its closed type is missing.
import type { Compilation } from "../../analysis/compilation";
import { membersOfUnion, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { copyText } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { listOf } from "../../vocabulary/words";
import { isSameValue, valueOf } from "./coverage";
import { hasSatisfies } from "./never-check";
import type { Collection } from "./target";

export function checkCollection(editor: Editor, holder: Collection): void {
  const { checker } = editor.code;
  const name = `\`${holder.name.getText()}\``;
  const literal = literalOf(holder.initializer);
  if (!literal) {
    throw new Refusal(
      `The compiler cannot check the keys of ${name}, since it is not a literal. Write it as an object or an array first`,
      holder.name,
    );
  }
  const type = closedTypeOf(editor.code, holder, literal);
  if (!type) {
    throw new Refusal(
      `Nothing ties ${name} to one union or enum, so there are no cases to check it against. Declare it with that type first`,
      holder.name,
    );
  }
  const has = (member: ts.Type): boolean =>
    ts.isArrayLiteralExpression(literal)
      ? literal.elements.some((it) => isSameValue(checker.getTypeAtLocation(it), member))
      : checker.getTypeAtLocation(literal).getProperty(valueOf(member)) !== undefined;
  const missing = membersOfUnion(type).filter((member) => !has(member));
  if (missing.length > 0) {
    const members = listOf(missing.map((member) => checker.typeToString(member)));
    throw new Refusal(
      `${name} has no entry for ${members}, so the check would fail at once. Add what is missing first`,
      holder.name,
    );
  }
  const key = typeText(editor, type, holder, holder);
  if (ts.isArrayLiteralExpression(literal)) checkList(editor, holder, key);
  else checkTable(editor, holder, literal, key);
}

function literalOf(value: ts.Expression): ts.ObjectLiteralExpression | ts.ArrayLiteralExpression | undefined {
  const node = innermost(value);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return node;
  const [frozen] = ts.isCallExpression(node) && node.expression.getText() === "Object.freeze" ? node.arguments : [];
  return frozen && literalOf(frozen);
}

/** The type that it is declared with, else that of the keys that are looked up, and last the enum of its keys. */
function closedTypeOf(code: Compilation, holder: Collection, literal: ts.Expression): ts.Type | undefined {
  const { checker } = code;
  const written = holder.type ? findAll(holder.type, ts.isTypeNode).map((it) => checker.getTypeFromTypeNode(it)) : [];
  const keys = referencesTo(code, holder).flatMap((reference) => {
    const { parent } = outermost(expressionOf(reference));
    if (ts.isElementAccessExpression(parent)) return parent.argumentExpression;
    return ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent)
      ? parent.parent.arguments.slice(0, 1)
      : [];
  });
  const [first] = ts.isArrayLiteralExpression(literal)
    ? literal.elements
    : findAll(literal, ts.isComputedPropertyName).map(({ expression }) => expression);
  const entries = ts.isArrayLiteralExpression(literal)
    ? literal.elements.map((it) => valueOf(checker.getTypeAtLocation(it)))
    : checker
        .getTypeAtLocation(literal)
        .getProperties()
        .map(({ name }) => name);
  return [
    ...written,
    ...keys.map((key) => unnarrowedTypeOf(code, key).getNonNullableType()),
    ...(first ? [checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(first))] : []),
  ].find(
    (type) =>
      type.isUnion() &&
      type.types.every((it) => it.isLiteral()) &&
      type.types.some((it) => entries.includes(valueOf(it))),
  );
}

/** `satisfies` is the second choice: it leaves the table's type as it was, for code that looks up any string in it. */
function checkTable(editor: Editor, holder: Collection, literal: ts.ObjectLiteralExpression, key: string): void {
  const { checker } = editor.code;
  const values = checker
    .getTypeAtLocation(literal)
    .getProperties()
    .map((it) => checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbol(it)));
  const [inferred] = literal === holder.initializer && new Set(values).size === 1 ? values : [];
  const written = holder.type && valueTypeIn(holder.type);
  const value = written ? copyText(written) : !holder.type && inferred && typeText(editor, inferred, holder, holder);
  const mayRetype = !hasSatisfies(editor, holder) || editor.tries(`change the type of \`${holder.name.getText()}\``);
  if (value && mayRetype) {
    const record = `Record<${key}, ${value}>`;
    const isReadonly =
      holder.type && ts.isTypeReferenceNode(holder.type) && holder.type.typeName.getText() === "Readonly";
    if (holder.type) editor.replace(holder.type, isReadonly ? `Readonly<${record}>` : record);
    else editor.append(holder.name, `: ${record}`);
  } else if (hasSatisfies(editor, holder)) {
    editor.append(outermost(literal), ` satisfies Record<${key}, ${written ? copyText(written) : "unknown"}>`);
  } else {
    throw new Refusal(
      `Only \`satisfies\` could check \`${holder.name.getText()}\`, and it needs TypeScript 4.9. Upgrade TypeScript, or annotate the table with a \`Record\` type by hand`,
      holder.name,
    );
  }
}

/** The `V` of `Record<K, V>`, `{ [key: string]: V }` or `{ [key in K]?: V }`, also inside `Partial` or `Readonly`. */
function valueTypeIn(type: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isMappedTypeNode(type)) return type.type;
  if (ts.isTypeLiteralNode(type)) {
    return type.members.length === 1 ? type.members.find(ts.isIndexSignatureDeclaration)?.type : undefined;
  }
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const [first, second] = type.typeArguments ?? [];
  const name = type.typeName.getText();
  if (name === "Record") return second;
  return first && (name === "Partial" || name === "Readonly") ? valueTypeIn(first) : undefined;
}

/** An annotation would hide which members the list has, so `satisfies` takes its place. Today both give the same type. */
function checkList(editor: Editor, holder: Collection, member: string): void {
  const name = holder.name.getText();
  const statement = holder.parent.parent;
  if (!hasSatisfies(editor, holder) || !ts.isVariableStatement(statement)) {
    throw new Refusal(
      `A check of \`${name}\` needs TypeScript 4.9, and the list has to be declared in a variable statement. Upgrade TypeScript, or move the list to a constant of its own first`,
      holder.name,
    );
  }
  const { type, initializer } = holder;
  const isConst = ts.isAssertionExpression(initializer) && ts.isConstTypeReference(initializer.type);
  if (type) editor.replace({ ...placeOf(type), start: holder.name.end }, "");
  if (ts.isAsExpression(initializer) && !isConst) {
    editor.replace(
      { ...placeOf(initializer), start: initializer.expression.end },
      ` satisfies ${copyText(initializer.type)}`,
    );
  } else if (type || (!isConst && !ts.isSatisfiesExpression(initializer))) {
    editor.append(initializer, ` satisfies ${type ? copyText(type) : `Array<${member}>`}`);
  }
  const check = `true satisfies ${member} extends (typeof ${name})[number] ? true : never${editor.style(holder).semicolon}`;
  editor.insertAfter(
    statement,
    `// The compiler rejects this while \`${name}\` lacks a member of \`${member}\`.\n${check}`,
  );
}
