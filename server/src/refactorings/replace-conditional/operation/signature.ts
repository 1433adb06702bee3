import { awaitsIn } from "../../../analysis/flow/exits";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { typeParameterList, typeParametersIn } from "../../../edits/declarations/signatures";
import { braced, bracketed } from "../../../edits/text/style";
import { docComment } from "../../../edits/text/text";
import { ts } from "../../../syntax/compiler";
import { findAll, isWithin } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { type Course, nodesOf } from "../dispatch";
import { bodyOf } from "./body";
import type { Input } from "./input";
import type { Operation } from "./operation";
import { assignedTypeOf, returnTypeOf } from "./result-type";
import { spellType } from "../../../edits/types/spelling";

/** An operation under its name. */
export interface Method {
  readonly name: string;
  readonly operation: Operation;
}

export interface Manner {
  /** The type of the parameter that the conditional narrows. */
  readonly narrowedType?: string;
  readonly isOptional?: boolean;
  /** Such as `override `. */
  readonly modifiers?: string;
  /** The type of a `this` parameter. */
  readonly thisType?: string;
  /** Type parameters of the host that the class declares under the same names. */
  readonly classTypeParameters?: readonly string[];
}

/** `toll(km: number): number`, for an interface or an abstract class. */
export function signatureOf(editor: Editor, method: Method, site: Site, manner: Manner = {}): string {
  const names = method.operation.inputs.map((input) => input.name);
  return headOf(editor, method, site, { ...manner, names, isTyped: true });
}

/** The method of a class, with its types written out. */
export function classMethodOf(editor: Editor, method: Method, course: Course, site: Site, manner: Manner): string {
  const { operation } = method;
  const isTyped = !isJavaScriptFile(fileOf(site));
  const names = operation.inputs.map((input) => (isUsedBy(operation, input, course) ? input.name : `_${input.name}`));
  const modifiers = (manner.modifiers ?? "") + prefixOf(operation, course);
  const head = headOf(editor, method, site, { ...manner, modifiers, names, isTyped });
  return (
    parameterDocsOf(editor, operation, names, site) +
    braced(editor.style(site), head, bodyOf(editor, operation, course, site))
  );
}

/** The method of an object literal, whose interface gives the types. */
export function literalMethodOf(editor: Editor, method: Method, course: Course, site: Site, manner: Manner): string {
  const { operation } = method;
  const body = bodyOf(editor, operation, course, site);
  const used = operation.inputs.map((input) => isUsedBy(operation, input, course));
  const names = operation.inputs
    .slice(0, isCheckedJavaScript(editor, site) ? undefined : used.lastIndexOf(true) + 1)
    .map((it, index) => (used[index] ? it.name : `_${it.name}`));
  const isTypeScript = !isJavaScriptFile(fileOf(site));
  const isTyped =
    isTypeScript && outerTypeParametersOf(operation).some((it) => new RegExp(`\\b${it.name.text}\\b`).test(body));
  const head = headOf(editor, method, site, { ...manner, modifiers: prefixOf(operation, course), names, isTyped });
  return parameterDocsOf(editor, operation, names, site) + braced(editor.style(site), head, body);
}

function isCheckedJavaScript({ code }: Editor, site: Site): boolean {
  const file = fileOf(site);
  const isChecked =
    code.project.options.checkJs === true || /^\/\/ *@ts-check\b/m.test(code.workspace.textOf(file) ?? "");
  return isJavaScriptFile(file) && isChecked;
}

/** Checked JavaScript keeps its types in comments. */
function parameterDocsOf(editor: Editor, { inputs }: Operation, names: readonly string[], site: Site): string {
  if (!isCheckedJavaScript(editor, site)) return "";
  const tags = inputs.flatMap(({ typed: { type, origin } }, index) => {
    const written = fileOf(origin) === fileOf(site) ? ts.getJSDocType(origin)?.getText() : undefined;
    const text = written ?? editor.code.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    return text === "any" ? [] : `@param {${text}} ${names[index]}`;
  });
  return tags.length > 0 ? `${docComment(tags)}\n` : "";
}

function prefixOf({ isAsync, isGenerator, waitsOnlyIfNeeded, handedBack }: Operation, course: Course): string {
  if (handedBack) return "";
  const waits = waitsOnlyIfNeeded ? awaitsIn(nodesOf(course)).length > 0 : isAsync;
  return (waits ? "async " : "") + (isGenerator ? "*" : "");
}

function isUsedBy(operation: Operation, { name, uses }: Input, course: Course): boolean {
  const nodes = nodesOf(course);
  const isHandedBack = operation.protocol.outputs.some((it) => it.name === name);
  return isHandedBack || uses.some((use) => nodes.some((node) => isWithin(use, node)));
}

function headOf(
  editor: Editor,
  { name, operation }: Method,
  site: Site,
  manner: Manner & { readonly names: readonly string[]; readonly isTyped: boolean },
): string {
  const style = editor.style(site);
  const opening = (manner.modifiers ?? "") + name + (manner.isOptional ? "?" : "");
  if (!manner.isTyped) return bracketed(style, `${opening}(`, manner.names, ")", 1);
  const types = operation.inputs.map((input) => {
    if (input.isNarrowed && manner.narrowedType) return manner.narrowedType;
    const isAssigned = operation.assigned.some((it) => it.name === input.name);
    return isAssigned
      ? assignedTypeOf(editor, operation, input.name, site)
      : spellType(editor, input.typed, site, input.uses);
  });
  const result = returnTypeOf(editor, operation, site, /\basync /.test(manner.modifiers ?? ""));
  const inBodies = nodesOf(operation.branches).flatMap((node) =>
    findAll(node, ts.isTypeReferenceNode).map((it) => it.getText()),
  );
  const mentioned = `types: [${[...types, result, ...inBodies, manner.thisType ?? "void"].join(", ")}]`;
  const outer = outerTypeParametersOf(operation)
    .filter((it) => typeof site === "string" || !isWithin(site, it.parent))
    .filter((it) => !manner.classTypeParameters?.includes(it.name.text));
  const generics = typeParameterList(editor, typeParametersIn(mentioned, outer), site);
  const parameters = manner.names.map((it, index) => `${it}: ${types[index]}`);
  if (manner.thisType !== undefined) parameters.unshift(`this: ${manner.thisType}`);
  return bracketed(style, `${opening}${generics}(`, parameters, `): ${result}`, 1);
}

export function outerTypeParametersOf({ dispatch }: Operation): ts.TypeParameterDeclaration[] {
  const found: ts.TypeParameterDeclaration[] = [];
  for (let node = dispatch.nodes[0]; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) found.unshift(...(node.typeParameters ?? []));
  }
  return found;
}
