import { isOwn } from "../analysis/compilation";
import { declarationOfType, declaredTypeOf } from "../analysis/hierarchy";
import { Refusal } from "../analysis/refusal";
import { symbolAt } from "../analysis/symbols";
import { propertyNameOf } from "../analysis/uses";
import { isPublic } from "../syntax/class-members";
import { ts } from "../syntax/compiler";
import { findAll, hasModifier } from "../syntax/tree";
import { copy, copyDocComment } from "./copy";
import type { Editor, Site } from "./editor";
import { compilesWith } from "./import-statements";
import { firstFree, isPropertyName } from "./names";
import { bracketed } from "./style";
import { quoted } from "./text";
import { printType, TYPE_FLAGS, typeText } from "./type-text";
import { withoutAny } from "./without-any";

export interface SignatureRequest {
  /** The type whose members are wanted: a class as it is declared, or with type arguments as it is used. */
  readonly type: ts.Type;
  readonly site: Site;
  /** Code will use the members through the interface, so an `any` that it relies on cannot become `unknown`. */
  readonly isConsumed: boolean;
  /** Of a member's overloads, only these are wanted. */
  readonly overloads?: ReadonlySet<ts.Declaration>;
}

/** The body of an interface with these members of a type, in the order given, with their docs. */
export function interfaceBody(editor: Editor, request: SignatureRequest, names: readonly string[]): string {
  const properties = editor.code.checker.getPropertiesOfType(request.type);
  const members = names.map((name) => {
    const property = properties.find((it) => propertyNameOf(it) === name);
    if (!property) throw new Refusal(`\`${editor.code.checker.typeToString(request.type)}\` has no member \`${name}\``);
    return new MemberWriter(editor, request, property).text();
  });
  const standsApart = (index: number): boolean => members[index]?.startsWith("/**") ?? false;
  return members
    .map((member, index) => (index > 0 && (standsApart(index) || standsApart(index - 1)) ? "\n" : "") + member)
    .join("\n");
}

/** Those of a declaration's type parameters that a text mentions, or that the mentioned ones do. */
export function typeParametersIn(
  text: string,
  declared: readonly ts.TypeParameterDeclaration[],
  bodyOf: "interface" | "class" = "interface",
): ts.TypeParameterDeclaration[] {
  const source = ts.createSourceFile("body.ts", `${bodyOf} Body {${text}}`, ts.ScriptTarget.Latest, true);
  const isShadowed = (node: ts.TypeReferenceNode): boolean =>
    ts.findAncestor(
      node,
      (it) =>
        ts.isFunctionLike(it) && (it.typeParameters?.some((own) => own.name.text === node.typeName.getText()) ?? false),
    ) !== undefined;
  const namesIn = (node: ts.Node): string[] =>
    findAll(node, ts.isTypeReferenceNode)
      .filter((it) => !isShadowed(it))
      .map((it) => it.typeName.getText());
  const mentioned = new Set(namesIn(source));
  for (const name of mentioned) {
    for (const parameter of declared)
      if (parameter.name.text === name) namesIn(parameter).forEach((it) => mentioned.add(it));
  }
  return declared.filter((parameter) => mentioned.has(parameter.name.text));
}

/** `<T extends Base, K = string>`, or nothing. Modifiers such as `const` belong to the original alone. */
export function typeParameterList(
  editor: Editor,
  parameters: readonly ts.TypeParameterDeclaration[],
  site: Site,
): string {
  const part = (prefix: string, node: ts.TypeNode | undefined): string =>
    node ? prefix + copy(editor, node, site) : "";
  const fallback = (node: ts.TypeNode | undefined, isBound: boolean): string =>
    node?.kind === ts.SyntaxKind.AnyKeyword && !isBound ? " = unknown" : part(" = ", node);
  return angled(
    parameters.map(
      (it) => it.name.text + part(" extends ", it.constraint) + fallback(it.default, it.constraint !== undefined),
    ),
  );
}

/** `<A, B>`, or nothing. */
export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

/** Copies what the author wrote where that still holds, and asks the checker for the rest. */
class MemberWriter {
  private readonly checker: ts.TypeChecker;
  private readonly declarations: readonly ts.Declaration[];

  constructor(
    private readonly editor: Editor,
    private readonly request: SignatureRequest,
    private readonly property: ts.Symbol,
  ) {
    this.checker = editor.code.checker;
    this.declarations = property.declarations ?? [];
  }

