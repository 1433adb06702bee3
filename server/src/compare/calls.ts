// Compares the signatures that a client calls.
import { ts } from "../syntax/compiler";
import type { Comparison } from "./comparison";
import {
  type Both,
  both,
  hasFlag,
  isTaggedInternal,
  type Parameter,
  parameterAt,
  parametersOf,
  requiredCountOf,
} from "./declarations";
import { compareGuards, implementationOf } from "./guards";
import { compareTypeParameters } from "./type-parameters";
import { ANYTHING, below, block, reading, type ReadSite, type Site, type Trial } from "./witness";

const { Call, Construct } = ts.SignatureKind;
const { Abstract, Private, Protected } = ts.ModifierFlags;
/** A longer type would make a witness hard to read, for an argument that does not matter. */
const MAX_ARGUMENT_TYPE = 60;

export function compareCalls(comparison: Comparison, types: Both<ts.Type>, site: ReadSite): void {
  for (const kind of [Call, Construct]) {
    const all = both(types, (type, side) => comparison.checkers[side].getSignaturesOfType(type, kind));
    if (all.before.length === 0) continue;
    compareGuards(
      comparison,
      both(all, ([first], side) => implementationOf(comparison.checkers[side], first)),
      site,
    );
    const isOverloaded = all.before.length > 1 || all.after.length > 1;
    const shapes = both(all, (list, side) =>
      list.map((it) => (isOverloaded ? shapeOf(comparison, it, side, site) : [])),
    );
    for (const [index, before] of all.before.entries()) {
      if (modifiersOf(before) & Private || (before.declaration && isTaggedInternal(before.declaration))) continue;
      const scores = shapes.after.map(
        (shape, other) => likeness(shapes.before[index] ?? [], shape) + (other === index ? 0.1 : 0),
      );
      const after = all.after[scores.indexOf(Math.max(...scores))];
      new CallComparison(comparison, types, before, after, kind, site, isOverloaded).compare();
    }
  }
}

function shapeOf(comparison: Comparison, signature: ts.Signature, side: keyof Both<unknown>, site: Site): string[] {
  const checker = comparison.checkers[side];
  const parameters = signature.typeParameters ?? [];
  const [scope] = site.scope.declareTypes({ before: parameters, after: [] }, () => undefined);
  return parametersOf(checker, signature).map(({ type }) => comparison.spellers[side].spell(type, scope));
}

function likeness(before: readonly string[], after: readonly string[]): number {
  const same = before.filter((type, position) => type === after[position]).length;
  const widened = before.filter((type, position) => after[position]?.includes(type)).length;
  return same + widened - Math.abs(before.length - after.length) / 2;
}

function modifiersOf({ declaration }: ts.Signature): ts.ModifierFlags {
  return declaration ? ts.getCombinedModifierFlags(declaration) : ts.ModifierFlags.None;
}

/** One signature of the old version, the one that took its place, and the calls that clients may have written. */
class CallComparison {
  private readonly parameters: Both<readonly Parameter[]>;
  private readonly generics: Both<readonly ts.TypeParameter[]>;
  private readonly at: Both<ts.Node | undefined>;
  private readonly label: string;
  private readonly isForSubclasses: boolean;
  private readonly typeArguments: string;
  /** An argument for each old parameter, and those of them that a call needs. */
  private readonly values: string[] = [];
  private readonly fewest: readonly string[];
  private readonly hasSameTypes: boolean = true;

