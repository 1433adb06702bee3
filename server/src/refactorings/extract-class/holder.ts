import { structuralMatchOf } from "../../analysis/classes/structural-matches";
import { Refusal } from "../../analysis/refusal";
import { firstFree, isTakenInScope } from "../../edits/declarations/names";
import { print } from "../../edits/declarations/print";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { bracketed } from "../../edits/text/style";
import { quoteCode } from "../../syntax/describe";
import { isJavaScript } from "../../syntax/tree";
import { NewField, privateScopeFor } from "../../transforms/classes/fields";
import { setFieldAt } from "../../transforms/classes/placement";
import { checkFieldsMayLeave, checkGetterMayCome, mayHideMember } from "../../transforms/classes/shape";
import { fieldNamesFor } from "../../vocabulary/naming/values";
import { oneOf } from "../../vocabulary/words";
import { type Extraction, holdsData, isBuiltOnDemand, isStateless } from "./extraction";
import { allPrivateNamesStartWith, freeMemberName } from "./member-names";
import type { NewClass } from "./new-class";

/** Gives the old class a field or getter with the new object in it, and returns its name. */
export function addHolder(editor: Editor, extraction: Extraction, className: string, newClass: NewClass): string {
  const { old, group, links, placement, isInjectable } = extraction;
  const { code, owner, constructor } = old;
  checkShapeMayChange(editor, extraction);
  const names = fieldNamesFor(old.name, className);
  const nameAfter = (prefix: string): string => freeMemberName(extraction, prefix, names);
  const usesHash = allPrivateNamesStartWith(old, "#");
  const readers = [...group.parts.values()].flatMap((it) => it.declarations);
  if (isBuiltOnDemand(extraction)) {
    checkGetterMayCome(editor, owner, readers);
    const prefix = usesHash && mayHideMember(code, owner) ? "#" : "";
    const name = prefix + nameAfter(prefix);
    const style = editor.style(owner);
    const getter = print(style, {
      kind: StructureKind.GetAccessor,
      name,
      scope: privateScopeFor(owner, name),
      returnType: isJavaScript(owner) ? undefined : className + newClass.typeArguments,
      statements: [bracketed(style, `return new ${className}(`, newClass.values, `)${style.semicolon}`)],
    });
    editor.insertAt(owner, Infinity, getter, "spaced");
    return name;
  }
  const refersBack =
    links.throughOwner.length > 0 || (old.isInAnotherFile && links.members.some((it) => it.kind !== "value"));
  const makesCycle = refersBack && (isJavaScript(owner) || holdsData(old));
  const field = new NewField(editor, owner, {
    content: `the reference to \`${className}\``,
    readers,
    hiding: usesHash || makesCycle || (holdsData(old) && isStateless(group)) ? "preferred" : undefined,
    nameAfter,
  });
  const parameter = isInjectable
    ? firstFree(names, (it) => isTakenInScope(editor, constructor ?? owner, it))
    : undefined;
  setFieldAt(editor, field, placement, { ...newClass, className, parameter });
  return field.name;
}

function checkShapeMayChange(editor: Editor, { old, group }: Extraction): void {
  const { code, owner, name, descendants } = old;
  const fields = [...group.parts.values()].filter((it) => it.kind === "field").map((it) => it.name);
  checkFieldsMayLeave(editor, owner, fields);
  const value = structuralMatchOf(code, [owner, ...descendants]);
  if (value) {
    const reason = `${quoteCode(value)} is used as ${oneOf(name)} without being an instance of it, and would lack the new field. Build it with \`new\`, or have its users take an interface`;
    throw new Refusal(reason, value);
  }
}
