// All that moves runs at one place afterwards: the call of the hook. This file finds a place for that call at which
// effects run in their old order, nothing is read before it is declared, and no hook is called after an early return.
import type { Compilation } from "../../analysis/compilation";
import { type Effects, effectsOf } from "../../analysis/flow/effects";
import { unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { implementationCalledBy } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { findAll, isClosure, isWritten, runsInPlace } from "../../syntax/tree";
import {
  CALLBACK_HOOK,
  CONTEXT_HOOK,
  EFFECT_HOOK,
  HOOK_WITHOUT_EFFECTS,
  MEMO_HOOK,
  REF_HOOK,
  STATE_HOOK,
} from "../../vocabulary/react";
import { hookNameOf } from "./component";
import {
  type Body,
  dependencyListOf,
  isDeferred,
  isHandler,
  isHoisted,
  isStable,
  type Part,
  throughFunctions,
  type Use,
} from "./parts";

export type Group = ReadonlySet<Part>;

export interface Arrangement {
  /** Parts that stay, and would have to run both before the call and after it. With any of these there is no place. */
  readonly between: readonly Part[];
  /** The call goes above this part, or at the end of the body. */
  readonly before: Part | undefined;
  /** Parts that stay and stand above that place, but have to run after the call. */
  readonly displaced: readonly Part[];
}

/** Stands for the effects of a hook whose code we cannot read. */
const ANY_EFFECT = "any";
const EFFECT_FREE = [STATE_HOOK, REF_HOOK, MEMO_HOOK, CALLBACK_HOOK, CONTEXT_HOOK, HOOK_WITHOUT_EFFECTS];

/** What a part does while the component renders. */
interface Conduct {
  readonly reads: readonly Use[];
  /** The hooks by which it schedules effects. React runs those of one hook in the order of their calls. */
  readonly effectHooks: readonly string[];
  readonly effects: Effects;
}

export class Order {
  private readonly conducts: ReadonlyMap<Part, Conduct>;
  /** For each part, the later ones that have to stay later. */
  private readonly followers: ReadonlyMap<Part, ReadonlySet<Part>>;

  constructor(
    private readonly code: Compilation,
    private readonly body: Body,
  ) {
    const { parts } = body;
    this.conducts = new Map(parts.map((part) => [part, conductOf(code, part, body)]));
    this.followers = new Map(
      parts.map((part, index) => [part, new Set(parts.slice(index + 1).filter((it) => this.keepOrder(part, it)))]),
    );
  }

  /** `repeated` are the parts that the hook has a copy of, and so does not need from the component. */
  arrange(group: Group, repeated: Group): Arrangement {
    const { parts } = this.body;
    const staying = parts.filter((it) => !group.has(it));
    const moved = [...group];
    const after = new Set(staying.filter((part) => moved.some((it) => this.needs(part, it, group))));
    const before = new Set(staying.filter((part) => !repeated.has(part) && moved.some((it) => this.feeds(part, it))));
    for (const part of after) for (const it of staying) if (this.precedes(part, it)) after.add(it);
    for (const part of before) for (const it of staying) if (this.precedes(it, part)) before.add(it);
    const earliest = parts.findLastIndex((it) => before.has(it)) + 1;
    const wanted = parts.findIndex((it) => group.has(it) || after.has(it));
    const index = Math.max(earliest, wanted);
    return {
      between: staying.filter((it) => after.has(it) && before.has(it)),
      before: parts.slice(index).find((it) => !isHandler(it.node)),
      displaced: parts.slice(0, index).filter((it) => after.has(it)),
    };
  }

  /** Between two parts that stay. Nothing that stays is taken across an early return. */
  private precedes(first: Part, second: Part): boolean {
    const isBelowExit = first.kind === "exit" && first.node.end <= second.node.pos && !isHoisted(second);
    return isBelowExit || this.isFollowedBy(first, second);
  }

  private isFollowedBy(first: Part, second: Part): boolean {
    return this.followers.get(first)?.has(second) ?? false;
  }

  /** Whether the part that stays has to run before the call. */
  private feeds(staying: Part, moved: Part): boolean {
    const isArgument = !isHoisted(staying) && moved.uses.some(({ local }) => staying.declares.includes(local));
    // An argument has the value that the variable has at the call, also for code that read it later.
    const setsArgument = staying.uses.some(
      ({ name, local }) => isWritten(name) && moved.uses.some((it) => it.local === local),
    );
    return isArgument || setsArgument || this.isFollowedBy(staying, moved);
  }

  /** Whether the part that stays has to run after the call. */
  private needs(staying: Part, moved: Part, group: Group): boolean {
    const isOfMoved = ({ local }: Use): boolean => moved.declares.includes(local);
    if (this.isFollowedBy(moved, staying)) return true;
    if (isHoisted(moved) && this.readsOf(staying).some(isOfMoved)) return true;
    const listsIt = staying.uses.some((use) => isOfMoved(use) && isStable(use.local, this.body));
    if (listsIt && dependencyListOf(staying)) return true;
    // The hook may call this function during the render, when the component does not have the hook's results yet.
    const isCalledBy = (caller: Part): boolean =>
      (isHoisted(moved) || moved.node.end <= caller.node.pos) &&
      this.readsOf(caller).some(({ local, time }) => time !== "compared" && staying.declares.includes(local));
    return staying.kind === "function" && staying.uses.some(isOfMoved) && [...group].some(isCalledBy);
  }

  private readsOf(part: Part): readonly Use[] {
    return this.conducts.get(part)?.reads ?? [];
  }

  private keepOrder(first: Part, second: Part): boolean {
    const [a, b] = [this.conducts.get(first), this.conducts.get(second)];
    if (!a || !b) return true;
    if (second.kind === "exit") return !isHoisted(first) || b.reads.some((it) => first.declares.includes(it.local));
    const shared = second.uses.filter(({ local }) => first.uses.some((it) => it.local === local));
    if (first.kind === "exit") {
      return second.kind !== "function" || second.call !== undefined || shared.some((it) => this.isNarrowed(it));
    }
    if (isHandler(first.node)) return first.node.end <= second.node.end && first.node.pos >= second.node.pos;
    if (!isHoisted(first) && b.reads.some(({ local }) => first.declares.includes(local))) return true;
    if (first.kind === "action" && shared.some((it) => this.isNarrowed(it))) return true;
    const sharesValue = a.reads.some(({ local }) => b.reads.some((it) => it.local === local));
    const mayChange = (part: Part, { effects }: Conduct): boolean => part.kind === "action" || !!effects.alters;
    if (sharesValue && (mayChange(first, a) || mayChange(second, b))) return true;
    return shareEffectHook(a, b) || disturbs(a.effects, b.effects) || disturbs(b.effects, a.effects);
  }

  private isNarrowed({ name }: Use): boolean {
    return this.code.checker.getTypeAtLocation(name) !== unnarrowedTypeOf(this.code, name);
  }
}

function shareEffectHook({ effectHooks: first }: Conduct, { effectHooks: second }: Conduct): boolean {
  return first.some((a) => second.some((b) => a === b || a === ANY_EFFECT || b === ANY_EFFECT));
}

/** React demands a render without side effects, so two calls of code that we cannot read may change places. */
function disturbs(first: Effects, second: Effects): boolean {
  return Boolean((first.acts && (second.acts ?? second.opaque)) ?? (first.alters && second.reads));
}

function conductOf(code: Compilation, part: Part, body: Body): Conduct {
  const now = part.uses.filter(({ time }) => time !== "later");
  const isReactsOwn = part.call && part.kind !== "hook" && (part.kind !== "effect" || dependencyListOf(part));
  const evaluated: readonly ts.Node[] = isReactsOwn ? part.call.arguments : [part.node];
  // Only React's own hooks are known to call a function at once. The callbacks of other hooks answer events.
  const callbacks =
    part.kind === "hook" || part.kind === "effect" || part.kind === "function"
      ? []
      : evaluated.flatMap((node) => findAll(node, isClosure, (it) => !isClosure(it))).filter((it) => !isDeferred(it));
  const effects = effectsOf(code, [...evaluated, ...callbacks.map((it) => it.body)], part.node);
  // Code that we cannot read is called for its side effect if its result is dropped.
  const isDropped = effects.opaque && effects.opaque !== part.call && ts.isExpressionStatement(effects.opaque.parent);
  return {
    reads: throughFunctions(now, body),
    effectHooks: effectHooksIn(code, part.node, new Set()),
    effects: { ...effects, acts: effects.acts ?? (isDropped ? effects.opaque : undefined) },
  };
}

/** It reads every function of the project that the code calls, since not every hook has a name that starts with `use`. */
function effectHooksIn(code: Compilation, node: ts.Node, seen: Set<ts.Node>): string[] {
  if (seen.has(node) || !runsInPlace(node)) return [];
  seen.add(node);
  return findAll(node, ts.isCallExpression, runsInPlace).flatMap((call) => {
    const name = hookNameOf(call);
    if (name !== undefined && EFFECT_HOOK.test(name)) return [name];
    const body = implementationCalledBy(code, call)?.body;
    if (body) return effectHooksIn(code, body, seen);
    return name === undefined || EFFECT_FREE.some((it) => it.test(name)) ? [] : [ANY_EFFECT];
  });
}
