import { isOwn, projectAt } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { mayBeLeftOut } from "../../syntax/signatures";
import { hasModifier, isClosure } from "../../syntax/tree";
import type { Editor, Site } from "../editor";
import { compilesWith } from "../imports/import-statements";
import { bracketed } from "../text/style";
import { angled, quoted } from "../text/text";
import { InheritedTypes } from "../types/inherited-types";
import { afterColon } from "../types/stacked-types";
import { orUndefined, withoutUndefined } from "../types/type-operands";
import { printType, TYPE_FLAGS, typeText } from "../types/type-text";
import { mentionsAny, withoutAny } from "../types/without-any";
import { copy, copyDocComment } from "./copy";
import { isPropertyName, nameForPattern } from "./names";
import { subscriptionsFor } from "./subscriptions";

export interface SignatureRequest {
  /** The type whose members are wanted: a class as it is declared, or with type arguments as it is used. */
  readonly type: ts.Type;
  readonly site: Site;
  /** Code will use the members through the interface, so an `any` that it relies on cannot become `unknown`. */
  readonly isConsumed: boolean;
  /** Properties can only be read through the interface. */
  readonly isReadOnly?: boolean;
  /** Of a consumed interface, the members whose results nobody looks at. */
  readonly unreadResults?: ReadonlySet<string>;
  /** A type that cannot be written down is looked up in this one, as in `Mailer["send"]`. */
  readonly lookUpIn?: string;
  /** Of a member's overloads, only these are wanted. */
  readonly overloads?: ReadonlySet<ts.Declaration>;
  /** The calls of each member that is only ever called. They tell what stands for an `any` in a callback's type. */
  readonly calls?: ReadonlyMap<string, readonly ts.CallExpression[]>;
}

/** Copies what the author wrote where that still holds, and asks the checker for the rest. */
export class MemberWriter {
  private readonly checker: ts.TypeChecker;
  private readonly declarations: readonly ts.Declaration[];
  private readonly written: InheritedTypes;

  constructor(
    private readonly editor: Editor,
    private readonly request: SignatureRequest,
    private readonly property: ts.Symbol,
  ) {
    this.checker = editor.code.checker;
    this.declarations = property.declarations ?? [];
    this.written = new InheritedTypes(editor, request.type, request.site);
  }

  text(): string {
    const [first] = this.declarations;
    if (!first) {
      throw new Refusal(
        `\`${this.property.name}\` comes from a mapped type, so it has no declaration to copy its signature from. Declare that member explicitly first, or leave it out`,
      );
    }
    const type = this.checker.getTypeOfSymbol(this.property);
    const isMethod = ts.isMethodDeclaration(first) || ts.isMethodSignature(first);
    const lines = isMethod ? this.methodLines(type) : this.propertyLines(type, first);
    return lines.join("\n");
  }

  lookedUpIn(type: string): string {
    const { property, declarations } = this;
    const isReadonly = declarations.some(ts.isGetAccessor)
      ? !declarations.some(ts.isSetAccessor)
      : declarations.some((it) => hasModifier(it, ts.SyntaxKind.ReadonlyKeyword));
    const key = quoted(property.name, this.editor.style(this.request.site).quote);
    return this.line(`${isReadonly ? "readonly " : ""}${this.name()}: ${type}[${key}]`, declarations);
  }

  private methodLines(type: ts.Type): string[] {
    const all = type.getNonNullableType().getCallSignatures();
    const wanted = all.filter((it) => it.declaration && this.request.overloads?.has(it.declaration));
    const signatures = wanted.length > 0 ? wanted : all;
    const isProperty = signatures.length === 1 && this.editor.style(this.request.site).writesMethodsAsProperties;
    const [head, arrow] = isProperty ? [`${this.name()}: `, " =>"] : [this.name(), ":"];
    const lines = signatures.map((signature, index) => {
      const declaration = signature.getDeclaration();
      const documented = index === 0 && !copyDocComment(declaration) ? this.declarations.slice(-1) : [declaration];
      return this.line(this.signature(head, signature, arrow), documented);
    });
    const calls = lines.some(mentionsAny) ? this.request.calls?.get(this.property.name) : undefined;
    const fitted = calls && subscriptionsFor(this.editor, calls, this.request.site);
    return fitted?.map((it, index) => this.line(this.name() + it, index === 0 ? this.declarations : [])) ?? lines;
  }

  private propertyLines(type: ts.Type, first: ts.Declaration): string[] {
    const getter = this.declarations.find(ts.isGetAccessor);
    const { isReadOnly = false } = this.request;
    const setter = getter && isReadOnly ? undefined : this.declarations.filter(ts.isSetAccessor).find(isPublic);
    const written = setter?.parameters[0]?.type;
    const read = getter ? getter.type : (written ?? (first as { type?: ts.TypeNode }).type);
    const value = ts.isPropertyDeclaration(first) && !read ? first.initializer : undefined;
    const [signature] = value && isClosure(value) ? type.getCallSignatures() : [];
    const isReadonly = getter ? !setter : isReadOnly || hasModifier(first, ts.SyntaxKind.ReadonlyKeyword);
    const head = `${isReadonly ? "readonly " : ""}${this.name()}:`;
    if (signature) return [this.line(this.signature(`${head} `, signature, " =>"), this.declarations)];

    const isOptional = (this.property.flags & ts.SymbolFlags.Optional) !== 0;
    const declared = this.written.holdsAsWritten(first) ? this.checker.getTypeAtLocation(first) : type;
    const printed = (): string => {
      const text = typeText(this.editor, declared, this.request.site, first);
      return isOptional ? withoutUndefined(text) : text;
    };
    const project = projectAt(this.editor.code, first);
    const plain = this.result(this.annotation(read) ?? printed());
    // A constructor sets an optional parameter property even when it is given nothing.
    const isAlwaysSet = isOptional && ts.isParameter(first) && project.options.exactOptionalPropertyTypes === true;
    const text = isAlwaysSet ? orUndefined(plain) : plain;
    const accepted =
      getter && written && written.getText() !== read?.getText() && compilesWith(project, [4, 3])
        ? this.annotation(written)
        : undefined;
    if (!getter || !setter || accepted === undefined || accepted === text) {
      return [this.line(head + this.spaced(text), this.declarations)];
    }
    const style = this.editor.style(this.request.site);
    return [
      this.line(`get ${this.name()}():${this.spaced(text)}`, [getter]),
      this.line(bracketed(style, `set ${this.name()}(`, [`value:${this.spaced(accepted)}`], ")"), [setter]),
    ];
  }

