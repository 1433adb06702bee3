import type { Compilation } from "../../../analysis/compilation";
import { type FreeVariable, freeVariablesOf, leakOf, setsBeforeUse } from "../../../analysis/flow/data-flow";
import type { Exit } from "../../../analysis/flow/exits";
import { thisOwnerOf, thisUsesIn } from "../../../analysis/flow/this-uses";
import { Refusal } from "../../../analysis/refusal";
import { firstFree } from "../../../edits/declarations/names";
import { ts } from "../../../syntax/compiler";
import { findAll, isBinding, isScopeReference, isThis, isWithin, isWritten, sharesThis } from "../../../syntax/tree";
import { type Branch, type Dispatch, hookCalledIn, nodesOf, reasonAgainstHook, statementsOf } from "../dispatch";
import { parameterNameFor } from "../naming";
import { checkEvaluatedOnce, type Risk } from "../stability";
import { assignedFieldsOf, hiddenStaticInputsOf, hostInputsOf } from "./host-inputs";
import type { Input, Variable } from "./input";
import { typeForUses } from "./input-types";
import { narrowedInputsOf, receiverUsesIn } from "./narrowed";
import { codeOf, type PrivateMethod, privateMethodsOnlyCalledIn } from "./private-methods";
import { type ReturnConvention, returnConventionOf } from "./return-convention";
import { type Timing, timingOf } from "./timing";
import { checkCopying, armOnlyDeclarationOf } from "./variables";

/** The method that the arms of one conditional become, wherever it is going to be implemented. */
export interface Operation extends Timing {
  readonly dispatch: Dispatch;
  /** The branches that move into the method. */
  readonly branches: readonly Branch[];
  readonly convention: ReturnConvention;
  readonly inputs: readonly Input[];
  /** The outer variables that the arms set. */
  readonly assigned: readonly Variable[];
  /**
   * The declarations of assigned variables that only the arms use. They are removed, and each method declares its own.
   */
  readonly armOnlyDeclarations: readonly ts.Node[];
  /** The nodes whose text changes in the method, such as the subject, which may become `this`. */
  readonly renamed: ReadonlyMap<ts.Node, string>;
  /** A constant that holds `this`, for the subject's uses in functions that have a `this` of their own. */
  readonly alias: Pick<Input, "name" | "uses"> | undefined;
  /** Calls of the host from its own arms, which become calls of the method with this name on their first argument. */
  readonly recursion?: { readonly calls: readonly ts.Node[]; readonly name: string };
  /** The private methods of the host's class that move along. */
  readonly privateMethods: readonly PrivateMethod[];
  /** What their calls become, once the functions have names. */
  readonly movedCalls?: ReadonlyMap<ts.Node, MovedCall>;
  /** A statement that the arguments need. */
  readonly prelude?: string;
  /** The new code holds the results themselves, so there is nothing to call. */
  readonly isLookup?: boolean;
}

export interface MovedCall {
  readonly callee: string;
  /** The argument that goes first. */
  readonly host: string | undefined;
}

