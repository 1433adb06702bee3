// The parts that a new hook starts from: those that the user names, or else those that do the component's I/O.
import { Refusal } from "../../analysis/refusal";
import type { Model } from "../../facts/model";
import { directIoOf } from "../../facts/queries/direct-io";
import { ts } from "../../syntax/compiler";
import { encloses, spanOf } from "../../syntax/place";
import { findAll, nodeAt } from "../../syntax/tree";
import { LOG_LEVEL } from "../../vocabulary/member-names";
import { DATA_HOOK } from "../../vocabulary/react";
import { capitalised, listOf } from "../../vocabulary/words";
import { type Component, describeComponent, hookNameOf } from "./component";
import { type Body, isSetter, type Part, throughFunctions } from "./parts";

/** The calls in the component that reach the outside, by themselves or through the project's functions. */
export function ioCallsIn({ node, body }: Component, model: Model): ts.CallExpression[] {
  const source = node.getSourceFile();
  const [routine] = model.declarationsIn(source.fileName).find((it) => it.extent.end === node.end)?.routines ?? [];
  if (!routine) return [];
  const direct = directIoOf(model, routine).filter(({ source }) => source === "fixed");
  const indirect = model.io
    .effectsOf(routine)
    .steps.filter(({ callee, isThroughInjected }) => !isThroughInjected && model.io.pathFrom([callee], true));
  // The facts hold only the first call of each callee.
  const callees = [...direct, ...indirect].flatMap((span) => {
    const isAround = (it: ts.Node): it is ts.CallExpression => ts.isCallExpression(it) && encloses(spanOf(it), span);
    const call = ts.findAncestor(nodeAt(source, span.start), isAround);
    if (!call || hookNameOf(call) !== undefined) return [];
    const callee = call.expression;
    return ts.isPropertyAccessExpression(callee) && LOG_LEVEL.test(callee.name.text) ? [] : [callee.getText()];
  });
  return findAll(body, ts.isCallExpression).filter((call) => callees.includes(call.expression.getText()));
}

/** The parts that do I/O, with the state that they set, and the hooks that load their data or serve only them. */
export function ioSeedsOf(body: Body): Part[] {
  const doers = body.ioParts.filter(({ kind }) => kind !== "exit");
  const isUsedBy = (hook: Part, user: Part): boolean => user.uses.some(({ local }) => hook.declares.includes(local));
  const hooks = body.parts.filter((hook) => {
    const users = hook.kind === "hook" ? body.parts.filter((it) => isUsedBy(hook, it)) : [];
    return users.some((it) => doers.includes(it)) && (isLoader(hook) || users.every((it) => doers.includes(it)));
  });
  return withStateSetBy([...doers, ...hooks], body);
}

function isLoader({ call }: Part): boolean {
  return call !== undefined && DATA_HOOK.test(hookNameOf(call) ?? "");
}

/** The parts that declare these names. */
export function partsNamed(names: readonly string[], { parts, component }: Body): Part[] {
  const named = names.map((name) => {
    const part = parts.find(({ declares }) => declares.some((it) => it.name.text === name));
    if (part) return part;
    const known = parts.filter(({ kind }) => kind === "state" || kind === "hook").flatMap((it) => nameOfPart(it) ?? []);
    const hint =
      known.length > 0
        ? `. Choose from its state, such as ${listOf(known.slice(0, 4))}`
        : ". Name a variable that it declares";
    const owner = capitalised(describeComponent(component));
    throw new Refusal(`${owner} declares no \`${name}\`${hint}`, component.name ?? component.node, "usage");
  });
  return [...new Set(named)];
}

/** Whoever names a setter wants the hook to return it, for the handlers that call it. */
export function handlersOfSetters(names: readonly string[], body: Body): Part[] {
  return body.parts.filter(
    ({ kind, uses }) =>
      kind === "function" && uses.some(({ local }) => names.includes(local.name.text) && isSetter(local, body)),
  );
}

export function nameOfPart({ declares }: Part): string | undefined {
  return declares[0]?.name.text;
}

/** The parts with the state that they set. */
export function withStateSetBy(seeds: readonly Part[], body: Body): Part[] {
  const state = seeds.flatMap((seed) => stateSetBy(seed, body));
  return body.parts.filter((it) => seeds.includes(it) || state.includes(it));
}

export function stateSetBy({ uses }: Part, body: Body): Part[] {
  return throughFunctions(uses, body).flatMap(({ local, time }) =>
    time !== "compared" && isSetter(local, body) ? (body.partOf.get(local) ?? []) : [],
  );
}

/** For a component without I/O: the hooks that load its data, or else the state that most effects and handlers set. */
export function busiestState(body: Body): Part[] {
  const loaders = body.parts.filter(isLoader);
  if (loaders.length > 0) return withStateSetBy(loaders, body);
  const setTogether = body.parts
    .filter(({ kind }) => kind === "effect" || kind === "function")
    .map((part) => stateSetBy(part, body));
  const groups = body.parts
    .filter(({ kind }) => kind === "state")
    .map((start) => {
      const group = new Set([start]);
      for (const state of group) {
        for (const it of setTogether.filter((set) => set.includes(state)).flat()) group.add(it);
      }
      return { group, writers: setTogether.filter((set) => set.some((it) => group.has(it))).length };
    });
  const [best] = groups.sort((a, b) => b.writers - a.writers);
  if (best && best.writers > 0) return body.parts.filter((it) => best.group.has(it));
  return body.parts.filter(({ kind }) => kind === "effect").slice(0, 1);
}
