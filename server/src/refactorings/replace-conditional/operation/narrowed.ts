import type { Compilation } from "../../../analysis/compilation";
import { freeVariablesOf, mayRunLater } from "../../../analysis/flow/data-flow";
import { reliesOnNarrowing, unnarrowedTypeOf } from "../../../analysis/flow/narrowing";
import { thisOwnerOf } from "../../../analysis/flow/this-uses";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { ts } from "../../../syntax/compiler";
import { innermost, isTransparent, outermost } from "../../../syntax/transparent";
import { findAll, isConstant, isScopeReference, isThis, isWithin, isWritten } from "../../../syntax/tree";
import { type Dispatch, nodesOf } from "../dispatch";
import { mentionsOf, type Risk, staysTheSame } from "../stability";
import type { Input } from "./input";
import { typedAs } from "./input-types";

interface Request {
  readonly nodes: readonly ts.Node[];
  readonly receiver?: ts.Expression;
  /** Whether a node has not yet been replaced by `this` or by another parameter. */
  readonly isUnclaimed: (node: ts.Node) => boolean;
  readonly freeName: (suggestions: readonly string[]) => string;
  readonly risk: Risk;
}

/** What becomes `this`: the mentions of the subject, with the assertions that told the compiler its class. */
export function receiverUsesIn(
  code: Compilation,
  receiver: ts.Expression,
  nodes: readonly ts.Node[],
  risk: Risk,
): ts.Node[] {
  if (isThis(receiver)) return [];
  const uses = usesOfPath(code, receiver, nodes);
  const write = uses.find(isWritten);
  if (write) {
    throw new Refusal(
      `An arm assigns \`${receiver.getText()}\`, which would become \`this\` and could not be assigned. Use another variable in that arm first`,
      write,
    );
  }
  const spread = uses.find(
    ({ parent }) =>
      ts.isSpreadAssignment(parent) && code.checker.getContextualType(parent.parent)?.getStringIndexType(),
  );
  if (spread) {
    throw new Refusal(
      `An arm spreads \`${receiver.getText()}\` into a record, which the compiler does not allow for \`this\`. List the properties instead`,
      spread,
    );
  }
  if (uses[0] && !staysTheSame(code, receiver, nodes)) {
    risk(
      {
        problem: `\`${receiver.getText()}\` may change while an arm runs`,
        effect: "the arm will go on using the old object as `this`",
        advice: "Put it into a constant before the conditional first",
      },
      uses[0],
    );
  }
  return uses.map((use) => {
    const outer = outermost(use);
    const asserted = code.checker.getTypeAtLocation(outer);
    const isOwnClass = asserted.getSymbol()?.declarations?.some(ts.isClassLike) === true;
    return isOwnClass || !isTransparent(outer) ? outer : use;
  });
}

/** The object whose property is the subject, also through `const { kind } = shape` and `const kind = shape.kind`. */
export function subjectPropertyOf(
  code: Compilation,
  subject: ts.Expression,
): { object: ts.Expression; key: string } | undefined {
  if (ts.isPropertyAccessExpression(subject)) return { object: innermost(subject.expression), key: subject.name.text };
  const [declaration] = ts.isIdentifier(subject) ? declarationsAt(code, subject) : [];
  if (!declaration || !isConstant(declaration)) return undefined;
  if (ts.isVariableDeclaration(declaration)) {
    return declaration.initializer && subjectPropertyOf(code, innermost(declaration.initializer));
  }
  const object = ts.isBindingElement(declaration) ? declaration.parent.parent.initializer : undefined;
  const key = ts.isBindingElement(declaration) ? (declaration.propertyName ?? declaration.name).getText() : "";
  return object && { object: innermost(object), key };
}

/** The subject, or its holder, if these nodes rely on what the tests have told the compiler about it. */
export function narrowedByTests(
  code: Compilation,
  { subject, by }: Dispatch,
  nodes: readonly ts.Node[],
): ts.Expression | undefined {
  const holder = by === "value" ? subjectPropertyOf(code, subject)?.object : undefined;
  return (holder ? [holder, subject] : [subject]).find((path) => {
    const before = code.checker.getTypeAtLocation(path);
    const isNarrower = (use: ts.Node): boolean => code.checker.getTypeAtLocation(use) !== before;
    return usesOfPath(code, path, nodes).some((use) => isNarrower(use) && reliesOnNarrowing(code, use, before));
  });
}

/**
 * The paths, such as `order.customer`, that become parameters because their narrowed type would be lost inside the
 * method.
 */
