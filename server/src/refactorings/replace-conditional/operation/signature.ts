import { awaitsIn } from "../../../analysis/flow/exits";
import type { MethodSignatureStructure, MethodStructure } from "../../../edits/declarations/print";
import { typeParametersIn, typeParameterTexts } from "../../../edits/declarations/signatures";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { docComment, wholeName } from "../../../edits/text/text";
import { spellType } from "../../../edits/types/spelling";
import { derived } from "../../../facts/store/memo";
import { ts } from "../../../syntax/compiler";
import { findAll, isWithin } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { type MatchedBranches, nodesOf } from "../dispatch";
import { bodyOf } from "./body";
import type { Input } from "./input";
import type { Operation } from "./operation";
import { assignedTypeOf, returnTypeOf } from "./result-type";

/** An operation under its name. */
export interface Method {
  readonly name: string;
  readonly operation: Operation;
}

export interface SignatureOptions {
  /** The type of the parameter that the conditional narrows. */
  readonly narrowedType?: string;
  /** The type of a `this` parameter. */
  readonly thisType?: string;
  /** Type parameters of the host that the class declares under the same names. */
  readonly classTypeParameters?: readonly string[];
}

/** `toll(km: number): number`, for an interface or an abstract class. */
export function signatureOf(
  editor: Editor,
  { name, operation }: Method,
  site: Site,
  options: SignatureOptions,
): MethodSignatureStructure {
  const names = operation.inputs.map((input) => input.name);
  return {
    kind: StructureKind.MethodSignature,
    name,
    ...typesOf(editor, operation, site, { ...options, names, isAsync: false }),
  };
}

/** The method of a class, with its types written out. */
export function classMethodOf(
  editor: Editor,
  method: Method,
  matched: MatchedBranches,
  site: Site,
  options: SignatureOptions,
): MethodStructure {
  const { operation } = method;
  const names = operation.inputs.map((input) => (isUsedBy(operation, input, matched) ? input.name : `_${input.name}`));
  const untyped = untypedMethodOf(editor, method, matched, site, names);
  const types = isJavaScriptFile(fileOf(site))
    ? {}
    : typesOf(editor, operation, site, { ...options, names, isAsync: untyped.isAsync });
  return { ...untyped, ...types, statements: [bodyOf(editor, operation, matched, site)] };
}

/** The method of an object literal. Its interface gives the types, unless the body needs a type parameter of its own. */
export function literalMethodOf(
  editor: Editor,
  method: Method,
  matched: MatchedBranches,
  site: Site,
  options: SignatureOptions,
): MethodStructure {
  const { operation } = method;
  const body = bodyOf(editor, operation, matched, site);
  const used = operation.inputs.map((input) => isUsedBy(operation, input, matched));
  const names = operation.inputs
    .slice(0, isCheckedJavaScript(editor, site) ? undefined : used.lastIndexOf(true) + 1)
    .map((it, index) => (used[index] ? it.name : `_${it.name}`));
  const isTyped =
    !isJavaScriptFile(fileOf(site)) &&
    outerTypeParametersOf(operation).some((it) => wholeName(it.name.text).test(body));
  const untyped = untypedMethodOf(editor, method, matched, site, names);
  const types = isTyped ? typesOf(editor, operation, site, { ...options, names, isAsync: untyped.isAsync }) : {};
  return { ...untyped, ...types, statements: [body] };
}

function untypedMethodOf(
  editor: Editor,
  { name, operation }: Method,
  matched: MatchedBranches,
  site: Site,
  parameters: readonly string[],
): MethodStructure {
  const { isAsync, isGenerator, waitsOnlyIfNeeded, returnedAwaits } = operation;
  return {
    kind: StructureKind.Method,
    name,
    parameters,
    isAsync: !returnedAwaits && (waitsOnlyIfNeeded ? awaitsIn(nodesOf(matched)).length > 0 : isAsync),
    isGenerator,
    comment: parameterDocsOf(editor, operation, parameters, site),
  };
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
  const tags = inputs.flatMap(({ typed: { type, origin }, typeAt }, index) => {
    if (typeAt) return `@param {${typeAt(site)}} ${names[index]}`;
    const written = fileOf(origin) === fileOf(site) ? ts.getJSDocType(origin)?.getText() : undefined;
    const text = written ?? editor.code.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    return text === "any" ? [] : `@param {${text}} ${names[index]}`;
  });
  return tags.length > 0 ? docComment(tags) : "";
}

function isUsedBy(operation: Operation, input: Input, matched: MatchedBranches): boolean {
  const isReturned = operation.convention.outputs.some((it) => it.name === input.name);
  return isReturned || nodesOf(matched).some((node) => nodesUsing(input).has(node));
}

/** Every node that holds a use of the input. */
const nodesUsing = derived(({ uses }: Input): ReadonlySet<ts.Node> => {
  const found = new Set<ts.Node>();
  for (const use of uses) {
    for (let node = use; !ts.isSourceFile(node) && !found.has(node); node = node.parent) found.add(node);
  }
  return found;
});

/** The type parameters, the typed parameters and the return type. `isAsync` says whether this implementation is `async`. */
function typesOf(
  editor: Editor,
  operation: Operation,
  site: Site,
  options: SignatureOptions & { readonly names: readonly string[]; readonly isAsync: boolean | undefined },
): Pick<MethodStructure, "typeParameters" | "parameters" | "returnType"> {
  const types = operation.inputs.map((input) => {
    if (input.typeAt) return input.typeAt(site);
    if (input.isNarrowed && options.narrowedType) return options.narrowedType;
    const isAssigned = operation.assigned.some((it) => it.name === input.name);
    return isAssigned
      ? assignedTypeOf(editor, operation, input.name, site)
      : spellType(editor, input.typed, site, input.uses);
  });
  const result = returnTypeOf(editor, operation, site, options.isAsync === true);
  const inBodies = outerTypeParametersOf(operation).length > 0 ? typesNamedIn(operation) : [];
  const mentioned = `types: [${[...types, result, ...inBodies, options.thisType ?? "void"].join(", ")}]`;
  const outer = outerTypeParametersOf(operation)
    .filter((it) => typeof site === "string" || !isWithin(site, it.parent))
    .filter((it) => !options.classTypeParameters?.includes(it.name.text));
  const typeParameters = typeParameterTexts(editor, typeParametersIn(mentioned, outer), site);
  const parameters = options.names.map((name, index) => ({ name, type: types[index] }));
  if (options.thisType !== undefined) parameters.unshift({ name: "this", type: options.thisType });
  return { typeParameters, parameters, returnType: result };
}

const typesNamedIn = derived(({ branches }: Operation): string[] => [
  ...new Set(nodesOf(branches).flatMap((node) => findAll(node, ts.isTypeReferenceNode).map((it) => it.getText()))),
]);

export function outerTypeParametersOf({ dispatch }: Operation): ts.TypeParameterDeclaration[] {
  const found: ts.TypeParameterDeclaration[] = [];
  for (let node = dispatch.nodes[0]; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) found.unshift(...(node.typeParameters ?? []));
  }
  return found;
}
