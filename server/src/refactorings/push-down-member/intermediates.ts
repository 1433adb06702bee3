import { ancestorsOfClass } from "../../analysis/classes/class-reach";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { kindNamesFor } from "../../vocabulary/naming/roles";
import { BASE_PREFIX } from "../../vocabulary/type-names";
import type { Choices } from "../refactoring";
import type { Callers } from "./callers";
import { type Class, declaredIn, type Family, inheritedAt } from "./family";

/** A new class below each one that loses the members and has objects or subclasses that need them. Highest first. */
export function declareIntermediates(
  editor: Editor,
  family: Family,
  callers: Callers,
  choices: Choices,
): Map<Class, NewDeclaration> {
  const { code, bases, supporting } = family;
  const needed = new Set([
    ...supporting.map((it) => baseClassOf(code, it)),
    ...callers.constructions.map((it) => it.owner),
  ]);
  const parents: Class[] = [];
  for (const owner of bases.toReversed()) {
    const below = parents.filter((it) => ancestorsOfClass(code, it).includes(owner));
    const isUnplaced = (part: Part): boolean => !below.some((it) => versionsAt(family, it).includes(part.place));
    const isNamed = below.length === 0 && callers.annotations.some((it) => it.owner === owner);
    if (needed.has(owner) || isNamed || declaredIn(family, owner).some((it) => isUnplaced(it) && !isAbstract(it))) {
      parents.unshift(owner);
    }
  }
  return new Map(
    (parents.length > 0 ? parents : [family.base]).map((parent, index) => {
      const suggestions = intermediateNamesFor(nameOfClass(parent), family.members);
      const chosenName = index === 0 ? choices.name : undefined;
      return [
        parent,
        new NewDeclaration(editor, { chosenName, suggestions, origin: parent, side: "after", to: choices.to }),
      ];
    }),
  );
}

/** `Abstract` and `Base` stay in front. */
export function intermediateNamesFor(parentName: string, members: readonly string[]): string[] {
  const prefix = BASE_PREFIX.exec(parentName)?.[0] ?? "";
  return kindNamesFor(parentName.slice(prefix.length), members).map((name) => prefix + name);
}

function isAbstract(part: Part): boolean {
  return part.declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword));
}

function versionsAt(family: Family, parent: Class): ts.Node[] {
  return inheritedAt(family, parent).map((it) => it.place);
}
