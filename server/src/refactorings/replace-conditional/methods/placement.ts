import type { Compilation } from "../../../analysis/compilation";
import { isPublished } from "../../../analysis/published";
import { Refusal } from "../../../analysis/refusal";
import { mayBeMissing } from "../../../analysis/narrowing";
import { ts } from "../../../syntax/compiler";
import {
  type Course,
  courseOf,
  type Dispatch,
  doesWork,
  isSameCourse,
  onlyFails,
  withClosingThrow,
  withRestAsFallback,
} from "../dispatch";
import { whyFallbackMustMove } from "../fallback";
import { type Family, isAbstract, lineageOf } from "./family";

/** Which class gets what for one conditional. */
export interface Placement {
  readonly dispatch: Dispatch;
  readonly family: Family;
  /** The classes that declare the method. The others inherit it, or have none. */
  readonly bodies: ReadonlyMap<ts.ClassLikeDeclaration, Course | "abstract">;
  /** Every object that the subject can be has the method. */
  readonly isEverywhere: boolean;
  readonly isNullable: boolean;
  /** The call site still needs the fallback. */
  readonly keepsFallback: boolean;
}

/** `isProvedClosed` where an open type is known to hold only the classes that the arms name. */
export function placementOf(code: Compilation, original: Dispatch, family: Family, isProvedClosed: boolean): Placement {
  const { kind, root, classes } = family;
  const isNamed = (candidate: ts.ClassLikeDeclaration): boolean =>
    original.branches.some((branch) => branch.labels.some((label) => family.matches(label, candidate)));
  const isCovered = classes.every((it) => isAbstract(it) || isNamed(it));
  const whole = withRestAsFallback(code, original);
  const mayHaveOthers = kind === "open" ? !isProvedClosed : root !== undefined && isPublished(code, root);
  const spreadsFallback =
    kind === "base" || (kind !== "open" && !isCovered && !mayHaveOthers && doesWork(code, whole.fallback));
  const isEverywhere = spreadsFallback || (isCovered && !mayHaveOthers);
  const isPlain =
    kind === "base" &&
    isCovered &&
    !mayHaveOthers &&
    !doesWork(code, whole.fallback) &&
    !onlyFails(code, whole.fallback);
  const dispatch = spreadsFallback && !isPlain ? whole : withClosingThrow(code, original);
  const isNullable = kind !== "open" && mayBeNull(code, family.receiver);
  const hasFallback = dispatch.fallback.arms.length > 0;
  const keepsFallback = !isEverywhere || isNullable || (hasFallback && !spreadsFallback);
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
  return { dispatch, family, bodies, isEverywhere, isNullable, keepsFallback };
}

function mayBeNull(code: Compilation, receiver: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(receiver);
  return (
    receiver.kind !== ts.SyntaxKind.ThisKeyword &&
    mayBeMissing(code, code.checker.getBaseConstraintOfType(type) ?? type, true)
  );
}
