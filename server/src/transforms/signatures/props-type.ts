import { type Compilation, isOwn } from "../../analysis/compilation";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { heritageOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import { type Callee, declarationOf, describe } from "./callee";
import type { NewParameter, SignatureChange } from "./new-parameter";
import { documentParameters, parameterTags } from "./parameter-docs";

/** Adds the new props to the type of the props. Returns the annotation that a new props parameter needs, if it needs one. */
export function declareProps(change: SignatureChange): string {
  const { editor, callee: component, parameters: props, isOptional } = change;
  const memberOf = (prop: NewParameter, site: ts.Node): string =>
    `${prop.name}${isOptional ? "?" : ""}: ${prop.type?.(site)}`;
  const { bracePadding: pad, memberEnd } = editor.style(component);
  const literal = (): string =>
    `{${pad}${props.map((prop) => memberOf(prop, component)).join(memberEnd === "," ? ", " : "; ")}${pad}}`;
  if (isJavaScript(component)) {
    if (props.every((it) => it.type)) documentProps(change, literal);
    return "";
  }
  const { written, generic } = propsTypeOf(component);
  if (!written) {
    if (generic) editor.append(generic, `<${literal()}>`);
    return generic ? "" : `: ${literal()}`;
  }
  const known = editor.code.checker.getTypeAtLocation(written);
  const namesake = props.find((prop) => known.getProperty(prop.name));
  if (namesake) {
    throw new Refusal(
      `${capitalised(describe(component))} already has a prop called \`${namesake.name}\`. Choose another name`,
      written,
    );
  }
  const body = ownBodyOf(editor.code, component, written);
  if (body?.getText().includes("\n")) {
    for (const prop of props) editor.insertAt(body, Infinity, memberOf(prop, body) + memberEnd);
  } else if (body) {
    extendOneLine(
      editor,
      body,
      props.map((prop) => memberOf(prop, body)),
      literal,
    );
  } else if (ts.isUnionTypeNode(written)) editor.replace(written, `(${written.getText()}) & ${literal()}`);
  else editor.append(written, ` & ${literal()}`);
  return "";
}

function extendOneLine(
  editor: Editor,
  body: ts.InterfaceDeclaration | ts.TypeLiteralNode,
  members: readonly string[],
  literal: () => string,
): void {
  const last = body.members.at(-1);
  if (!last) {
    return editor.replace(
      { file: body.getSourceFile().fileName, start: body.members.pos - 1, end: body.end },
      literal(),
    );
  }
  const end = /[;,]$/.exec(last.getText())?.[0];
  editor.append(last, members.map((member) => (end ? ` ${member}${end}` : `; ${member}`)).join(""));
}

/** The type as it is written, or else the generic name that would take it, such as `FC`. */
function propsTypeOf(component: Callee): { written?: ts.TypeNode; generic?: ts.Node } {
  if (ts.isClassLike(component)) {
    const [base] = heritageOf(component, ts.SyntaxKind.ExtendsKeyword);
    return { written: base?.typeArguments?.[0], generic: base };
  }
  const declaration = declarationOf(component);
  const annotation =
    ts.isVariableDeclaration(declaration) && declaration.type && ts.isTypeReferenceNode(declaration.type)
      ? declaration.type
      : undefined;
  const call = ts.isCallExpression(component.parent) ? component.parent : undefined;
  const given = call?.typeArguments?.[call.expression.getText().endsWith("forwardRef") ? 1 : 0];
  return { written: annotation?.typeArguments?.[0] ?? given ?? component.parameters[0]?.type, generic: annotation };
}

/** The members of the props' type, unless other code depends on that type as it is. */
function ownBodyOf(
  code: Compilation,
  component: Callee,
  written: ts.TypeNode,
): ts.InterfaceDeclaration | ts.TypeLiteralNode | undefined {
  if (ts.isTypeLiteralNode(written)) return written;
  const [declaration] = ts.isTypeReferenceNode(written) ? declarationsAt(code, written.typeName) : [];
  if (!declaration || !isOwn(code, declaration)) return undefined;
  const isShared = referencesTo(code, declaration).some(
    (it) => !isImportOrExport(it) && !isWithin(it, declarationOf(component)),
  );
  const body = ts.isTypeAliasDeclaration(declaration) ? declaration.type : declaration;
  return !isShared && (ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body)) ? body : undefined;
}

function documentProps(change: SignatureChange, literal: () => string): void {
  const { editor, callee: component } = change;
  if (ts.isClassLike(component)) return;
  if (component.parameters.length === 0) {
    return documentParameters(editor, component, [`@param {${literal()}} props`], 0);
  }
  const [tag] = ts.getJSDocTags(component).filter(ts.isJSDocParameterTag);
  const type = tag?.typeExpression?.type;
  if (!tag || !type) return;
  if (findAll(type, ts.isJSDocTypeLiteral).length === 0) return editor.append(type, ` & ${literal()}`);
  documentParameters(editor, component, parameterTags(change, component, `${tag.name.getText()}.`), 1);
}
