// What one fixed value becomes, whether it is passed alone or as a member of `deps`: its type, the real value, and the
// code that takes the place of each mention.
import { needsOfValue } from "../../../analysis/flow/value-needs";
import { isPropertyName } from "../../../edits/declarations/names";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { quoted } from "../../../edits/text/text";
import { namedAsType } from "../../../edits/types/spelling";
import { objectType, type UsedType, usedTypeOf } from "../../../edits/types/used-type";
import { ts } from "../../../syntax/compiler";
import { callOf } from "../../../syntax/tree";
import { isDateNowPatched, type Moment } from "../../../transforms/signatures/captured-value";
import type { Injection } from "../injection";
import { accessesFrom, type Mentions } from "./dependencies";
import { whyOnDemand } from "./singleton";

export interface Part {
  readonly mentions: Mentions;
  /** The code that is replaced. For a singleton that stays on demand, that is its getter. */
  readonly holders: readonly [ts.Expression, ...ts.Expression[]];
  readonly isGetter: boolean;
  readonly moment: Moment;
}

export function partFor(injection: Injection, all: Mentions, moment: Moment): Part {
  const { editor, owner, choices } = injection;
  const mentions = withoutUnpatchedDates(editor, withoutTypeGuards(editor, all));
  const [first, ...rest] = mentions;
  let isGetter = first.kind === "singleton" && choices.variant === "factory";
  const obstacle =
    first.kind === "singleton" && !isGetter ? whyOnDemand(editor.code, mentions, owner, moment) : undefined;
  if (obstacle && choices.variant === "required") {
    editor.risk(obstacle.reason, obstacle.node);
  } else if (obstacle) {
    isGetter = true;
    editor.notes.push(`The instance is still fetched on demand, and not passed in. ${obstacle.reason.problem}.`);
  }
  const holderOf = ({ node }: Mentions[0]): ts.Expression =>
    isGetter && ts.isCallExpression(node) ? node.expression : node;
  return { mentions, holders: [holderOf(first), ...rest.map(holderOf)], isGetter, moment };
}

/** A guard such as `axios.isAxiosError` does no work that a fake should have to copy, so it keeps using the import. */
function withoutTypeGuards({ code: { checker } }: Editor, mentions: Mentions): Mentions {
  const [first, ...rest] = mentions.filter(({ node }) => {
    const call = callOf(accessesFrom(node).at(-1) ?? node);
    const signature = call && checker.getResolvedSignature(call);
    return !signature || !checker.getTypePredicateOfSignature(signature);
  });
  return first ? [first, ...rest] : mentions;
}

/** One `now` for both would make `new Date()` follow a patch of `Date.now`, which it does not today. */
function withoutUnpatchedDates(editor: Editor, mentions: Mentions): Mentions {
  const [first, ...rest] = mentions.filter(({ node }) => !ts.isNewExpression(node));
  if (first?.kind !== "clock" || rest.length + 1 === mentions.length || !isDateNowPatched(editor.code)) return mentions;
  editor.notes.push(
    "`new Date()` stays as it is, since other code replaces `Date.now`, and it would then follow that.",
  );
  return [first, ...rest];
}

/** The code for one holder, given the expression by which the parameter is read. */
export function textFor({ mentions }: Part, holder: ts.Expression, access: string): string {
  if (!ts.isNewExpression(holder)) return access;
  return mentions.every((it) => ts.isNewExpression(it.node)) ? `${access}()` : `new Date(${access}())`;
}

interface TypeRequest {
  readonly site: Site;
  readonly alias?: string | undefined;
  readonly expected?: readonly ts.Type[];
}

export function typeOfPart(editor: Editor, part: Part, { site, alias, expected = [] }: TypeRequest): UsedType {
  const { mentions, holders } = part;
  const [{ kind, label, root }] = mentions;
  const [holder] = holders;
  const { checker } = editor.code;
  if (kind === "clock") {
    return {
      text: mentions.every((it) => ts.isNewExpression(it.node)) ? "() => Date" : "() => number",
      plainCalls: [],
    };
  }
  const variables = kind === "environment" ? variablesType(editor, part, site) : undefined;
  if (variables !== undefined) return { text: variables, plainCalls: [] };
  const original = (): string => {
    if (ts.isMetaProperty(root)) return `ImportMeta[${quoted("env", editor.style(site).quote)}]`;
    if (ts.isCallExpression(holder)) return `ReturnType<typeof ${namedAsType(editor, holder.expression, site)}>`;
    return `typeof ${alias !== undefined && fileOf(site) === fileOf(root) ? alias : namedAsType(editor, holder, site)}`;
  };
  const type = checker.getTypeAtLocation(holder);
  const declared = ts.isIdentifier(holder) ? checker.getSymbolAtLocation(holder) : undefined;
  const isNarrowed = declared && holders.some((it) => checker.getTypeAtLocation(it) !== type);
  return usedTypeOf(
    editor,
    { holders, type: isNarrowed ? checker.getTypeOfSymbol(declared) : type, label, original, expected },
    site,
  );
}

/** The variables that are read, where the project declares none of them. The index signature lets `process.env` fit. */
function variablesType(editor: Editor, { holders }: Part, site: Site): string | undefined {
  const { members, expected, isWhole } = needsOfValue(editor.code, holders);
  const type = editor.code.checker.getTypeAtLocation(holders[0]);
  const names = [...members.keys()];
  const isDeclared = (name: string): boolean =>
    ((type.getProperty(name)?.flags ?? ts.SymbolFlags.Optional) & ts.SymbolFlags.Optional) === 0;
  if (
    expected.length > 0 ||
    names.some(isDeclared) ||
    ts.isMetaProperty((holders[0] as ts.PropertyAccessExpression).expression)
  ) {
    return undefined;
  }
  if (isWhole || names.length === 0) return "Record<string, string | undefined>";
  const key = (name: string): string => (isPropertyName(name) ? name : quoted(name, editor.style(site).quote));
  const value = editor.code.project.options.exactOptionalPropertyTypes ? "string | undefined" : "string";
  return objectType(
    editor,
    [...names.map((it) => `${key(it)}?: ${value}`), "[name: string]: string | undefined"],
    site,
  );
}
