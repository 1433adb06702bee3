import { type Call, type Callers, mostArgumentsOf } from "../../analysis/flow/callers";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { classNamedBy } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { fileOf } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { describe, signatureOf } from "../../transforms/signatures/callee";
import { basename } from "../../workspace/paths";
import { isInOuterLayer } from "../../facts/queries/layers";
import type { Injection, InjectedParameter, Supply } from "./injection";

/** Beyond this, one default reads better than a copy at each caller. */
const MOST_CALLERS = 12;

/** How code inside the owner reaches a dependency, if it can. */
export type Access = (dependency: InjectedParameter, at: ts.Node) => string | undefined;

/** Has each call pass the dependencies from position `index` on. Calls inside the owner hand on what the owner was given. */
export function passAtCalls(
  injection: Injection,
  calls: readonly Call[],
  index: number,
  dependencies: readonly InjectedParameter[],
  access: Access,
): void {
  const { editor, isOptional } = injection;
  for (const call of calls) {
    const given = dependencies.map((dependency) => (dependency.isShareable ? access(dependency, call) : undefined));
    const position = positionIn(injection, call, index);
    if (isOptional && given.includes(undefined)) {
      const surplus = call.arguments?.[position];
      if (surplus && !ts.isSpreadElement(surplus)) {
        throw new Refusal("This surplus argument would be taken for the dependency", surplus);
      }
      if (mostArgumentsOf(editor.code, call) > index) {
        editor.risk("This spread may hold a surplus argument, which would be taken for the dependency", call);
      }
      continue;
    }
    const count = call.arguments?.length ?? 0;
    for (let missing = count; missing < position; missing++) editor.insertAt(call, count, "undefined");
    dependencies.forEach((dependency, at) => {
      checkLaterArguments(injection, dependency, call.arguments?.slice(position) ?? []);
      editor.insertAt(call, position, given[at] ?? supplied(injection, dependency, { site: call, call }));
    });
  }
}

/** The value for a caller, which must be allowed to know the class. */
export function supplied({ editor }: Injection, dependency: InjectedParameter, supply: Supply): string {
  const [use] = dependency.uses;
  const built = classNamedBy(editor.code, use.expression);
  const { site } = supply;
  const runsOnLoading = typeof site !== "string" && !ts.findAncestor(site, ts.isFunctionLike);
  if (
    built &&
    dependency.kind === "instance" &&
    runsOnLoading &&
    fileOf(built) === fileOf(site) &&
    site.pos < built.pos
  ) {
    throw new Refusal(`This caller runs before \`${use.expression.getText()}\` is declared`, site);
  }
  if (built && isInOuterLayer(editor.code.workspace, fileOf(built), fileOf(site))) {
    editor.notes.push(
      `${basename(fileOf(site))} now builds \`${use.expression.getText()}\`, from a layer further out; inject it there in turn.`,
    );
  }
  return dependency.value(supply);
}

/** A required parameter needs every caller in sight. */
export function checkCallersAreKnown(
  { editor, owner, isOptional, mayStepAside, isVariantNamed }: Injection,
  callers: Callers,
  dependencies: readonly InjectedParameter[],
  count = callers.calls.length,
): void {
  const signature = signatureOf(owner.node);
  if (isOptional) {
    const counted = signature && callers.unseen && !ts.isArrowFunction(signature) ? argumentsIn(signature) : undefined;
    if (counted) {
      editor.risk(
        `${describe(owner.node)} reads \`arguments\`, so a caller that we do not see may pass one more, which would be taken for the dependency`,
        counted,
      );
    }
    return;
  }
  if (mayStepAside && count > MOST_CALLERS && !(signature && ts.hasRestParameter(signature))) {
    throw new Refusal(
      `${count} callers of ${describe(owner.node)} would each have to repeat the construction`,
      owner.node,
    );
  }
  const [value] = callers.values;
  const unseen =
    callers.unseen ??
    (value && { reason: "it is used as a value here", where: value }) ??
    (isVariantNamed ? undefined : callers.unused);
  if (unseen) {
    editor.risk(
      `Not every caller of ${describe(owner.node)} can be given the dependency: ${unseen.reason}`,
      unseen.where,
    );
  } else if (count === 0 || callers.unused) {
    const uses = dependencies.map(({ uses: [use] }) => `\`${use.getText().replace(/\s+/g, " ")}\``).join(" and ");
    const subject = count === 0 ? describe(owner.node) : `${describe(owner.node)} through one of its exports`;
    editor.notes.push(`Nothing in the workspace calls ${subject}; its callers are to supply what was ${uses}.`);
  }
}

/** Where among the written arguments the `index`th value goes. */
function positionIn({ editor, isOptional }: Injection, call: Call, index: number): number {
  const { checker } = editor.code;
  const written = call.arguments ?? [];
  let filled = 0;
  for (const [position, argument] of written.entries()) {
    if (filled === index) return position;
    const type = ts.isSpreadElement(argument) ? checker.getTypeAtLocation(argument.expression) : undefined;
    const tuple = type && checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
    const isFixed = tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable) && tuple.minLength === tuple.fixedLength;
    filled += type ? (isFixed ? tuple.fixedLength : Infinity) : 1;
    if (filled > index && isOptional) return written.length;
    if (filled > index) {
      throw new Refusal("This spread hides where the dependency would go among the arguments", argument);
    }
  }
  return written.length + index - filled;
}

function checkLaterArguments(
  { editor }: Injection,
  dependency: InjectedParameter,
  later: readonly ts.Expression[],
): void {
  if (dependency.kind === "function" || later.length === 0) return;
  const [use] = dependency.uses;
  if (orderMatters(effectsOf(editor.code, later), effectsOf(editor.code, use))) {
    editor.risk(
      `\`${use.expression.getText()}\` would be built before this argument, and their order can be noticed`,
      later[0] ?? use,
    );
  }
}
