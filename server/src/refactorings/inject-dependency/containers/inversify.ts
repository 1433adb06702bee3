import { lineageOf } from "../../../analysis/classes/class-reach";
import { mayReach, setUpCodeOf } from "../../../analysis/classes/construction";
import { isInTest } from "../../../analysis/compilation";
import { Refusal } from "../../../analysis/refusal";
import { constructorOf } from "../../../syntax/class-members";
import { startsLine } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import { placeOf } from "../../../syntax/place";
import { type Binding, bindingsAmong } from "../../../transforms/containers/bindings";
import { decoratorNamed } from "../../../transforms/containers/decorators";
import { fieldHolding, needsField } from "../fields";
import type { InjectedParameter } from "../injection";
import { isFreeToBuild } from "../sharing";
import type { Obstacle } from "../timing";
import { injectAsParameters, noteOptional, readFromField } from "./members";
import { newToken, type Token } from "./token";
import { exported, type ManagedClass, type Wiring } from "./wiring";
import { isConstantValue } from "./wiring";

/** A transient binding beside the class's own, so that each instance of the class gets a new one. */
export function inversifyWiring(managed: ManagedClass): Wiring {
  const { injection, owner, callers, subclasses } = managed;
  const { isOptional } = injection;
  const bindings = bindingsAmong(callers.values);
  return {
    unregistered: whyUnbound(managed, bindings),
    shared: undefined,
    holdsDefault: false,
    inject(dependencies) {
      const tokens = new Map(dependencies.map((dependency) => [dependency, newToken(managed, dependency)]));
      for (const [dependency, token] of tokens) {
        if (isOptional) noteOptional(managed, token);
        else for (const binding of bindings) bind(managed, binding, dependency, token);
      }
      const optional = isOptional ? ` @${exported(managed, "optional")}()` : "";
      const decorators = new Map(
        [...tokens].map(([dependency, token]) => [
          dependency,
          `@${exported(managed, "inject")}(${token(owner)})${optional}`,
        ]),
      );
      const example = propertyToFollow(managed, dependencies);
      if (example) {
        return decorators.forEach((decorator, dependency) => injectAsProperty(managed, dependency, decorator, example));
      }
      const [subclass] = subclasses.filter((it) => !isOptional || constructorOf(it));
      if (subclass) {
        throw new Refusal(
          `Inversify may fail to build ${describeHost(subclass)} once its base class ${describeHost(owner)} takes one more parameter. Inject the dependency into a property by hand instead`,
          subclass,
        );
      }
      injectAsParameters(managed, dependencies, decorators);
    },
  };
}

function whyUnbound(
  { injection: { editor }, owner, callers }: ManagedClass,
  bindings: readonly Binding[],
): Obstacle<string> | undefined {
  const [first, second] = bindings.filter(({ statement }) => !isInTest(editor.code, statement));
  if (!first) return { reason: "no binding of it was found", node: owner.name ?? owner };
  if (second) {
    return {
      reason: "it is bound in several places, and a token bound twice in one container is ambiguous",
      node: second.call,
    };
  }
  const loose = callers.values.find(
    ({ parent }) => ts.isCallExpression(parent) && /\.resolve\b|autobind/.test(parent.getText()),
  );
  return loose && { reason: `${describeHost(loose)} has it built without a binding`, node: loose };
}

function bind(
  { injection: { editor } }: ManagedClass,
  { statement, call }: Binding,
  dependency: InjectedParameter,
  token: Token,
): void {
  const style = editor.style(statement);
  const type = dependency.type && call.typeArguments ? `<${dependency.type(statement)}>` : "";
  const value = dependency.value({ site: statement, needsTypes: type === "" });
  const scope = [...editor.code.sources].some(({ text }) => text.includes("defaultScope")) ? ".inTransientScope()" : "";
  const target = isConstantValue(dependency) ? `.toConstantValue(${value})` : `.toDynamicValue(() => ${value})${scope}`;
  const start = `${call.expression.getText()}${type}(${token(statement)})`;
  editor.insertBefore(statement, start + target + style.semicolon);
}

/**
 * A class that gets all its other dependencies as properties gets this one so too, unless it is needed before they are
 * set.
 */
function propertyToFollow(
  { injection: { editor, isOptional }, owner, callers }: ManagedClass,
  dependencies: readonly InjectedParameter[],
): ts.PropertyDeclaration | undefined {
  const { code } = editor;
  if (isOptional || constructorOf(owner)?.parameters.length || callers.calls.some(ts.isNewExpression)) return undefined;
  const uses = dependencies.flatMap((dependency) => dependency.uses);
  const canWait = (dependency: InjectedParameter): boolean =>
    fieldHolding(dependency)
      ? isFreeToBuild(code, dependency.uses[0])
      : dependency.uses.every((use) => needsField(use, owner));
  if (!dependencies.every(canWait) || mayReach(setUpCodeOf(code, lineageOf(code, owner)), uses, [owner])) {
    return undefined;
  }
  return owner.members.filter(ts.isPropertyDeclaration).find((it) => decoratorNamed(code, it, /^inject$/));
}

function injectAsProperty(
  managed: ManagedClass,
  dependency: InjectedParameter,
  decorator: string,
  example: ts.PropertyDeclaration,
): void {
  const {
    injection: { editor },
    owner,
  } = managed;
  const [modifier = example.name] = ts.getModifiers(example) ?? [];
  const gap = startsLine(example.getSourceFile().text, modifier.getStart()) ? "\n" : " ";
  const mark = example.exclamationToken || example.questionToken ? "!" : "";
  const type = dependency.type ? `: ${dependency.type(owner)}` : "";
  const field = fieldHolding(dependency);
  if (!field) {
    const modifiers =
      ts
        .getModifiers(example)
        ?.map((it) => `${it.getText()} `)
        .join("") ?? "";
    const text = `${decorator}${gap}${modifiers}${readFromField(managed, dependency)}${mark}${type}${editor.style(owner).semicolon}`;
    return editor.insertAfter(example, text, gap === " " ? "tight" : "blank-before");
  }
  editor.prepend(field, decorator + gap);
  if (field.type) editor.append(field.name, mark);
  editor.replace(
    { ...placeOf(field.initializer), start: (field.type ?? field.name).end },
    field.type ? "" : mark + type,
  );
}
