import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { Refusal } from "../../analysis/refusal";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { type Field, initialisedFieldsOf, moveInitialiser } from "../../transforms/classes/initialisers";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isBinding, isScopeReference } from "../../syntax/tree";
import type { Class, Pair, Rewrite } from "./pair";

export function fieldsOf(owner: Class): ts.PropertyDeclaration[] {
  return owner.members.filter(ts.isPropertyDeclaration).filter((it) => !isStatic(it));
}

/** The `super(…)` of a class, or undefined if it has no constructor. */
export function superCallOf(owner: Class): ts.CallExpression | undefined {
  const constructor = constructorOf(owner);
  const call = superCallIn(constructor);
  if (constructor && !call) throw new Refusal("This constructor calls `super` on a condition", constructor);
  return call;
}

/** The code that now builds the base, in the subclass's constructor. */
interface Building {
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
 * The subclass's fields were set after the base was built. That now happens in its constructor, so the initialisers that
 * could tell follow it there. Returns their statements.
 */
export function deferInitialisers(
  editor: Editor,
  { code, subclass }: Pair,
  building: Building,
  rewrite: Rewrite,
): { statements: string[]; values: ts.Node[] } {
  const effects = effectsOf(code, building.nodes);
  const isUsedInBuilding = (field: Field): boolean => building.members.has(memberNameOf(field));
  const couldTell = ({ initializer }: Field): boolean =>
    thisUsesIn([initializer]).length > 0 || orderMatters(effectsOf(code, initializer), effects) !== undefined;
  const fields = initialisedFieldsOf(subclass).filter((it) => isUsedInBuilding(it) || !isFunctionValue(it.initializer));
  const first = fields.findIndex((it) => isUsedInBuilding(it) || couldTell(it));
  const deferred = first < 0 ? [] : fields.slice(first);
  const constructor = constructorOf(subclass);
  const locals = new Set([...variablesIn(constructor ? [constructor] : []), ...building.variables]);
  const statements = deferred.map((field) => {
    const hidden = findAll(field.initializer, ts.isIdentifier).find(
      (it) => isScopeReference(it) && locals.has(it.text),
    );
    if (hidden) throw new Refusal("This has to move into the constructor, where the name means something else", hidden);
    return moveInitialiser(editor, field, copy(editor, field.initializer, subclass, { rewrite }));
  });
  return { statements, values: deferred.map((it) => it.initializer) };
}
