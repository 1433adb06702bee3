import type { Place, Span } from "../../syntax/place";
import type { Outside } from "../../vocabulary/io";
import { FILE_PROBE, CONNECTION_UPKEEP } from "../../vocabulary/io";
import { LOG_LEVEL } from "../../vocabulary/member-names";
import type { TermId } from "../data/terms";
import { placeAt, routinesOf, type Declaration, type Routine } from "../entities";
import { compacted } from "../lists";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, CALL_STEP, GLOBAL, INSTANCE_STEP, type Type } from "../resolve/type";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import { chainOf, fieldNameOf, nameOfTerm } from "./chains";
import type { Hierarchy } from "./hierarchy";
import { chanceReadBy, isPlatform, outsideReachedBy, type ExternalName } from "./known-io";

/** A call or construction that itself talks to the outside. */
export interface IoCall extends Place {
  readonly outside: Outside;
  /** Such as `fs.writeFileSync` or `Pool.query`. */
  readonly name: string;
  /** The call works on a socket, stream or process that other code opened and passed in. */
  readonly isOnInjectedHandle: boolean;
}

/** A call of project code. */
export interface Step extends Place {
  readonly callee: Routine;
  /** The call goes through a parameter or an injected field, so the caller chose what runs. */
  readonly isThroughInjected: boolean;
}

export interface IoPath {
  readonly steps: readonly Step[];
  readonly call: IoCall;
}

interface EffectsDraft {
  readonly io: IoCall[];
  readonly steps: Step[];
  readonly chances: (Place & { readonly reads: string })[];
}

type Effects = { readonly [List in keyof EffectsDraft]: Readonly<EffectsDraft[List]> };

/** A longer path tells the reader little, and in a large program everything reaches I/O in the end. */
export const MAX_STEPS = 5;
/** Once some I/O is found, how many calls deep to look on for a connection, which describes the code better. */
const MAX_STEPS_TO_CONNECTION = 10;
/** Far down, a look at whether a file exists is no part of what the code is for. */
const MAX_STEPS_TO_PROBE = 2;

/** Which code reaches the network, a database, the file system or a process, and by what way. */
export class IoReach {
  constructor(
    private readonly store: FactStore,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
  ) {}

  /** What a routine does itself: its I/O, its calls of project code, and its readings of the clock and of chance. */
  readonly effectsOf = remembered((routine: Routine): Effects => {
    const effects: EffectsDraft = { io: [], steps: [], chances: [] };
    for (const call of routine.body.calls) this.addCall(routine, call.callee, call, effects);
    for (const built of routine.body.constructions) {
      if (built.usage !== "thrown" && !built.isFallback) this.addCall(routine, built.target, built, effects);
    }
    return { io: compacted(effects.io), steps: compacted(effects.steps), chances: compacted(effects.chances) };
  });

  /** The shortest call chain to the most significant I/O. It stops at an interface, unless the caller built the object. */
  pathFrom(starts: readonly Routine[], followsInjected: boolean): IoPath | undefined {
    const ways = new Map<Routine, readonly Step[]>(starts.map((routine) => [routine, []]));
    let best: IoPath | undefined;
    for (const [routine, steps] of ways) {
      const effects = this.effectsOf(routine);
      for (const call of effects.io.filter(({ isOnInjectedHandle }) => followsInjected || !isOnInjectedHandle)) {
        if (weightOf(call) === CONNECTION) return { steps, call };
        if (
          steps.length <= (FILE_PROBE.test(call.name) ? MAX_STEPS_TO_PROBE : MAX_STEPS) &&
          (!best || weightOf(call) > weightOf(best.call))
        ) {
          best = { steps, call };
        }
      }
      if (steps.length >= (best && best.steps.length > 1 ? MAX_STEPS_TO_CONNECTION : MAX_STEPS)) continue;
      for (const step of effects.steps) {
        if (!ways.has(step.callee) && (followsInjected || !step.isThroughInjected)) {
          ways.set(step.callee, [...steps, step]);
        }
      }
    }
    return best;
  }

