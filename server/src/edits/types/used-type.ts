// Writes the type of a value as just what some code uses of it, in depth, so that a small fake has that type too.
// A part that cannot be written out, as for an `any` or a type guard, is borrowed from the real type with `Pick`.
import { declarationOfType } from "../../analysis/classes/hierarchy";
import { isOwn } from "../../analysis/compilation";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { type Holder, isReturnedFromAsync, needsOfValue, type ValueNeeds } from "../../analysis/flow/value-needs";
import { unlessRefused } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { isPropertyName } from "../declarations/names";
import { typeParametersAround, typeParametersIn } from "../declarations/signatures";
import type { Editor, Site } from "../editor";
import { nameOfSymbol } from "../imports/imports";
import { braced, inBraces } from "../text/style";
import { quoted } from "../text/text";
import { trySpellType } from "./spelling";
import { parseType } from "./type-operands";
import { arrayOf, methodOf, type Signature, signaturesOf, type TypeWriter } from "./used-signatures";

export interface UsedValue {
  readonly holders: readonly [Holder, ...Holder[]];
  readonly type: ts.Type;
  /** How a note refers to the value. */
  readonly label: string;
  /** The real type, such as `typeof db`. It is only asked for where a part has to be borrowed. */
  readonly original: () => string;
  /** Further types that the value has to fit. */
  readonly expected?: readonly ts.Type[];
}

export interface UsedType {
  readonly text: string;
  /** The calls whose signature is no longer generic, and which must lose their type arguments. */
  readonly plainCalls: readonly ts.CallExpression[];
}

/** Beyond this many characters, a type of one part is harder to read than a `Pick` of it. */
const LONGEST_SIGNATURE = 900;
const LONGEST_INLINE_OBJECT = 64;

export function usedTypeOf(editor: Editor, value: UsedValue, site: Site): UsedType {
  const writer = new UsedTypeWriter(editor, site, value.holders[0]);
  const text = writer.write(value.holders, value.type, value) ?? value.original();
  return { text, plainCalls: writer.plainCalls };
}

/** `{ … }` on one line if it is short. */
export function objectType(editor: Editor, members: readonly string[], site: Site): string {
  const style = editor.style(site);
  const inline = inBraces(style, [members.join(style.memberEnd === ";" ? "; " : ", ")]);
  if (inline.length <= LONGEST_INLINE_OBJECT && !inline.includes("\n")) return inline;
  return braced({ ...style, beforeBrace: "" }, "", members.map((it) => it + style.memberEnd).join("\n"));
}

/** A member that has this type. A function type becomes a method. */
export function memberOfType(key: string, type: string): string {
  const node = parseType(type);
  if (!ts.isFunctionTypeNode(node)) return `${key}: ${type}`;
  const result = node.type.getText();
  return `${key}${type.slice(0, -result.length).replace(/\s*=>\s*$/, "")}: ${result}`;
}

/** The way from the dependency to a value, where a type can follow it. */
type Path = Pick<UsedValue, "original" | "expected"> & { readonly label?: string };

class UsedTypeWriter implements TypeWriter {
  readonly plainCalls: ts.CallExpression[] = [];
  standIn: { readonly type: ts.Type; readonly name: string } | undefined;

  constructor(
    readonly editor: Editor,
    readonly site: Site,
    private readonly origin: ts.Node,
  ) {}

  write(holders: readonly Holder[], type: ts.Type, path?: Path): string | undefined {
    const count = this.plainCalls.length;
    const text = type === this.standIn?.type ? this.standIn.name : this.narrowed(holders, type, path);
    if (text === undefined) this.plainCalls.length = count;
    return text;
  }

  whole(type: ts.Type): string | undefined {
    if (type === this.standIn?.type) return this.standIn.name;
    if (type.flags & ts.TypeFlags.Any) return undefined;
    const text = trySpellType(this.editor, type, this.site, this.origin);
    const isLocal = text !== undefined && typeParametersIn(`it: ${text}`, typeParametersAround(this.origin)).length > 0;
    return isLocal ? undefined : text;
  }

