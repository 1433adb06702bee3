import { type DeclarationRequest, NewDeclaration } from "../../edits/declarations/declarations";
import { StructureKind } from "../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import { bracketed } from "../../edits/text/style";
import { angled } from "../../edits/text/text";
import { namedAsType } from "../../edits/types/spelling";
import type { ts } from "../../syntax/compiler";
import { declarationOf } from "../../transforms/signatures/callee";
import type { TypeText } from "../../transforms/signatures/new-parameter";
import { isJavaScriptFile } from "../../workspace/paths";
import { type FunctionParameter, parameterTexts } from "../../transforms/signatures/function-value";
import type { Injection, InjectedParameter } from "./injection";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

/** The type of an injected function: written out, or borrowed from the function that it replaces. */
export type FunctionType =
  | {
      readonly generics?: readonly ts.TypeParameterDeclaration[];
      readonly parameters: readonly FunctionParameter[];
      readonly result: TypeText;
    }
  | { readonly sameAs: ts.Expression };

/** A type that is no longer than this gains nothing from a name. */
const SHORT_TYPE = 48;

export function inlineText(editor: Editor, type: FunctionType, site: Site): string {
  if ("sameAs" in type) return `typeof ${namedAsType(editor, type.sameAs, site)}`;
  const generics = typeParameterList(editor, type.generics ?? [], site);
  return `${generics}(${parameterTexts(type.parameters, site).join(", ")}) => ${type.result(site)}`;
}

/** Whether the new parameter would overrun its line, with a type that can go into an alias. */
export function isTooLong(
  { editor, owner, isOptional }: Injection,
  use: Use,
  name: string,
  type: FunctionType,
  value: InjectedParameter["value"],
): boolean {
  if ("sameAs" in type || isJavaScriptFile(fileOf(use))) return false;
  const text = inlineText(editor, type, use);
  const unbound = innerTypeParametersAt(use, owner).filter((it) => !type.generics?.includes(it));
  const isLocal = /\bthis\b|\btypeof\b/.test(text) || typeParametersIn(`it: ${text}`, unbound).length > 0;
  const { indent, lineWidth } = editor.style(use);
  const start = owner.kind === "class" ? `${indent}${indent}private readonly ` : indent;
  const line = `${start}${name}: ${text}${isOptional ? ` = ${value({ site: use })}` : ""},`;
  return !isLocal && text.length > SHORT_TYPE && line.length > lineWidth;
}

/** Declares an alias of the type beside the owner. */
export function aliasOf(
  { editor, owner, choices }: Injection,
  naming: Pick<DeclarationRequest, "chosenName" | "suggestions">,
  type: FunctionType,
): TypeText {
  const alias = new NewDeclaration(editor, { ...naming, origin: declarationOf(owner.node), to: choices.to });
  const { site } = alias;
  const style = editor.style(site);
  const visible = owner.kind === "callback" ? [] : (owner.node.typeParameters ?? []);
  const outer = typeParametersIn(`it: ${inlineText(editor, type, site)}`, visible);
  const typeParameters = typeParameterList(editor, outer, site);
  const lineWidth = style.lineWidth - `export type ${alias.name}${typeParameters} = ;`.length;
  const text =
    "sameAs" in type
      ? inlineText(editor, type, site)
      : bracketed(
          { ...style, lineWidth },
          `${typeParameterList(editor, type.generics ?? [], site)}(`,
          parameterTexts(type.parameters, site),
          `) => ${type.result(site)}`,
        );
  alias.write({ kind: StructureKind.TypeAlias, name: alias.name + typeParameters, type: text });
  return (at) => nameOf(editor, alias, at, "type") + angled(outer.map((it) => it.name.text));
}
