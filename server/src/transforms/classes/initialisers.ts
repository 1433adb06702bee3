// Initialisers run before the body of the constructor. One that needs what the body provides has to move there.
import {
  defaultsAfter,
  definesFields,
  type Field,
  hasInitialiser,
  mayDefineFields,
  mayReach,
} from "../../analysis/classes/construction";
import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable, orderMatters } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { constructorOf, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { placeOf } from "../../syntax/place";
import { isJavaScript, isScopeReference, isWithin } from "../../syntax/tree";
import { allowsParameterProperties } from "./fields";
import { showsFieldOrder } from "./shape";

/** Whether an initialiser can rely on the class's parameter properties being set, whatever compiles it. */
export function setsParameterPropertiesFirst(code: Compilation, owner: ts.Node): boolean {
  return allowsParameterProperties(code, owner) && !mayDefineFields(code, owner);
}

/**
 * The fields whose initialisers have to move into the constructor: those that `mustMove`, and each later one that would
 * otherwise overtake them in a way that can be noticed. `alreadyMoved` are fields that the constructor sets anyway.
 */
export function fieldsToDefer(
  code: Compilation,
  declared: readonly ts.PropertyDeclaration[],
  mustMove: (field: Field) => boolean,
  alreadyMoved: readonly ts.Node[] = [],
): Field[] {
  const fields = declared.filter(hasInitialiser).filter((it) => !alreadyMoved.includes(it));
  const needed = fields.filter(mustMove);
  const follows = (field: Field, others: readonly ts.Node[]): boolean => others.some((it) => it.pos < field.pos);
  const isIndependent = ({ initializer }: Field): boolean => {
    if (isFunctionValue(initializer)) return true;
    const effects = effectsOf(code, initializer);
    return thisUsesIn([initializer]).length === 0 && !noticeable(effects) && !effects.reads;
  };
  // Fields that are assigned, and not defined, are listed in the order in which they get their first value.
  const showsOrder = ({ parent }: Field): boolean => !definesFields(code, parent) && showsFieldOrder(code, parent);
  return fields.filter(
    (it) =>
      needed.includes(it) ||
      (follows(it, needed) && !isIndependent(it)) ||
      (follows(it, [...needed, ...alreadyMoved]) && showsOrder(it)),
  );
}

/** Refuses where it can be noticed that a field gets its value after the constructor's default values, and not before. */
export function checkMayFollowDefaults(editor: Editor, field: Field): void {
  const { code } = editor;
  const clash = defaultsAfter(code, field).find(
    (it) =>
      mayReach([it], [field], [field.parent], true) ||
      orderMatters(effectsOf(code, it), effectsOf(code, field.initializer)),
  );
  if (!clash) return;
  editor.risk(
    {
      problem: `The field \`${memberNameOf(field)}\` would be set after the default value ${quoteCode(clash)} instead of before it`,
      effect: "the two will be computed in the opposite order, and one may affect the other",
      advice: "Move that default into the constructor's body first",
    },
    clash,
  );
}

interface Deferral {
  /** The parameters and variables that the same edit adds to the constructor. */
  readonly newVariables?: readonly string[];
  /** New text for a node of the initialiser. */
  readonly rewrite?: (node: ts.Node) => string | undefined;
  /** The type to declare if the field has none, in place of the inferred one. */
  readonly type?: string;
}

/** Takes the initialiser off a field, and returns the statement that sets the field in the constructor instead. */
export function deferInitialiser(editor: Editor, field: Field, deferral: Deferral): string {
  const { name, initializer } = field;
  if (ts.isComputedPropertyName(name)) {
    throw new Refusal(
      `The field \`${name.getText()}\` would have to be set in the constructor, but its name is computed. Set it there by hand first`,
      name,
    );
  }
  checkMayFollowDefaults(editor, field);
  const site = constructorOf(field.parent)?.body ?? field;
  const rewrite = (node: ts.Node): string | undefined => {
    const text = deferral.rewrite?.(node);
    if (text === undefined) checkNotShadowed(editor.code, node, field, deferral.newVariables ?? []);
    return text;
  };
  const value = copy(editor, initializer, site, { rewrite });
  const type =
    field.type || isJavaScript(field)
      ? undefined
      : (deferral.type ?? typeText(editor, editor.code.checker.getTypeAtLocation(field), field, field));
  const start = (field.type ?? field.questionToken ?? name).end;
  editor.replace({ ...placeOf(initializer), start }, type === undefined || mentionsAny(type) ? "" : `: ${type}`);
  const target = ts.isMemberName(name) ? `this.${name.text}` : `this[${copy(editor, name, field)}]`;
  return `${target} = ${value}${editor.style(field).semicolon}`;
}

/** `copy` finds another name for an import or a global that the constructor hides. It cannot for the file's own. */
function checkNotShadowed(code: Compilation, node: ts.Node, field: Field, newVariables: readonly string[]): void {
  if (!ts.isIdentifier(node) || !isScopeReference(node)) return;
  const [declaration] = declarationsAt(code, node);
  if (declaration && isWithin(declaration, field)) return;
  const constructor = constructorOf(field.parent);
  const inner = constructor?.body && code.checker.resolveName(node.text, constructor.body, ts.SymbolFlags.Value, true);
  const isHidden = constructor && inner?.declarations?.some((it) => isWithin(it, constructor));
  if (newVariables.includes(node.text) || (isHidden && declaration?.getSourceFile() === node.getSourceFile())) {
    throw new Refusal(
      `The initialiser of \`${memberNameOf(field)}\` has to move into the constructor, where the name \`${node.text}\` means something else. Rename one of the two first`,
      node,
    );
  }
}
