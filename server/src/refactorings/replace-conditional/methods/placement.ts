import { lineageOf } from "../../../analysis/classes/class-reach";
import type { Compilation } from "../../../analysis/compilation";
import { declarationOfType } from "../../../analysis/classes/hierarchy";
import { failsWithout, uncheckedLookupBehind } from "../../../analysis/flow/lookups";
import { assertedLiteralOf, parsedDataFor } from "../../../analysis/flow/plain-data";
import { Refusal } from "../../../analysis/refusal";
import { mayBeMissing } from "../../../analysis/flow/narrowing";
import { ts } from "../../../syntax/compiler";
import { mayRewriteType } from "../../../transforms/types/remove-type";
import {
  type Course,
  courseOf,
  type Dispatch,
  doesWork,
  isSameCourse,
  nodesOf,
  onlyFails,
  withClosingThrow,
  withRestAsFallback,
} from "../dispatch";
import { whyFallbackMustMove } from "../fallback";
import { type Family, isAbstract } from "./family";

/** Which class gets what for one conditional. */
export interface Placement {
  readonly dispatch: Dispatch;
  readonly family: Family;
  /** The classes that declare the method. The others inherit it, or have none. */
  readonly bodies: ReadonlyMap<ts.ClassLikeDeclaration, Course | "abstract">;
  /** Every object that the subject can be has the method. */
  readonly isEverywhere: boolean;
  readonly isNullable: boolean;
  /** Somewhere plain data is taken to be of the subject's type, and has no methods at all. */
  readonly mayBeForged: boolean;
  /** The call site still needs the fallback. */
  readonly keepsFallback: boolean;
}

/** `isClosed` where the subject can only be of the family's classes, so that all of them can be made to have the method. */
export function placementOf(code: Compilation, original: Dispatch, family: Family, isClosed: boolean): Placement {
  const { kind, root, classes } = family;
  const isNamed = (candidate: ts.ClassLikeDeclaration): boolean =>
    original.branches.some((branch) => branch.labels.some((label) => family.matches(label, candidate)));
  const isCovered = classes.every((it) => isAbstract(it) || isNamed(it));
  const whole = withRestAsFallback(code, original);
  const mayHaveOthers = !isClosed || (root !== undefined && !mayRewriteType(code, root));
  const spreadsFallback =
    kind === "base" || (kind !== "open" && !isCovered && !mayHaveOthers && doesWork(code, whole.fallback));
  const isEverywhere = spreadsFallback || (isCovered && !mayHaveOthers);
  const isPlain =
    kind === "base" &&
    isCovered &&
    !mayHaveOthers &&
    !doesWork(code, whole.fallback) &&
    !onlyFails(code, whole.fallback);
  // What follows would be left unreachable behind the call.
  const takesRest = (spreadsFallback && !isPlain) || (isEverywhere && doesWork(code, whole.fallback));
  const dispatch = takesRest ? whole : withClosingThrow(code, original);
  const isNullable =
    kind !== "open" && (mayBeNull(code, family.receiver) || mayBeUnfound(code, whole, family.receiver));
  const hasFallback = dispatch.fallback.arms.length > 0;
  const mayBeForged = isForged(code, family);
  const keepsFallback = !isEverywhere || isNullable || mayBeForged || (hasFallback && !spreadsFallback);
  const obstacle =
    keepsFallback && kind !== "union" && kind !== "open" ? whyFallbackMustMove(code, dispatch) : undefined;
  if (obstacle) throw obstacle;

  const bodies = new Map<ts.ClassLikeDeclaration, Course | "abstract">();
  for (const candidate of classes) {
    const course = courseOf(dispatch, (label) => family.matches(label, candidate));
    const inherited = lineageOf(code, candidate)
      .flatMap((it) => [bodies.get(it)])
      .find(Boolean);
    const isUnnamed = !isNamed(candidate);
    if (inherited && inherited !== "abstract" && isSameCourse(inherited, course)) continue;
    if (
      !isUnnamed ||
      (inherited && inherited !== "abstract") ||
      (spreadsFallback && !(isPlain && isAbstract(candidate)))
    ) {
      bodies.set(candidate, course);
    } else if (isEverywhere && !inherited) bodies.set(candidate, "abstract");
  }
  if (bodies.size === 0) throw new Refusal("None of the classes can be the subject here", family.receiver);
  return { dispatch, family, bodies, isEverywhere, isNullable, mayBeForged, keepsFallback };
}

function isForged(code: Compilation, { kind, type, root, classes }: Family): boolean {
  const declaration = root ?? declarationOfType(type);
  if (kind === "open" || !declaration) return false;
  return (assertedLiteralOf(code, declaration) ?? parsedDataFor(code, [declaration, ...classes])) !== undefined;
}

/** `instanceof` lets what a lookup did not find through to the fallback, unless that throws on it as the call would. */
function mayBeUnfound(code: Compilation, { by, fallback }: Dispatch, receiver: ts.Expression): boolean {
  const [first] = nodesOf([fallback]);
  if (by !== "class" || (first && failsWithout(receiver, first))) return false;
  return uncheckedLookupBehind(code, receiver) !== undefined;
}

export function mayBeNull(code: Compilation, receiver: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(receiver);
  return (
    receiver.kind !== ts.SyntaxKind.ThisKeyword &&
    mayBeMissing(code, code.checker.getBaseConstraintOfType(type) ?? type, true)
  );
}
