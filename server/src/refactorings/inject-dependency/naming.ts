import { fieldsOf, hasInitialiser } from "../../analysis/classes/construction";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { firstFree, isTakenInScope } from "../../edits/declarations/names";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isBinding, isScopeReference } from "../../syntax/tree";
import { factoryNamesFor, instanceNamesFor } from "../../vocabulary/naming/values";
import { hasMember, needsField } from "./fields";
import type { InjectedParameter, Injection } from "./injection";
import { localHolding } from "./replace-uses";
import { holderNameOf } from "./target";

type Shape = Pick<InjectedParameter, "kind" | "uses">;

/** Names an instance after the field or variable that held it, or else after its type. */
export function instanceName(
  injection: Injection,
  dependency: Shape,
  typeNames: readonly string[],
  taken: ReadonlySet<string>,
): string {
  const [holder] = dependency.uses.flatMap((use) => holderNameOf(use) ?? []);
  const suggestions = instanceNamesFor(holder, typeNames[0]);
  return firstFree(suggestions, (name) => taken.has(name) || isTaken(injection, dependency, name));
}

export function factoryName(
  injection: Injection,
  uses: InjectedParameter["uses"],
  typeNames: readonly string[],
): string {
  const [held, other] = new Set(uses.flatMap((use) => holderNameOf(use) ?? []));
  const suggestions = factoryNamesFor(other ? undefined : held, typeNames);
  return firstFree(suggestions, (name) => isTaken(injection, { kind: "function", uses }, name));
}

/** For a fixed value, a chosen name with a capital is its type's; one in lower case is the parameter's. */
export function chosenTypeName({ choices: { name } }: Injection): string | undefined {
  return name?.match(/^\p{Lu}/u) ? name : undefined;
}

function isTaken({ editor, owner: { node: owner, kind } }: Injection, dependency: Shape, name: string): boolean {
  const locals =
    dependency.kind === "instance" ? dependency.uses.flatMap((use) => localHolding(editor, use) ?? []) : [];
  const freed = new Set<ts.Node>(locals.flatMap((it) => [it.name, ...usesOfVariable(editor.code, it)]));
  const isTakenIn = (scope: ts.Node): boolean => {
    const namesakes = findAll(scope, ts.isIdentifier).filter(
      (it) => it.text === name && (isScopeReference(it) || isDeclaredName(it)),
    );
    return namesakes.length > 0 ? namesakes.some((it) => !freed.has(it)) : isTakenInScope(editor, scope, name);
  };
  if (!ts.isClassLike(owner)) return isTakenIn(owner);
  if (kind === "component") return false;
  const initialisers = fieldsOf(owner)
    .filter(hasInitialiser)
    .map((it) => it.initializer);
  const scopes = [constructorOf(owner) ?? owner.name ?? [], initialisers].flat();
  const isKept = dependency.uses.some((use) => needsField(use, owner));
  return scopes.some(isTakenIn) || (isKept && hasMember(editor, owner, name));
}

function isDeclaredName({ parent }: ts.Identifier): boolean {
  return isBinding(parent) || ts.isFunctionDeclaration(parent);
}
