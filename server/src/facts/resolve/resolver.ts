import type { FilePath } from "../../syntax/place";
import { INFERS_FROM_SCHEMA } from "../../vocabulary/type-codes";
import { WHOLE_MODULE } from "../data/modules";
import { UNKNOWN, type Space, type Term, type TermId } from "../data/terms";
import type { Declaration } from "../entities";
import { beginReadSet, endReadSet, isTracking, replayReads, replayPendingReads, type ReadSet } from "../store/read-log";
import type { FactStore } from "../store/store";
import { awaited, elementOf, entryOf } from "./containers";
import { Cycles } from "./cycles";
import { MemberLookup } from "./member-lookup";
import type { Names, Origin } from "./names";
import { heldBy, indexedOf, keysOf, parameterOf, resultOf } from "./operations";
import {
  GLOBAL,
  INSTANCE_STEP,
  instantiatedBy,
  stepInto,
  substitute,
  unionOf,
  UNKNOWN_TYPE,
  UNTYPED_TYPE,
  type Type,
} from "./type";

/** Arrays indexed by term id. Terms are the most numerous thing in memory, so they get no object each. */
interface ResolvedTerms {
  readonly types: (Type | undefined)[];
  /** Filled only while reads are tracked. */
  readonly readSets: (ReadSet | undefined)[];
}

/**
 * Finds the type of a term. It knows annotations and plain inference, and no narrowing, conditional or mapped types.
 * Every term on a cycle is unknown wherever the cycle is entered, so no result depends on what was asked first.
 */
export class Resolver {
  private readonly resolved = new Map<FilePath, ResolvedTerms>();
  private readonly lookup: MemberLookup;
  private readonly cycles = new Cycles();

  constructor(
    private readonly store: FactStore,
    private readonly names: Names,
  ) {
    this.lookup = new MemberLookup(store, names, this);
  }

  of(file: FilePath, id: TermId): Type {
    let known = this.resolved.get(file);
    if (!known) this.resolved.set(file, (known = { types: [], readSets: [] }));
    const found = known.types[id];
    if (found) return this.reuse(found, known.readSets[id]);
    const start = beginReadSet();
    const term = this.store.get(file)?.terms[id];
    this.cycles.enter(known.types, id);
    const type = this.cycles.leave(known.types, id, term ? this.evaluate(file, term) : UNKNOWN_TYPE);
    if (isTracking()) known.readSets[id] = endReadSet(start);
    return type;
  }

  ofOrigin(origin: Origin | undefined, space: Space): Type {
    if (!origin) return UNKNOWN_TYPE;
    if (origin.kind === "term") return this.of(origin.file, origin.term);
    if (origin.kind === "package") {
      return { kind: "external", origin: origin.origin, path: origin.name ? [origin.name] : [] };
    }
    const whole = this.names.exportOf(origin.file, WHOLE_MODULE, space);
    return whole && whole.kind !== "module" ? this.ofOrigin(whole, space) : origin;
  }

  memberOf(type: Type, name: string, from: FilePath): Type {
    return this.lookup.memberOf(type, name, from);
  }

  resultOf(callee: Type): Type {
    return resultOf(this.lookup.signatureOf(callee));
  }

  /** Of a function, or of the constructor of a class. */
  parameterOf(callee: Type, index: number): Type {
    return parameterOf(this.lookup.signatureOf(callee), index);
  }

  private reuse(found: Type, readSet: ReadSet | undefined): Type {
    const closesCycle = this.cycles.closesAt(found);
    if (closesCycle) replayPendingReads();
    else replayReads(readSet);
    return closesCycle ? UNKNOWN_TYPE : found;
  }

