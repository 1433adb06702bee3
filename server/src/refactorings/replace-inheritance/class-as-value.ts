import { indirectTestOf, prototypeChangeOf } from "../../analysis/classes/class-values";
import { declarationOfType, referencesToType } from "../../analysis/classes/hierarchy";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { expressionOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { nameOfClass } from "../../edits/declarations/names";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { oneOf } from "../../vocabulary/words";
import type { Class, Pair } from "./pair";

/** Throws where the subclass itself is handed to something that needs what it is about to lose with `general`. */
export function checkNotGivenAsBaseClass(
  { code, subclass, subclassName, baseName }: Pair,
  general: readonly Class[],
): void {
  const { checker } = code;
  const isLost = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((declaration) => general.some((owner) => isWithin(declaration, owner)));
  // A class with a hidden member is only satisfied by its own subclasses.
  const buildsOnlyBase = (signature: ts.Signature): boolean => {
    const built = signature.getReturnType();
    const hidden = built.getProperties().filter((it) => !it.declarations?.every(isPublic));
    return declarationOfType(built) !== subclass && hidden.some(isLost);
  };
  for (const mention of referencesToType(code, subclass).map(expressionOf)) {
    const isValue = ts.isExpression(mention) && !ts.isNewExpression(mention.parent);
    const expected = isValue ? checker.getContextualType(mention) : undefined;
    // A type parameter comes to the subclass's own type, which asks for nothing.
    for (const type of (expected ? membersOfUnion(expected) : []).filter((it) => declarationOfType(it) !== subclass)) {
      const statics = type
        .getProperties()
        .flatMap(({ name }) => checker.getTypeAtLocation(mention).getProperty(name) ?? []);
      const missed = statics.find(isLost);
      if (missed)
        throw new Refusal(`This needs the static \`${missed.name}\` that \`${subclassName}\` inherits`, mention);
      if (type.getConstructSignatures().some(buildsOnlyBase)) {
        throw new Refusal(`This needs \`${subclassName}\` to be a subclass of \`${baseName}\``, mention);
      }
    }
  }
}

/** Asks before the subclass leaves a class that is tested for, or added to, in ways that we cannot rewrite. */
export function checkBaseAsValue(editor: Editor, { code, subclassName }: Pair, general: readonly Class[]): void {
  for (const owner of general) {
    const name = nameOfClass(owner);
    const test = indirectTestOf(code, owner);
    if (test) editor.risk(`This may test for \`${name}\`, which ${oneOf(subclassName)} would no longer be`, test);
    const change = prototypeChangeOf(code, owner);
    if (change)
      editor.risk(`This changes \`${name}\` at run time, which \`${subclassName}\` would not inherit`, change);
  }
}
