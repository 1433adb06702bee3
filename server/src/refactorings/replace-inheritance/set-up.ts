import { type Field, fieldsOf } from "../../analysis/classes/construction";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import { memberNameOf } from "../../syntax/class-members";
import { isFunctionValue } from "../../syntax/class-parts";
import type { ts } from "../../syntax/compiler";
import { findAll, isBinding } from "../../syntax/tree";
import { deferInitialiser, fieldsToDefer } from "../../transforms/classes/initialisers";
import type { Pair, Rewrite } from "./pair";

/** The code that now builds the base, in the subclass's constructor. */
interface BaseConstruction {
  readonly nodes: readonly ts.Node[];
  /** The members of the object that it uses. */
  readonly members: ReadonlySet<string>;
  /** The parameters and variables that it adds to the constructor. */
  readonly variables: readonly string[];
}

export function variablesIn(nodes: readonly ts.Node[]): string[] {
  return nodes.flatMap((it) => findAll(it, isBinding)).map((it) => it.name.getText());
}

/**
 * The subclass's fields were set after the base was built. The base is now built in the subclass's constructor, so each
 * initialiser that could notice the difference moves there too. Returns the new statements and the moved expressions.
 */
export function deferInitialisers(
  editor: Editor,
  { code, subclass }: Pair,
  building: BaseConstruction,
  rewrite: Rewrite,
): { statements: string[]; values: ts.Node[] } {
  const effects = effectsOf(code, building.nodes);
  const mustMove = (field: Field): boolean =>
    building.members.has(memberNameOf(field)) ||
    (!isFunctionValue(field.initializer) &&
      (thisUsesIn([field]).length > 0 || orderMatters(effectsOf(code, field.initializer), effects) !== undefined));
  const deferred = fieldsToDefer(code, fieldsOf(subclass), mustMove);
  return {
    statements: deferred.map((it) => deferInitialiser(editor, it, { newVariables: building.variables, rewrite })),
    values: deferred.map((it) => it.initializer),
  };
}
