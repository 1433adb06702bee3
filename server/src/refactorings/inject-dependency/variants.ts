import { Scopes } from "../../facts/extract/scopes";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, findAll, isBinding, isScopeReference, isThis } from "../../syntax/tree";
import { nameOfCallee } from "../../transforms/signatures/callee";
import type { OfferContext } from "../refactoring";
import type { Owner } from "./owner";
import { crossesLayers, isResultOf, type Use } from "./target";

/** Best first, as far as syntax shows. Whether each is safe is for the plan to find out. */
export function variantsFor(use: Use, owner: Owner, context: OfferContext): string[] {
  // A caller that passed an I/O function would be tied to it in turn. That is right for a container or an outer layer.
  const hasWiring = crossesLayers(use, context) || decoratorsOf(owner.node).length > 0;
  if (ts.isCallExpression(use)) return hasWiring ? ["required", "default"] : ["default", "required"];
  const suitsFactory = needsOwnersValues(use) || isRecursive(owner) || isResultOf(owner, use);
  return suitsFactory ? ["factory", "default", "required"] : ["required", "factory", "default"];
}

/** Callers would have to repeat the owner's arguments, or import what its module keeps to itself. */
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

/** Only a factory can be handed down to the inner calls. */
function isRecursive(owner: Owner): boolean {
  const name = nameOfCallee(owner.node);
  return (
    owner.kind === "function" && findAll(owner.node, ts.isCallExpression).some((it) => it.expression.getText() === name)
  );
}