  object(members: readonly string[]): string {
    return objectType(this.editor, members, this.site);
  }

  key(name: string): string {
    return isPropertyName(name) ? name : quoted(name, this.editor.style(this.site).quote);
  }

  private narrowed(holders: readonly Holder[], type: ts.Type, path?: Path): string | undefined {
    const { code } = this.editor;
    const { checker } = code;
    const present = type.flags & ts.TypeFlags.Unknown ? type : type.getNonNullableType();
    const needs = needsOfValue(code, holders, checker.isArrayType(present));
    needs.expected.push(...(path?.expected ?? []).filter((it) => !needs.expected.includes(it)));
    if (type.flags & ts.TypeFlags.Any) return this.untyped(holders, needs, path);
    if (present.getProperty("then")) return this.orAbsent(this.thenable(holders, present, needs), type);
    if (needs.awaited.length > 0) return path?.label ? undefined : this.whole(type);
    if (isUnused(needs) && !path) return type.flags & ts.TypeFlags.Never ? "never" : "void";
    if (!this.hasParts(present)) return this.whole(type) ?? this.widened(type);
    if (needs.isWhole) return path?.label ? undefined : this.whole(type);
    const inner = path && present !== type ? { ...path, original: () => `NonNullable<${path.original()}>` } : path;
    if (!checker.isArrayType(present)) return this.orAbsent(this.parts(present, needs, inner), type);
    if (needs.expected.length > 0) return this.whole(type);
    const [element = present] = checker.getTypeArguments(present as ts.TypeReference);
    const text = this.inner(needs.elements, element);
    return this.orAbsent(text && arrayOf(text), type);
  }

  /** The type of something inside a promise or an array, which need be nothing in particular if it is never read. */
  private inner(holders: readonly Holder[], type: ts.Type): string | undefined {
    const text = this.write(holders, type);
    return text === "void" && !(type.flags & ts.TypeFlags.VoidLike) ? "unknown" : text;
  }

  /** Code may do anything with an `any`, so only a value that is unread, cast or given to a typed place has another type. */
  private untyped(holders: readonly Holder[], needs: ValueNeeds, path?: Path): string | undefined {
    const [expected, second] = needs.expected;
    if (isUnused({ ...needs, expected: [], isInspected: false }) && !second) {
      return expected ? this.whole(expected) : "unknown";
    }
    if (holders.every((it) => ts.isAssertionExpression(skipParentheses(it).parent))) return "unknown";
    const hasOnlyMembers = needs.members.size > 0 && isUnused({ ...needs, members: new Map() });
    return path?.label && hasOnlyMembers ? this.pick(path.original(), [...needs.members.keys()]) : undefined;
  }

  private thenable(holders: readonly Holder[], type: ts.Type, needs: ValueNeeds): string | undefined {
    const { checker } = this.editor.code;
    const isPromise =
      type.getProperties().some((it) => it.name.startsWith("__@toStringTag")) && type.getProperty("finally");
    const own = [...needs.members].filter(([name]) => !isPromise || !/^(then|catch|finally)$/.test(name));
    const escapes = needs.isWhole || needs.expected.length > 0;
    // A query that is handed on may be built further, or run in a batch, which a promise of its rows does not allow.
    const isSettled = (it: Holder): boolean =>
      isReturnedFromAsync(it) || !needsOfValue(this.editor.code, [it]).isWhole || type.symbol?.name === "Promise";
    if (escapes && !holders.every(isSettled)) return this.whole(type);
    const parts = own.length > 0 ? [this.parts(type, { ...needs, members: new Map(own), expected: [] })] : [];
    const isResultWhole = escapes || own.length < needs.members.size;
    if (isResultWhole || needs.awaited.length > 0 || own.length === 0) {
      const result = checker.getAwaitedType(type) ?? type;
      const text = isResultWhole ? this.whole(result) : this.inner(needs.awaited, result);
      parts.unshift(text && `${isPromise ? "Promise" : "PromiseLike"}<${text}>`);
    }
    return parts.includes(undefined) ? undefined : parts.join(" & ");
  }

