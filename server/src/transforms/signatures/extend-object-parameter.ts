// Adds members to a parameter that is an object, to its type, and to each object that is passed for it.
import { declarationOfType } from "../../analysis/classes/hierarchy";
import { isOwn } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import type { Editor, Site } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { findAll, isBinding, isConstant, isJavaScript, isScopeReference } from "../../syntax/tree";
import { type Callable, describe } from "./callee";
import { callersOfFunction } from "./unseen-callers";

export interface NewMember {
  readonly key: string;
  /** The code in the function that it takes the place of. Rewriting that code is up to the refactoring. */
  readonly replaces: readonly ts.Node[];
  /** It is a getter, which has to be read at each use. */
  readonly isLive: boolean;
  /** As a member of the type, without the separator. */
  memberAt(site: Site): string;
  /** As a member of an object that a caller passes. */
  entryAt(site: Site): string;
}

export function extendObjectParameter(
  editor: Editor,
  parameter: ts.ParameterDeclaration,
  members: readonly NewMember[],
): void {
  const type = editor.code.checker.getTypeAtLocation(parameter);
  const subject = `The parameter \`${parameter.name.getText()}\` of ${describe(parameter.parent as Callable)}`;
  const taken = members.find(({ key }) => type.getProperty(key));
  if (taken) {
    throw new Refusal(
      `${subject} already has a member \`${taken.key}\`. Rename that member first, or choose another name`,
      parameter,
    );
  }
  if (parameter.questionToken) {
    throw new Refusal(
      `${subject} is optional and has no default, so some calls have no object to add a member to. Give it a default or make it required first`,
      parameter,
    );
  }
  if (parameter.type && !isJavaScript(parameter)) {
    const alias = type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const body = alias?.type ?? (ts.isTypeLiteralNode(parameter.type) ? parameter.type : declarationOfType(type));
    if (!body || !isOwn(editor.code, body) || !(ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body))) {
      throw new Refusal(
        `${subject} has a type to which no member can be added. Give it an interface or object type of its own first`,
        parameter.type,
      );
    }
    for (const it of members) editor.insertAt(body, Infinity, it.memberAt(body) + editor.style(body).memberEnd);
  }
  for (const object of objectsPassedFor(editor, parameter, new Set())) {
    for (const it of members) editor.insertAt(object, Infinity, it.entryAt(object));
  }
  const { name } = parameter;
  if (!ts.isObjectBindingPattern(name)) return;
  for (const { key, isLive, replaces } of members) {
    const isOther = (it: ts.Identifier): boolean =>
      it.text === key && (isScopeReference(it) || isBinding(it.parent)) && !replaces.includes(it);
    if (isLive || findAll(parameter.parent, ts.isIdentifier).some(isOther)) {
      throw new Refusal(
        `${subject} is destructured, and a variable \`${key}\` would go out of date or hide another one. Take the parameter as one object first`,
        name,
      );
    }
    editor.insertAt(name, name.elements.filter((it) => !it.dotDotDotToken).length, key);
  }
}

/** The object literals that can arrive at the parameter, through constants and the parameters of its callers. */
function objectsPassedFor(
  editor: Editor,
  parameter: ts.ParameterDeclaration,
  seen: Set<ts.Node>,
): ts.ObjectLiteralExpression[] {
  const { code } = editor;
  const callee = parameter.parent as Callable;
  const {
    calls,
    values: [value],
    unseen,
  } = callersOfFunction(code, callee);
  const hidden =
    unseen ?? (value && !parameter.initializer ? { reason: "it is used as a value", where: value } : undefined);
  if (hidden) {
    throw new Refusal(
      `Not every caller of ${describe(callee)} can be changed to pass another member: ${hidden.reason}. Add the member by hand`,
      hidden.where,
    );
  }
  const follow = (expression: ts.Expression): ts.ObjectLiteralExpression[] => {
    const node = innermost(expression);
    if (seen.has(node) || node.getText() === "undefined") return [];
    seen.add(node);
    if (ts.isObjectLiteralExpression(node)) {
      const { checker } = code;
      const whole = checker.getTypeAtLocation(parameter).getProperties();
      const base = node.properties
        .filter(ts.isSpreadAssignment)
        .find((it) => whole.every(({ name }) => checker.getTypeAtLocation(it.expression).getProperty(name)));
      return base ? follow(base.expression) : [node];
    }
    const [declaration] = ts.isIdentifier(node) ? declarationsAt(code, node) : [];
    if (declaration && seen.has(declaration)) return [];
    if (declaration && ts.isVariableDeclaration(declaration) && isConstant(declaration) && declaration.initializer) {
      return follow(declaration.initializer);
    }
    if (declaration && ts.isParameter(declaration) && !ts.isConstructorDeclaration(declaration.parent)) {
      return objectsPassedFor(editor, declaration, seen);
    }
    throw new Refusal(
      `The object that ${whereIs(node)} passes to ${describe(callee)} is not written out, so no member can be added to it. Pass an object literal there first`,
      node,
    );
  };
  seen.add(parameter);
  const passed = calls.flatMap(
    (call) => call.arguments?.find((it, index) => ts.isSpreadElement(it) || index === positionOf(parameter)) ?? [],
  );
  return [...(parameter.initializer ? [parameter.initializer] : []), ...passed].flatMap(follow);
}