  /** The constructors and field initialisers that run when the class is built. */
  setUpOf(declaration: Declaration): Routine[] {
    return this.hierarchy
      .selfAndAncestorsOf(declaration)
      .flatMap(({ routines }) => routines)
      .filter(({ member }) => member?.kind === "constructor" || (member?.kind === "property" && !member.isStatic));
  }

  private addCall(routine: Routine, callee: TermId, span: Span, effects: EffectsDraft): void {
    const place = placeAt(routine.file, span);
    const terms = this.store.get(routine.file)?.terms ?? [];
    for (const type of alternativesOf(this.types.of(routine.file, callee))) {
      if (type.kind === "external") {
        const [outside, reads] = [outsideReachedBy(type), chanceReadBy(type)];
        // `cached ?? new Client()` has two alternatives that make the same call.
        if (outside && !effects.io.some(({ start, end }) => start === place.start && end === place.end)) {
          const isOnInjectedHandle = isPlatform(type.origin) && this.isInjected(routine, callee);
          effects.io.push({ outside, name: shortNameOf(type), isOnInjectedHandle, ...place });
        }
        if (reads) effects.chances.push({ reads, ...place });
      } else if (!LOG_LEVEL.test(nameOfTerm(terms, callee))) {
        // Logging on the side makes nothing volatile, even where the log is a file.
        for (const target of this.routinesRunBy(type, () => this.builtReceiverOf(routine, callee))) {
          const { file, start, end } = place;
          effects.steps.push({ callee: target, isThroughInjected: this.isInjected(routine, callee), file, start, end });
        }
      }
    }
  }

  private routinesRunBy(callee: Type, receiver: () => Declaration | undefined): readonly Routine[] {
    if (callee.kind === "declaration") return callee.of.kind === "class" ? this.setUpOf(callee.of) : callee.of.routines;
    const declared = callee.kind === "function" ? callee.member : undefined;
    const actual = declared && !declared.body ? receiver() : undefined;
    const method = actual && declared ? this.hierarchy.memberOf(actual, declared.name) : declared;
    return method ? routinesOf(method) : [];
  }

  /** The class behind a receiver that is typed by an interface, where the owner builds it itself. */
  private builtReceiverOf({ file, owner }: Routine, callee: TermId): Declaration | undefined {
    const term = this.store.get(file)?.terms[callee];
    if (term?.[0] !== "member") return undefined;
    const constructions = owner?.routines.flatMap(({ body }) => body.constructions) ?? [];
    const built = constructions.find(({ holder, isFallback }) => holder === term[1] && !isFallback);
    const type = built && this.types.of(file, built.target);
    return type?.kind === "declaration" ? type.of : undefined;
  }

  private isInjected({ file, owner }: Routine, callee: TermId): boolean {
    const terms = this.store.get(file)?.terms ?? [];
    return chainOf(terms, callee).some((id) => {
      const term = terms[id];
      if (term?.[0] === "variable") return term[3] === "parameter";
      const field = fieldNameOf(terms, id);
      return field !== undefined && owner !== undefined && this.hierarchy.memberOf(owner, field)?.isInjected === true;
    });
  }
}

const CONNECTION = 3;

/** A client that reads its settings from a file, or may start a helper, is better described by where it connects. */
function weightOf({ outside, name }: IoCall): number {
  if (outside === "the file system") return 0;
  if (outside === "another process") return 1;
  return CONNECTION_UPKEEP.test(name) ? 2 : CONNECTION;
}

function shortNameOf({ origin, path }: ExternalName): string {
  const end = path.indexOf(CALL_STEP);
  const names = (end < 0 ? path : path.slice(0, end)).filter((step) => step !== INSTANCE_STEP && step !== "[]");
  if (origin === GLOBAL) return names.slice(0, 2).join(".");
  if (names.length > 1 && path.includes(INSTANCE_STEP)) return names.join(".");
  return [origin.replace(/^node:/, ""), ...names].join(".");
}
