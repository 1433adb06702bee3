// Several fixed values come into a function as one `deps` object, or join the one that it has.
import { Refusal } from "../../../analysis/refusal";
import { chooseName, isTakenInScope } from "../../../edits/declarations/names";
import type { Editor, Site } from "../../../edits/editor";
import { braced, inBraces } from "../../../edits/text/style";
import { trySpellType } from "../../../edits/types/spelling";
import { memberOfType, objectType } from "../../../edits/types/used-type";
import { ts } from "../../../syntax/compiler";
import { declarationOf, nameOfCallee } from "../../../transforms/signatures/callee";
import { extendObjectParameter } from "../../../transforms/signatures/extend-object-parameter";
import type { TypeText } from "../../../transforms/signatures/new-parameter";
import { DEPENDENCIES_NAME } from "../../../vocabulary/member-names";
import { typeStemOf } from "../../../vocabulary/naming/types";
import { capitalised } from "../../../vocabulary/words";
import type { InjectedParameter, Injection } from "../injection";
import { chosenTypeName } from "../naming";
import type { Owner } from "../owner";
import { replaceUse } from "../replace-uses";
import { declareType, writesTypes } from "./declared-type";
import { keyOf } from "./names";
import { type Part, textFor, typeOfPart } from "./parts";
import { type RealValue, realValueOf } from "./real-value";

export interface Entry {
  readonly key: string;
  readonly part: Part;
  readonly real: RealValue;
}

export function entryFor(editor: Editor, part: Part, user: ts.Node): Entry {
  const key = keyOf(part.mentions[0]);
  return {
    key: part.isGetter ? `get${capitalised(key)}` : key,
    part,
    real: realValueOf(editor, { ...part, user, isMember: true }),
  };
}

export function depsParameter(
  injection: Injection,
  parts: readonly [Part, ...Part[]],
  owners: readonly Owner[],
): InjectedParameter {
  const { editor, owner, choices } = injection;
  const chosenName = chosenTypeName(injection);
  const isTaken = (it: string): boolean => owners.some(({ node }) => isTakenInScope(editor, node, it));
  const name = chooseName(chosenName ? undefined : choices.name, ["deps", "dependencies"], isTaken);
  const entries = parts.map((part) => entryFor(editor, part, owner.node));
  const passedOn = objectOfAll(parts);
  const expected =
    passedOn && chosenName === undefined
      ? editor.code.checker.getContextualType(passedOn)?.getNonNullableType()
      : undefined;
  if (passedOn && expected && trySpellType(editor, expected, owner.node, passedOn) !== undefined) {
    return {
      ...parameterOf(editor, name, entries),
      uses: [passedOn],
      textFor: (_, access) => access,
      type: (site) => trySpellType(editor, expected, site, passedOn) ?? "",
    };
  }
  const stem = typeStemOf(nameOfCallee(owner.node) ?? "Handler");
  const request = {
    chosenName,
    suggestions: [`${stem}Deps`, `${stem}Dependencies`],
    origin: declarationOf(owner.node),
    to: choices.to,
  };
  return { ...parameterOf(editor, name, entries), ...depsType(editor, entries, request) };
}

/** The object that the owner builds of exactly these values for a function that takes them, if it has no other use of them. */
function objectOfAll(parts: readonly Part[]): ts.ObjectLiteralExpression | undefined {
  const entries = parts.flatMap(({ holders }) => holders.map((it) => it.parent));
  const [object, other] = new Set(entries.map((it) => (ts.isShorthandPropertyAssignment(it) ? it.parent : undefined)));
  const isWhole = object && !other && object.properties.length === entries.length;
  return isWhole && ts.isCallOrNewExpression(object.parent) ? object : undefined;
}

export function parameterOf(editor: Editor, name: string, entries: readonly Entry[]): InjectedParameter {
  const [first, ...rest] = entries.flatMap(({ part }) => part.holders).sort((a, b) => a.pos - b.pos);
  if (!first) {
    throw new Refusal(
      "No code uses the chosen dependencies, so there is nothing to inject. Choose others with `--members`",
    );
  }
  return {
    kind: "value",
    name,
    uses: [first, ...rest],
    type: undefined,
    isShareable: true,
    textFor: (use, access) => {
      const entry = entries.find(({ part }) => part.holders.includes(use));
      return entry ? textFor(entry.part, use, access === "" ? entry.key : `${access}.${entry.key}`) : access;
    },
    value: ({ site }) => objectOf(editor, entries, site),
  };
}

export function depsType(
  editor: Editor,
  entries: readonly Entry[],
  request: Parameters<typeof declareType>[1],
): { readonly type: TypeText | undefined; readonly plainCalls: readonly ts.CallExpression[] } {
  const plainCalls: ts.CallExpression[] = [];
  if (!writesTypes(request.origin)) return { type: undefined, plainCalls };
  const type = declareType(editor, request, (site) => {
    const members = entries.map(({ key, part }) => {
      const used = typeOfPart(editor, part, { site });
      plainCalls.push(...used.plainCalls);
      return memberOfType(key, used.text);
    });
    return objectType(editor, members, site);
  });
  return { type, plainCalls };
}

function objectOf(editor: Editor, entries: readonly Entry[], site: Site): string {
  const style = editor.style(site);
  const texts = entries.map(({ key, real }) => real.entryAt(key, site));
  if (!texts.some((it) => it.includes("\n"))) return inBraces(style, texts);
  return braced({ ...style, beforeBrace: "" }, "", texts.join(",\n") + style.trailingComma).trimStart();
}

/** The parameter by which a function already takes its dependencies as one object. */
export function depsOf({ node }: Owner): ts.ParameterDeclaration | undefined {
  const isDeps = ({ name, type }: ts.ParameterDeclaration): boolean =>
    DEPENDENCIES_NAME.test(
      ts.isIdentifier(name) ? name.text : ts.isObjectBindingPattern(name) ? (type?.getText() ?? "") : "",
    );
  return ts.isClassLike(node) ? undefined : node.parameters.find(isDeps);
}

export function joinDeps(
  { editor, owner }: Injection,
  parameter: ts.ParameterDeclaration,
  parts: readonly Part[],
): void {
  const entries = parts.map((part) => entryFor(editor, part, owner.node));
  const plainCalls: ts.CallExpression[] = [];
  extendObjectParameter(
    editor,
    parameter,
    entries.map(({ key, part, real }) => ({
      key,
      isLive: real.isLive,
      replaces: part.holders,
      entryAt: (site) => real.entryAt(key, site),
      memberAt: (site) => {
        const used = typeOfPart(editor, part, { site });
        plainCalls.push(...used.plainCalls);
        return memberOfType(key, used.text);
      },
    })),
  );
  const access = ts.isIdentifier(parameter.name) ? parameter.name.text : "";
  const joined = { ...parameterOf(editor, access, entries), plainCalls };
  for (const use of joined.uses) replaceUse(editor, joined, use, access);
}
