import { lookalikeOf } from "../../analysis/classes/lookalikes";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { firstFree, isTakenInScope } from "../../edits/declarations/names";
import { braced, bracketed } from "../../edits/text/style";
import { isPublic, isStatic } from "../../syntax/class-members";
import { isRoutine, type Part, partsOf, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { fieldNamesFor } from "../../vocabulary/naming/values";
import { oneOf } from "../../vocabulary/words";
import { admitField, checkFieldsMayLeave, mayHideMember, mustKeepShape } from "../../transforms/classes/shape";
import { type Extraction, isForwarded } from "./extraction";
import type { Group } from "./group";
import { type SourceClass, propertyOf } from "./source-class";
import type { NewClass } from "./new-class";

/** Gives the old class a field or getter with the new object in it, and returns its name. */
export function hold(editor: Editor, extraction: Extraction, className: string, made: NewClass): string {
  const { from, placement, isInjectable } = extraction;
  const { owner, constructor } = from;
  const holder = holderNameFor(editor, extraction, className);
  const style = editor.style(owner);
  const isTyped = !isJavaScript(owner);
  const type = className + made.typeArguments;
  const head = (isTyped ? `${holder.startsWith("#") ? "" : "private "}readonly ` : "") + holder;
  const annotated = isTyped ? `${head}: ${type}` : head;
  const build = (start: string, built: string, depth: number): string =>
    bracketed(style, `${start} new ${built}(`, made.values, `)${style.semicolon}`, depth);
  if (isBuiltOnDemand(extraction)) {
    const getter = isTyped ? `${holder.startsWith("#") ? "" : "private "}get ${holder}(): ${type}` : `get ${holder}()`;
    editor.insertAt(owner, Infinity, braced(style, getter, build("return", className, 2)), "spaced");
    return holder;
  }
  const fields = owner.members.filter(ts.isPropertyDeclaration);
  const declare = (text: string, after: ts.Node | undefined): void => {
    const previous = after ?? fields.findLast((_, index) => fields.slice(0, index + 1).every(isStatic));
    if (previous) editor.insertAfter(previous, text);
    else editor.insertAt(owner, 0, text, fields[0] === owner.members[0] ? "tight" : "blank-after");
  };
  if (placement.as === "field") {
    // The type of a callback's result may depend on the field, so the field's must not depend on the callback.
    const isInferred = made.values.every((it) => /^[\w$.#]+$/.test(it));
    declare(isInferred ? build(`${head} =`, type, 1) : build(`${annotated} =`, className, 1), placement.after);
    return holder;
  }
  const lastField = fields.findLast((it) => it.pos < (constructor?.pos ?? Infinity));
  if (isTyped || holder.startsWith("#")) declare(annotated + style.semicolon, lastField);
  const given = firstFree(fieldNamesFor(from.name, className), (it) =>
    isTakenInScope(editor, constructor ?? owner, it),
  );
  const statement = build(`this.${holder} =${isInjectable ? ` ${given} ??` : ""}`, className, 2);
  const parameter = isTyped ? `${given}?: ${type}` : given;
  const previous = placement.after ?? superCallIn(constructor)?.parent;
  if (!constructor?.body) {
    const index = lastField ? owner.members.indexOf(lastField) + 1 : 0;
    editor.insertAt(owner, index, braced(style, `constructor(${parameter})`, statement), "spaced");
  } else if (previous) editor.insertAfter(previous, statement);
  else editor.insertAt(constructor.body, 0, statement);
  if (constructor && isInjectable) editor.insertAt(constructor, Infinity, parameter);
  return holder;
}

/** An object of data gets serialised and copied by code that we never see, so it gets no field that it can do without. */
function isBuiltOnDemand({ from, group, isInjectable }: Extraction): boolean {
  return (holdsData(from) || mustKeepShape(from.code, from.owner)) && !isInjectable && isStateless(group);
}

function holdsData({ parts }: SourceClass): boolean {
  const isData = (part: Part): boolean =>
    part.kind === "field" && !isRoutine(part) && part.declarations.every(isPublic);
  return [...parts.values()].some(isData);
}

function isStateless({ parts }: Group): boolean {
  return [...parts.values()].every(({ kind }) => kind !== "field");
}

/** A `#` keeps the new field out of sight of code that lists an object's properties. */
function holderNameFor(editor: Editor, extraction: Extraction, className: string): string {
  const { from, group } = extraction;
  const hidden = [...from.parts.values()].filter((it) => it.visibility === "private");
  const prefix = admitHolder(editor, extraction, hidden.length > 0 && hidden.every((it) => it.name.startsWith("#")));
  const isTaken = (name: string): boolean => {
    const part = group.parts.get(prefix + name);
    if (part) return isForwarded(extraction, part);
    return (
      propertyOf(from, prefix + name) !== undefined ||
      [from.owner, ...from.descendants].some((it) => partsOf(it).has(prefix + name))
    );
  };
  const underscore = prefix === "" && hidden.length > 0 && hidden.every((it) => it.name.startsWith("_")) ? "_" : "";
  return (
    prefix +
    firstFree(
      fieldNamesFor(from.name, className).map((it) => underscore + it),
      isTaken,
    )
  );
}

/** Returns what the name of the holder starts with. `isHabit` where all private members of the class have `#` names. */
function admitHolder(editor: Editor, extraction: Extraction, isHabit: boolean): string {
  const { from, group, links } = extraction;
  const { code, owner } = from;
  const parts = [...group.parts.values()];
  checkFieldsMayLeave(
    editor,
    owner,
    parts.filter((it) => it.kind === "field").map((it) => it.name),
  );
  const lookalike = lookalikeOf(code, [owner, ...from.descendants]);
  if (lookalike) {
    throw new Refusal(
      `The value here passes for ${oneOf(from.name)} without being one, and would lack the new field`,
      lookalike,
    );
  }
  if (isBuiltOnDemand(extraction)) return isHabit && mayHideMember(code, owner) ? "#" : "";
  const makesCycle = links.throughOwner.length > 0 && (isJavaScript(owner) || holdsData(from));
  const prefersHidden = isHabit || makesCycle || (holdsData(from) && isStateless(group));
  return admitField(editor, owner, {
    content: "the new object",
    readers: parts.flatMap((it) => it.declarations),
    hiding: prefersHidden ? "preferred" : undefined,
  });
}
