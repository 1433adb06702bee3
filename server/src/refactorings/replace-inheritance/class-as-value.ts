import { indirectStaticUseOf, indirectTestOf, prototypeChangeOf } from "../../analysis/classes/class-values";
import { declarationOfType, referencesToType } from "../../analysis/classes/hierarchy";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { expressionOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { oneOf } from "../../vocabulary/words";
import type { Class, Pair } from "./pair";

/** Refuses where the subclass is passed as a value to code that needs what it inherits from the classes in `general`. */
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
    // Where a type parameter is inferred as the subclass itself, the receiver asks for nothing of the base.
    for (const type of (expected ? membersOfUnion(expected) : []).filter((it) => declarationOfType(it) !== subclass)) {
      const statics = type
        .getProperties()
        .flatMap(({ name }) => checker.getTypeAtLocation(mention).getProperty(name) ?? []);
      const missed = statics.find(isLost);
      if (missed) {
        throw new Refusal(
          `${describeHost(mention)} needs the static \`${missed.name}\` that \`${subclassName}\` would no longer inherit. Declare it in \`${subclassName}\` first`,
          mention,
        );
      }
      if (type.getConstructSignatures().some(buildsOnlyBase)) {
        throw new Refusal(
          `${describeHost(mention)} needs \`${subclassName}\` to be a subclass of \`${baseName}\`, and would no longer compile. Have that code accept an interface first`,
          mention,
        );
      }
    }
  }
}

/** Reports a risk where a base class is tested for, or has its prototype changed, in a way that we cannot rewrite. */
export function checkBaseAsValue(editor: Editor, { code, subclassName }: Pair, general: readonly Class[]): void {
  for (const owner of general) {
    const name = nameOfClass(owner);
    const test = indirectTestOf(code, owner);
    if (test) {
      editor.risk(
        {
          problem: `${describeHost(test)} may test for \`${name}\``,
          effect: `${oneOf(subclassName)} will no longer pass that test`,
          advice: `Write the test as a plain \`instanceof ${name}\` first`,
        },
        test,
      );
    }
    const change = prototypeChangeOf(code, owner);
    if (change) {
      editor.risk(
        {
          problem: `${describeHost(change)} changes \`${name}\` at run time`,
          effect: `\`${subclassName}\` will not inherit that change`,
          advice: "Declare those members in the class first",
        },
        change,
      );
    }
  }
}

/** Reports a risk where a static member that the subclass inherits from `general` may be reached through a class value. */
export function checkStaticsOnClassValues(
  editor: Editor,
  { code, subclass, descendants, subclassName }: Pair,
  general: readonly Class[],
): void {
  const { checker } = code;
  const symbol = checker.getTypeAtLocation(subclass).getSymbol();
  for (const member of symbol ? checker.getTypeOfSymbol(symbol).getProperties() : []) {
    const isLost = member.declarations?.some((it) => general.some((owner) => isWithin(it, owner)));
    const use = isLost ? indirectStaticUseOf(code, [subclass, ...descendants], member) : undefined;
    if (use) {
      editor.risk(
        {
          problem: `${describeHost(use)} may use the static \`${member.name}\` on \`${subclassName}\`, which would no longer inherit it`,
          effect: `it will find \`${member.name}\` undefined`,
          advice: "Use it on the class that declares it first",
        },
        use,
      );
    }
  }
}