  private evaluate(file: FilePath, term: Term): Type {
    const of = (id: TermId): Type => this.of(file, id);
    switch (term[0]) {
      case "unknown":
        return UNKNOWN_TYPE;
      case "untyped":
        return UNTYPED_TYPE;
      case "primitive":
        return { kind: "primitive", name: term[1] };
      case "literal":
        return term.length === 2
          ? { kind: "literal", value: term[1] }
          : { kind: "literal", value: term[1], at: { file, start: term[2], end: term[3] } };
      case "schema": {
        const schema = of(term[1]);
        return schema.kind === "external"
          ? { kind: "external", origin: schema.origin, path: schema.path, values: of(term[2]) }
          : schema;
      }
      case "declaration":
        return this.withDeclaration(file, term[1], (declaration) => ({ kind: "declaration", of: declaration }));
      case "this":
        return this.withDeclaration(file, term[1], (declaration) => ({
          kind: "instance",
          of: declaration,
          typeArguments: [],
        }));
      case "typeParameter":
        return this.withDeclaration(file, term[2], (owner) => ({
          kind: "typeParameter",
          owner,
          index: term[3],
          constraint: of(term[1]),
        }));
      case "module":
        return this.ofOrigin(this.names.imported(file, term[1], "*", "value"), "value");
      case "import":
        return this.importOf(file, term[1], term[2], term[3]);
      case "global":
        return this.globalOf(file, term[1], term[2]);
      case "variable":
        return of(term[1]);
      case "member":
        return this.lookup.memberOf(of(term[1]), term[2], file);
      case "qualified":
        return this.lookup.exportOf(of(term[1]), term[2], term[3]);
      case "instance":
        return this.instanceOf(of(term[1]), (term.slice(2) as TermId[]).map(of));
      case "mixed":
        return instantiatedBy(of(term[2]))?.mixin?.position === term[3] ? of(term[1]) : UNKNOWN_TYPE;
      case "call":
        return this.resultOf(of(term[1]));
      case "parameter":
        return this.parameterOf(of(term[1]), term[2]);
      case "await":
        return awaited(of(term[1]));
      case "element":
        return elementOf(of(term[1]));
      case "entry":
        return entryOf(of(term[1]));
      case "indexed":
        return indexedOf(of(term[1]), (member) => heldBy(member, this.of(member.file, member.type)));
      case "keys":
        return keysOf(of(term[1]));
      case "union":
        return unionOf((term.slice(1) as TermId[]).map(of));
      case "intersection":
        return { kind: "intersection", parts: (term.slice(1) as TermId[]).map(of) };
      case "container":
        return { kind: "container", container: term[2], element: of(term[1]) };
      case "function": {
        const parameters = term.slice(2) as TermId[];
        return { kind: "function", result: () => of(term[1]), parameter: (index) => of(parameters[index] ?? UNKNOWN) };
      }
    }
  }

  private withDeclaration(file: FilePath, id: number, build: (declaration: Declaration) => Type): Type {
    const declaration = this.store.entitiesOf(file)?.declarations[id];
    return declaration ? build(declaration) : UNKNOWN_TYPE;
  }

  private importOf(file: FilePath, specifier: string, name: string, space: Space): Type {
    const found = this.names.imported(file, specifier, name, space);
    const origin = this.names.generatorOf(name, found) ?? found;
    if (origin) return this.ofOrigin(origin, space);
    // It may be a member of what the module assigns to `module.exports`.
    return this.lookup.exportOf(this.ofOrigin(this.names.imported(file, specifier, "*", space), "value"), name, space);
  }

  private globalOf(file: FilePath, name: string, space: Space): Type {
    const [origin] = this.names.globals(file, name, space);
    return origin ? this.ofOrigin(origin, space) : { kind: "external", origin: GLOBAL, path: [name] };
  }

  private instanceOf(type: Type, typeArguments: readonly Type[]): Type {
    if (type.kind === "external") {
      const [schema] = typeArguments;
      const isInferred = schema?.kind === "external" && INFERS_FROM_SCHEMA.test(type.path.at(-1) ?? "");
      return { ...stepInto(type, INSTANCE_STEP), typeArguments, values: isInferred ? schema.values : undefined };
    }
    if (type.kind !== "declaration") return type.kind === "untyped" || type.kind === "instance" ? type : UNKNOWN_TYPE;
    const { of } = type;
    if (of.aliased === undefined) return { kind: "instance", of, typeArguments };
    const aliased = substitute(this.of(of.file, of.aliased), { of, typeArguments });
    return aliased.alias ? aliased : { ...aliased, alias: of };
  }
}
