// Turns the callee of some calls into a function value that does the same, so that it can be passed as an argument.
import { declarationOfType } from "../../analysis/classes/hierarchy";
import { isOwn } from "../../analysis/compilation";
import type { Call } from "../../analysis/flow/callers";
import { isPatched } from "../../analysis/hazards/patches";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { firstFree } from "../../edits/declarations/names";
import { captures } from "../../edits/text/conventions";
import { angled } from "../../edits/text/text";
import { namedAsType, trySpellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { findAll, isThis, pathOf } from "../../syntax/tree";
import { commonest } from "../../vocabulary/frequency";
import { isJavaScriptFile } from "../../workspace/paths";
import { isBeyondBoundary } from "../../facts/queries/layers";
import type { NewParameter, TypeText, ValueSite } from "./new-parameter";

/** The name of a rest parameter includes its dots. */
export interface FunctionParameter {
  readonly name: string;
  readonly isOptional: boolean;
  readonly type: TypeText;
}

/** Calls of one function, or constructions of one class. */
type Calls = readonly [Call, ...Call[]];

/** Parameters whose names take more room than this are passed on as `...args`. */
const LONGEST_REPEATED_LIST = 32;
const PRIMITIVE =
  ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike;

interface FunctionValue {
  readonly parameters: readonly FunctionParameter[];
  /** Undefined where the calls differ in what they return, or where that cannot be written without `any`. */
  readonly result: TypeText | undefined;
  readonly value: NewParameter["value"];
}

interface FunctionUse {
  /** The value is stored and called later, and not passed anew for each call. */
  readonly isStored: boolean;
  /** It is called as `this.name(…)`. */
  readonly isCalledAsMethod: boolean;
  /** It needs a type, so it cannot be wrapped if its calls share no result type. */
  readonly isTyped: boolean;
}

/** The function itself where that is enough, and a wrapper or a bound function where `this` or a later patch matters. */
export function functionValueOf(
  editor: Editor,
  calls: Calls,
  { isStored, isCalledAsMethod, isTyped }: FunctionUse,
): FunctionValue {
  const { code } = editor;
  const [first] = calls;
  const callee = first.expression;
  const parameters = parametersOfCalls(editor, calls);
  const result = commonResultOf(editor, calls);
  // A method needs its object, and a browser's `fetch` throws when it is called as a method of ours.
  const isGlobal =
    declarationsAt(code, callee).every((it) => !isOwn(code, it)) &&
    !code.checker.resolveName(callee.getText(), callee, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const needsThis = receiver !== undefined || (isGlobal && isCalledAsMethod);
  // A stored function would stay the original when a test patches its module afterwards.
  const names = [pathOf(callee)?.at(-1)?.text, symbolAt(code, callee)?.name];
  const missesPatch = isStored && names.some((it) => it !== undefined && isPatched(code, it));
  const value = (at: ValueSite): string => {
    if ((needsThis || missesPatch) && (result || !isTyped)) return wrapperOf(editor, first, parameters, at);
    if (missesPatch) {
      editor.risk(
        `Other code patches \`${callee.getText()}\`, and the injected function would keep the original: its calls ` +
          "have no one type for a wrapper to take; first move them into a function of your own",
        first,
      );
    }
    const named = copy(editor, callee, at.site);
    return needsThis ? `${named}.bind(${receiver ? copy(editor, receiver, at.site) : "globalThis"})` : named;
  };
  return { parameters, result, value };
}

/** An arrow function that makes the call with its own parameters, such as `(host) => new Session(host)`. */
export function wrapperOf(
  editor: Editor,
  call: Call,
  parameters: readonly FunctionParameter[],
  { site, needsTypes }: ValueSite,
): string {
  const isTyped = needsTypes && parameters.length > 0 && !isJavaScriptFile(fileOf(site));
  const own = parameters.map((it) => it.name);
  const names = !isTyped && own.join(", ").length > LONGEST_REPEATED_LIST ? ["...args"] : own;
  const head = isTyped
    ? `(${parameterTexts(parameters, site).join(", ")})`
    : arrowParameters(names, typeof site === "string" ? call : site);
  return `${head} => ${headOf(editor, call, site)}(${names.join(", ")})`;
}

export function parameterTexts(parameters: readonly FunctionParameter[], site: Site): string[] {
  return parameters.map(({ name, isOptional, type }) => `${name}${isOptional ? "?" : ""}: ${type(site)}`);
}

/** A single parameter goes without parentheses where the file writes it so. */
export function arrowParameters(names: readonly string[], site: ts.Node): string {
  const [only = "", second] = names;
  const isBare = commonest(captures(site.getSourceFile().text, /[(, ]\(?\w+(\)?) =>/g)) === "";
  return isBare && !second && /^\w/.test(only) ? only : `(${names.join(", ")})`;
}

/** All that comes before the arguments. Type arguments that name a type parameter are left to inference. */
export function headOf(editor: Editor, call: Call, site: Site): string {
  const typeArguments = namesTypeParameter(editor, call) ? [] : (call.typeArguments ?? []);
  const callee = copy(editor, call.expression, site) + angled(typeArguments.map((it) => copy(editor, it, site)));
  return ts.isNewExpression(call) ? `new ${callee}` : callee;
}

export function namesTypeParameter({ code }: Editor, call: Call): boolean {
  const names = call.typeArguments?.flatMap((it) => findAll(it, ts.isIdentifier)) ?? [];
  return names.some((name) => declarationsAt(code, name).some(ts.isTypeParameterDeclaration));
}

function commonResultOf(editor: Editor, calls: Calls): TypeText | undefined {
  const { checker } = editor.code;
  const [first] = calls;
  const type = checker.getTypeAtLocation(first);
  const overloadOf = (it: Call): ts.Node | undefined => checker.getResolvedSignature(it)?.declaration;
  const isUniform = calls.every((it) => checker.getTypeAtLocation(it) === type && overloadOf(it) === overloadOf(first));
  if (!isUniform || trySpellType(editor, type, first, first) === undefined) return undefined;
  return (site) =>
    trySpellType(editor, type, site, first) ?? `ReturnType<typeof ${namedAsType(editor, first.expression, site)}>`;
}

/** As many parameters as the calls pass, each with the narrowest type that does, so that a fake is easy to write. */
export function parametersOfCalls(editor: Editor, calls: Calls): FunctionParameter[] {
  const { checker } = editor.code;
  const [first] = calls;
  const all: TypeText = (site) =>
    `${ts.isNewExpression(first) ? "ConstructorParameters" : "Parameters"}<typeof ${namedAsType(editor, first.expression, site)}>`;
  const lists = calls.map((it) => it.arguments ?? []);
  const counts = lists.map((list) => list.length);
  const signature = checker.getResolvedSignature(calls[counts.indexOf(Math.max(...counts))] ?? first);
  const isRest = (index: number): boolean => {
    const declaration = signature?.parameters[index]?.valueDeclaration;
    return declaration !== undefined && ts.isParameter(declaration) && declaration.dotDotDotToken !== undefined;
  };
  const hasRest = signature?.parameters.some((_, index) => isRest(index) && index < Math.max(...counts));
  const isUntyped =
    !signature?.declaration && lists.flat().some((it) => checker.getTypeAtLocation(it).flags & ts.TypeFlags.Any);
  if (
    lists.flat().some(ts.isSpreadElement) ||
    (isUntyped && !isJavaScriptFile(fileOf(first))) ||
    (hasRest && new Set(counts).size > 1)
  ) {
    return [{ name: "...args", isOptional: false, type: all }];
  }
  const names = new Set(
    pathOf(first.expression)
      ?.slice(0, 1)
      .map((it) => it.text),
  );
  return Array.from({ length: Math.max(...counts) }, (_, index): FunctionParameter => {
    const passed = lists.flatMap((list) => list[index] ?? []);
    const symbol = isRest(index) ? undefined : signature?.parameters[index];
    const name = firstFree(namesFor(symbol, passed), (it) => names.has(it));
    names.add(name);
    const isOptional = index >= Math.min(...counts);
    const candidates = typesFor(editor, passed, symbol && checker.getTypeOfSymbol(symbol));
    const type: TypeText = (site) => {
      for (const candidate of candidates) {
        const text = trySpellType(editor, candidate, site, first);
        if (text !== undefined) return text;
      }
      const takesAnything = !symbol || checker.getTypeOfSymbol(symbol).flags & ts.TypeFlags.Any;
      return takesAnything && signature?.declaration ? "unknown" : `${all(site)}[${index}]`;
    };
    return { name, isOptional, type };
  });
}

/** What to call an argument that is written out, where nothing else names it. */
const NAMES_BY_SYNTAX = new Map([
  [ts.SyntaxKind.ObjectLiteralExpression, "options"],
  [ts.SyntaxKind.ArrayLiteralExpression, "items"],
  [ts.SyntaxKind.ArrowFunction, "callback"],
  [ts.SyntaxKind.FunctionExpression, "callback"],
  [ts.SyntaxKind.StringLiteral, "text"],
  [ts.SyntaxKind.TemplateExpression, "text"],
]);

function namesFor(parameter: ts.Symbol | undefined, passed: readonly ts.Expression[]): string[] {
  const declared = parameter && !/^__\d/.test(parameter.name) ? [parameter.name.replace(/^_+(?=[a-z])/, "")] : [];
  const given = passed.flatMap(
    (argument) =>
      pathOf(argument)
        ?.at(-1)
        ?.text.match(/^[a-z]\w*$/)?.[0] ?? [],
  );
  return [...declared, ...given, ...passed.flatMap((it) => NAMES_BY_SYNTAX.get(it.kind) ?? []), "value"];
}

/** The types that could stand for one parameter, best first. */
function typesFor({ code }: Editor, passed: readonly ts.Expression[], declared: ts.Type | undefined): ts.Type[] {
  const { checker } = code;
  // A constructor's parameters cannot mention the type `this`.
  const given = passed.map((it) => {
    const type = checker.getTypeAtLocation(it);
    return isThis(it) ? checker.getApparentType(type) : type;
  });
  const widened = given.map((it) => checker.getWidenedType(checker.getBaseTypeOfLiteralType(it)));
  const fits = (type: ts.Type): boolean =>
    !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) &&
    given.every((it) => checker.isTypeAssignableTo(it, type)) &&
    (!declared || checker.isTypeAssignableTo(type, declared));
  const own = [...widened, ...given].filter(fits);
  const wanted = declared ? [declared.getNonNullableType(), declared].filter(fits) : [];
  const isPlain = (type: ts.Type): boolean => (type.flags & PRIMITIVE) !== 0 && !type.isLiteral();
  const isFromOuterLayer = (type: ts.Type): boolean => {
    const file = declarationOfType(type)?.getSourceFile().fileName;
    return file !== undefined && passed.some((it) => isBeyondBoundary(code.workspace, file, fileOf(it)));
  };
  const isSimple = (type: ts.Type): boolean =>
    !isFromOuterLayer(type) && !(type.isUnion() && !type.aliasSymbol && type.types.length > 4);
  return [...own.filter(isPlain), ...wanted.filter(isSimple), ...own, ...wanted];
}
