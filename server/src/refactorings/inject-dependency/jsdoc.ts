import { copy } from "../../edits/declarations/copy";
import { chooseName, isGlobalName, isTakenInFile } from "../../edits/declarations/names";
import { docComment, quoted } from "../../edits/text/text";
import { trySpellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { moduleLevelOf } from "../../syntax/tree";
import type { Abstraction } from "../../transforms/types/declare-abstraction";
import type { Injection } from "./injection";
import type { Use } from "./target";

export function usesJsDocTypes(source: ts.SourceFile): boolean {
  return /@(param|type|typedef|returns?) +\{/.test(source.text);
}

export function typedefFor(
  { editor, owner, choices }: Injection,
  use: Use,
  members: readonly string[],
  suggestions: readonly string[],
): Abstraction {
  const { checker } = editor.code;
  const source = use.getSourceFile();
  const isTaken = (name: string): boolean => isTakenInFile(editor, source.fileName, name) || isGlobalName(editor, name);
  const name = chooseName(choices.name, suggestions, isTaken);
  const properties = members.map((member) => {
    const property = checker.getTypeAtLocation(use).getProperty(member);
    const type = property && trySpellType(editor, checker.getTypeOfSymbol(property), source, use);
    return type && `@property {${type}} ${member}`;
  });
  const keys = members.map((member) => quoted(member, editor.style(source).quote)).join(" | ");
  const tags = properties.every((it) => it !== undefined)
    ? [`@typedef {object} ${name}`, ...properties]
    : [`@typedef {Pick<${copy(editor, use.expression, source)}, ${keys}>} ${name}`];
  editor.insertBefore(moduleLevelOf(owner.node) ?? owner.node, docComment(tags), "spaced");
  return { name, members, textAt: () => name };
}
