import type { Compilation } from "../../../analysis/compilation";
import { type FreeVariable, freeVariablesOf, leakOf, setsBeforeUse } from "../../../analysis/flow/data-flow";
import type { Exit } from "../../../analysis/flow/exits";
import { Refusal } from "../../../analysis/refusal";
import { thisOwnerOf, thisUsesIn } from "../../../analysis/flow/this-uses";
import { firstFree } from "../../../edits/declarations/names";
import { ts } from "../../../syntax/compiler";
import { findAll, isBinding, isScopeReference, isThis, isWithin, isWritten, sharesThis } from "../../../syntax/tree";
import { type Branch, type Dispatch, hookCalledIn, nodesOf, reasonAgainstHook, statementsOf } from "../dispatch";
import { parameterNameFor } from "../naming";
import { checkAskedOnce, type Risk } from "../stability";
import { assignedFieldsOf, classWithHiddenMemberIn, hostInputsOf, type HostRequest } from "./host-inputs";
import type { Input, Variable } from "./input";
import { typeForUses } from "./input-types";
import { narrowedInputsOf, receiverUsesIn } from "./narrowed";
import { type Protocol, protocolOf } from "./protocol";
import { type Timing, timingOf } from "./timing";
import { checkCopying, scratchDeclarationOf } from "./variables";

/** The method that the arms of one conditional become, wherever it is going to be implemented. */
export interface Operation extends Timing {
  readonly dispatch: Dispatch;
  /** Those that move. */
  readonly branches: readonly Branch[];
  readonly protocol: Protocol;
  readonly inputs: readonly Input[];
  /** The outer variables that the arms set. */
  readonly assigned: readonly Variable[];
  /** The declarations of those that nothing else uses, which go. */
  readonly scratch: readonly ts.Node[];
  /** What reads differently in the method, such as the subject, which may become `this`. */
  readonly renamed: ReadonlyMap<ts.Node, string>;
  /** A constant that holds `this`, for the subject's uses in functions that have a `this` of their own. */
  readonly alias: Pick<Input, "name" | "uses"> | undefined;
  /** Calls of the host from its own arms, which become calls of the method with this name on their first argument. */
  readonly recursion?: { readonly calls: readonly ts.Node[]; readonly name: string };
  /** The methods must stand inside this class, whose hidden members they use. */
  readonly insider: ts.ClassLikeDeclaration | undefined;
}

export interface Setting {
  /** The object that becomes `this`, where the arms move into its classes. */
  readonly receiver?: ts.Expression;
  readonly inside: HostRequest["inside"];
  /** Whether the new methods can name a top-level variable of the host's file, or must be handed it. */
  readonly canName: (variable: FreeVariable) => boolean;
  readonly risk: Risk;
  /** The call gives `undefined` for a code that has no arm, so the call site must not compute with its result. */
  readonly mayFindNone?: boolean;
}

/** Works out what flows into and out of the branches, or refuses. It edits nothing. */
export function operationOf(
  code: Compilation,
  dispatch: Dispatch,
  moved: readonly Branch[],
  setting: Setting,
): Operation {
  const branches = [...new Set(moved)];
  const nodes = nodesOf(branches);
  checkAskedOnce(code, dispatch, setting.risk);
  checkMovable(code, dispatch, branches);

  const taken = new Set(
    nodes
      .flatMap((node) => findAll(node, ts.isIdentifier))
      .filter(bindsOrRefers)
      .map((it) => it.text),
  );
  const freeName = (suggestions: readonly string[]): string => {
    const name = firstFree(suggestions, (it) => taken.has(it));
    taken.add(name);
    return name;
  };
  const renamed = new Map<ts.Node, string>();
  const { receiver } = setting;
  const ofReceiver = receiver ? receiverUsesIn(code, receiver, nodes, setting.risk) : [];
  const alias = receiver && aliasOf(receiver, ofReceiver, freeName);
  for (const use of ofReceiver) renamed.set(use, alias?.uses.includes(use) ? alias.name : "this");
  const isLeft = (node: ts.Node): boolean => !ts.findAncestor(node, (it) => renamed.has(it));
  const claim = (inputs: readonly Input[]): readonly Input[] => {
    for (const { uses, name } of inputs) for (const use of uses) renamed.set(use, name);
    return inputs;
  };
  const narrowed = claim(narrowedInputsOf(code, dispatch, { nodes, isLeft, freeName, ...setting }));

  const isReceiver = setting.receiver !== undefined && isThis(setting.receiver);
  const ofThis = thisUsesIn(nodes).filter(({ keyword }) => !(isReceiver && isThis(keyword)));
  const variables: Variable[] = freeVariablesOf(code, nodes)
    .filter((it) => it.isLocal || !setting.canName(it))
    .map((it) => ({ ...it, references: it.references.filter(isLeft) }))
    .filter((it) => it.references.length > 0);
  variables.push(
    ...assignedFieldsOf(code, {
      nodes,
      uses: ofThis.filter((it) => isLeft(it.keyword)),
      freeName,
      inside: setting.inside,
    }),
  );
  const written = variables.filter((it) => it.references.some(isWritten));
  const scratch = new Map(
    written.flatMap((it) => {
      const declaration = scratchDeclarationOf(code, dispatch, branches, it);
      return declaration ? [[it, declaration] as const] : [];
    }),
  );
  const isShared = (variable: Variable): boolean => !scratch.has(variable);
  const protocol = protocolOf(code, dispatch, branches, written.filter(isShared), setting.mayFindNone === true);
  const isHoisted = (node: ts.Node): boolean => protocol.hoisted?.mentions.some((it) => isWithin(node, it)) ?? false;
  const copied = variables.filter((it) => !it.references.every(isHoisted));
  // `assignedFieldsOf` has seen to it that nothing looks at a field meanwhile.
  for (const variable of copied.filter((it) => !it.field && isShared(it))) {
    checkCopying(code, dispatch, branches, variable, setting.risk);
  }
  const assigned = written.filter((it) => copied.includes(it));
  if (assigned[0] && !ts.isStatement(dispatch.nodes[0])) {
    throw new Refusal(`An arm of the ternary assigns \`${assigned[0].name}\``, assigned[0].references.find(isWritten));
  }

  for (const { name, references } of copied) for (const reference of references) renamed.set(reference, name);
  const isLeftOver = (node: ts.Node): boolean => isLeft(node) && !isHoisted(node);
  const uses = ofThis.filter(({ keyword }) => isLeftOver(keyword));
  const host = hostInputsOf(code, { nodes, uses, freeName, inside: setting.inside });
  const passed = copied
    .filter(isShared)
    .filter((it) => !assigned.includes(it) || flowsIn(it, branches, protocol))
    .map((it) => inputOf(code, it));

  const ofHost = claim(host.inputs);
  const isCode = (input: Input): boolean => input.argument === dispatch.subject.getText();
  const own = [...passed, ...narrowed].sort((a, b) => Number(isCode(a)) - Number(isCode(b)) || rankOf(a) - rankOf(b));
  // The host itself leads, as a receiver would; the values of its fields are details, and follow the subject.
  const isHostFirst = !receiver && ofHost.some((it) => it.argument === "this");
  const inputs = isHostFirst ? [...ofHost, ...own] : [...own, ...ofHost];
  return {
    dispatch,
    branches,
    protocol,
    inputs,
    assigned,
    scratch: [...scratch.values()],
    renamed,
    alias,
    insider:
      host.insider ?? (setting.inside === "cannot" ? undefined : classWithHiddenMemberIn(code, nodes, isLeftOver)),
    ...timingOf(code, dispatch, branches, protocol, setting.risk),
  };
}