  constructor(
    private readonly comparison: Comparison,
    private readonly owners: Both<ts.Type>,
    private readonly signature: ts.Signature,
    private readonly successor: ts.Signature | undefined,
    private readonly kind: ts.SignatureKind,
    private site: ReadSite,
    private readonly isOverloaded: boolean,
  ) {
    const signatures = { before: signature, after: successor };
    this.parameters = both(signatures, (it, side) => (it ? parametersOf(comparison.checkers[side], it) : []));
    this.generics = both(signatures, (it) => it?.typeParameters ?? []);
    this.at = both(signatures, (it, side) => it?.declaration ?? site.path.at(-1)?.[side]);
    this.label = kind === Construct ? `the constructor of ${site.label}` : site.label;
    this.isForSubclasses =
      kind === Construct && (isAbstract(owners.before) || (modifiersOf(signature) & Protected) !== 0);
    let scope;
    [scope, this.typeArguments] = comparison.declareTypes(site.scope, this.generics);
    for (const [position, { name, type, spread }] of this.parameters.before.entries()) {
      const spelled = comparison.spellers.before.spell(spread ?? type, scope);
      const other = parameterAt(this.parameters.after, position);
      const isSame =
        other !== undefined && spelled === comparison.spellers.after.spell(other.spread ?? other.type, scope);
      this.hasSameTypes &&= isSame;
      // An argument that has changed too would hide the error of the one under test. An overload needs it to be chosen.
      const isWorthWriting = isSame && spelled.length <= MAX_ARGUMENT_TYPE && !spelled.includes("import(");
      let value = ANYTHING;
      if (spread || isOverloaded || isWorthWriting) [scope, value] = scope.declare(name, spelled);
      this.values.push(spread ? `...${value}` : value);
    }
    this.fewest = this.values.slice(
      0,
      this.parameters.before.at(-1)?.spread ? undefined : requiredCountOf(this.parameters.before),
    );
    this.site = { ...site, scope };
  }

  compare(): void {
    const { comparison, signature: before, successor: after, label, at } = this;
    if (this.isOverloaded && !this.hasSameTypes) this.shareCause(comparison.idOf(at.before, "before"));
    const refusal = after
      ? this.whyNotConstructible(after)
      : `can no longer be ${this.kind === Call ? "called" : "used with `new`"}`;
    if (refusal) comparison.propose(this.site, `${this.site.label} ${refusal}.`, this.calling(this.fewest), at);
    if (!after) return;
    compareTypeParameters(
      comparison,
      this.generics,
      this.site,
      (given) => reading(this.site, `${this.site.expression}${given};`),
      at,
    );
    this.compareParameterLists();
    if (after.thisParameter && !before.thisParameter) {
      comparison.propose(this.site, `${label} now needs a \`this\` of a certain type.`, this.calling(this.fewest), at);
    }
    this.compareParameterTypes();
    if (this.isForSubclasses) return;
    const { site } = this;
    const results = both({ before, after }, (signature) => signature.getReturnType());
    const expression = this.callOf(this.isOverloaded ? this.values : this.fewest);
    comparison.read(results, { ...below(site, `the result of ${label}`, at), expression, around: site.around });
    this.comparePredicates(after, site, at);
  }

  private compareParameterLists(): void {
    const { comparison, label, at, values, fewest } = this;
    const { before, after } = this.parameters;
    const lacks = (list: readonly Parameter[]) => (parameter: Parameter) =>
      !list.some(({ name }) => name === parameter.name);
    const needed = requiredCountOf(after) > requiredCountOf(before) ? after[requiredCountOf(before)] : undefined;
    const dropped = before.find(
      (it, position) => !parameterAt(after, position) || (it.isRest && !after.at(-1)?.isRest),
    );
    const most = dropped?.isRest && !dropped.spread ? [...values, ...after.map(() => ANYTHING)] : values;
    if (this.isOverloaded && (needed || !this.hasSameTypes)) {
      const list = before.map(
        (it) => `${it.name}${it.isOptional ? "?" : ""}: ${comparison.print(it.type, "before").slice(1, -1)}`,
      );
      const message = `${label} no longer accepts the arguments \`(${list.join(", ")})\`.`;
      const cause = comparison.idOf(at.before, "before");
      for (const given of [fewest, most]) comparison.propose(this.site, message, this.calling(given), at, cause);
    } else if (needed) {
      const added =
        after.length > before.length ? after.slice(0, requiredCountOf(after)).find(lacks(before)) : undefined;
      const message = added
        ? `${label} has a new required parameter \`${added.name}\`.`
        : `parameter \`${needed.name}\` of ${label} is now required.`;
      comparison.propose(this.site, message, this.calling(fewest), {
        ...at,
        after: (added ?? needed).declaration ?? at.after,
      });
      if (added && after.indexOf(added) < before.length) this.shareCause(comparison.idOf(added.declaration, "after"));
    } else if (dropped) {
      const gone = before.find(lacks(after)) ?? dropped;
      const cause = `removed:${comparison.idOf(gone.declaration, "before")}`;
      comparison.propose(
        this.site,
        `${label} no longer takes the parameter \`${gone.name}\`.`,
        this.calling(most),
        at,
        cause,
      );
      if (gone !== dropped) this.shareCause(cause);
    } else if (before.some((it, position) => it.name !== after[position]?.name) && !before.some(lacks(after))) {
      this.shareCause(`order:${comparison.idOf(at.after, "after")}`);
    }
  }

