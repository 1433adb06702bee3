// Compares signatures: those that a client calls, and those that it implements as a callback.
import { ts } from "../syntax/compiler";
import type { Comparison } from "./comparison";
import {
  type Both,
  both,
  constraintOf,
  declarationOf,
  hasFlag,
  isTaggedInternal,
  type Parameter,
  parameterAt,
  parametersOf,
  requiredCountOf,
} from "./declarations";
import { compareGuards } from "./guards";
import {
  ANYTHING,
  below,
  block,
  reading,
  type ReadSite,
  type Site,
  type Trial,
  writing,
  type WriteSite,
} from "./witness";

const { Call, Construct } = ts.SignatureKind;
const { Abstract, Private, Protected } = ts.ModifierFlags;

export function compareCalls(comparison: Comparison, types: Both<ts.Type>, site: ReadSite): void {
  for (const kind of [Call, Construct]) {
    const all = both(types, (type, side) => comparison.checkers[side].getSignaturesOfType(type, kind));
    if (all.before.length === 0) continue;
    compareGuards(comparison, all, site);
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
      new CallComparison(comparison, types, before, kind, site, isOverloaded).compareWith(after);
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

/** One signature of the old version, and the calls that clients may have written for it. */
class CallComparison {
  private readonly parameters: readonly Parameter[];
  private readonly label: string;
  private readonly isForSubclasses: boolean;

  constructor(
    private readonly comparison: Comparison,
    private readonly owners: Both<ts.Type>,
    private readonly signature: ts.Signature,
    private readonly kind: ts.SignatureKind,
    private readonly site: ReadSite,
    private readonly isOverloaded: boolean,
  ) {
    this.parameters = parametersOf(comparison.checkers.before, signature);
    this.label = kind === Construct ? `the constructor of ${site.label}` : site.label;
    this.isForSubclasses =
      kind === Construct && (isAbstract(owners.before) || (modifiersOf(signature) & Protected) !== 0);
  }

  compareWith(after: ts.Signature | undefined): void {
    const { comparison, signature: before, parameters, label, isOverloaded } = this;
    const last = this.site.path.at(-1);
    const at = { before: before.declaration ?? last?.before, after: after?.declaration ?? last?.after };
    const generics = { before: before.typeParameters ?? [], after: after?.typeParameters ?? [] };
    const [typeScope, typeArguments] = comparison.declareTypes(this.site.scope, generics);
    const theirs = after ? parametersOf(comparison.checkers.after, after) : [];
    let scope = typeScope;
    const isSame: boolean[] = [];
    const values = parameters.map(({ name, type, spread }, position) => {
      const spelled = comparison.spellers.before.spell(spread ?? type, typeScope);
      const other = parameterAt(theirs, position);
      isSame.push(
        other !== undefined && spelled === comparison.spellers.after.spell(other.spread ?? other.type, typeScope),
      );
      // An argument that has changed too would hide the error of the one under test. An overload needs it to be chosen.
      if (!spread && !isOverloaded && (!isSame[position] || spelled.length > 60 || spelled.includes("import(")))
        return ANYTHING;
      const [inner, variable] = scope.declare(name, spelled);
      scope = inner;
      return spread ? `...${variable}` : variable;
    });
    const fewest = values.slice(0, values.at(-1)?.startsWith("...") ? undefined : requiredCountOf(parameters));
    const cause = isOverloaded && !isSame.every(Boolean) ? comparison.idOf(at.before, "before") : undefined;
    const site = { ...this.site, scope, cause: this.site.cause ?? cause };
    const call = (given: readonly string[]): string => this.callOf(typeArguments, given);
    const calling = (given: readonly string[]): Trial => {
      const trial = reading(site, this.statementOf(call(given)));
      return isOverloaded ? trial : { ...trial, control: site.around(`${site.expression}${typeArguments};`) };
    };

    const refusal = after
      ? this.whyNotConstructible(after)
      : `can no longer be ${this.kind === Call ? "called" : "used with `new`"}`;
    if (refusal) comparison.propose(site, `${site.label} ${refusal}.`, calling(fewest), at);
    if (!after) return;
    compareTypeParameters(
      comparison,
      generics,
      site,
      (scope) => reading(site, `${site.expression}${typeArguments};`, scope),
      at,
    );
    const needed = theirs[requiredCountOf(parameters)];
    const isMoreNeeded = needed !== undefined && requiredCountOf(theirs) > requiredCountOf(parameters);
    const dropped = parameters.find(
      (it, position) => !parameterAt(theirs, position) || (it.isRest && !theirs.at(-1)?.isRest),
    );
    const most = dropped?.isRest && !dropped.spread ? [...values, ...theirs.map(() => ANYTHING)] : values;
    if (isOverloaded && (isMoreNeeded || !isSame.every(Boolean))) {
      const overload = `(${parameters.map((it) => `${it.name}${it.isOptional ? "?" : ""}: ${comparison.print(it.type, "before").slice(1, -1)}`).join(", ")})`;
      const overloadSite = { ...site, cause: site.cause ?? comparison.idOf(at.before, "before") };
      for (const given of [fewest, most]) {
        comparison.propose(
          overloadSite,
          `${label} no longer accepts the arguments \`${overload}\`.`,
          calling(given),
          at,
        );
      }
    } else if (isMoreNeeded) {
      const added = theirs
        .slice(0, requiredCountOf(theirs))
        .find(({ name }) => !parameters.some((it) => it.name === name));
      const isNew = added !== undefined && theirs.length > parameters.length;
      const message = isNew
        ? `${label} has a new required parameter \`${added.name}\`.`
        : `parameter \`${needed.name}\` of ${label} is now required.`;
      comparison.propose(site, message, calling(fewest), {
        before: at.before,
        after: (isNew ? added : needed).declaration ?? at.after,
      });
      // The parameters behind one that was put in the middle only seem to have changed.
      if (isNew && theirs.indexOf(added) < parameters.length)
        site.cause ??= comparison.idOf(added.declaration, "after");
    } else if (dropped) {
      const gone = parameters.find(({ name }) => !theirs.some((it) => it.name === name)) ?? dropped;
      const removal = `removed:${comparison.idOf(gone.declaration, "before")}`;
      const trial = calling(most);
      comparison.propose(site, `${label} no longer takes the parameter \`${gone.name}\`.`, trial, at, removal);
      if (gone !== dropped) site.cause ??= removal;
    }
    if (after.thisParameter && !before.thisParameter) {
      comparison.propose(site, `${label} now needs a \`this\` of a certain type.`, calling(fewest), at);
    }

    for (const [position, parameter] of parameters.entries()) {
      const other = parameterAt(theirs, position);
      if (!other || parameter.spread) continue;
      const inner = below(site, `parameter \`${other.name}\` of ${label}`, {
        before: parameter.declaration,
        after: other.declaration,
      });
      const given = values.slice(0, Math.max(fewest.length, position + 1));
      const pass = (value: string): string => site.around(this.statementOf(call(given.with(position, value))));
      comparison.write({ before: parameter.type, after: other.type }, { ...inner, pass });
    }
    if (this.isForSubclasses) return;
    const results = both({ before, after }, (signature) => signature.getReturnType());
    const result = below(site, `the result of ${label}`, at);
    comparison.read(results, { ...result, expression: call(isOverloaded ? values : fewest), around: site.around });
    this.comparePredicates(after, site, at);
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

  private callOf(typeArguments: string, given: readonly string[]): string {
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

/** `use` applies the generic type or function to the type parameters of the site's scope, which are the old ones. */
export function compareTypeParameters(
  comparison: Comparison,
  parameters: Both<readonly ts.TypeParameter[]>,
  site: Site,
  use: (scope: Site["scope"]) => Trial,
  at: Both<ts.Node | undefined>,
): void {
  const { before, after } = parameters;
  const needed = after.slice(before.length).find((parameter) => !parameter.getDefault());
  const lost = before[after.length];
  const owner = declarationOf((needed ?? lost)?.symbol)?.parent;
  const cause = `type parameters:${comparison.idOf(needed ? owner : at.after, "after")}`;
  if (needed) {
    const message = `${site.label} has a new type parameter \`${needed.symbol.name}\` without a default.`;
    return comparison.propose(site, message, use(site.scope), at, cause);
  }
  if (lost) {
    const message = `${site.label} no longer has the type parameter \`${lost.symbol.name}\`.`;
    return comparison.propose(
      site,
      message,
      use(site.scope),
      at,
      `type parameters:${comparison.idOf(owner, "before")}`,
    );
  }
  for (const [index, parameter] of before.entries()) {
    const pair = { before: parameter, after: after[index] ?? parameter };
    const constraints = both(
      pair,
      (it, side) => constraintOf(comparison.checkers[side], it) ?? comparison.checkers[side].getUnknownType(),
    );
    if (constraints.after.flags & ts.TypeFlags.Unknown) continue;
    const label = `the constraint on type parameter \`${pair.after.symbol.name}\` of ${site.label}`;
    const inner = below(
      site,
      label,
      both(pair, ({ symbol }) => declarationOf(symbol)),
    );
    comparison.write(constraints, { ...inner, standIn: site.standIn ?? use(site.scope), pass: String });
  }
}

/** The client writes the function, so it reads the parameters and supplies the result. */
export function compareCallback(
  comparison: Comparison,
  types: Both<ts.Type>,
  site: WriteSite,
  compareWhole: () => void,
): void {
  const {
    before: [before, overload],
    after: [after],
  } = both(types, (type) => type.getCallSignatures());
  if (!before || !after || overload) {
    const spelled = comparison.spell(types, site.scope);
    return spelled.before === spelled.after ? undefined : compareWhole();
  }
  const at = both({ before, after }, (signature, side) => signature.declaration ?? site.path.at(-1)?.[side]);
  const parameters = both({ before, after }, (signature, side) => parametersOf(comparison.checkers[side], signature));
  let { scope } = site;
  const names = parameters.before.map(({ name }) => {
    const [inner, variable] = scope.declare(name);
    scope = inner;
    return variable;
  });
  const taking = (count: number, statements: string): string => {
    const returns =
      before.getReturnType().flags & ts.TypeFlags.Void && after.getReturnType().flags & ts.TypeFlags.Void
        ? []
        : [`return ${ANYTHING};`];
    return `(${names.slice(0, count).join(", ")}) => ${block([statements, ...returns].filter(Boolean).join("\n"))}`;
  };
  for (const [position, parameter] of parameters.before.entries()) {
    const other = parameterAt(parameters.after, position);
    if (!other) {
      const message = `${site.label} is no longer given the argument \`${parameter.name}\`.`;
      const cause = `removed:${comparison.idOf(parameter.declaration, "before")}`;
      comparison.propose(site, message, writing(site, taking(position + 1, ""), scope), at, cause);
      break;
    }
    const inner = below(site, `argument \`${other.name}\` of ${site.label}`, {
      before: parameter.declaration,
      after: other.declaration,
    });
    const around = (statements: string): string => site.pass(taking(position + 1, statements));
    comparison.read(
      { before: parameter.type, after: other.type },
      { ...inner, scope, expression: names[position] ?? "", around },
    );
  }
  const results = both({ before, after }, (signature) => signature.getReturnType());
  const pass = (value: string): string => site.pass(`() => ${value.startsWith("{") ? `(${value})` : value}`);
  if (!(results.after.flags & ts.TypeFlags.Void))
    comparison.write(results, { ...below(site, `the result of ${site.label}`, at), pass });
}
