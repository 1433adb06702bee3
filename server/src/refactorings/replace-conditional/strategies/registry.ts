import { copy } from "../../../edits/declarations/copy";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { isPropertyName } from "../../../edits/declarations/names";
import type { Style } from "../../../edits/text/style";
import { indent, quoted } from "../../../edits/text/text";
import { mentionsAny } from "../../../edits/types/without-any";
import { ts } from "../../../syntax/compiler";
import { innermost } from "../../../syntax/transparent";
import { camelCased, plural } from "../../../vocabulary/words";
import { plainText } from "../operation/type-spelling";
import type { CaseTypes } from "./case-types";
import type { Code, CodeType } from "./codes";
import type { Home, Resident } from "./home";
import type { Unmatched } from "./roles";

export interface RegistryRequest {
  readonly home: Home;
  /** The interface's name, without any prefix. */
  readonly noun: string;
  /** How the home refers to the interface; undefined in JavaScript. */
  readonly strategyType: string | undefined;
  readonly codeType: CodeType;
  readonly caseTypes: CaseTypes | undefined;
  readonly unmatched: Unmatched;
  readonly entries: readonly { readonly code: Code; readonly strategy: Resident | undefined }[];
  readonly defaultStrategy: Resident | undefined;
  /** A label that cannot be read yet when the registry is made. A record then spells out the values. */
  readonly unreadyLabel: ts.Expression | undefined;
  /** What the lookup function calls its parameter. */
  readonly parameter: string;
  /** The conditional compared with `==`. */
  readonly isLoose: boolean;
}

/** The expression that gives the strategy for a subject. */
export type Lookup = (subject: string, site: Site) => string;

/** A record that had to list more codes than these, only to say that they are nothing special, would hide the others. */
const MOST_UNNAMED = 8;

/** A record for a closed union, so that the compiler asks for each new member, and otherwise a map. */
export function writeRegistry(editor: Editor, request: RegistryRequest): { registry: Resident; lookup: Lookup } {
  const name = camelCased(plural(request.noun));
  const registry = request.home.admit([name, `${camelCased(request.noun)}Registry`], "exported");
  const { codeType, strategyType, caseTypes, unreadyLabel, entries } = request;
  const isSparse = entries.filter(({ code }) => !code.label).length > MOST_UNNAMED && !caseTypes && !unreadyLabel;
  const isRecord = codeType.members !== undefined && strategyType !== undefined && !isSparse;
  return { registry, lookup: (isRecord ? writeRecord : writeMap)(editor, request, registry) };
}

/** Items on lines of their own, between brackets. */
export function listed(
  editor: Editor,
  site: Site,
  brackets: "[]" | "{}",
  items: readonly string[],
  gap = "\n",
): string {
  const style = editor.style(site);
  return `${brackets[0]}\n${indent(items.join(`,${gap}`) + style.trailingComma, style.indent)}\n${brackets[1]}`;
}

function writeMap(editor: Editor, request: RegistryRequest, registry: Resident): Lookup {
  const { home, strategyType, defaultStrategy } = request;
  const { site } = home;
  if (request.unreadyLabel) {
    editor.risk(
      "This comes from a module in an import cycle, and may not be set yet when the registry is made",
      request.unreadyLabel,
    );
  }
  const pairs = request.entries.flatMap(({ code: { label }, strategy }) =>
    label && strategy ? `[${copy(editor, label, site)}, ${strategy.nameAt(site)}]` : [],
  );
  const key = strategyType === undefined ? "" : mapKeyOf(editor, request);
  const types = strategyType === undefined ? "" : `<${mentionsAny(key) ? "unknown" : key}, ${strategyType}>`;
  const isSpelledOut = types !== "" && editor.code.project.options.isolatedDeclarations;
  const head = isSpelledOut ? `: Map${types} = new Map` : ` = new Map${types}`;
  registry.writeConstant(`${head}(${listed(editor, site, "[]", pairs)})`);
  return (subject, at) => {
    const found = `${registry.nameAt(at)}.get(${subject})`;
    return defaultStrategy ? `(${found} ?? ${defaultStrategy.nameAt(at)})` : found;
  };
}

