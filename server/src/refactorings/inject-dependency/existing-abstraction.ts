import { type Compilation, isOwn } from "../../analysis/compilation";
import {
  classNamedBy,
  declarationOfType,
  declaredTypeOf,
  type TypeDeclaration,
} from "../../analysis/classes/hierarchy";
import { isResultUnused, propertyNamed } from "../../analysis/flow/stand-in";
import { declarationsAt } from "../../analysis/symbols";
import { isHolder } from "../../analysis/flow/uses";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { typeText } from "../../edits/types/type-text";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { hasModifier } from "../../syntax/tree";
import type { Flow } from "./flow";
import type { TypeText } from "./injection";
import { isInOuterLayer } from "../../facts/queries/layers";
import type { Use } from "./target";

export interface Abstraction {
  /** For naming parameters. */
  readonly name: string;
  readonly text: TypeText;
}

interface Candidate extends Abstraction {
  readonly declaration: TypeDeclaration;
  readonly type: ts.Type;
}

/** The type that the holder is declared with, or else the narrowest of the project's abstractions that suffices. */
export function existingAbstraction(editor: Editor, use: Use, flow: Flow): Abstraction | undefined {
  const { code } = editor;
  const home = use.getSourceFile().fileName;
  const isUsable = (it: Candidate): boolean =>
    !isInOuterLayer(code.workspace, it.declaration.getSourceFile().fileName, home) && suffices(code, it, use, flow);
  const declared = declaredAbstraction(editor, use);
  if (declared && isUsable(declared)) return declared;
  return [...supertypes(editor, use), ...(flow.members.size > 0 ? lookalikes(editor, use, flow) : [])]
    .filter((it) => isOwn(code, it.declaration) && isAbstract(it.declaration) && isUsable(it))
    .sort((a, b) => a.type.getProperties().length - b.type.getProperties().length)[0];
}

function isAbstract(declaration: TypeDeclaration): boolean {
  return !ts.isClassLike(declaration) || hasModifier(declaration, ts.SyntaxKind.AbstractKeyword);
}

function declaredAbstraction(editor: Editor, use: Use): Candidate | undefined {
  const { parent } = outermost(use);
  const holder = ts.isBinaryExpression(parent) ? declarationsAt(editor.code, parent.left).find(isHolder) : parent;
  const written = holder && isHolder(holder) ? holder.type : undefined;
  const [only, second] = (
    written && ts.isUnionTypeNode(written) ? [...written.types] : written ? [written] : []
  ).filter(ts.isTypeReferenceNode);
  const candidate = only && !second ? candidateAt(editor, only, (site) => copy(editor, only, site)) : undefined;
  return candidate?.declaration === classNamedBy(editor.code, use.expression) ? undefined : candidate;
}

function candidateAt({ code }: Editor, node: ts.Node, text: TypeText): Candidate | undefined {
  const type = code.checker.getTypeAtLocation(node);
  const declaration = declarationOfType(type);
  return declaration?.name && { name: declaration.name.text, text, declaration, type };
}

/** Each with the type arguments that this construction gives it. */
function supertypes(editor: Editor, use: Use): Candidate[] {
  const { checker } = editor.code;
  const found = new Map<TypeDeclaration, Candidate>();
  const visit = (owner: TypeDeclaration, given: readonly TypeText[]): void => {
    const textOf =
      (type: ts.TypeNode): TypeText =>
      (site) =>
        copy(editor, type, site, { rewrite: (node) => argumentFor(node)?.(site) });
    const argumentFor = (node: ts.Node): TypeText | undefined => {
      const parameters = ts.isTypeReferenceNode(node) ? (owner.typeParameters ?? []) : [];
      const index = parameters.findIndex((it) => it.name.text === node.getText());
      const fallback = parameters[index]?.default;
      return given[index] ?? (fallback && textOf(fallback));
    };
    const bases = ts.isTypeAliasDeclaration(owner) ? [] : (owner.heritageClauses?.flatMap((it) => it.types) ?? []);
    for (const base of bases) {
      const typeArguments = (base.typeArguments ?? []).map(textOf);
      const declaration = declarationOfType(checker.getTypeAtLocation(base));
      if (!declaration || found.has(declaration)) continue;
      const text: TypeText = (site) =>
        nameOf(editor, declaration, site, "type") + angled(typeArguments.map((it) => it(site)));
      const candidate = candidateAt(editor, base, text);
      if (candidate) found.set(declaration, candidate);
      visit(declaration, typeArguments);
    }
  };
  const built = classNamedBy(editor.code, use.expression);
  const typeArguments = built?.typeParameters
    ? checker.getTypeArguments(checker.getTypeAtLocation(use) as ts.TypeReference)
    : [];
  if (built) {
    visit(
      built,
      typeArguments.map((type) => (site) => typeText(editor, type, site, use)),
    );
  }
  return [...found.values()];
}

/**
 * Interfaces that the class fits without saying so, such as those from earlier injections: the ones that the instance
 * is passed as, and the ones beside the consumer.
 */
function lookalikes(editor: Editor, use: Use, { passedAs }: Flow): Candidate[] {
  const { checker } = editor.code;
  const instance = checker.getTypeAtLocation(use);
  const wanted = [...passedAs].flatMap((type) => declarationOfType(type) ?? []);
  return [...wanted, ...use.getSourceFile().statements].filter(ts.isInterfaceDeclaration).flatMap((declaration) => {
    const type = declaredTypeOf(editor.code, declaration);
    const fits =
      !declaration.typeParameters && !(instance.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(instance, type);
    const text: TypeText = (site) => nameOf(editor, declaration, site, "type");
    return fits ? [{ name: declaration.name.text, text, declaration, type }] : [];
  });
}

/** It has every member that is used, and promises as much for each as the class does. */
function suffices(code: Compilation, { type, declaration }: Candidate, use: Use, { members }: Flow): boolean {
  const { checker } = code;
  const instance = checker.getTypeAtLocation(use);
  const hasOpenArguments =
    declaration.typeParameters !== undefined && (instance as ts.TypeReference).typeArguments?.length;
  return [...members].every(([name, places]) => {
    const [promised, actual] = [propertyNamed(code, type, name), propertyNamed(code, instance, name)];
    if (places.length === 0 || name in Object.prototype) return promised !== undefined || name in Object.prototype;
    if (!promised || !actual || promised.flags & ~actual.flags & ts.SymbolFlags.Optional) return false;
    const promisedType = checker.getTypeOfSymbol(promised);
    const takes = (call: ts.Node): boolean =>
      !ts.isCallExpression(call) ||
      promisedType
        .getCallSignatures()
        .every(
          (it, _, all) =>
            all.length > 1 ||
            it.parameters.length >= call.arguments.length ||
            it.declaration?.getText().includes("..."),
        );
    const isResultUsed = places.some((it) => !ts.isCallExpression(it.parent) || !isResultUnused(it.parent));
    const isAsPrecise =
      hasOpenArguments || !isResultUsed || checker.isTypeAssignableTo(promisedType, checker.getTypeOfSymbol(actual));
    return (
      isAsPrecise &&
      places.every((it) => !ts.isCallExpression(it.parent) || it.parent.expression !== it || takes(it.parent))
    );
  });
}