function aliasOf(
  receiver: ts.Expression,
  all: readonly ts.Node[],
  freeName: (suggestions: readonly string[]) => string,
): Operation["alias"] {
  const uses = all.filter((it) => thisOwnerOf(it) !== thisOwnerOf(receiver));
  if (uses.length === 0) return undefined;
  return { name: ts.isIdentifier(receiver) ? receiver.text : freeName([parameterNameFor(receiver, "subject")]), uses };
}

/** The host's own parameters keep their order, and come before whatever else is passed. */
function rankOf({ typed: { origin } }: Input): number {
  const parameter = ts.findAncestor(origin, (it) => ts.isParameter(it) || (ts.isStatement(it) && "quit"));
  return parameter && !ts.isPropertySignature(origin) ? origin.pos : Number.MAX_SAFE_INTEGER;
}

function bindsOrRefers(name: ts.Identifier): boolean {
  return isBinding(name.parent) || ts.isFunctionDeclaration(name.parent) || isScopeReference(name);
}

function checkMovable(code: Compilation, dispatch: Dispatch, branches: readonly Branch[]): void {
  const nodes = nodesOf(branches);
  const hook = hookCalledIn(nodes);
  if (hook) throw new Refusal(reasonAgainstHook(hook), hook);
  const isOfTheCall = (node: ts.Node): node is ts.Node =>
    (ts.isIdentifier(node) && /^(arguments|eval)$/.test(node.text) && isScopeReference(node)) ||
    (ts.isMetaProperty(node) && node.name.text === "target");
  const [bound] = nodes.flatMap((node) => findAll(node, isOfTheCall, sharesThis));
  if (bound) {
    throw new Refusal(`An arm uses \`${bound.getText()}\`, which means something else in another function`, bound);
  }
  for (const branch of [...dispatch.branches, dispatch.fallback]) {
    const leak = leakOf(code, nodesOf([branch]));
    if (leak) {
      throw new Refusal(
        `\`${leak.text}\` is declared in an arm and used outside it; declare it before the conditional`,
        leak,
      );
    }
  }
}

/** Whether some branch needs the value that an assigned variable had before. */
function flowsIn({ references }: Variable, branches: readonly Branch[], { ways, outputs }: Protocol): boolean {
  const endsItsUse = (exit: Exit): boolean => ways.some((way) => !way.carriesOutputs && way.exits.includes(exit));
  return branches.some((branch) => {
    const isIn = (nodes: readonly ts.Node[]): boolean =>
      references.some((it) => nodes.some((node) => isWithin(it, node)));
    if (outputs.length === 0 && !isIn(nodesOf([branch]))) return false;
    return isIn(branch.guards) || !setsBeforeUse(statementsOf(branch), references, endsItsUse);
  });
}

function inputOf(code: Compilation, { name, field, references }: Variable): Input {
  const [first] = references;
  if (!first) throw new Error("A free variable has a reference.");
  const typed = typeForUses(code, first, references);
  return { name, argument: field ?? name, typed, uses: references };
}
