import { isOwn } from "../../analysis/compilation";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { heritageOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import { type Callable, declarationOf } from "../../transforms/signatures/callee";
import type { Injection, InjectedParameter } from "./injection";
import { documentParameters } from "./jsdoc";

type Component = Callable | ts.ClassLikeDeclaration;

/** Adds the dependencies to the type of the props. Returns the annotation that a new props parameter needs, if it needs one. */
export function declareProps(
  injection: Injection,
  component: Component,
  dependencies: readonly InjectedParameter[],
): string {
  const { editor, isOptional } = injection;
  const memberOf = (dependency: InjectedParameter, site: ts.Node): string =>
    `${dependency.name}${isOptional ? "?" : ""}: ${dependency.type?.(site)}`;
  const { bracePadding: pad, memberEnd } = editor.style(component);
  const literal = (): string =>
    `{${pad}${dependencies.map((dependency) => memberOf(dependency, component)).join(memberEnd === "," ? ", " : "; ")}${pad}}`;
  if (isJavaScript(component)) {
    if (dependencies.every((dependency) => dependency.type)) documentProps(injection, component, dependencies, literal);
    return "";
  }
  const { written, generic } = propsTypeOf(injection, component);
  if (!written) {
    if (generic) editor.append(generic, `<${literal()}>`);
    return generic ? "" : `: ${literal()}`;
  }
  const known = editor.code.checker.getTypeAtLocation(written);
  const namesake = dependencies.find((dependency) => known.getProperty(dependency.name));
  if (namesake) throw new Refusal(`There already is a prop called \`${namesake.name}\``, written);
  const body = ownBodyOf(injection, written);
  if (body?.getText().includes("\n")) {
    for (const dependency of dependencies) editor.insertAt(body, Infinity, memberOf(dependency, body) + memberEnd);
  } else if (body) {
    extendOneLine(
      editor,
      body,
      dependencies.map((dependency) => memberOf(dependency, body)),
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
function propsTypeOf({ owner }: Injection, component: Component): { written?: ts.TypeNode; generic?: ts.Node } {
  if (ts.isClassLike(component)) {
    const [base] = heritageOf(component, ts.SyntaxKind.ExtendsKeyword);
    return { written: base?.typeArguments?.[0], generic: base };
  }
  const declaration = declarationOf(owner.node);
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
  { editor: { code }, owner }: Injection,
  written: ts.TypeNode,
): ts.InterfaceDeclaration | ts.TypeLiteralNode | undefined {
  if (ts.isTypeLiteralNode(written)) return written;
  const [declaration] = ts.isTypeReferenceNode(written) ? declarationsAt(code, written.typeName) : [];
  if (!declaration || !isOwn(code, declaration)) return undefined;
  const isShared = referencesTo(code, declaration).some(
    (it) => !isImportOrExport(it) && !isWithin(it, declarationOf(owner.node)),
  );
  const body = ts.isTypeAliasDeclaration(declaration) ? declaration.type : declaration;
  return !isShared && (ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body)) ? body : undefined;
}

function documentProps(
  { editor, isOptional }: Injection,
  component: Component,
  dependencies: readonly InjectedParameter[],
  literal: () => string,
): void {
  if (ts.isClassLike(component)) return;
  const [parameter] = component.parameters;
  if (!parameter) return documentParameters(editor, component, [`@param {${literal()}} props`], 0);
  const [tag] = ts.getJSDocTags(component).filter(ts.isJSDocParameterTag);
  const type = tag?.typeExpression?.type;
  if (!tag || !type) return;
  if (findAll(type, ts.isJSDocTypeLiteral).length === 0) return editor.append(type, ` & ${literal()}`);
  const tags = dependencies.map((dependency) => {
    const name = `${tag.name.getText()}.${dependency.name}`;
    return `@param {${dependency.type?.(component)}} ${isOptional ? `[${name}]` : name}`;
  });
  documentParameters(editor, component, tags, 1);
}