export function narrowedInputsOf(code: Compilation, dispatch: Dispatch, request: Request): Input[] {
  const { nodes, isUnclaimed, freeName, risk } = request;
  const inputOf = (path: ts.Expression, isNarrowed: boolean): Input => {
    const uses = usesOfPath(code, path, nodes);
    const write = uses.find(isWritten);
    if (write) {
      throw new Refusal(
        `An arm assigns \`${path.getText()}\`, whose type depends on a test, and the moved arm would assign only a copy. Assign it after the conditional instead`,
        write,
      );
    }
    if (!staysUntilUsed(code, dispatch, path, nodes)) {
      risk(
        {
          problem: `\`${path.getText()}\` may change while an arm runs`,
          effect: "the arm will go on using the old value",
          advice: "Put it into a constant before the conditional first",
        },
        uses[0] ?? path,
      );
    }
    const word = ts.isPropertyAccessExpression(path) ? path.name.text.replace(/^[#_]+/, "") : "subject";
    const name = ts.isIdentifier(path) ? path.text : freeName([word, `${word}Value`]);
    const typed = typedAs(code, path, code.checker.getTypeAtLocation(path));
    return { name, argument: path.getText(), typed, uses, isNarrowed };
  };
  const tested = request.receiver ? undefined : narrowedByTests(code, dispatch, nodes);
  const inputs = tested ? [inputOf(tested, true)] : [];
  const isFree = (node: ts.Node): boolean =>
    isUnclaimed(node) && !inputs.some(({ uses }) => uses.some((use) => isWithin(node, use) || isWithin(use, node)));
  for (const access of nodes.flatMap((node) => findAll(node, ts.isPropertyAccessExpression))) {
    if (isFree(access) && wasNarrowedBefore(code, dispatch, access, isUnclaimed)) inputs.push(inputOf(access, false));
  }
  if (!request.receiver) checkNarrowedTogether(code, dispatch, isFree);
  return inputs;
}

/**
 * Whether the path keeps its value up to its last use in each arm. If only one arm can run, later changes do not
 * matter.
 */
function staysUntilUsed(
  code: Compilation,
  dispatch: Dispatch,
  path: ts.Expression,
  nodes: readonly ts.Node[],
): boolean {
  const branches = [...dispatch.branches, dispatch.fallback];
  if (dispatch.conditional.form === "if-sequence" || branches.some((it) => it.guards.length > 0)) {
    return staysTheSame(code, path, nodes);
  }
  return branches.every((branch) => {
    const own = nodesOf([branch]).filter((it) => nodes.includes(it));
    const end = own.findLastIndex((it) => mentionsOf(path, [it]).length > 0) + 1;
    const isKept = mentionsOf(path, own).some((it) => mayRunLater(it, own));
    return staysTheSame(code, path, isKept ? own : own.slice(0, end));
  });
}

/** `order.customer` after an `if (!order.customer) return` that stays behind. */
function wasNarrowedBefore(
  code: Compilation,
  dispatch: Dispatch,
  access: ts.PropertyAccessExpression,
  isUnclaimed: Request["isUnclaimed"],
): boolean {
  const [head] = dispatch.nodes;
  const declared = unnarrowedTypeOf(code, access);
  if (!declared.isUnion() || isWritten(access) || code.checker.getTypeAtLocation(access) === declared) return false;
  const scope = ts.findAncestor(head, (it) => ts.isFunctionLike(it) || ts.isSourceFile(it)) ?? head;
  const isTestedBefore = mentionsOf(access, [scope]).some((it) => it.end <= head.getStart());
  const isOfSubject = !isUnclaimed(access.expression);
  const isFirst = !mentionsOf(access, dispatch.nodes).some(
    (it) => it.pos < access.pos && code.checker.getTypeAtLocation(it) === declared,
  );
  return isTestedBefore && isFirst && (isOfSubject || isUnclaimed(access)) && reliesOnNarrowing(code, access, declared);
}

/** After `const { kind, payload } = action`, a test of `kind` narrows `payload` too, which no signature can say. */
function checkNarrowedTogether(code: Compilation, dispatch: Dispatch, isFree: Request["isUnclaimed"]): void {
  const [own] = ts.isIdentifier(dispatch.subject) ? declarationsAt(code, dispatch.subject) : [];
  if (!own || !ts.isBindingElement(own)) return;
  for (const { declaration, references, name } of freeVariablesOf(code, nodesOf(dispatch.branches))) {
    const types = new Set(references.filter(isFree).map((it) => code.checker.getTypeAtLocation(it)));
    const declared = code.checker.getTypeAtLocation(declaration);
    if (declaration.parent !== own.parent || declaration === own || types.has(declared)) continue;
    const use = types.size > 1 ? references.find((it) => reliesOnNarrowing(code, it, declared)) : undefined;
    if (use) {
      throw new Refusal(
        `The type of \`${name}\` depends on the case, which the moved arms would not know. Keep the object whole instead of destructuring it`,
        use,
      );
    }
  }
}

/** The mentions of a path that start from the same variable. */
function usesOfPath(code: Compilation, path: ts.Expression, nodes: readonly ts.Node[]): ts.Expression[] {
  const rootOf = (node: ts.Expression): ts.Expression =>
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
      ? rootOf(innermost(node.expression))
      : node;
  const bindingOf = (node: ts.Expression): ts.Node | undefined => {
    const root = rootOf(node);
    if (isThis(root)) return thisOwnerOf(root);
    return ts.isIdentifier(root) && isScopeReference(root) ? declarationsAt(code, root)[0] : root;
  };
  return mentionsOf(path, nodes).filter((it) => bindingOf(it) === bindingOf(path));
}
