import { classNamedBy } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { ownValuesIn } from "../../analysis/flow/own-values";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, implementationCalledBy, symbolAt } from "../../analysis/symbols";
import { isParameterProperty, isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { findAll, isWithin, pathOf } from "../../syntax/tree";
import { describe, signatureOf } from "../../transforms/signatures/callee";
import { abstractionFor } from "./abstraction";
import { factoryParameter } from "./injected-functions";
import type { FactoryNeed, Injection, InjectedParameter } from "./injection";
import { instanceValue } from "./instance-value";
import { instanceName } from "./naming";
import { parameterNamedBy } from "./own-values";
import { type Owner, ownerOf } from "./owner";
import { isShareable, isFreeToBuild } from "./sharing";
import { isOnlyReturned, isResultOf, parameterAround, type Use } from "./target";
import { type Obstacle, runsOnce, whyNotEarlier, whyNotYet } from "./timing";

type Uses = [Use, ...Use[]];

/** The parameters that replace this use, and the other uses of the same class in the owner. */
export function injectedParametersFor(injection: Injection, use: Use, need?: FactoryNeed): InjectedParameter[] {
  const { editor, owner, choices, isOptional } = injection;
  const [local] = ownValuesIn(editor.code, [use.expression]);
  if (local || !pathOf(use.expression)) {
    throw new Refusal(
      isLoadedLocally(editor.code, use.expression)
        ? `\`${use.expression.getText()}\` is loaded inside the function, and a caller would have to load it earlier, which an import cycle may not allow. Move the import to the top of the file first`
        : `\`${use.expression.getText()}\` is a class that is chosen at run time, so no caller could build it instead. Name the class directly first`,
      local ?? use,
    );
  }
  const given = alternativeTo(use);
  if (isOptional && given && pathOf(given)) {
    throw new Refusal(
      `\`${given.getText()}\` can already replace \`${use.expression.getText()}\`, so a parameter with a default would add nothing. Pass the dependency that way, or use the variant \`required\``,
      given,
    );
  }
  if (!isOptional && classNamedBy(editor.code, use.expression) === owner.node) {
    throw new Refusal(
      `${describe(owner.node)} builds its own class, so each instance that a caller passes would need another one. Use the variant \`default\``,
      use,
    );
  }
  const constructor = editor.code.checker.getResolvedSignature(use)?.declaration;
  if (!isOptional && constructor && !isPublic(constructor)) {
    throw new Refusal(
      `The constructor of \`${use.expression.getText()}\` is not public, so no caller could use it. Make it public first, or use the variant \`default\``,
      use,
    );
  }
  const uses = usesLike(editor.code, use, owner);
  const isRepeated = (it: Use): boolean => !runsOnce(it, owner) && !isShareable(editor.code, it);
  const isNested = uses.some((it) => uses.some((outer) => outer !== it && isWithin(it, outer)));
  const staysInside = (it: Use): boolean =>
    ownValuesIn(editor.code, [it]).length > 0 || whyNotPassed(injection, it, uses) !== undefined;
  const asFactory = need === "always" || (need !== undefined && uses.some(staysInside));
  const needsFactory = isNested || uses.some(isRepeated) || isResultOf(owner, use);
  if (asFactory || choices.variant === "factory" || (isOptional && needsFactory)) {
    return [factoryParameter(injection, uses, abstractionFor(injection, uses))];
  }
  if (isNested) {
    throw new Refusal(
      `One \`${use.expression.getText()}\` is built from another, so a single instance cannot replace both. Use the variant \`factory\``,
      use,
    );
  }
  return instanceParameters(injection, uses);
}

/**
 * One finding covers every `new` of a class in an owner, so one fix takes them all, except those that are already
 * replaceable.
 */
function usesLike(code: Compilation, use: Use, owner: Owner): Uses {
  const { checker } = code;
  // `new Map()` is a `Map<any, any>` wherever it stands, and only its place says what it holds.
  const typeOf = (it: Use): ts.Type => {
    const own = checker.getTypeAtLocation(it);
    const isOpen = (own as Partial<ts.TypeReference>).typeArguments?.some(isUntyped) === true;
    return (isOpen ? checker.getContextualType(it)?.getNonNullableType() : undefined) ?? own;
  };
  const buildsTheSame = (other: Use): boolean => {
    const [one, two] = [use, other].map(typeOf);
    return one === two && !alternativeTo(other) && !isOnlyReturned(other) && !ts.isThrowStatement(other.parent);
  };
  const isLike = (other: Use): boolean =>
    other.expression.getText() === use.expression.getText() &&
    symbolAt(code, other.expression) === symbolAt(code, use.expression) &&
    ownerOf(other)?.node === owner.node &&
    !parameterAround(other, owner.node) &&
    buildsTheSame(other) &&
    canShareFactory(code, use, other);
  const [first = use, ...rest] = findAll(owner.node, ts.isNewExpression).filter((it) => it === use || isLike(it));
  return [first, ...rest];
}

/** One factory passes `undefined` for what is left out, and `new Date(undefined)` is not `new Date()`. */
function canShareFactory(code: Compilation, one: Use, other: Use): boolean {
  if ((one.arguments?.length ?? 0) === (other.arguments?.length ?? 0)) return true;
  const constructor = implementationCalledBy(code, one) ?? code.checker.getResolvedSignature(one)?.declaration;
  if (!constructor) return true;
  return !code.program.isSourceFileDefaultLibrary(constructor.getSourceFile()) && !argumentsIn(constructor);
}

/** The `given` of `given ?? new Mailer()`. */
function alternativeTo(use: Use): ts.Expression | undefined {
  const outer = outermost(use);
  const { parent } = outer;
  const isFallback =
    ts.isBinaryExpression(parent) && parent.right === outer && /^(\?\?|\|\|)$/.test(parent.operatorToken.getText());
  return isFallback ? parent.left : undefined;
}

function instanceParameters(injection: Injection, uses: Uses): InjectedParameter[] {
  const { editor, owner, isOptional } = injection;
  const { code } = editor;
  const groups = new Map<string | Use, Uses>();
  for (const use of uses) {
    const key = isShareable(code, use) && !ts.isPropertyDeclaration(use.parent) ? use.getText() : use;
    groups.set(key, [...(groups.get(key) ?? []), use] as Uses);
  }
  const moved: Use[] = [];
  const kinds = [...groups.values()].map(([use]): InjectedParameter["kind"] => {
    const needed = [...ownValuesIn(code, [use]), ...(isOptional ? [] : hiddenMembersIn(code, use))].find(
      (it) => owner.kind === "component" || !parameterNamedBy(code, it, owner),
    );
    if (needed && !isOptional) {
      throw new Refusal(
        `\`${use.expression.getText()}\` is built from \`${needed.getText()}\`, which callers do not have. Use the variant \`factory\`, which takes that value as an argument`,
        needed,
      );
    }
    const obstacle = whyNotPassed(injection, use, moved);
    const isClassComponent = owner.kind === "component" && ts.isClassLike(owner.node);
    if (isOptional && (needed || obstacle || isClassComponent)) return "fallback";
    if (obstacle) editor.risk(obstacle.reason, obstacle.node);
    moved.push(use);
    return "instance";
  });
  if (!isOptional) noteUnusedParameters(injection, moved);
  const { names, type } = abstractionFor(injection, uses);
  const taken = new Set<string>();
  return [...groups.values()].map((group, index): InjectedParameter => {
    const kind = kinds[index] ?? "instance";
    const name = instanceName(injection, { kind, uses: group }, names, taken);
    taken.add(name);
    const value: InjectedParameter["value"] = (at) => instanceValue(injection, group[0], at);
    return { kind, name, uses: group, type, instanceType: type, isShareable: isShareable(code, group[0]), value };
  });
}

function hiddenMembersIn(code: Compilation, use: Use): ts.Node[] {
  return findAll(use, ts.isPropertyAccessExpression).filter((it) => !declarationsAt(code, it).every(isPublic));
}

/** Why it would be noticed if the instance were built before the owner runs. */
function whyNotPassed(
  { editor: { code }, owner, isOptional }: Injection,
  use: Use,
  moved: readonly Use[],
): Obstacle | undefined {
  if (isShareable(code, use)) return whyNotYet(code, use, owner);
  // A parent renders more or less often than its child is built or rendered.
  const isRendered = owner.kind === "component" && !isOptional;
  const isCountKept = !isRendered || (ts.isClassLike(owner.node) && isFreeToBuild(code, use));
  if (runsOnce(use, owner) && isCountKept) return whyNotEarlier(code, use, owner, moved);
  const reason = {
    problem: `${describe(owner.node)} builds \`${use.expression.getText()}\` afresh or on demand`,
    effect: "one instance will be built in advance and shared by all those uses",
    advice: "Use the variant `factory` to keep them apart",
  };
  return { reason, node: use };
}

/**
 * A parameter that only the moved constructions read is kept, with a note, since removing it is for the author to
 * decide.
 */
function noteUnusedParameters({ editor, owner }: Injection, moved: readonly ts.Node[]): void {
  const { code } = editor;
  const signature = signatureOf(owner.node);
  for (const parameter of signature?.parameters ?? []) {
    if (!ts.isIdentifier(parameter.name) || isParameterProperty(parameter)) continue;
    const uses = usesOfVariable(code, parameter);
    if (uses.length === 0 || !uses.every((use) => moved.some((it) => isWithin(use, it)))) continue;
    const { text } = parameter.name;
    editor.notes.push(`The parameter \`${text}\` is no longer used, and can be removed.`);
    if (code.project.options.noUnusedParameters && !text.startsWith("_")) editor.replace(parameter.name, `_${text}`);
  }
}

function isLoadedLocally(code: Compilation, expression: ts.Expression): boolean {
  const [name] = pathOf(expression) ?? [];
  const declarations = (name && code.checker.getSymbolAtLocation(name)?.declarations) ?? [];
  return declarations.some((it) =>
    /^\(?(?:require|await import)\(["']/.test(
      ts.findAncestor(it, ts.isVariableDeclaration)?.initializer?.getText() ?? "",
    ),
  );
}
