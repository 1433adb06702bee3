// One fixed value becomes one parameter or prop.
import { isOwn } from "../../../analysis/compilation";
import { needsOfValue } from "../../../analysis/flow/value-needs";
import { declarationsAt, implementationCalledBy, symbolAt } from "../../../analysis/symbols";
import { Editor, fileOf } from "../../../edits/editor";
import { spellType, trySpellType } from "../../../edits/types/spelling";
import { parseType } from "../../../edits/types/type-operands";
import { ts } from "../../../syntax/compiler";
import { valueParametersOf } from "../../../syntax/signatures";
import { findAll, isJavaScript } from "../../../syntax/tree";
import { declarationOf } from "../../../transforms/signatures/callee";
import type { TypeText } from "../../../transforms/signatures/new-parameter";
import type { InjectedParameter, Injection } from "../injection";
import { chosenTypeName } from "../naming";
import type { Owner } from "../owner";
import { declareType, writesTypes } from "./declared-type";
import { nameForParameter, namesForType } from "./names";
import { type Part, textFor, typeOfPart } from "./parts";
import { realValueOf } from "./real-value";

/** A function type that is no longer than this gains nothing from a name. */
const SHORT_TYPE = 48;
/** In lines. */
const LONGEST_COPY = 10;

export function parameterFor(injection: Injection, part: Part, owners: readonly Owner[]): InjectedParameter {
  const { editor, owner, choices, isOptional } = injection;
  const { mentions, holders, isGetter, moment } = part;
  const chosen = chosenTypeName(injection) ? undefined : choices.name;
  const { name, alias } = nameForParameter(editor, { mentions, owners, chosen, hasDefault: isOptional, isGetter });
  const real = realValueOf(editor, {
    mentions,
    holders,
    user: owner.node,
    moment,
    alias,
    isMember: ts.isClassLike(owner.node),
  });
  const relays = owner.kind === "function" ? owners.flatMap((it) => relaysIn(editor, it, part)) : [];
  for (const { call, parameter } of relays) {
    for (let at = call.arguments.length; at < valueParametersOf(parameter.parent).indexOf(parameter); at++) {
      editor.insertAt(call, Infinity, "undefined");
    }
    editor.insertAt(call, Infinity, name);
  }
  const expected = relays.flatMap(({ parameter }) =>
    parameter.type ? editor.code.checker.getTypeFromTypeNode(parameter.type) : [],
  );
  const typing = writesTypes(owner.node) ? typeFor(injection, part, { name, alias, expected }) : undefined;
  return {
    kind: "value",
    name,
    uses: holders,
    type: typing?.type,
    instanceType: typing?.type,
    plainCalls: typing?.plainCalls ?? [],
    textFor: (use, access) => textFor(part, use, access),
    isShareable: true,
    value: real.textAt,
  };
}

interface TypeRequest {
  readonly name: string;
  readonly alias: string | undefined;
  readonly expected: readonly ts.Type[];
}

function typeFor(
  injection: Injection,
  part: Part,
  request: TypeRequest,
): { type: TypeText; plainCalls: readonly ts.CallExpression[] } {
  const { editor, owner, choices } = injection;
  const { name, alias, expected } = request;
  const [holder] = part.holders;
  const home = holder.getSourceFile();
  const chosenName = chosenTypeName(injection);
  const isAskedFor = chosenName !== undefined || (choices.to ?? home.fileName) !== home.fileName;
  const data = isAskedFor || expected.length > 0 ? undefined : typeOfDeepData(editor, part, alias);
  if (data) return { type: (site) => spellType(editor, { type: data, origin: holder }, site), plainCalls: [] };
  const { text, plainCalls } = typeOfPart(editor, part, { site: choices.to ?? home, alias, expected });
  const [reused, second] = new Set([...needsOfValue(editor.code, part.holders).expected, ...expected]);
  if (
    !isAskedFor &&
    reused &&
    !second &&
    text === trySpellType(editor, reused, home, holder) &&
    /^[\w$.]+$/.test(text)
  ) {
    return { type: (site) => trySpellType(editor, reused, site, holder) ?? text, plainCalls };
  }
  const hidesItself = new RegExp(`typeof ${name.replaceAll("$", "\\$")}\\b`).test(text);
  const isInline = !isAskedFor && text.length <= SHORT_TYPE && !text.startsWith("{") && !hidesItself;
  if (isInline) {
    return {
      type: (site) => (fileOf(site) === home.fileName ? text : typeOfPart(editor, part, { site, expected }).text),
      plainCalls,
    };
  }
  const suggestions = namesForType(editor, name, owner, text.startsWith("{"));
  const to = isJavaScript(holder) ? undefined : choices.to;
  return {
    type: declareType(editor, { chosenName, suggestions, origin: declarationOf(owner.node), to }, () => text),
    plainCalls,
  };
}

/** The project's own type for plain data, such as its settings, where a type of just what is used would copy much of it. */
function typeOfDeepData({ code }: Editor, part: Part, alias: string | undefined): ts.Type | undefined {
  const [holder] = part.holders;
  const home = holder.getSourceFile();
  const { checker } = code;
  const type = checker.getTypeAtLocation(holder);
  const [declared] = (type.aliasSymbol ?? type.getSymbol())?.declarations ?? [];
  const isNamed = declared && (ts.isInterfaceDeclaration(declared) || ts.isTypeAliasDeclaration(declared));
  if (!isNamed || !isOwn(code, declared) || isJavaScript(holder) || part.isGetter) return undefined;
  if (part.holders.some((it) => checker.getTypeAtLocation(it) !== type)) return undefined;
  // Writing a type adds imports, which a trial must not leave behind.
  const trial = new Editor(code, true);
  const { text } = typeOfPart(trial, part, { site: home, alias });
  const isDeepData = text.split("\n").length > LONGEST_COPY && findAll(parseType(text), ts.isFunctionLike).length === 0;
  return isDeepData && trySpellType(trial, type, home, holder) !== undefined ? type : undefined;
}

interface Relay {
  readonly call: ts.CallExpression;
  readonly parameter: ts.ParameterDeclaration;
}

/** The calls of functions that already take the same value, and that leave it to its default. They must get the fake too. */
function relaysIn({ code }: Editor, { node }: Owner, { mentions: [{ kind, node: value, label }] }: Part): Relay[] {
  const symbol = symbolAt(code, value);
  const isSame = ({ initializer }: ts.ParameterDeclaration): boolean =>
    initializer !== undefined &&
    (kind === "import" || kind === "module variable"
      ? ts.isIdentifier(initializer) &&
        declarationsAt(code, initializer).length > 0 &&
        symbolAt(code, initializer) === symbol
      : kind !== "singleton" && initializer.getText() === label);
  return findAll(node, ts.isCallExpression).flatMap((call) => {
    const callee = call.arguments.some(ts.isSpreadElement) ? undefined : implementationCalledBy(code, call);
    const parameter = callee && valueParametersOf(callee).slice(call.arguments.length).find(isSame);
    return parameter ? [{ call, parameter }] : [];
  });
}
