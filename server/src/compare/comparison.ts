// The state of one walk over the types of two versions: what is still to compare, and the candidates so far.
import { ts } from "../syntax/compiler";
import { findAll } from "../syntax/tree";
import { capitalised } from "../vocabulary/words";
import { memoised } from "../workspace/memo";
import type { Candidate } from "./candidate";
import {
  type Both,
  both,
  constraintOf,
  declarationOf,
  isAnnotatedAlike,
  isWrittenAlike,
  typeNodeOf,
} from "./declarations";
import type { Version } from "./exports";
import { Speller } from "./spelling";
import type { Export, ReadSite, Scope, Site, Trial, WriteSite } from "./witness";

/** Whether clients receive values of a type from the package, or supply them to it. */
export type Direction = "read" | "write";

/** The steps of the walk, which call each other through the comparison. */
export interface Steps {
  read(comparison: Comparison, types: Both<ts.Type>, site: ReadSite, opened?: Both<ts.Symbol>): void;
  write(comparison: Comparison, types: Both<ts.Type>, site: WriteSite, opened?: Both<ts.Symbol>): void;
  exportedType(comparison: Comparison, exported: Export, direction: Direction): void;
}

/** Generic types can grow without end as they are unfolded. */
const MAX_DEPTH = 10;
const MAX_REPEATS = 2;
/** Each method of a fluent builder gives a new instance of its generic type, so their number grows exponentially. */
const MAX_INSTANCES = 8;
const MAX_PRINTED = 120;

export class Comparison {
  readonly candidates: Candidate[] = [];
  readonly checkers: Both<ts.TypeChecker>;
  readonly spellers: Both<Speller>;
  private readonly exportOfSymbol: Both<Map<ts.Symbol, Export>> = { before: new Map(), after: new Map() };
  private readonly exportOfDeclaration: Both<Map<ts.Node, Export>> = { before: new Map(), after: new Map() };
  private readonly directions = new Map<Export, Set<Direction>>();
  private readonly settled = new Set<Export>();
  private readonly visited = new Map<ts.Type, Map<ts.Type, Set<string>>>();
  private readonly instancesBelow = memoised<Export, Map<ts.Symbol, number>>(() => new Map());
  private queue: (() => void)[] = [];

  constructor(
    readonly versions: Both<Version>,
    exports: readonly Export[],
    private readonly steps: Steps,
  ) {
    for (const exported of exports) {
      const { before, after } = exported.symbols;
      if (this.exportOfSymbol.before.has(before)) continue;
      this.exportOfSymbol.before.set(before, exported);
      if (!this.exportOfSymbol.after.has(after)) this.exportOfSymbol.after.set(after, exported);
      for (const node of before.declarations ?? []) this.exportOfDeclaration.before.set(node, exported);
      for (const node of after.declarations ?? []) this.exportOfDeclaration.after.set(node, exported);
    }
    this.checkers = both(versions, ({ checker }) => checker);
    this.spellers = both(versions, (version, side) => new Speller(version, this.exportOfSymbol[side]));
  }

  read(types: Both<ts.Type>, site: ReadSite, opened?: Both<ts.Symbol>): void {
    if (!isTooDeep(site)) this.queue.push(() => this.steps.read(this, types, site, opened));
  }

  write(types: Both<ts.Type>, site: WriteSite, opened?: Both<ts.Symbol>): void {
    if (!isTooDeep(site)) this.queue.push(() => this.steps.write(this, types, site, opened));
  }

  /** Breadth first, so that each type is met by its shortest witness. Afterwards, how each type so far is used is final. */
  run(): void {
    while (this.queue.length > 0) {
      const steps = this.queue;
      this.queue = [];
      for (const step of steps) step();
    }
    for (const exported of this.directions.keys()) this.settled.add(exported);
  }

  /** Notes that the package uses an exported type. With a direction, the type is compared in it, once and by its own name. */
  reach(exported: Export | undefined, direction?: Direction): void {
    if (!exported || this.settled.has(exported)) return;
    const known = this.directions.get(exported) ?? new Set();
    this.directions.set(exported, known);
    if (!direction || known.has(direction)) return;
    known.add(direction);
    this.queue.push(() => this.steps.exportedType(this, exported, direction));
  }

  isReached({ symbols }: Export): boolean {
    const first = this.exportOfSymbol.before.get(symbols.before);
    return first !== undefined && this.directions.has(first);
  }

  isFirstVisit({ before, after }: Both<ts.Type>, direction: Direction, site: Site): boolean {
    const partners = this.visited.get(before) ?? new Map<ts.Type, Set<string>>();
    const ways = partners.get(after) ?? new Set();
    this.visited.set(before, partners.set(after, ways));
    const way = `${direction}:${site.standIn !== undefined}:${site.cause !== undefined}`;
    if (ways.has(way)) return false;
    ways.add(way);
    const symbol = before.getSymbol();
    if (!symbol || !this.isOwn(declarationOf(symbol), "before")) return true;
    const counts = this.instancesBelow(site.root);
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    return (counts.get(symbol) ?? 0) <= MAX_INSTANCES;
  }

  exportOf(symbol: ts.Symbol | undefined): Export | undefined {
    return symbol && this.exportOfSymbol.before.get(symbol);
  }

  /** The export whose declaration is or holds the node. */
  exportAround(node: ts.Node | undefined, side: keyof Both<unknown> = "before"): Export | undefined {
    const exports = this.exportOfDeclaration[side];
    const declaration = ts.findAncestor(node, (it) => !ts.isSourceFile(it) && exports.has(it));
    return declaration && exports.get(declaration);
  }

