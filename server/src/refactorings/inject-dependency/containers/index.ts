import { subtypesOf } from "../../../analysis/classes/hierarchy";
import { projectAt } from "../../../analysis/compilation";
import { constructionsOf } from "../../../analysis/flow/callers";
import { Refusal } from "../../../analysis/refusal";
import type { Container } from "../../../edits/text/containers";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf } from "../../../syntax/tree";
import { describe } from "../../../transforms/signatures/callee";
import { CONTAINER_DECORATOR } from "../../../vocabulary/containers";
import type { Injection, ParameterSource } from "../injection";
import { isShareable } from "../sharing";
import { angularWiring } from "./angular";
import { inversifyWiring } from "./inversify";
import { nestWiring } from "./nest";
import { tsyringeWiring } from "./tsyringe";
import type { ManagedClass, Wiring } from "./wiring";

const WIRINGS: Readonly<Record<Container["kind"], (managed: ManagedClass) => Wiring>> = {
  nest: nestWiring,
  angular: angularWiring,
  inversify: inversifyWiring,
  tsyringe: tsyringeWiring,
};

export function injectThroughContainer(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  container: Container,
  use: ts.Expression,
  parametersFor: ParameterSource,
): void {
  const { editor, isOptional } = injection;
  const { code } = editor;
  const callers = constructionsOf(code, owner);
  const subclasses = subtypesOf(code, owner).filter(ts.isClassLike);
  const { kind, packageName } = container;
  const wiring = WIRINGS[kind]({ injection, owner, use, callers, subclasses, packageName });
  const missing =
    wiring.unregistered ?? (callers.unseen && { reason: callers.unseen.reason, node: callers.unseen.where });
  if (missing && !isOptional) {
    throw new Refusal(
      `No provider can be registered for ${describe(injection.owner.node)}: ${missing.reason}. Use the variant \`default\`, which needs no provider`,
      missing.node,
    );
  }
  const shared = ts.isNewExpression(use) && !isShareable(code, use) ? wiring.shared : undefined;
  const dependencies = parametersFor(
    isOptional && wiring.holdsDefault ? (shared ? "always" : "unless self-contained") : undefined,
  );
  if (shared && !isOptional && dependencies.some((dependency) => dependency.kind === "instance")) {
    editor.risk(shared.reason, shared.node);
  }
  wiring.inject(dependencies);
}

/** A container that we do not know would try to resolve the new parameter by its type, default or not. */
export function checkNoOtherContainer({ editor }: Injection, owner: ts.ClassLikeDeclaration): void {
  const [decorator] = decoratorsOf(owner);
  if (!decorator || !projectAt(editor.code, owner).options.emitDecoratorMetadata) {
    return;
  }
  const readsMetadata = [...editor.code.sources].some((source) => source.text.includes("design:paramtypes"));
  if (readsMetadata || decoratorsOf(owner).some((it) => CONTAINER_DECORATOR.test(it.getText()))) {
    editor.risk(
      {
        problem: `The decorator of ${describe(owner)} seems to belong to a container that is not supported`,
        effect: "the container may fail to resolve the new parameter, even if it has a default",
        advice: "Add the parameter and register its provider by hand",
      },
      decorator,
    );
  }
}