  /** Where parameters have moved, each position seems to have changed its type, for that one cause. */
  private shareCause(cause: string): void {
    this.site = { ...this.site, cause: this.site.cause ?? cause };
  }

  private compareParameterTypes(): void {
    const { site, parameters } = this;
    for (const [position, before] of parameters.before.entries()) {
      const after = parameterAt(parameters.after, position);
      if (!after || before.spread) continue;
      const pair = { before, after };
      const inner = below(
        site,
        `parameter \`${after.name}\` of ${this.label}`,
        both(pair, (it) => it.declaration),
      );
      const given = this.values.slice(0, Math.max(this.fewest.length, position + 1));
      const pass = (value: string): string => site.around(this.statementOf(this.callOf(given.with(position, value))));
      this.comparison.write(
        both(pair, (it) => it.type),
        { ...inner, pass },
      );
    }
  }

  private calling(given: readonly string[]): Trial {
    const { site } = this;
    const trial = reading(site, this.statementOf(this.callOf(given)));
    return this.isOverloaded ? trial : { ...trial, control: site.around(`${site.expression}${this.typeArguments};`) };
  }

  private comparePredicates(after: ts.Signature, site: ReadSite, at: Both<ts.Node | undefined>): void {
    const { comparison } = this;
    const before = comparison.checkers.before.getTypePredicateOfSignature(this.signature);
    if (before?.kind !== ts.TypePredicateKind.Identifier || before.parameterIndex !== 0) return;
    if (comparison.checkers.after.getTypePredicateOfSignature(after)) return;
    const trial = reading(site, `const guard: (value: any, ...rest: any[]) => value is any = ${site.expression};`);
    comparison.propose(site, `${this.label} is no longer a type guard.`, trial, at);
  }

  private whyNotConstructible(after: ts.Signature): string | undefined {
    if (this.kind !== Construct) return undefined;
    if (modifiersOf(after) & Private) return "now has a private constructor";
    if (this.isForSubclasses) return undefined;
    if (modifiersOf(after) & Protected) return "now has a protected constructor";
    return isAbstract(this.owners.after) ? "is now abstract" : undefined;
  }

  private callOf(given: readonly string[]): string {
    const { typeArguments } = this;
    const { expression } = this.site;
    const list = `(${given.join(", ")})`;
    if (this.kind === Call) return `${expression}${typeArguments}${list}`;
    const callee = `${expression.replace(/\uE000.*?\uE001/g, "").includes("(") ? `(${expression})` : expression}${typeArguments}`;
    if (!this.isForSubclasses) return `new ${callee}${list}`;
    return `abstract class Subclass extends ${callee} ${block(`constructor() ${block(`super${list};`)}`)}`;
  }

  private statementOf(call: string): string {
    return this.isForSubclasses ? call : `${call};`;
  }
}

function isAbstract(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return symbol !== undefined && (symbol.flags & ts.SymbolFlags.Class) !== 0 && hasFlag(symbol, Abstract);
}
