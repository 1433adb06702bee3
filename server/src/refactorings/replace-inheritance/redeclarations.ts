// The compiler lets a subclass narrow what its base's code relies on, but not once both stand in one class.
import { Refusal } from "../../analysis/refusal";
import { isSuperUse } from "../../analysis/classes/class-reach";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { isAssignment } from "../../syntax/tree";
import type { Pair } from "./pair";

/** `uses` are those of `this` in the code that is taken over from the base. */
export function checkRedeclarations(pair: Pair, uses: readonly ThisUse[]): void {
  checkOverridesTakeWhatIsPassed(pair, uses);
  for (const use of uses) checkFieldSuits(pair, use);
}

/** An override may ask for more than the base's code gives it. */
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
      throw new Refusal(`This accepts less than the code of \`${baseName}\` passes to \`${member}\``, narrower);
    }
  }
}

/** A field that is declared again may not take what the base stores, or lack what the base reads of it. */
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
    throw new Refusal(`This takes less than the code of \`${baseName}\` stores in \`${member}\``, field.type);
  }
  const read = value === node && ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
  const has = (type: ts.Type, name: string): boolean => {
    const apparent = checker.getApparentType(type.getNonNullableType());
    return apparent.getProperty(name) !== undefined || apparent.getStringIndexType() !== undefined;
  };
  if (read !== undefined && has(inherited, read) && !has(declared, read)) {
    throw new Refusal(`This lacks \`${read}\`, which the code of \`${baseName}\` reads from \`${member}\``, field.type);
  }
}

/** The base's type parameters stand for the subclass's arguments, which a comparison here would not know. */
function isGeneric(type: ts.Type): boolean {
  const parts = type.isUnionOrIntersection()
    ? type.types
    : (type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments ?? []);
  return (type.flags & ts.TypeFlags.Instantiable) !== 0 || parts.some((it) => it.flags & ts.TypeFlags.Instantiable);
}