  private parts(type: ts.Type, needs: ValueNeeds, path?: Path): string | undefined {
    const expected = needs.expected.map((it) => this.whole(it));
    const signatures = needs.calls.length > 0 ? this.signatures(needs.calls) : [];
    if (expected.includes(undefined) || !signatures) return path?.label ? undefined : this.whole(type);
    const [only, second] = signatures;
    if (only && !second && needs.members.size === 0 && expected.length === 0) return `${only.head} => ${only.result}`;
    const members = signatures.map(({ head, result }) => `${head}: ${result}`);
    const borrowed: string[] = [];
    for (const [name, holders] of needs.members) {
      if (this.isCovered(name, type, needs)) continue;
      const texts = this.member(type, name, holders, path);
      if (texts) members.push(...texts);
      else borrowed.push(name);
    }
    if (borrowed.length + expected.length === 0 && this.isAllOfNamedData(type, needs)) return this.whole(type);
    const source = borrowed.length > 0 ? (path?.original() ?? this.whole(type) ?? this.withDefaults(type)) : "";
    if (source === undefined) return undefined;
    const texts = [...expected, source && this.pick(source, borrowed), members.length > 0 && this.object(members)];
    return texts.filter(Boolean).join(" & ") || "object";
  }

  private member(owner: ts.Type, name: string, holders: readonly Holder[], path?: Path): string[] | undefined {
    const { editor } = this;
    const { checker } = editor.code;
    const property = checker.getApparentType(owner).getProperty(name);
    const declared = property ? checker.getTypeOfSymbol(property) : owner.getStringIndexType();
    // Untyped code may read a member that the value does not have.
    if (!declared && holders.every((it) => checker.getTypeAtLocation(it).flags & ts.TypeFlags.Any)) return [];
    // Only the compiler can tell whether the real value fits what is written here, so the planner may leave this out.
    if (!declared || (path?.label && !editor.tries(`write out the type of \`${path.label}.${name}\``))) {
      return undefined;
    }
    const isOptional = !property || (property.flags & ts.SymbolFlags.Optional) !== 0;
    const key = this.key(name) + (isOptional ? "?" : "");
    const needs = needsOfValue(editor.code, holders);
    if (needs.calls.length > 0 && isUnused({ ...needs, calls: [], isInspected: false })) {
      if (declared.flags & ts.TypeFlags.Any || (!isOptional && declared !== declared.getNonNullableType())) {
        return undefined;
      }
      const signatures = this.signatures(needs.calls);
      return signatures && methodOf(editor, key, signatures, needs.calls);
    }
    if (needs.isWhole && declared.getCallSignatures().length + declared.getConstructSignatures().length > 0) {
      return undefined;
    }
    const step = (from: string): string =>
      /^typeof [\w$.]+$/.test(from) && isPropertyName(name)
        ? `${from}.${name}`
        : `${from}[${quoted(name, editor.style(this.site).quote)}]`;
    const text = this.write(
      holders,
      declared,
      path && !isOptional ? { original: () => step(path.original()) } : undefined,
    );
    if (text === undefined || text.length > LONGEST_SIGNATURE * holders.length) return undefined;
    const isImplied = isOptional && !editor.code.project.options.exactOptionalPropertyTypes;
    return [`${key}: ${text === "void" ? "unknown" : isImplied ? text.replace(/ \| undefined$/, "") : text}`];
  }

