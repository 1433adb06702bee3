// How much of its function a dispatch is, and how much its arms do.
import type { DispatchArm } from "../../facts/data/dispatches";
import type { DispatchSite } from "../../facts/queries/type-codes";

/** An arm with more is a procedure. */
export const MAX_STATEMENTS_OF_ARM = 8;
/** Around a dispatch that is all that its function does: the tests, a local, a last `return`. */
const MAX_STATEMENTS_AROUND_MAIN_JOB = 4;
/** Enough to check the input before it, and to save and report after it. */
const MAX_STATEMENTS_AROUND = 10;
const MIN_ROWS_OF_TABLE = 6;
export const MAX_STATEMENTS_OF_ROW = 2;

export function isMainJob(site: DispatchSite): boolean {
  const isBrief = site.dispatch.arms.every(({ statements }) => statements <= MAX_STATEMENTS_OF_ARM);
  return isBrief && statementsAround(site) <= MAX_STATEMENTS_AROUND_MAIN_JOB;
}

/** It is one step of a long procedure. */
export function isBuried(site: DispatchSite): boolean {
  return statementsAround(site) > MAX_STATEMENTS_AROUND;
}

function statementsAround({ routine, dispatch: { arms, fallback } }: DispatchSite): number {
  const inside = [...arms, ...(fallback ? [fallback] : [])].reduce((sum, { statements }) => sum + statements + 1, 0);
  return routine.body.statements - inside;
}

/** Each arm reads a value or passes one call on. Logging stands in for work that is yet to be written. */
export function areTrivial(arms: readonly DispatchArm[]): boolean {
  return arms.every(({ statements, calculates, calls }) => statements <= 1 && !calculates && !calls.includes("log"));
}

/** Every arm has further conditions, so they are special situations and not the cases of one choice. */
export function areSituations(arms: readonly DispatchArm[]): boolean {
  return arms.every(({ isGuarded }) => isGuarded);
}

/** A mapping, though its rows use input: filters, many one-line arms, or arms that only move data or take the same steps. */
export function areRows(arms: readonly DispatchArm[]): boolean {
  if (arms.some(({ calls }) => calls.includes("log"))) return false;
  if (arms.filter(({ value, statements }) => value === "test" && statements <= 1).length * 2 > arms.length) return true;
  const oneLiners = arms.filter(({ statements, calculates }) => statements <= 1 && !calculates);
  if (oneLiners.length >= MIN_ROWS_OF_TABLE) return true;
  if (arms.some(({ calculates, composes }) => calculates ?? composes)) return false;
  return arms.every(onlyMovesData) || takeSameSteps(arms);
}

/** It builds a record, or fills a place in one. */
function onlyMovesData({ calls, value, target = "" }: DispatchArm): boolean {
  return calls.length === 0 && (value === "record" || /^(?!this\b)\w+[.[]/.test(target));
}

function takeSameSteps(arms: readonly DispatchArm[]): boolean {
  const steps = new Set(arms.map(({ calls, inputs, soleCallee }) => [calls, inputs, soleCallee].join(" ")));
  return (
    steps.size === 1 && arms.every(({ calls, statements }) => calls.length > 0 && statements <= MAX_STATEMENTS_OF_ROW)
  );
}
