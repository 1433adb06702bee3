// What passes between the component and the new hook.
import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { implementationCalledBy } from "../../analysis/symbols";
import { Scopes } from "../../facts/extract/scopes";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode, whereIs } from "../../syntax/describe";
import { findAll, isConstant, isThis, isWithin, isWritten, runsInPlace, sharesThis } from "../../syntax/tree";
import { CONTEXT_HOOK } from "../../vocabulary/react";
import { hookNameOf } from "./component";
import type { Group } from "./order";
import type { Body, Local, Part } from "./parts";

export interface Boundary {
  /** What the hook takes, in the order of the declarations. */
  readonly inputs: readonly Local[];
  /** What the component still uses. */
  readonly outputs: readonly Local[];
  /** Reads of a context that both need. The hook reads it for itself. */
  readonly repeated: Group;
}

export function boundaryOf(code: Compilation, body: Body, group: Group): Boundary {
  const needed = usedBy([...group]);
  const kept = usedBy(body.parts.filter((it) => !group.has(it)));
  // A context that the component checks is passed, so that the hook knows the result of the check.
  const checked = usedBy(body.parts.filter((it) => !group.has(it) && isCheck(code, it)));
  const repeated = new Set(
    body.parts.filter(
      (it) =>
        !group.has(it) &&
        it.declares.some((local) => needed.has(local)) &&
        !it.declares.some((local) => needed.has(local) && checked.has(local)) &&
        onlyReadsContext(code, it),
    ),
  );
  const isInHook = (local: Local): boolean => {
    const part = body.partOf.get(local);
    return part !== undefined && (group.has(part) || repeated.has(part));
  };
  return {
    inputs: [...needed].filter((it) => !isInHook(it)).sort((a, b) => a.pos - b.pos),
    outputs: body.parts.flatMap((it) => (group.has(it) ? it.declares : [])).filter((it) => kept.has(it)),
    repeated,
  };
}

export function usedBy(parts: readonly Part[]): Set<Local> {
  return new Set(parts.flatMap(({ uses }) => uses.map(({ local }) => local)));
}

/** Why the group cannot be a function of its own, wherever its call stands. */
export function obstacleTo(body: Body, group: Group, { inputs, outputs }: Boundary): Refusal | undefined {
  for (const { node } of group) {
    const isBound = (it: ts.Node): it is ts.Node => isThis(it) || (ts.isIdentifier(it) && it.text === "arguments");
    const [bound] = sharesThis(node) ? findAll(node, isBound, sharesThis) : [];
    if (bound) {
      return new Refusal(
        `\`${bound.getText()}\` in ${describeHost(bound)} would mean something else in a hook. Store it in a constant first`,
        bound,
      );
    }
  }
  for (const local of [...inputs, ...outputs]) {
    const name = `\`${local.name.text}\``;
    if (body.partOf.get(local)?.kind === "type" || ts.isClassDeclaration(local) || ts.isEnumDeclaration(local)) {
      const advice = "Move its declaration out of the component first";
      return new Refusal(`Both the component and the hook would need the local type ${name}. ${advice}`, local);
    }
    const write = unsharedWriteTo(local, body, group);
    if (write) {
      const cost = "the component and the hook would each have a variable of their own";
      return new Refusal(`${name} is reassigned at ${whereIs(write)}, and ${cost}. Keep it in a ref first`, write);
    }
  }
  const isNestedVar = (it: ts.Node): it is ts.Node =>
    ts.isVariableDeclarationList(it) &&
    !(it.flags & ts.NodeFlags.BlockScoped) &&
    it.parent.parent !== body.component.body;
  const [nested] = findAll(body.component.body, isNestedVar, runsInPlace);
  return (
    nested &&
    new Refusal(
      `${quoteCode(nested)} is visible in the whole component, and would not be shared with the hook. Make it a \`let\` first`,
      nested,
    )
  );
}

/** A value is copied when it crosses, so only assignments that its own side makes during the render are seen by both. */
function unsharedWriteTo(local: Local, { parts, partOf, component }: Body, group: Group): ts.Node | undefined {
  if (isConstant(local)) return undefined;
  const home = partOf.get(local);
  const isMoved = home !== undefined && group.has(home);
  const scope = ts.findAncestor(local.parent, ts.isFunctionLike) ?? component.node;
  const scopes = new Scopes();
  const isSeenByBoth = (write: ts.Identifier): boolean => {
    const part = parts.find(({ node }) => isWithin(write, node));
    return part !== undefined && group.has(part) === isMoved && ts.findAncestor(write, ts.isFunctionLike) === scope;
  };
  return findAll(scope, ts.isIdentifier)
    .filter((it) => it.text === local.name.text && isWritten(it) && scopes.find(it, it.text, "value") === local)
    .find((it) => !isSeenByBoth(it));
}

/** A statement such as `if (!store) throw …` or `invariant(store)`. */
function isCheck({ checker }: Compilation, { kind, node }: Part): boolean {
  if (kind === "exit") return ts.isIfStatement(node) && findAll(node, ts.isThrowStatement, runsInPlace).length > 0;
  const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
  const signature = call && checker.getResolvedSignature(call);
  return signature !== undefined && checker.getTypePredicateOfSignature(signature) !== undefined;
}

function onlyReadsContext(code: Compilation, { call, uses, declares }: Part): boolean {
  if (!call || uses.length > 0 || !CONTEXT_HOOK.test(hookNameOf(call) ?? "")) return false;
  return declares.every(isPlainVariable) && !implementationCalledBy(code, call);
}

/** A constant that is declared by itself, or in a flat object pattern without a default or a rest. */
export function isPlainVariable(local: Local): boolean {
  if (!ts.isBindingElement(local)) return isConstant(local);
  const isFlat = ts.isObjectBindingPattern(local.parent) && ts.isVariableDeclaration(local.parent.parent);
  return isConstant(local) && isFlat && !local.dotDotDotToken && !local.initializer;
}