  private signatures(calls: readonly ts.CallExpression[]): Signature[] | undefined {
    const count = this.plainCalls.length;
    const signatures = signaturesOf(this, calls);
    if (signatures?.every(({ head, result }) => (head + result).replace(/\s+/g, " ").length <= LONGEST_SIGNATURE)) {
      return signatures;
    }
    this.plainCalls.length = count;
    return undefined;
  }

  /** `string`, for a union of strings whose name cannot be imported. */
  private widened(type: ts.Type): string | undefined {
    const { checker } = this.editor.code;
    const isString = checker.isTypeAssignableTo(type.getNonNullableType(), checker.getStringType());
    return isString ? this.orAbsent("string", type) : undefined;
  }

  /** `AxiosResponse` for an `AxiosResponse<any, Body>`, so that the `any` stays where the library wrote it. */
  private withDefaults(type: ts.Type): string | undefined {
    const parameters = declarationOfType(type)?.typeParameters;
    const symbol = type.getSymbol();
    if (!symbol || !parameters?.every((it) => it.default) || isJavaScript(this.origin)) return undefined;
    return unlessRefused(() => nameOfSymbol(this.editor, symbol, this.site, "type"));
  }

  /** Whether one of the types that the value has to fit already has the member as it is. */
  private isCovered(name: string, type: ts.Type, { expected }: ValueNeeds): boolean {
    const typeIn = (it: ts.Type): ts.Type | undefined => {
      const property = it.getProperty(name);
      return property && this.editor.code.checker.getTypeOfSymbol(property);
    };
    return expected.some((it) => typeIn(it) === typeIn(type));
  }

  /** A record of the project that the code reads in full is best called by its name. */
  private isAllOfNamedData(type: ts.Type, { members }: ValueNeeds): boolean {
    const { code } = this.editor;
    const [declaration] = (type.aliasSymbol ?? type.getSymbol())?.declarations ?? [];
    if (!declaration || !isOwn(code, declaration)) return false;
    const isFullyRead = (it: ts.Symbol): boolean =>
      members.has(it.name) && !this.hasParts(code.checker.getTypeOfSymbol(it).getNonNullableType());
    const isNamed = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
    return isNamed && members.size > 0 && type.getProperties().every(isFullyRead);
  }

  /** False for primitives, unions, tuples, and the language's own classes, which a fake can simply use. */
  private hasParts(type: ts.Type): boolean {
    const { checker, program } = this.editor.code;
    if (type.isIntersection()) return type.types.every((it) => it.flags & ts.TypeFlags.Object);
    if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type)) return false;
    if (checker.isArrayType(type)) return true;
    const symbol = type.getSymbol();
    const source =
      symbol && symbol.flags & ts.SymbolFlags.Interface ? symbol.declarations?.[0]?.getSourceFile() : undefined;
    const isOfLanguage = source && program.isSourceFileDefaultLibrary(source) && /\/lib\.es/.test(source.fileName);
    return !isOfLanguage && !type.getNumberIndexType();
  }

  private orAbsent(text: string | undefined, type: ts.Type): string | undefined {
    const has = (flags: ts.TypeFlags): boolean => membersOfUnion(type).some((it) => it.flags & flags);
    const absent = [...(has(ts.TypeFlags.Null) ? ["null"] : []), ...(has(ts.TypeFlags.VoidLike) ? ["undefined"] : [])];
    if (text === undefined || absent.length === 0) return text;
    return [ts.isFunctionTypeNode(parseType(text)) ? `(${text})` : text, ...absent].join(" | ");
  }

  private pick(type: string, names: readonly string[]): string {
    return `Pick<${type}, ${names.map((it) => quoted(it, this.editor.style(this.site).quote)).join(" | ")}>`;
  }
}

function isUnused({ members, calls, awaited, elements, expected, isInspected, isWhole }: ValueNeeds): boolean {
  return (
    !isWhole && !isInspected && members.size + calls.length + awaited.length + elements.length + expected.length === 0
  );
}

function skipParentheses(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? skipParentheses(node.parent) : node;
}