  private signature(head: string, signature: ts.Signature, arrow: string): string {
    const { editor, checker } = this;
    const { site } = this.request;
    const declaration = signature.getDeclaration();
    const original = checker.getSignatureFromDeclaration(declaration) ?? signature;
    // Instantiating a member turns its `this` type into the class, so the declared signature is asked where it holds.
    const holds = this.written.holdsAsWritten(declaration) || checker.typeToString(original.getReturnType()) === "this";
    const built = (it: ts.Signature): ts.SignatureDeclaration | undefined =>
      checker.signatureToSignatureDeclaration(it, ts.SyntaxKind.CallSignature, undefined, TYPE_FLAGS);
    const print = (node: ts.TypeNode | undefined): string =>
      printType(editor, node, site, declaration, this.renames(declaration));

    const generics = (declaration.typeParameters ?? []).map((parameter, index) => {
      const printed = (): ts.TypeParameterDeclaration | undefined => built(signature)?.typeParameters?.[index];
      const bound = parameter.constraint
        ? ` extends ${this.written.copy(parameter.constraint) ?? print(printed()?.constraint)}`
        : "";
      const fallback = parameter.default
        ? ` = ${this.written.copy(parameter.default) ?? print(printed()?.default)}`
        : "";
      return (
        (hasModifier(parameter, ts.SyntaxKind.ConstKeyword) ? "const " : "") +
        this.written.nameOf(parameter) +
        bound +
        (bound ? fallback : fallback.replace(/^ = any$/, this.request.isConsumed ? "$&" : " = unknown"))
      );
    });
    const inferred = (): string => {
      const type = built(holds ? original : signature)?.type;
      return type && !declaration.type && ts.isTypePredicateNode(type) && !this.needsGuard(declaration)
        ? "boolean"
        : print(type);
    };
    const result = this.annotation(declaration.type) ?? inferred();
    const parameters = this.parameters(declaration, signature);
    return bracketed(
      editor.style(site),
      `${head}${angled(generics)}(`,
      parameters,
      `)${arrow}${this.spaced(this.result(result))}`,
    );
  }

  /** Since 5.5 the compiler infers type guards. Nobody promised one, so it is only kept for clients that may narrow. */
  private needsGuard(declaration: ts.Node): boolean {
    const project = projectAt(this.editor.code, declaration);
    return this.request.isConsumed && compilesWith(project, [5, 5]);
  }

  private parameters(declaration: ts.SignatureDeclaration, signature: ts.Signature): string[] {
    const names = declaration.parameters.map((it) => (ts.isIdentifier(it.name) ? it.name.text : ""));
    const symbols = [...(signature.thisParameter ? [signature.thisParameter] : []), ...signature.parameters];
    return declaration.parameters.map((parameter, index) => {
      const name = (names[index] ||= nameForPattern(parameter, names));
      const symbol = symbols[index];
      const isOptional = mayBeLeftOut(parameter);
      const printed = (): string => {
        const type = symbol ? this.checker.getTypeOfSymbol(symbol) : this.checker.getTypeAtLocation(parameter);
        const node = this.checker.typeToTypeNode(type, undefined, TYPE_FLAGS);
        const text = printType(this.editor, node, this.request.site, parameter, this.renames(declaration));
        return isOptional || parameter.initializer ? withoutUndefined(text) : text;
      };
      const type = withoutAny(
        this.annotation(parameter.type) ?? printed(),
        this.request.isConsumed ? "parameter" : "anywhere",
      );
      const full = parameter.initializer && !isOptional ? orUndefined(type) : type;
      // The underscore said that one implementation ignores it.
      const shown = names.includes(name.slice(1)) ? name : name.replace(/^_(?=[a-z])/, "");
      return `${parameter.dotDotDotToken ? "..." : ""}${shown}${isOptional ? "?" : ""}:${this.spaced(full)}`;
    });
  }

  private annotation(type: ts.TypeNode | undefined): string | undefined {
    return this.written.copy(type, { mayStack: true });
  }

  private spaced(type: string): string {
    return afterColon(this.editor.style(this.request.site), type);
  }

  private renames({ typeParameters }: ts.SignatureDeclaration): Map<ts.Node, string> {
    return new Map(typeParameters?.map((it) => [it, this.written.nameOf(it)]));
  }

  private result(type: string): string {
    const { isConsumed, unreadResults } = this.request;
    return isConsumed && !unreadResults?.has(this.property.name) ? type : withoutAny(type, "anywhere");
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