  isOwn(node: ts.Node | undefined, side: keyof Both<unknown>): boolean {
    return node !== undefined && this.versions[side].release.isOwn(node.getSourceFile().fileName);
  }

  spell(types: Both<ts.Type>, scope: Scope, opened?: Both<ts.Symbol>): Both<string> {
    return both(types, (type, side) => this.spellers[side].spell(type, scope, opened?.[side]));
  }

  declareTypes(scope: Scope, parameters: Both<readonly ts.TypeParameter[]>): [Scope, typeArguments: string] {
    return scope.declareTypes(parameters, (parameter, inner) => {
      const constraint = constraintOf(this.checkers.before, parameter);
      return constraint && this.spellers.before.spell(constraint, inner);
    });
  }

  /** The type for a message, in backticks. */
  print(type: ts.Type, side: keyof Both<unknown>, isOpened = false): string {
    const { InTypeAlias, UseAliasDefinedOutsideCurrentScope } = ts.TypeFormatFlags;
    const flags = UseAliasDefinedOutsideCurrentScope | (isOpened ? InTypeAlias : 0);
    const text = this.checkers[side].typeToString(type, undefined, flags).replace(/import\("[^"]*"\)\./g, "");
    return `\`${text.length > MAX_PRINTED ? `${text.slice(0, MAX_PRINTED)}…` : text}\``;
  }

  /** Identifies a declaration of one version. */
  idOf(node: ts.Node | undefined, side: keyof Both<unknown>): string {
    return node
      ? `${side}:${this.versions[side].release.nameOf(node.getSourceFile().fileName)}:${node.pos}:${node.kind}`
      : "";
  }

  /** Proposes a change to the declarations `at`. By default the new declaration is its cause. */
  propose(site: Site, message: string, trial: Trial | undefined, at: Both<ts.Node | undefined>, cause?: string): void {
    this.candidates.push(this.candidateOf(site, message, trial, at, cause));
  }

  /** Proposes a change of the type at the site, and blames the declaration in which that change was written. */
  proposeRetyping(site: Site, message: string, trial: Trial, isVague = false): void {
    const written = site.path.findLast((declarations) => !isAnnotatedAlike(declarations));
    const last = site.path.at(-1) ?? { before: undefined, after: undefined };
    const alias = written === last ? undefined : this.changedAliasBehind(both(last, typeNodeOf), new Set());
    if (isVague && written !== last && !alias) return;
    const at = alias ?? written ?? last;
    const follows = written === last || alias ? [] : this.exportsIn(typeNodeOf(last.before));
    this.candidates.push({ ...this.candidateOf(site, message, trial, at), isVague, follows });
  }

  private candidateOf(
    site: Site,
    message: string,
    trial: Trial | undefined,
    at: Both<ts.Node | undefined>,
    cause = this.idOf(at.after, "after") || `${site.root.name}:${site.label}`,
  ): Candidate {
    const owner = this.exportAround(at.before) ?? site.root;
    const { subject, specifier } = owner;
    const ownPlace = [at, ...site.path.toReversed()].find(({ after }) => this.isOwn(after, "after"));
    return {
      subject,
      specifier,
      owner,
      isIndirect: subject !== site.root.subject,
      message: capitalised(message),
      cause: site.cause ?? cause,
      at: { before: at.before, after: ownPlace?.after },
      trial: trial && (site.standIn ?? trial),
    };
  }

  /** The exports that a piece of the old version's types mentions. The checker forgets some, such as an alias for a primitive. */
  exportsIn(node: ts.Node | undefined): Export[] {
    return this.symbolsIn(node, "before").flatMap((symbol) => this.exportOf(symbol) ?? []);
  }

  private symbolsIn(node: ts.Node | undefined, side: keyof Both<unknown>): ts.Symbol[] {
    const checker = this.checkers[side];
    return (node ? findAll(node, ts.isTypeNode) : []).flatMap((type) => {
      const name = referredNameOf(type);
      const symbol = name && checker.getSymbolAtLocation(name);
      return (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol) ?? [];
    });
  }

  private changedAliasBehind(nodes: Both<ts.TypeNode | undefined>, seen: Set<ts.Node>): Both<ts.Node> | undefined {
    const aliases = both(nodes, (node, side) =>
      this.symbolsIn(node, side)
        .flatMap(({ declarations = [] }) => declarations.filter(ts.isTypeAliasDeclaration))
        .filter((alias) => this.isOwn(alias, side)),
    );
    for (const before of aliases.before) {
      const after = aliases.after.find(({ name }) => name.text === before.name.text);
      if (!after || seen.has(before) || ts.isTypeLiteralNode(before.type)) continue;
      if (!isWrittenAlike(before.type, after.type)) return { before, after };
      const deeper = this.changedAliasBehind({ before: before.type, after: after.type }, seen.add(before));
      if (deeper) return deeper;
    }
    return undefined;
  }
}

function referredNameOf(type: ts.TypeNode): ts.Node | undefined {
  if (ts.isTypeReferenceNode(type)) return type.typeName;
  if (ts.isTypeQueryNode(type)) return type.exprName;
  return ts.isExpressionWithTypeArguments(type) ? type.expression : undefined;
}

function isTooDeep({ depth, path }: Site): boolean {
  const last = path.at(-1)?.before;
  return depth > MAX_DEPTH || (last !== undefined && path.filter(({ before }) => before === last).length > MAX_REPEATS);
}