/** The compiler lets a conditional test for `null` or `undefined` even where the subject's type has neither. */
function mapKeyOf(editor: Editor, { home, codeType, entries }: RegistryRequest): string {
  const key = plainText(editor, codeType.typed, home.site);
  const isLeftOut = ({ type, label }: Code): boolean =>
    /^(null|undefined)$/.test(label?.getText() ?? "") &&
    !editor.code.checker.isTypeAssignableTo(type, codeType.typed.type);
  return [key, ...entries.flatMap(({ code }) => (isLeftOut(code) ? (code.label?.getText() ?? []) : []))].join(" | ");
}

function writeRecord(editor: Editor, request: RegistryRequest, registry: Resident): Lookup {
  const { home, strategyType = "", codeType, caseTypes, unmatched, entries, defaultStrategy, parameter } = request;
  const { site } = home;
  const { semicolon, lineWidth } = editor.style(site);
  const key = caseTypes?.key ?? plainText(editor, codeType.key, site);
  const gap = entries.every((it) => it.strategy) ? "" : " | undefined";
  const type = caseTypes
    ? mappedType(
        editor.style(site),
        `[K in ${key}]: ${strategyType}<${caseTypes.argumentForKey("K")}>${gap}`,
        registry.nameAt(site),
      )
    : `Record<${key}, ${strategyType}${gap}>`;
  const fields = entries.map(({ code, strategy }) => {
    const named = request.unreadyLabel ? undefined : namedKeyOf(editor, code, entries[0]?.code.label, site);
    return `${named ?? literalKeyOf(editor, code.type, site)}: ${strategy?.nameAt(site) ?? "undefined"}`;
  });
  registry.writeConstant(`: ${type} = ${listed(editor, site, "{}", fields)}`);
  if (unmatched === "none" && !caseTypes) return (subject, at) => `${registry.nameAt(at)}[${subject}]`;

  const lookup = home.admit([`${camelCased(request.noun)}For`], "internal");
  const found = `${registry.nameAt(site)}[${parameter}]`;
  const isNullable = codeType.key.type !== codeType.typed.type;
  const absent = coercionTestOf(editor, request) ?? (isNullable ? nullTestOf(codeType, parameter) : []);
  const test = [...absent, hasOwnOf(editor, registry.nameAt(site), parameter)].join(" && ");
  const choices = [test, `? ${found}`, `: ${defaultStrategy?.nameAt(site) ?? "undefined"}`];
  const choice = choices.join(choices.join(" ").length + 16 > lineWidth ? `\n${editor.style(site).indent}` : " ");
  const result = strategyType + (unmatched === "stays" ? " | undefined" : "");
  lookup.writeFunction(
    { parameter: `${parameter}: ${isNullable ? plainText(editor, codeType.typed, site) : key}`, result },
    `return ${unmatched === "none" ? found : choice}${semicolon}`,
  );
  return (subject, at) => `${lookup.nameAt(at)}(${subject})`;
}

/** On a line of its own where it would not fit beside the registry's name. */
function mappedType(style: Style, member: string, name: string): string {
  const inline = `{${style.bracePadding}${member}${style.bracePadding}}`;
  const fits = `export const ${name}: ${inline} = {`.length <= style.lineWidth;
  return fits ? inline : `{\n${indent(member + style.memberEnd, style.indent)}\n}`;
}

/** A record finds the key `1` for the text "1" of a query string too, which the conditional did not. */
function coercionTestOf(editor: Editor, { entries, isLoose, parameter, home }: RegistryRequest): string[] | undefined {
  const isNumeric = entries.every(({ code }) => code.type.isNumberLiteral());
  return isNumeric && !isLoose
    ? [`typeof ${parameter} === ${quoted("number", editor.style(home.site).quote)}`]
    : undefined;
}

function nullTestOf({ typed }: CodeType, name: string): string[] {
  const members = typed.type.isUnion() ? typed.type.types : [];
  const has = (flag: ts.TypeFlags): boolean => members.some((it) => it.flags & flag);
  return [
    ...(has(ts.TypeFlags.Undefined) ? [`${name} !== undefined`] : []),
    ...(has(ts.TypeFlags.Null) ? [`${name} !== null`] : []),
  ];
}

/** A value from outside the types, such as `"constructor"`, must not find what every object inherits. */
export function hasOwnOf({ code: { checker } }: Editor, object: string, key: string): string {
  const global = checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  const isModern = global && checker.getTypeOfSymbol(global).getProperty("hasOwn");
  return `${isModern ? "Object.hasOwn" : "Object.prototype.hasOwnProperty.call"}(${object}, ${key})`;
}

function namedKeyOf(
  editor: Editor,
  { label, type }: Code,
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
