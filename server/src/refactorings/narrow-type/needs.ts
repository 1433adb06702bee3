import { declarationOfType, isTypeDeclaration, type TypeDeclaration } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import type { Flow, Reach } from "../../analysis/flow/flow";
import { describeSlot, isBrandFor, type Slot } from "../../analysis/flow/slots";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, hasBody } from "../../analysis/symbols";
import { isParameterProperty, isPublic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { PROMISES, type Restriction, whyTypeMustStay } from "../../transforms/types/annotations";
import { flowForRetyping } from "../../transforms/types/retype";
import { SERIALISES } from "../../vocabulary/standard-library";
import { listOf } from "../../vocabulary/words";
import type { Target } from "./target";

export interface Narrowing {
  readonly target: Target;
  readonly type: ts.Type;
  /** Undefined for a type literal that is written in place. */
  readonly owner: TypeDeclaration | undefined;
  readonly flow: Flow;
  /** The target, and what has to change with it. */
  readonly slots: readonly Slot[];
  /** The members that they need, in the type's order, with the places that use each. */
  readonly needs: ReadonlyMap<string, readonly ts.Node[]>;
  /** Whether code that is not traced can look at all properties of the value. */
  readonly isExposed: boolean;
  /** A place that serialises the whole value, such as `JSON.stringify`. */
  readonly serialised: ts.Node | undefined;
}

/** A narrowing that changes more places than this is hard to review, and should start at the last of them. */
const MOST_SLOTS = 12;

/** The user points at the target, and so chooses to change what it promises. */
const WAIVED_FOR_TARGET: readonly Restriction[] = [...PROMISES, "decorated", "redeclared"];

/**
 * What the target needs of its type, or why it needs all of it. `wanted` are members that the user asks for, used or
 * not.
 */
export function narrowingOf(code: Compilation, target: Target, wanted: readonly string[]): Narrowing | Refusal {
  const { holder, written } = target;
  const label = describeSlot(holder);
  const fixed = whyTypeMustStay(code, holder, WAIVED_FOR_TARGET) ?? whyAlternativesMatter(code, written);
  if (fixed) {
    return new Refusal(
      `The type of ${label} has to stay: ${fixed}. Keep that type, and narrow the parameters of the functions that the value is passed to`,
      holder,
    );
  }
  const type = code.checker.getTypeAtLocation(written);
  const named = ts.isTypeReferenceNode(written)
    ? declarationsAt(code, written.typeName).find(isTypeDeclaration)
    : undefined;
  const owner = ts.isTypeLiteralNode(written) ? undefined : (declarationOfType(type) ?? named);
  const flow = flowAround(code, target, owner, named);

  const fillingParameters = parametersFilling(flow, holder).filter((it) => flow.reachOf([it]).wholeUses.length === 0);
  const reach = flow.reachOf([holder, ...fillingParameters]);
  const properties = code.checker.getPropertiesOfType(type);
  const names = properties.map(propertyNameOf);
  const unknown = wanted.find((name) => !names.includes(name));
  const typeName = `\`${code.checker.typeToString(type)}\``;
  if (unknown !== undefined) {
    return new Refusal(`${typeName} has no member \`${unknown}\`. Choose from ${listOf(names)}`, written, "usage");
  }
  const slots = [...new Set([holder, ...fillingParameters, ...reach.slots])].filter((it) => flow.mentions.has(it));
  const used = names.filter((it) => reach.members.has(it) || wanted.includes(it));
  const needed = names.filter((it) => used.includes(it) || isBrandFor(slots, it));
  const needs = new Map(needed.map((it) => [it, reach.members.get(it) ?? []]));

  const hidden = properties.find((it) => needs.has(propertyNameOf(it)) && !it.declarations?.every(isPublic));
  const isConcrete = owner !== undefined && ts.isClassLike(owner);
  if (hidden) {
    return new Refusal(
      `\`${hidden.name}\` is used through ${label} and is not public, so no interface can have it. Make it public first`,
      needs.get(hidden.name)?.[0],
    );
  }
  const refusal = whyWholeIsNeeded(reach, label, typeName);
  if (refusal) return refusal;
  if (used.length === 0) {
    return new Refusal(
      `No member of ${typeName} is used through ${label}, so the narrower type would be empty. Remove it if nothing needs it, or choose members with \`--members\``,
      holder,
    );
  }
  if (needs.size === names.length && !isConcrete) {
    return new Refusal(
      `Every member of ${typeName} is needed through ${label}, so no narrower type would do. Keep the type, or split the code that uses it first`,
      holder,
    );
  }
  if (slots.length > MOST_SLOTS) {
    return new Refusal(
      `The value of ${label} is passed on to ${slots.length - 1} more places of type ${typeName}, too many to change in one edit. Narrow those first`,
      slots.at(-1),
    );
  }
  return {
    target,
    type,
    owner,
    flow,
    slots,
    needs,
    isExposed: reach.escapes.length > 0,
    serialised: reach.escapes.find(
      ({ parent }) => ts.isCallExpression(parent) && SERIALISES.test(parent.expression.getText()),
    ),
  };
}

function whyWholeIsNeeded({ wholeUses: [place] }: Reach, label: string, typeName: string): Refusal | undefined {
  return (
    place &&
    new Refusal(
      `${describeHost(place)} uses the value of ${label} in a way that needs all of ${typeName}. Narrow that use first`,
      place,
    )
  );
}

/** Code tells the alternatives of a union apart by members that a role might not have. */
function whyAlternativesMatter({ checker }: Compilation, written: ts.Node): string | undefined {
  const { parent } = written;
  const isObject = (it: ts.TypeNode): boolean =>
    it !== written && (checker.getTypeAtLocation(it).flags & ts.TypeFlags.Object) !== 0 && !ts.isArrayTypeNode(it);
  return ts.isUnionTypeNode(parent) && parent.types.some(isObject)
    ? "it is one of several object types in a union"
    : undefined;
}

function flowAround(
  code: Compilation,
  { holder, written }: Target,
  owner: TypeDeclaration | undefined,
  named: TypeDeclaration | undefined,
): Flow {
  const waived = (slot: Slot): readonly Restriction[] => {
    if (slot === holder) return WAIVED_FOR_TARGET;
    const isOverload = ts.isParameter(slot) && isOverloadOf(slot.parent, holder.parent);
    const isHidden = ts.isClassElement(slot) && !isPublic(slot);
    const own: Restriction[] = isOverload ? ["signature"] : isHidden ? ["result"] : [];
    return [...own, "decorated", "redeclared", "published-interface"];
  };
  return flowForRetyping(code, owner ?? written, {
    waived,
    only: (slot) => slot === holder || !owner || !isWithin(slot, owner),
    namedAs: named,
    inferred: new Map([[holder, ts.isNewExpression(written) ? [] : [written]]]),
  });
}

/** The parameters through which a class is given the value of a field, or an overloaded function that of a parameter. */
function parametersFilling(flow: Flow, holder: Slot): Slot[] {
  const isField = ts.isPropertyDeclaration(holder) || isParameterProperty(holder);
  const mayFill = ({ parent }: ts.ParameterDeclaration): boolean =>
    isOverloadOf(parent, holder.parent) || (isField && parent.parent === ts.findAncestor(holder, ts.isClassLike));
  return [...flow.mentions.keys()].filter(
    (it) => ts.isParameter(it) && it !== holder && mayFill(it) && flow.outflowOf(it).slots.has(holder),
  );
}

function isOverloadOf(signature: ts.SignatureDeclaration, routine: ts.Node): boolean {
  return (
    hasBody(routine) &&
    signature.kind === routine.kind &&
    signature.parent === routine.parent &&
    memberNameOf(signature) === memberNameOf(routine)
  );
}
