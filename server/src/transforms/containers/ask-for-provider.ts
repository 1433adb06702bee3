// Has a class ask its container for a new class, in place of what only that class needs now.
import { type Compilation, projectAt } from "../../analysis/compilation";
import { constructionsOf } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import { modifiersOf } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { nameOfPackageExport } from "../../edits/imports/imports";
import type { Container } from "../../edits/text/containers";
import { constructorOf, hasBase, isParameterProperty } from "../../syntax/class-members";
import { startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { mayBeLeftOut } from "../../syntax/signatures";
import { decoratorsOf } from "../../syntax/tree";
import { addConstructor } from "../classes/constructor";
import { insertFields } from "../classes/fields";
import { checkCollaboratorsMayChange } from "../classes/shape";
import { type Handover, passProviderAtCalls } from "./built-by-hand";
import { injectedInto, isInjectCall } from "./injected";

interface Replacement extends Handover {
  readonly container: Container;
  /** The name of the member that holds the new object. */
  readonly name: string;
}

/** Whether the class gets one more dependency through a field, because it gets none through its constructor. */
export function asksThroughFields(code: Compilation, container: Container, owner: ts.ClassLikeDeclaration): boolean {
  if (constructorOf(owner)?.parameters.length) return false;
  const fields = injectedInto(code, owner);
  if (container.kind !== "angular") return fields.length > 0;
  return fields.length > 0 || constructionsOf(code, owner).calls.length === 0;
}

export function askForProvider(editor: Editor, replacement: Replacement): void {
  const { container, owner, needs, dropped } = replacement;
  const { code } = editor;
  checkCollaboratorsMayChange(editor, owner, injectedInto(code, owner).length > 0);
  for (const node of dropped.flatMap((it) => [it.request, ...it.storage])) editor.remove(node, "go");
  const [call] = constructionsOf(code, owner).calls;
  const isField = asksThroughFields(code, container, owner);
  if (call && container.kind !== "angular" && (isField || needs.some((it) => isDecoratedField(it.request)))) {
    throw new Refusal(
      `\`${nameOfClass(owner)}\` is built with \`new\` in ${describeHost(call)}, where no container would fill the injected fields of the new class. Get it from the container there, or inject through the constructor first`,
      call,
    );
  }
  if (isField) return addField(editor, replacement);
  passProviderAtCalls(editor, replacement, addParameter(editor, replacement));
}

function isDecoratedField(node: ts.Node): boolean {
  return ts.isPropertyDeclaration(node) && decoratorsOf(node).length > 0;
}

function addField(editor: Editor, replacement: Replacement): void {
  const { container, owner, name, dropped } = replacement;
  const type = replacement.nameAt(owner);
  const { semicolon } = editor.style(owner);
  const fields = injectedInto(editor.code, owner)
    .map((it) => it.request)
    .filter(ts.isPropertyDeclaration);
  const [example] = fields;
  const kept = fields.findLast((it) => !dropped.some(({ request }) => request === it));
  if (!example || isInjectCall(editor.code, example.initializer)) {
    // It comes first, since the initialiser of any other field may use it.
    const text = `${modifiersLike(example)} ${name} = ${exported(editor, replacement, "inject")}(${type})${semicolon}`;
    const isAtTop =
      kept && owner.members.slice(0, owner.members.indexOf(kept)).every((it) => fields.some((one) => one === it));
    return insertFields(editor, owner, text, isAtTop ? kept : "first");
  }
  const [modifier = example.name] = ts.getModifiers(example) ?? [];
  const gap = startsLine(example.getSourceFile().text, modifier.getStart()) ? "\n" : " ";
  const decorator = `@${exported(editor, replacement, container.inject)}(${type})`;
  const text = `${decorator}${gap}${modifiersLike(example)} ${name}${example.exclamationToken ? "!" : ""}: ${type}${semicolon}`;
  editor.insertAfter(kept ?? example, text, gap === " " ? "tight" : "blank-before");
}

/** Returns its position among the parameters as they are today. */
function addParameter(editor: Editor, replacement: Replacement): number {
  const { container, owner, name, dropped } = replacement;
  const constructor = constructorOf(owner);
  const parameters = constructor?.parameters ?? [];
  const type = replacement.nameAt(owner);
  const isResolvedByType = container.kind === "angular" || projectAt(editor.code, owner).options.emitDecoratorMetadata;
  // Nest reads the types of parameters, so a class that has one without a decorator is compiled with them.
  const hasBare = parameters.some((it) => decoratorsOf(it).length === 0);
  const namesTokens = parameters.length > 0 && parameters.every((it) => /^@[iI]nject\(/.test(it.getText()));
  const needsToken =
    !hasBare && (container.kind === "inversify" || !isResolvedByType || (namesTokens && container.kind !== "nest"));
  const decorator = needsToken ? `@${exported(editor, replacement, container.inject)}(${type}) ` : "";
  const text = `${decorator}${modifiersLike(parameters.find(isParameterProperty))} ${name}: ${type}`;
  if (!constructor) {
    if (hasBase(owner)) {
      throw new Refusal(
        `\`${nameOfClass(owner)}\` needs a constructor to receive the new class, and only inherits one. Write the constructor first`,
        owner,
      );
    }
    addConstructor(editor, owner, { parameters: [text], statements: [] });
    return 0;
  }
  const first = parameters.findIndex((it) => mayBeLeftOut(it) || dropped.some(({ request }) => request === it));
  const index = first < 0 ? parameters.length : first;
  editor.insertAt(constructor, index, text);
  return index;
}

function modifiersLike(example: ts.Node | undefined): string {
  return example && modifiersOf(example).join() === "private" ? "private" : "private readonly";
}

function exported(editor: Editor, { container, owner }: Replacement, exportName: string): string {
  return nameOfPackageExport(editor, { specifier: container.packageName, exportName }, owner, "value");
}