export interface OperationOptions {
  /** The object that becomes `this`, where the arms move into its classes. */
  readonly receiver?: ts.Expression;
  /** Whether the new methods are in the host's file. */
  readonly canNameHost: boolean;
  /** Asked if the arms have private methods of their own, to tell whether those move along. */
  readonly mayMoveMethods?: () => boolean;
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
  options: OperationOptions,
): Operation {
  const branches = [...new Set(moved)];
  const nodes = nodesOf(branches);
  checkEvaluatedOnce(code, dispatch, options.risk);
  checkMovable(code, dispatch, branches);

  const exclusive = options.mayMoveMethods ? privateMethodsOnlyCalledIn(code, nodes) : [];
  const privateMethods = exclusive.length > 0 && options.mayMoveMethods?.() ? exclusive : [];
  const inMethods = privateMethods.flatMap(({ declaration }) => codeOf(declaration));
  const movedCallees = new Set<ts.Node>(privateMethods.flatMap(({ calls }) => calls.map((it) => it.expression)));
  const taken = new Set(
    [...nodes, ...inMethods]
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
  const { receiver } = options;
  const ofReceiver = receiver ? receiverUsesIn(code, receiver, nodes, options.risk) : [];
  const alias = receiver && aliasOf(receiver, ofReceiver, freeName);
  for (const use of ofReceiver) renamed.set(use, alias?.uses.includes(use) ? alias.name : "this");
  const isUnclaimed = (node: ts.Node): boolean => !ts.findAncestor(node, (it) => renamed.has(it));
  const claim = (inputs: readonly Input[]): readonly Input[] => {
    for (const { uses, name, members } of inputs) {
      const renames = members?.map((it) => ({ uses: it.uses, name: `${name}.${it.name}` })) ?? [{ uses, name }];
      for (const rename of renames) for (const use of rename.uses) renamed.set(use, rename.name);
    }
    return inputs;
  };
  const narrowed = claim(narrowedInputsOf(code, dispatch, { nodes, isUnclaimed, freeName, ...options }));

  const isReceiver = options.receiver !== undefined && isThis(options.receiver);
  const ofThis = thisUsesIn(nodes).filter(
    ({ keyword, node }) => !(isReceiver && isThis(keyword)) && !movedCallees.has(node),
  );
  const variables: Variable[] = freeVariablesOf(code, nodes)
    .filter((it) => it.isLocal || !options.canName(it))
    .map((it) => ({ ...it, references: it.references.filter(isUnclaimed) }))
    .filter((it) => it.references.length > 0);
  variables.push(
    ...assignedFieldsOf(code, {
      nodes,
      uses: ofThis.filter((it) => isUnclaimed(it.keyword)),
      freeName,
    }),
  );
  const written = variables.filter((it) => it.references.some(isWritten));
  const armOnlyDeclarations = new Map(
    written.flatMap((it) => {
      const declaration = armOnlyDeclarationOf(code, dispatch, branches, it);
      return declaration ? [[it, declaration] as const] : [];
    }),
  );
  const isShared = (variable: Variable): boolean => !armOnlyDeclarations.has(variable);
  const convention = returnConventionOf(
    code,
    dispatch,
    branches,
    written.filter(isShared),
    options.mayFindNone === true,
  );
  const isHoisted = (node: ts.Node): boolean => convention.hoisted?.mentions.some((it) => isWithin(node, it)) ?? false;
  const copied = variables.filter((it) => !it.references.every(isHoisted));
  // Fields need no check here: `assignedFieldsOf` returns only those that no other code can read while an arm runs.
  for (const variable of copied.filter((it) => !it.field && isShared(it))) {
    checkCopying(code, dispatch, branches, variable, options.risk);
  }
  const assigned = written.filter((it) => copied.includes(it));
  if (assigned[0] && !ts.isStatement(dispatch.nodes[0])) {
    throw new Refusal(
      `An arm of the ternary assigns \`${assigned[0].name}\`, and the moved arm would assign only a copy. Write the ternary as \`if\` statements first`,
      assigned[0].references.find(isWritten),
    );
  }

  for (const { name, references } of copied) for (const reference of references) renamed.set(reference, name);
  const isStillUnclaimed = (node: ts.Node): boolean => isUnclaimed(node) && !isHoisted(node);
  const uses = ofThis.filter(({ keyword }) => isStillUnclaimed(keyword));
  const isPassedOn = privateMethods.some((it) => it.needsHost);
  const host = hostInputsOf(code, {
    nodes: [...nodes, ...inMethods],
    uses: [...uses, ...thisUsesIn(inMethods).filter(({ node }) => !movedCallees.has(node))],
    freeName,
    canNameHost: options.canNameHost,
    isPassedOn,
  });
  const isLeftToPass = (node: ts.Node): boolean => isStillUnclaimed(node) && !movedCallees.has(node);
  const statics = receiver ? [] : hiddenStaticInputsOf(code, { nodes, freeName }, isLeftToPass);
  const passed = copied
    .filter(isShared)
    .filter((it) => !assigned.includes(it) || flowsIn(it, branches, convention))
    .map((it) => inputOf(code, it));

  const passingOn = privateMethods.flatMap((it) => (it.needsHost ? it.calls : []));
  const ofHost = claim([...host, ...statics]).map((it) =>
    it.isHost ? { ...it, uses: [...it.uses, ...passingOn] } : it,
  );
  const isCode = (input: Input): boolean => input.argument === dispatch.subject.getText();
  const own = [...passed, ...narrowed].sort((a, b) => Number(isCode(a)) - Number(isCode(b)) || rankOf(a) - rankOf(b));
  // If `this` is passed, it comes first, as a receiver would. The values of single fields come after the other
  // arguments.
  const isHostFirst = !receiver && ofHost.some((it) => it.isHost);
  const inputs = isHostFirst ? [...ofHost, ...own] : [...own, ...ofHost];
  return {
    dispatch,
    branches,
    convention,
    inputs,
    assigned,
    armOnlyDeclarations: [...armOnlyDeclarations.values()],
    renamed,
    alias,
    privateMethods,
    ...timingOf(code, dispatch, branches, convention, options.risk),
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
  const isBoundToHost = (node: ts.Node): node is ts.Node =>
    (ts.isIdentifier(node) && /^(arguments|eval)$/.test(node.text) && isScopeReference(node)) ||
    (ts.isMetaProperty(node) && node.name.text === "target");
  const [bound] = nodes.flatMap((node) => findAll(node, isBoundToHost, sharesThis));
  if (bound) {
    throw new Refusal(
      `An arm uses \`${bound.getText()}\`, which means something else in another function. Put its value into a constant before the conditional first`,
      bound,
    );
  }
  for (const branch of [...dispatch.branches, dispatch.fallback]) {
    const leak = leakOf(code, nodesOf([branch]));
    if (leak) {
      throw new Refusal(
        `\`${leak.text}\` is declared in an arm and used outside it, where it would no longer exist. Declare it before the conditional`,
        leak,
      );
    }
  }
}

/** Whether some branch needs the value that an assigned variable had before. */
function flowsIn({ references }: Variable, branches: readonly Branch[], { jumps, outputs }: ReturnConvention): boolean {
  const endsItsUse = (exit: Exit): boolean => jumps.some((jump) => !jump.needsOutputs && jump.exits.includes(exit));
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
