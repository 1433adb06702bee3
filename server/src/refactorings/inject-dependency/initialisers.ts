import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable } from "../../analysis/effects";
import { Refusal } from "../../analysis/refusal";
import { thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/type-text";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { isWithin } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";

export type Field = ts.PropertyDeclaration & { readonly initializer: ts.Expression };

export function initialisedFieldsOf(owner: ts.ClassLikeDeclaration): Field[] {
  return owner.members.filter(
    (it): it is Field => ts.isPropertyDeclaration(it) && !isStatic(it) && it.initializer !== undefined,
  );
}

/** Whether field initialisers run before parameter properties are set, as the language has it. */
export function definesFieldsFirst({ workspace }: Compilation, owner: ts.Node): boolean {
  const { useDefineForClassFields, target = ts.ScriptTarget.ES2015 } = workspace.projectOf(
    owner.getSourceFile().fileName,
  ).options;
  return useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
}

/** From the first field that has to move into the constructor, all whose order against it could be noticed. */
export function fieldsToMove(
  code: Compilation,
  fields: readonly Field[],
  mustMove: (field: Field) => boolean,
): Field[] {
  const first = fields.findIndex(mustMove);
  const isInert = ({ initializer }: Field): boolean => {
    if (ts.isFunctionLike(initializer)) return true;
    const effects = effectsOf(code, initializer);
    return thisUsesIn([initializer]).length === 0 && !noticeable(effects) && !effects.reads;
  };
  return first < 0 ? [] : fields.slice(first).filter((field) => mustMove(field) || !isInert(field));
}

/**
 * Whether running the code may come to one of the `goals`, which are fields or places in the members of `classes`.
 * The first class that has a member of a name is the one whose member runs.
 */
export function mayReach(
  start: ts.Node,
  goals: readonly ts.Node[],
  classes: readonly ts.ClassLikeDeclaration[],
  trustsOthers = false,
): boolean {
  const members = classes.flatMap((it) => it.members.filter((member) => !isStatic(member)));
  const bodies = new Set(ts.isFunctionLike(start) ? [] : [start]);
  for (const body of bodies) {
    for (const { member, kind } of thisUsesIn([body])) {
      const named = members.filter((it) => memberNameOf(it) === member);
      if (!trustsOthers && (kind === "whole" || (kind === "call" && named.length === 0))) return true;
      for (const element of named) {
        const isBound = kind === "read" && ts.isMethodDeclaration(element) && trustsOthers;
        if (isBound) continue;
        if (goals.some((goal) => isWithin(goal, element))) return true;
        const code = ts.isPropertyDeclaration(element) ? element.initializer : (element as ts.MethodDeclaration).body;
        if (code && (!ts.isPropertyDeclaration(element) || ts.isArrowFunction(code))) bodies.add(code);
      }
    }
  }
  return false;
}

/** Leaves the declaration with its type, and returns the statement that sets the field instead. */
export function moveInitialiser(editor: Editor, field: Field, value: string, knownType?: string): string {
  const { name } = field;
  if (ts.isComputedPropertyName(name))
    throw new Refusal("This field would have to be set in the constructor, but its name is computed", name);
  const needsType = !field.type && !isJavaScriptFile(field.getSourceFile().fileName);
  const type = needsType
    ? (knownType ?? typeText(editor, editor.code.checker.getTypeAtLocation(field), field, field))
    : undefined;
  const start = (field.type ?? field.questionToken ?? name).end;
  editor.replace(
    { ...placeOf(field.initializer), start },
    type === undefined || /\bany\b/.test(type) ? "" : `: ${type}`,
  );
  return `this${ts.isMemberName(name) ? `.${name.text}` : `[${copy(editor, name, field)}]`} = ${value}${editor.style(field).semicolon}`;
}
