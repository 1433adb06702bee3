import { containerOf } from "../../edits/text/containers";
import type { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { addParameters } from "../../transforms/signatures/add-parameters";
import type { Callable } from "../../transforms/signatures/callee";
import { wrapCallback } from "../../transforms/signatures/wrap-callback";
import { checkNoOtherContainer, injectThroughContainer } from "./containers";
import { withStableIdentity } from "./hooks";
import type { InjectedParameter, Injection, ParameterSource } from "./injection";
import { injectIntoClass } from "./into-class";
import { injectIntoComponent } from "./into-component";
import { replaceUse, rewriteOfUses } from "./replace-uses";
import { requestFor } from "./request";

/** Gives the owner the parameters in the way that its kind allows. */
export function injectIntoOwner(injection: Injection, use: ts.Expression, parametersFor: ParameterSource): void {
  const { editor, owner } = injection;
  if (owner.kind === "class") {
    const container = containerOf(editor.code, owner.node);
    if (container) return injectThroughContainer(injection, owner.node, container, use, parametersFor);
    checkNoOtherContainer(injection, owner.node);
    return injectIntoClass(injection, owner.node, parametersFor());
  }
  const dependencies = parametersFor();
  if (owner.kind === "component") injectIntoComponent(injection, owner.node, dependencies);
  else if (owner.kind === "function") injectIntoFunction(injection, owner.node, dependencies);
  else wrapCallback(editor, owner.node, requestFor(injection, dependencies), rewriteOfUses(editor, dependencies));
}

function injectIntoFunction(injection: Injection, node: Callable, plain: readonly InjectedParameter[]): void {
  const dependencies = plain.map((it) => withStableIdentity(injection, it));
  const takers = [node, ...(injection.peers ?? []).filter(({ kind }) => kind === "function").map((it) => it.node)];
  const request = requestFor(injection, dependencies, ({ name }, at) =>
    takers.some((it) => isWithin(at, it)) ? name : undefined,
  );
  addParameters(injection.editor, node, request);
  for (const it of dependencies) for (const use of it.uses) replaceUse(injection.editor, it, use, it.name);
}
