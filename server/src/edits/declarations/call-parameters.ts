// The parameters that a function needs in order to take the place of the callee in some calls.
import { declarationOfType } from "../../analysis/classes/hierarchy";
import type { Call } from "../../analysis/flow/callers";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { ts } from "../../syntax/compiler";
import { isThis, pathOf } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import { type Editor, fileOf, type Site } from "../editor";
import { namedAsType, trySpellType } from "../types/spelling";
import { firstFree } from "./names";

/** The name of a rest parameter includes its dots. */
export interface FunctionParameter {
  readonly name: string;
  readonly isOptional: boolean;
  readonly type: (site: Site) => string;
}

/** Calls of one function, or constructions of one class. */
type Calls = readonly [Call, ...Call[]];

const PRIMITIVE =
  ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike;

/** As many parameters as the calls pass, each with the narrowest type that does, so that a fake is easy to write. */
export function parametersOfCalls(
  editor: Editor,
  calls: Calls,
  wanted: "names" | "types" = "types",
): FunctionParameter[] {
  const { checker } = editor.code;
  const [first] = calls;
  const all = (site: Site): string =>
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
  const isOpen =
    lists.flat().some(ts.isSpreadElement) ||
    (isUntyped && !isJavaScriptFile(fileOf(first))) ||
    (hasRest && new Set(counts).size > 1);
  if (isOpen && wanted === "types") {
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
    const type = (site: Site): string => {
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
