// A subclass may declare a member again with a narrower type than the base's code relies on. The compiler allows that
// across classes, but reports errors once the base's code is copied into the subclass.
import { isSuperUse } from "../../analysis/classes/class-reach";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { outermost } from "../../syntax/transparent";
import { isAssignment } from "../../syntax/tree";
import type { Pair } from "./pair";

/** `uses` are those of `this` in the code that is taken over from the base. */
export function checkRedeclarations(pair: Pair, uses: readonly ThisUse[]): void {
  checkOverridesTakeWhatIsPassed(pair, uses);
  for (const use of uses) checkFieldSuits(pair, use);
}

/** Refuses an override whose parameter does not accept what the base's code passes to it. */
function checkOverridesTakeWhatIsPassed({ code: { checker }, own, baseName }: Pair, uses: readonly ThisUse[]): void {
  for (const { member = "", node } of uses.filter((it) => it.kind === "call" && !isSuperUse(it))) {
    const [override, overload] = own.get(member)?.declarations.filter(ts.isMethodDeclaration) ?? [];
    const call = node.parent;
    if (!override || overload || override.typeParameters || !ts.isCallExpression(call)) continue;
    const declared = checker.getResolvedSignature(call)?.parameters ?? [];
    const narrower = override.parameters.find((parameter, index) => {
      const [value, original] = [call.arguments[index], declared[index]];
      if (!value || !original || parameter.dotDotDotToken || ts.isSpreadElement(value)) return false;
      const wanted = checker.getTypeAtLocation(parameter);
      const isNarrowed = checker.isTypeAssignableTo(wanted, checker.getTypeOfSymbol(original));
      return (
        isNarrowed && !parameter.initializer && !checker.isTypeAssignableTo(checker.getTypeAtLocation(value), wanted)
      );
    });
    if (narrower) {
      throw new Refusal(
        `The override of \`${member}\` accepts less than the code of \`${baseName}\` passes to it, so a copy of that code would have a type error. Widen the type of its parameter ${quoteCode(narrower)} first`,
        narrower,
      );
    }
  }
}

/** Refuses a redeclared field whose type does not accept what the base stores, or lacks what the base reads from it. */
function checkFieldSuits({ code: { checker }, own, baseName }: Pair, { member = "", node }: ThisUse): void {
  const field = own.get(member)?.declarations.find(ts.isPropertyDeclaration);
  if (!field?.type) return;
  const declared = checker.getTypeFromTypeNode(field.type);
  const inherited = checker.getTypeAtLocation(node);
  if ([declared, inherited].some(isGeneric) || declared.flags & ts.TypeFlags.Any) return;
  const value = outermost(node);
  const { parent } = value;
  const isStored = isAssignment(parent) && parent.left === value;
  if (isStored && !checker.isTypeAssignableTo(checker.getTypeAtLocation(parent), declared)) {
    throw new Refusal(
      `\`${baseName}\` stores values in \`${member}\` that do not fit the subclass's narrower type ${quoteCode(field.type)}, so a copy of that code would have a type error. Widen that type first`,
      field.type,
    );
  }
  const read = value === node && ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
  const has = (type: ts.Type, name: string): boolean => {
    const apparent = checker.getApparentType(type.getNonNullableType());
    return apparent.getProperty(name) !== undefined || apparent.getStringIndexType() !== undefined;
  };
  if (read !== undefined && has(inherited, read) && !has(declared, read)) {
    throw new Refusal(
      `The subclass declares \`${member}\` with a type that lacks \`${read}\`, which the code of \`${baseName}\` reads, so a copy of that code would have a type error. Add it to that type first`,
      field.type,
    );
  }
}

/** A type that mentions a type parameter of the base cannot be compared before the subclass's argument is put in. */
function isGeneric(type: ts.Type): boolean {
  const parts = type.isUnionOrIntersection()
    ? type.types
    : (type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments ?? []);
  return (type.flags & ts.TypeFlags.Instantiable) !== 0 || parts.some((it) => it.flags & ts.TypeFlags.Instantiable);
}
