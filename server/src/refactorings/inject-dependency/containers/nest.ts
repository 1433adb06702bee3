import { classNamedBy } from "../../../analysis/classes/hierarchy";
import { isInTest } from "../../../analysis/compilation";
import { effectsOf, noticeable } from "../../../analysis/flow/effects";
import { Refusal } from "../../../analysis/refusal";
import { copy } from "../../../edits/declarations/copy";
import { constructorOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { describeHost, quoteCode } from "../../../syntax/describe";
import { addProviders, isUsedOutsideProviders, moduleRegistering } from "../../../transforms/containers/providers";
import { whyScoped } from "../../../transforms/containers/scopes";
import { NOTICED_BY_NEST } from "../../../vocabulary/containers";
import type { InjectedParameter } from "../injection";
import { type Obstacle, setUpEffectsOf } from "../timing";
import { injectAsParameters, noteOptional } from "./members";
import { newToken } from "./token";
import { exported, type ManagedClass, providerValueFor, type Wiring } from "./wiring";

/** A provider in each module that lists the class. Providers are singletons, as their owners usually are. */
export function nestWiring(managed: ManagedClass): Wiring {
  const { injection, owner, callers, subclasses } = managed;
  const { editor } = injection;
  const registrations = callers.values.flatMap((value) => moduleRegistering(value) ?? []);
  const modules = new Set(registrations);
  const outside = callers.values.find(isUsedOutsideProviders);
  const isListed = registrations.some((it) => !isInTest(editor.code, it));
  const unregistered = outside
    ? { reason: `${describeHost(outside)} passes it to Nest outside the providers of a module`, node: outside }
    : isListed
      ? undefined
      : { reason: "no module that lists it was found", node: owner.name ?? owner };
  const twice = registrations.find((it, index) => registrations.indexOf(it) < index);
  return {
    unregistered,
    shared: twice
      ? {
          reason: {
            problem: `A module builds ${describeHost(owner)} more than once, and one provided instance would be shared`,
            effect: "they will all share that one object and its state",
            advice: "Use the variant `factory` to keep them apart",
          },
          node: twice,
        }
      : (whyScoped(editor.code, owner) ?? whyTreatedDifferently(managed, modules)),
    holdsDefault: false,
    inject(dependencies) {
      const subclass = subclasses.map(constructorOf).find((it) => it?.parameters.length);
      if (subclass) {
        throw new Refusal(
          `Nest would apply the new \`@Inject\` of ${describeHost(owner)} to the parameters of its subclass ${describeHost(subclass)} too, and pass it a wrong value. Inject the dependency into a property by hand instead`,
          subclass,
        );
      }
      const tokens = new Map(dependencies.map((dependency) => [dependency, newToken(managed, dependency)]));
      if (injection.isOptional) for (const token of tokens.values()) noteOptional(managed, token);
      else {
        for (const module of modules) {
          addProviders(
            editor,
            module,
            [...tokens].map(([dependency, token]) => [
              `provide: ${token(module)}`,
              nestProviderValue(managed, dependency, module),
            ]),
          );
        }
      }
      const optional = injection.isOptional ? `@${exported(managed, "Optional")}() ` : "";
      injectAsParameters(
        managed,
        dependencies,
        new Map(
          [...tokens].map(([dependency, token]) => [
            dependency,
            `${optional}@${exported(managed, "Inject")}(${token(owner)})`,
          ]),
        ),
      );
    },
  };
}

/** `useClass` would have Nest fill the class's own parameters and fields, and heed its scope. */
function nestProviderValue(
  { injection: { editor } }: ManagedClass,
  dependency: InjectedParameter,
  module: ts.Node,
): string {
  const [use] = dependency.uses;
  if (!ts.isNewExpression(use)) return providerValueFor(dependency, module);
  const built = dependency.kind === "instance" ? classNamedBy(editor.code, use.expression) : undefined;
  const isPlain =
    built &&
    !/@[A-Z]\w*\((?!\))|@Inject\b/.test(built.getText()) &&
    editor.code.checker.getResolvedSignature(use)?.parameters.length === 0;
  return isPlain ? `useClass: ${copy(editor, use.expression, module)}` : providerValueFor(dependency, module);
}

function whyTreatedDifferently(
  { injection: { editor }, owner, use }: ManagedClass,
  modules: ReadonlySet<ts.ObjectLiteralExpression>,
): Obstacle | undefined {
  const { code } = editor;
  const noticed = code.checker
    .getTypeAtLocation(use)
    .getProperties()
    .find((it) => NOTICED_BY_NEST.test(it.name));
  if (noticed) {
    return {
      reason: {
        problem: `Nest would call \`${noticed.name}\` on a provided instance`,
        effect: `\`${noticed.name}\` will run where it never ran before`,
        advice: "Use the variant `factory`, whose results Nest leaves alone",
      },
      node: noticed.valueDeclaration ?? use,
    };
  }
  if (!effectsOf(code, use).acts) return undefined;
  const listed = [...modules]
    .flatMap((module) => module.properties.filter(ts.isPropertyAssignment))
    .map((it) => it.initializer)
    .filter(ts.isArrayLiteralExpression)
    .flatMap((it) => it.elements);
  const others = listed.flatMap((it) => classNamedBy(code, it) ?? []).filter((it) => it !== owner);
  const [node] = others.flatMap((other) => noticeable(setUpEffectsOf(code, other)) ?? []);
  return (
    node && {
      reason: {
        problem: `Nest might build a provided ${quoteCode(use)} before or after the code in ${describeHost(node)}`,
        effect: "their side effects may happen in another order",
        advice: "Use the variant `factory` to keep the order",
      },
      node,
    }
  );
}
