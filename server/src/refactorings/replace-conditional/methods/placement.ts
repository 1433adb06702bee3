import { lineageOf } from "../../../analysis/classes/class-reach";
import { declarationOfType } from "../../../analysis/classes/hierarchy";
import type { Compilation } from "../../../analysis/compilation";
import { failsWithout, uncheckedLookupBehind } from "../../../analysis/flow/lookups";
import { mayBeMissing } from "../../../analysis/flow/narrowing";
import { assertedLiteralOf, parsedDataFor } from "../../../analysis/flow/plain-data";
import { Refusal } from "../../../analysis/refusal";
import { isAbstract } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { outermost } from "../../../syntax/transparent";
import { mayRewriteType } from "../../../transforms/types/remove-type";
import {
  type MatchedBranches,
  matchedBranchesOf,
  type Dispatch,
  doesWork,
  areSameBranches,
  nodesOf,
  onlyFails,
  withClosingThrow,
  withRestAsFallback,
} from "../dispatch";
import { whyFallbackMustMove } from "../fallback";
import { type Hierarchy } from "./hierarchy";

/** Which classes get the method of one conditional, and with which branches. */
export interface MethodPlacement {
  readonly dispatch: Dispatch;
  readonly hierarchy: Hierarchy;
  /** The classes that declare the method. The others inherit it, or have none. */
  readonly bodies: ReadonlyMap<ts.ClassLikeDeclaration, MatchedBranches | "abstract">;
  /** Every object that the subject can be has the method. */
  readonly isOnEverySubject: boolean;
  readonly isNullable: boolean;
  /** Parsed, copied or asserted data is used as the subject's type somewhere. Such an object has no methods. */
  readonly mayBePlainData: boolean;
  /** The call site still needs the fallback. */
  readonly keepsFallback: boolean;
}

/**
 * `isClosed` says that the subject is always an instance of the hierarchy's classes, so that the method can be required
 * of them all.
 */
export function methodPlacementOf(
  code: Compilation,
  original: Dispatch,
  hierarchy: Hierarchy,
  isClosed: boolean,
): MethodPlacement {
  const { kind, root, classes } = hierarchy;
  const isNamed = (candidate: ts.ClassLikeDeclaration): boolean =>
    original.branches.some((branch) => branch.labels.some((label) => hierarchy.matches(label, candidate)));
  const isCovered = classes.every((it) => isAbstract(it) || isNamed(it));
  const whole = withRestAsFallback(code, original);
  const mayHaveOthers = !isClosed || (root !== undefined && !mayRewriteType(code, root));
  const inheritsFallback =
    kind === "base" || (kind !== "open" && !isCovered && !mayHaveOthers && doesWork(code, whole.fallback));
  const isOnEverySubject = inheritsFallback || (isCovered && !mayHaveOthers);
  const isPlain =
    kind === "base" &&
    isCovered &&
    !mayHaveOthers &&
    !doesWork(code, whole.fallback) &&
    !onlyFails(code, whole.fallback);
  // If the call always returns, the rest of the block would be unreachable, so it moves into the methods as their
  // default case.
  const takesRest = (inheritsFallback && !isPlain) || (isOnEverySubject && doesWork(code, whole.fallback));
  const dispatch = takesRest ? whole : withClosingThrow(code, original);
  const { receiver } = hierarchy;
  const isNullable =
    kind !== "open" &&
    !throwsWithout(whole, receiver) &&
    (mayBeNull(code, receiver) || (whole.by === "class" && uncheckedLookupBehind(code, receiver) !== undefined));
  const hasFallback = dispatch.fallback.arms.length > 0;
  const mayBePlainData = isGivenPlainData(code, hierarchy);
  const keepsFallback = !isOnEverySubject || isNullable || mayBePlainData || (hasFallback && !inheritsFallback);
  const obstacle =
    keepsFallback && kind !== "union" && kind !== "open" ? whyFallbackMustMove(code, dispatch) : undefined;
  if (obstacle) throw obstacle;

  const bodies = new Map<ts.ClassLikeDeclaration, MatchedBranches | "abstract">();
  for (const candidate of classes) {
    const matched = matchedBranchesOf(dispatch, (label) => hierarchy.matches(label, candidate));
    const inherited = lineageOf(code, candidate)
      .flatMap((it) => [bodies.get(it)])
      .find(Boolean);
    const isUnnamed = !isNamed(candidate);
    if (inherited && inherited !== "abstract" && areSameBranches(inherited, matched)) continue;
    if (
      !isUnnamed ||
      (inherited && inherited !== "abstract") ||
      (inheritsFallback && !(isPlain && isAbstract(candidate)))
    ) {
      bodies.set(candidate, matched);
    } else if (isOnEverySubject && !inherited) bodies.set(candidate, "abstract");
  }
  if (bodies.size === 0) {
    throw new Refusal(
      `${quoteCode(hierarchy.receiver)} cannot be an instance of any class that the conditional tests, so no class can take an arm. Check its declared type first`,
      hierarchy.receiver,
    );
  }
  return { dispatch, hierarchy, bodies, isOnEverySubject, isNullable, mayBePlainData, keepsFallback };
}

export function isGivenPlainData(code: Compilation, { kind, type, root, classes }: Hierarchy): boolean {
  const declaration = root ?? declarationOfType(type);
  if (kind === "open" || !declaration) return false;
  return (assertedLiteralOf(code, declaration) ?? parsedDataFor(code, [declaration, ...classes])) !== undefined;
}

/**
 * `instanceof` sends `null` or the `undefined` of a failed lookup to the fallback, where a method call would throw. That
 * is no change if the fallback throws on it too, or if the test reads a property such as `kind`.
 */
function throwsWithout({ by, fallback }: Dispatch, receiver: ts.Expression): boolean {
  if (by !== "class") return !ts.isOptionalChain(outermost(receiver).parent);
  const [first] = nodesOf([fallback]);
  return first !== undefined && failsWithout(receiver, first);
}

export function mayBeNull(code: Compilation, receiver: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(receiver);
  return (
    receiver.kind !== ts.SyntaxKind.ThisKeyword &&
    mayBeMissing(code, code.checker.getBaseConstraintOfType(type) ?? type, true)
  );
}
