import type { Compilation } from "../../../analysis/compilation";
import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { ts } from "../../../syntax/compiler";
import { callOf, isWithin } from "../../../syntax/tree";
import type { Operation } from "../operation/operation";
import { mayBeNull, type MethodPlacement } from "./placement";

/** Where the host ends up only forwarding, `evaluate(sum.left)` in an arm becomes `this.left.evaluate()`. */
export function withoutRecursion(
  code: Compilation,
  operation: Operation,
  placement: MethodPlacement,
  name: string,
): Operation {
  const { host, nodes } = operation.dispatch;
  if (!host || !ts.isFunctionDeclaration(host) || host.asteriskToken || placement.keepsFallback) return operation;
  const isAsync = ts.getCombinedModifierFlags(host) & ts.ModifierFlags.Async;
  const inputs = operation.inputs.filter((input) => input.typed.origin !== host);
  const passed = [placement.hierarchy.receiver.getText(), ...inputs.map((input) => input.argument)];
  const onlyForwards =
    host.body?.statements.length === nodes.length &&
    nodes[0].parent === host.body &&
    host.parameters.every((it) => !it.initializer && !it.dotDotDotToken) &&
    host.parameters.map((it) => it.name.getText()).join() === passed.join();
  const uses = usesOfVariable(code, host).filter((use) => isWithin(use, host));
  const isPlainCall = (use: ts.Node): boolean => {
    const call = callOf(use);
    const first = call?.arguments.length === passed.length ? call.arguments[0] : undefined;
    return first !== undefined && ts.isLeftHandSideExpression(first) && !mayBeNull(code, first);
  };
  if (isAsync || !onlyForwards || !uses.every(isPlainCall)) return operation;
  return { ...operation, inputs, recursion: { calls: uses.map((use) => use.parent), name } };
}
