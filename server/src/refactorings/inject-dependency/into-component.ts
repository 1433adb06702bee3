import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { checkThisIsReady, memberAround, throughThis } from "../../transforms/classes/through-this";
import { addProps } from "../../transforms/signatures/add-props";
import { type Callee, describe } from "../../transforms/signatures/callee";
import { withStableIdentity } from "./hooks";
import type { InjectedParameter, Injection } from "./injection";
import { replaceUse } from "./replace-uses";
import { requestFor } from "./request";

export function injectIntoComponent(
  injection: Injection,
  component: Callee,
  plain: readonly InjectedParameter[],
): void {
  const { editor, isOptional } = injection;
  const dependencies = plain.map((it) => withStableIdentity(injection, it));
  const isClass = ts.isClassLike(component);
  const access = (dependency: InjectedParameter, at: ts.Node): string =>
    isClass ? propOf(editor, component, dependency, at) : dependency.name;
  addProps(
    editor,
    component,
    requestFor(injection, dependencies, (it, at) => (isWithin(at, component) ? access(it, at) : undefined)),
  );
  for (const dependency of dependencies) {
    if (isClass) checkThisIsReady(editor, component, dependency.uses);
    const replace =
      isClass && isOptional && /^(function|value)$/.test(dependency.kind) ? replaceWithDefault : replaceUse;
    for (const use of dependency.uses) replace(editor, dependency, use, access(dependency, use));
  }
}

function propOf(
  editor: Editor,
  component: ts.ClassLikeDeclaration,
  dependency: InjectedParameter,
  at: ts.Node,
): string {
  const member = memberAround(at, component);
  if (!member) {
    throw new Refusal(
      `${describe(component)} can read a prop only inside its members, and ${quoteCode(at)} is outside them. Move it into a method first`,
      at,
    );
  }
  const props = ts.isConstructorDeclaration(member) ? member.parameters[0]?.name : undefined;
  return props && ts.isIdentifier(props)
    ? `${props.text}.${dependency.name}`
    : throughThis(editor, member, at, `props.${dependency.name}`);
}

/** A class has no place for a prop's default, so each use falls back on it. */
function replaceWithDefault(editor: Editor, dependency: InjectedParameter, use: ts.Expression, access: string): void {
  const value = dependency.value({ site: use, needsTypes: true });
  replaceUse(editor, dependency, use, `(${access} ?? ${/^[^{]*=>/.test(value) ? `(${value})` : value})`);
}
