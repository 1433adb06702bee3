import { Scopes } from "../../facts/extract/scopes";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, findAll, isBinding, isScopeReference, isThis } from "../../syntax/tree";
import { nameOfCallee } from "../../transforms/signatures/callee";
import type { OfferContext } from "../refactoring";
import type { Owner } from "./owner";
import { crossesLayers, isResultOf, type Use } from "./target";
import { runsOnce } from "./timing";

/** Best first, as far as syntax shows. Whether each is safe is for the plan to find out. */
export function variantsFor(use: Use, owner: Owner, context: OfferContext): string[] {
  if (isRecursive(owner) || isResultOf(owner, use)) return ["factory", "default", "required"];
  if (!needsOwnersValues(use)) return ["required", "factory", "default"];
  // A default can use those values, and still lets a test pass an instance. It does not free a layer, or suit a container.
  const isBuiltWithOwner = owner.kind === "class" && decoratorsOf(owner.node).length === 0 && runsOnce(use, owner);
  return isBuiltWithOwner && !crossesLayers(use.expression, context)
    ? ["default", "factory", "required"]
    : ["factory", "default", "required"];
}

/**
 * Whether the arguments of the `new` use values that callers would have to repeat, or that the module does not export.
 */
function needsOwnersValues(use: Use): boolean {
  const scopes = new Scopes();
  const isOutOfReach = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined &&
    isBinding(declaration) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export);
  const isOwners = (node: ts.Node): node is ts.Node =>
    isThis(node) ||
    (ts.isIdentifier(node) && isScopeReference(node) && isOutOfReach(scopes.find(node, node.text, "value")));
  return (use.arguments ?? []).some((argument) => findAll(argument, isOwners).length > 0);
}

/** A recursive function needs a new instance for each call, so it can only pass on a factory. */
function isRecursive(owner: Owner): boolean {
  const name = nameOfCallee(owner.node);
  return (
    owner.kind === "function" && findAll(owner.node, ts.isCallExpression).some((it) => it.expression.getText() === name)
  );
}