  text(): string {
    const [first] = this.declarations;
    if (!first)
      throw new Refusal(`\`${this.property.name}\` comes from a mapped type, and has no declaration to follow`);
    const type = this.checker.getTypeOfSymbol(this.property);
    const isMethod = ts.isMethodDeclaration(first) || ts.isMethodSignature(first);
    const lines = isMethod ? this.methodLines(type) : this.propertyLines(type, first);
    return lines.join("\n");
  }

  private methodLines(type: ts.Type): string[] {
    const all = type.getNonNullableType().getCallSignatures();
    const wanted = all.filter((it) => it.declaration && this.request.overloads?.has(it.declaration));
    return (wanted.length > 0 ? wanted : all).map((signature, index) => {
      const declaration = signature.getDeclaration();
      const documented = index === 0 && !copyDocComment(declaration) ? this.declarations.slice(-1) : [declaration];
      return this.line(this.signature(this.name(), signature, ": "), documented);
    });
  }

  private propertyLines(type: ts.Type, first: ts.Declaration): string[] {
    const getter = this.declarations.find(ts.isGetAccessor);
    const setter = this.declarations.filter(ts.isSetAccessor).find(isPublic);
    const written = setter?.parameters[0]?.type;
    const read = getter ? getter.type : (written ?? (first as { type?: ts.TypeNode }).type);
    const value = ts.isPropertyDeclaration(first) && !read ? first.initializer : undefined;
    const [signature] =
      value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? type.getCallSignatures() : [];
    const isReadonly = getter ? !setter : hasModifier(first, ts.SyntaxKind.ReadonlyKeyword);
    const head = `${isReadonly ? "readonly " : ""}${this.name()}: `;
    if (signature) return [this.line(this.signature(head, signature, " => "), this.declarations)];

    const isOptional = (this.property.flags & ts.SymbolFlags.Optional) !== 0;
    const declared = this.isDeclaredHere(first) ? this.checker.getTypeAtLocation(first) : type;
    const printed = (): string =>
      typeText(this.editor, declared, this.request.site, first).replace(isOptional ? / \| undefined$/ : /$^/, "");
    const text = this.result(this.copied(read) ?? printed());
    const project = this.editor.code.workspace.projectOf(first.getSourceFile().fileName);
    const accepted =
      getter && written && written.getText() !== read?.getText() && compilesWith(project, [4, 3])
        ? this.copied(written)
        : undefined;
    if (!getter || !setter || accepted === undefined || accepted === text)
      return [this.line(head + text, this.declarations)];
    return [
      this.line(`get ${this.name()}(): ${text}`, [getter]),
      this.line(`set ${this.name()}(value: ${accepted})`, [setter]),
    ];
  }

  private signature(head: string, signature: ts.Signature, arrow: string): string {
    const { editor, checker } = this;
    const { site } = this.request;
    const declaration = signature.getDeclaration();
    const original = checker.getSignatureFromDeclaration(declaration) ?? signature;
    // Instantiating a member turns its `this` type into the class, so the declared signature is asked where it holds.
    const holds = this.isDeclaredHere(declaration) || checker.typeToString(original.getReturnType()) === "this";
    const built = (it: ts.Signature): ts.SignatureDeclaration | undefined =>
      checker.signatureToSignatureDeclaration(it, ts.SyntaxKind.CallSignature, undefined, TYPE_FLAGS);
    const print = (node: ts.TypeNode | undefined): string => printType(editor, node, site, declaration);

    const generics = (declaration.typeParameters ?? []).map((parameter, index) => {
      const printed = (): ts.TypeParameterDeclaration | undefined => built(signature)?.typeParameters?.[index];
      const bound = parameter.constraint
        ? ` extends ${this.copied(parameter.constraint) ?? print(printed()?.constraint)}`
        : "";
      const fallback = parameter.default ? ` = ${this.copied(parameter.default) ?? print(printed()?.default)}` : "";
      return (
        (hasModifier(parameter, ts.SyntaxKind.ConstKeyword) ? "const " : "") +
        parameter.name.text +
        bound +
        (bound ? fallback : fallback.replace(/^ = any$/, this.request.isConsumed ? "$&" : " = unknown"))
      );
    });
    const result = this.copied(declaration.type) ?? print(built(holds ? original : signature)?.type);
    const parameters = this.parameters(declaration, signature);
    return bracketed(
      editor.style(site),
      `${head}${angled(generics)}(`,
      parameters,
      `)${arrow}${this.result(result)}`,
      1,
    );
  }

