import { copy } from "../../../edits/declarations/copy";
import { isPropertyName } from "../../../edits/declarations/names";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { inBraces } from "../../../edits/text/style";
import { indent, quoted } from "../../../edits/text/text";
import { spellTypeAsIs } from "../../../edits/types/spelling";
import { unionOf } from "../../../edits/types/type-operands";
import { mentionsAny } from "../../../edits/types/without-any";
import { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { innermost } from "../../../syntax/transparent";
import { camelCased } from "../../../vocabulary/words";
import type { CaseTypes } from "./case-types";
import type { TypeCode, CodeType } from "./codes";
import type { Unmatched } from "./conversion";
import type { NameRequest, ScopedDeclaration, StrategyScope } from "./scope";

export interface Entry {
  readonly code: TypeCode;
  /** Undefined for a code that has no strategy. */
  readonly text: string | undefined;
  /** For the lines above the entry. */
  readonly comments?: readonly string[];
}

interface RegistryRequest {
  readonly scope: StrategyScope;
  /** The interface's name, without any prefix. */
  readonly baseName: string;
  readonly name: NameRequest;
  /** The type of an entry in that scope; undefined in JavaScript. */
  readonly strategyType: string | undefined;
  readonly codeType: CodeType;
  readonly caseTypes: CaseTypes | undefined;
  readonly unmatched: Unmatched;
  readonly entries: readonly Entry[];
  readonly defaultStrategy: ScopedDeclaration | undefined;
  /** A label that may not be set yet as the file loads. The registry is then made by a function, when it is needed. */
  readonly uninitialisedLabel: ts.Expression | undefined;
  /** What the lookup function calls its parameter. */
  readonly parameter: string;
  /** The conditional compared with `==`. */
  readonly isLoose: boolean;
  /** Every call site tests that its code is in the registry before it looks it up. */
  readonly isTestedFirst: boolean;
}

/** The expression that gives the strategy for a subject. */
export type Lookup = (subject: string, site: Site) => string;

export interface Registry {
  readonly lookup: Lookup;
  readonly isRecord: boolean;
  /** A condition that tests whether the registry has a code, and its opposite. */
  readonly has: Lookup;
  readonly lacks: Lookup;
}

/** The registry's constant, or the function that makes it. */
interface RegistryDeclaration {
  readonly valueAt: (site: Site) => string;
  write(type: string | undefined, value: string): void;
}

/**
 * If more codes than this have no arm, the registry is a map. A record would have to list them all, which would bury
 * the others.
 */
const MOST_UNNAMED = 8;

/** A record for a closed union, so that the compiler asks for each new member, and otherwise a map. */
export function writeRegistry(editor: Editor, request: RegistryRequest): Registry {
  const { codeType, strategyType, caseTypes, unmatched, entries } = request;
  const isSparse = entries.filter(({ code }) => !code.label).length > MOST_UNNAMED;
  const isMixed = primitiveOf(request) === undefined;
  const needsRecord = caseTypes !== undefined || unmatched === "none";
  const isRecord =
    codeType.members !== undefined && strategyType !== undefined && (needsRecord || !(isSparse || isMixed));
  if (isRecord && isMixed) {
    editor.risk(
      {
        problem: `The codes of ${quoteCode(codeType.typed.origin)} mix strings and numbers`,
        effect: 'the lookup will treat "1" and 1 as the same code',
        advice: "Give them all one type first",
      },
      codeType.typed.origin,
    );
  }
  return (isRecord ? writeRecord : writeMap)(editor, request, declareRegistry(editor, request));
}

function declareRegistry(editor: Editor, { scope, name, uninitialisedLabel }: RegistryRequest): RegistryDeclaration {
  const declaration = scope.declare(name);
  if (!uninitialisedLabel) {
    return {
      valueAt: (site) => declaration.nameAt(site),
      write: (type, value) => declaration.writeConstant(type, value),
    };
  }
  const comment = "// The keys come from an import cycle, and may not be set while this file loads.";
  return {
    valueAt: (site) => `${declaration.nameAt(site)}()`,
    write: (type, value) =>
      declaration.writeFunction({
        returnType: type,
        statements: [comment, `return ${value}${editor.style(scope.site).semicolon}`],
      }),
  };
}

/** Items on lines of their own, between brackets. */
export function listed(editor: Editor, site: Site, brackets: "[]" | "{}", items: readonly string[]): string {
  const style = editor.style(site);
  return `${brackets[0]}\n${indent(items.join(",\n") + style.trailingComma, style.indent)}\n${brackets[1]}`;
}

function writeMap(editor: Editor, request: RegistryRequest, registry: RegistryDeclaration): Registry {
  const { scope, strategyType, defaultStrategy } = request;
  const { site } = scope;
  const pairs = request.entries.flatMap(({ code: { label }, text, comments = [] }) =>
    label && text !== undefined ? [...comments, `[${copy(editor, label, site)}, ${text}]`].join("\n") : [],
  );
  const key = strategyType === undefined ? "" : mapKeyOf(editor, request);
  const types = strategyType === undefined ? "" : `<${mentionsAny(key) ? "unknown" : key}, ${strategyType}>`;
  const isSpelledOut =
    types !== "" &&
    (editor.code.project.options.isolatedDeclarations === true || request.uninitialisedLabel !== undefined);
  const list = listed(editor, site, "[]", pairs);
  const hasTypeArguments = !isSpelledOut || request.uninitialisedLabel !== undefined;
  registry.write(isSpelledOut ? `Map${types}` : undefined, `new Map${hasTypeArguments ? types : ""}(${list})`);
  return {
    lookup: (subject, at) => {
      const found = `${registry.valueAt(at)}.get(${subject})`;
      return defaultStrategy ? `(${found} ?? ${defaultStrategy.nameAt(at)})` : found;
    },
    isRecord: false,
    has: (code, at) => `${registry.valueAt(at)}.has(${code})`,
    lacks: (code, at) => `!${registry.valueAt(at)}.has(${code})`,
  };
}

/** The compiler lets a conditional test for `null` or `undefined` even where the subject's type has neither. */
function mapKeyOf(editor: Editor, { scope, codeType, entries }: RegistryRequest): string {
  const key = spellTypeAsIs(editor, codeType.typed, scope.site);
  const isLeftOut = ({ type, label }: TypeCode): boolean =>
    /^(null|undefined)$/.test(label?.getText() ?? "") &&
    !editor.code.checker.isTypeAssignableTo(type, codeType.typed.type);
  return [key, ...entries.flatMap(({ code }) => (isLeftOut(code) ? (code.label?.getText() ?? []) : []))].join(" | ");
}

function writeRecord(editor: Editor, request: RegistryRequest, registry: RegistryDeclaration): Registry {
  const { scope, strategyType = "", codeType, caseTypes, unmatched, entries, defaultStrategy, parameter } = request;
  const { site } = scope;
  const { semicolon } = editor.style(site);
  const key = caseTypes?.key ?? spellTypeAsIs(editor, codeType.key, site);
  const gap = entries.every((it) => it.text !== undefined) ? "" : " | undefined";
  const type = caseTypes
    ? inBraces(editor.style(site), [`[K in ${key}]: ${strategyType}<${caseTypes.argumentForKey("K")}>${gap}`])
    : `Record<${key}, ${strategyType}${gap}>`;
  const fields = entries.map(({ code, text = "undefined", comments = [] }) => {
    const named = namedKeyOf(editor, code, entries[0]?.code.label, site);
    return [...comments, `${named ?? literalKeyOf(editor, code.type, site)}: ${text}`].join("\n");
  });
  registry.write(type, listed(editor, site, "{}", fields));
  const has: Lookup = (code, at) =>
    [...primitiveTestsOf(editor, request, code, true), hasOwnOf(editor, registry.valueAt(at), code)].join(" && ");
  const lacks: Lookup = (code, at) =>
    [...primitiveTestsOf(editor, request, code, false), `!${hasOwnOf(editor, registry.valueAt(at), code)}`].join(
      " || ",
    );
  const tests = { isRecord: true, has, lacks };
  if (request.isTestedFirst && !caseTypes) {
    return { ...tests, lookup: (subject, at) => `${registry.valueAt(at)}[${subject}]` };
  }

  const lookup = scope.declare({ suggestions: [`${camelCased(request.baseName)}For`], isInternal: true });
  const found = `${registry.valueAt(site)}[${parameter}]`;
  const isNullable = codeType.key.type !== codeType.typed.type;
  const choice = `${has(parameter, site)} ? ${found} : ${defaultStrategy?.nameAt(site) ?? "undefined"}`;
  const mayFindNone = unmatched !== "moves" && !request.isTestedFirst;
  const parameters = [{ name: parameter, type: isNullable ? spellTypeAsIs(editor, codeType.typed, site) : key }];
  const returnType = mayFindNone ? unionOf([strategyType, "undefined"]) : strategyType;
  const body = `return ${request.isTestedFirst ? found : choice}${semicolon}`;
  if (mayFindNone && unmatched === "none") {
    // The compiler took the switch for complete. An overload without `undefined` makes it accept the call too.
    const comment = "// Only a value from outside the type, as in parsed data, finds nothing.";
    lookup.writeFunction(
      { parameters, returnType: strategyType },
      { parameters, returnType, statements: [comment, body] },
    );
  } else lookup.writeFunction({ parameters, returnType, statements: [body] });
  return { ...tests, lookup: (subject, at) => `${lookup.nameAt(at)}(${subject})` };
}

function primitiveOf({ entries }: RegistryRequest): "string" | "number" | undefined {
  if (entries.every(({ code }) => code.type.isStringLiteral())) return "string";
  return entries.every(({ code }) => code.type.isNumberLiteral()) ? "number" : undefined;
}

/**
 * A `typeof` test to go before the lookup. A record converts its key to a string, so it would match "1" for `1`, and
 * `["csv"]` for "csv".
 */
function primitiveTestsOf(editor: Editor, request: RegistryRequest, code: string, holds: boolean): string[] {
  const [is, isNot] = holds ? ["===", "!=="] : ["!==", "==="];
  const primitive = request.isLoose ? undefined : primitiveOf(request);
  if (primitive === undefined) return nullTestOf(request.codeType, code, isNot);
  return [`typeof ${code} ${is} ${quoted(primitive, editor.style(request.scope.site).quote)}`];
}

function nullTestOf({ typed }: CodeType, name: string, operator: string): string[] {
  const members = typed.type.isUnion() ? typed.type.types : [];
  const has = (flag: ts.TypeFlags): boolean => members.some((it) => it.flags & flag);
  return [
    ...(has(ts.TypeFlags.Undefined) ? [`${name} ${operator} undefined`] : []),
    ...(has(ts.TypeFlags.Null) ? [`${name} ${operator} null`] : []),
  ];
}

/** A value from outside the types, such as `"constructor"`, must not find what every object inherits. */
function hasOwnOf({ code: { checker } }: Editor, object: string, key: string): string {
  const global = checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  const isModern = global && checker.getTypeOfSymbol(global).getProperty("hasOwn");
  return `${isModern ? "Object.hasOwn" : "Object.prototype.hasOwnProperty.call"}(${object}, ${key})`;
}

function namedKeyOf(
  editor: Editor,
  { label, type }: TypeCode,
  example: ts.Expression | undefined,
  site: Site,
): string | undefined {
  if (label && !ts.isLiteralExpression(innermost(label))) return `[${copy(editor, label, site)}]`;
  const member = type.getSymbol()?.declarations?.find(ts.isEnumMember);
  if (member) return `[${nameOf(editor, member, site, "value")}]`;
  const { checker } = editor.code;
  const object = example && ts.isPropertyAccessExpression(example) ? example.expression : undefined;
  const isIt = (property: ts.Symbol): boolean =>
    checker.getTypeOfSymbol(property) === type && isPropertyName(property.name);
  const property = object && checker.getTypeAtLocation(object).getProperties().find(isIt);
  return object && property && `[${copy(editor, object, site)}.${property.name}]`;
}

function literalKeyOf(editor: Editor, type: ts.Type, site: Site): string {
  if (type.isNumberLiteral()) return type.value < 0 ? `[${type.value}]` : String(type.value);
  const text = type.isStringLiteral() ? type.value : "";
  const literal = quoted(text, editor.style(site).quote);
  return text === "__proto__" ? `[${literal}]` : isPropertyName(text) ? text : literal;
}