  private parameters(declaration: ts.SignatureDeclaration, signature: ts.Signature): string[] {
    const names = declaration.parameters.map((it) => (ts.isIdentifier(it.name) ? it.name.text : ""));
    const lastRequired = declaration.parameters.findLastIndex(
      (it) => !it.initializer && !it.questionToken && !it.dotDotDotToken,
    );
    const symbols = [...(signature.thisParameter ? [signature.thisParameter] : []), ...signature.parameters];
    return declaration.parameters.map((parameter, index) => {
      const name = (names[index] ||= firstFree([ts.isArrayBindingPattern(parameter.name) ? "items" : "options"], (it) =>
        names.includes(it),
      ));
      const symbol = symbols[index];
      const isOptional = index > lastRequired && !parameter.dotDotDotToken;
      const printed = (): string => {
        const type = symbol ? this.checker.getTypeOfSymbol(symbol) : this.checker.getTypeAtLocation(parameter);
        const text = typeText(this.editor, type, this.request.site, parameter);
        return isOptional || parameter.initializer
          ? text.replace(/ \| undefined$/, "").replace(/^\((\(.*\) => .*)\)$/, "$1")
          : text;
      };
      const type = withoutAny(
        this.copied(parameter.type) ?? printed(),
        this.request.isConsumed ? "parameter" : "anywhere",
      );
      const acceptsUndefined = parameter.initializer && !isOptional && !/\bundefined$|^unknown$/.test(type);
      const full = acceptsUndefined ? `${type.includes("=>") ? `(${type})` : type} | undefined` : type;
      return `${parameter.dotDotDotToken ? "..." : ""}${name.replace(/^_(?=[a-z])/, names.includes(name.slice(1)) ? "_" : "")}${isOptional ? "?" : ""}: ${full}`;
    });
  }

  private result(type: string): string {
    return this.request.isConsumed ? type : withoutAny(type, "anywhere");
  }

  /** The author's own words, unless they name type parameters that stand for something else here. */
  private copied(node: ts.TypeNode | undefined): string | undefined {
    if (!node || !isOwn(this.editor.code, node)) return undefined;
    const isOfOwner = ({ typeName }: ts.TypeReferenceNode): boolean => {
      const [declaration] = symbolAt(this.editor.code, typeName)?.declarations ?? [];
      return (
        declaration !== undefined &&
        ts.isTypeParameterDeclaration(declaration) &&
        (ts.isClassLike(declaration.parent) ||
          ts.isInterfaceDeclaration(declaration.parent) ||
          ts.isTypeAliasDeclaration(declaration.parent))
      );
    };
    const isStale = !this.isDeclaredHere(node) && findAll(node, ts.isTypeReferenceNode).some(isOfOwner);
    return isStale ? undefined : copy(this.editor, node, this.request.site);
  }

  /** Whether the node is in the very declaration whose type is asked for, with no type arguments applied. */
  private isDeclaredHere(node: ts.Node): boolean {
    const owner = declarationOfType(this.request.type);
    const isInside = owner && ts.findAncestor(node, (it) => it === owner);
    return (
      owner !== undefined && isInside !== undefined && declaredTypeOf(this.editor.code, owner) === this.request.type
    );
  }

  private name(): string {
    const { property, editor, request } = this;
    const written = this.declarations[0] && ts.getNameOfDeclaration(this.declarations[0]);
    const plain =
      isPropertyName(property.name) && property.name !== "new"
        ? property.name
        : quoted(property.name, editor.style(request.site).quote);
    const name = written && ts.isComputedPropertyName(written) ? copy(editor, written, request.site) : plain;
    return name + (property.flags & ts.SymbolFlags.Optional ? "?" : "");
  }

  private line(text: string, documented: readonly ts.Node[]): string {
    const doc = documented
      .filter((it) => isOwn(this.editor.code, it))
      .map(copyDocComment)
      .find((it) => it !== undefined && !/^\/\*\*[\s*]*\{?@inheritdoc\}?[\s*]*\/$/i.test(it));
    return (doc ? `${doc}\n` : "") + text + this.editor.style(this.request.site).memberEnd;
  }
}
