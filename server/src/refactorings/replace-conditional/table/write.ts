import { copy, copySpan } from "../../../edits/declarations/copy";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { braced } from "../../../edits/text/style";
import { angled } from "../../../edits/text/text";
import { commentsIn, spanWithComments } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import { innermost } from "../../../syntax/transparent";
import { findAll } from "../../../syntax/tree";
import { resultNameFor, tableNamesFor } from "../../../vocabulary/naming/values";
import { capitalised } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { looseCommentsOf } from "../arm-comments";
import { type Branch, type Dispatch, type MatchedBranches, nodesOf, stepsOf } from "../dispatch";
import { methodNamesFor, namesIn, parameterNameFor } from "../naming";
import { type Access, localNameFor, replaceWithCall } from "../operation/call-site";
import { withHostPartsWritten } from "../operation/host-parts";
import type { Operation } from "../operation/operation";
import { noteShadowed } from "../operation/shadowed";
import { literalMethodOf, signatureOf } from "../operation/signature";
import { isRepeatable } from "../stability";
import { completenessTestOf, subjectTextOf } from "../strategies/access";
import { codesOf, type CodeType } from "../strategies/codes";
import type { Conversion, Unmatched } from "../strategies/conversion";
import { registryPlacementOf, uninitialisedLabelOf } from "../strategies/placement";
import { type Entry, type Registry, writeRegistry } from "../strategies/registry";
import { moduleScope } from "../strategies/scope";

interface TableRequest {
  readonly conversion: Conversion;
  readonly codeType: CodeType;
  readonly unmatched: Unmatched;
  readonly choices: Choices;
  /** The table holds these values. Without them it holds a function for each code. */
  readonly values: ReadonlyMap<Branch, ts.Expression> | undefined;
}

export function tableNamesOf(dispatch: Dispatch): string[] {
  const [head] = dispatch.nodes;
  const constants = head
    .getSourceFile()
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .filter(({ initializer }) => initializer && ts.isObjectLiteralExpression(innermost(initializer)));
  return tableNamesFor({
    results: methodNamesFor(dispatch),
    code: namesIn(dispatch.subject).at(-1) ?? "code",
    otherTables: constants.map(({ name }) => name.getText()),
  });
}

export function writeTable(editor: Editor, request: TableRequest): void {
  const { code } = editor;
  const { conversion, codeType, unmatched, choices, values } = request;
  const { dispatch } = conversion.operation;
  const [head] = dispatch.nodes;
  const all = codesOf(code, [dispatch], codeType);
  const codes = all.filter(({ id }) => conversion.branchesFor(id));
  const readAtLoad = [...codes.flatMap((it) => it.label ?? []), ...(values?.values() ?? [])];
  const placement = { ...registryPlacementOf(code, [head], readAtLoad, choices.to), isInternal: true };
  const scope = moduleScope(editor, { ...placement, usedAt: [head] });
  const { site } = scope;
  const operation = {
    ...withHostPartsWritten(editor, conversion.operation, placement),
    isLookup: values !== undefined,
  };

  const commented = new Set<Branch | undefined>();
  const entries = codes.map((it): Entry => {
    const matched = conversion.branchesFor(it.id) ?? [];
    const value = matched[0] && values?.get(matched[0]);
    const entry = value
      ? valueEntryOf(editor, dispatch, matched, value, site)
      : functionEntryOf(editor, operation, matched, site);
    const comments = commented.has(matched[0]) ? [] : entry.comments;
    commented.add(matched[0]);
    return { code: it, text: entry.text, comments };
  });
  // A record makes the compiler ask for each new member. Its lookup names the subject more than once.
  const isPlainName =
    findAll(dispatch.subject, ts.isCallLikeExpression).length === 0 && isRepeatable(code, dispatch.subject);
  const isComplete = codes.length === all.length && codeType.key.type === codeType.typed.type;
  const isRecord = unmatched === "none" || (isComplete && isPlainName);
  const baseName = capitalised(methodNamesFor(dispatch)[0] ?? "entry");
  const isTestedFirst = unmatched !== "none" || dispatch.fallback.arms.length > 0;
  const registry = writeRegistry(editor, {
    scope,
    baseName,
    name: { chosenName: choices.name, suggestions: tableNamesOf(dispatch), isInternal: true },
    strategyType: isJavaScriptFile(fileOf(site)) ? undefined : entryTypeOf(editor, operation, site),
    codeType: isRecord ? codeType : { ...codeType, members: undefined },
    caseTypes: undefined,
    unmatched,
    entries,
    defaultStrategy: undefined,
    parameter: parameterNameFor(dispatch.subject, "code"),
    isLoose: dispatch.conditional.isLoose === true,
    isTestedFirst,
    uninitialisedLabel: uninitialisedLabelOf(editor, readAtLoad, [fileOf(head)], fileOf(site)),
  });
  noteShadowed(editor, operation);
  if (unmatched !== "none") return replaceWithCall(editor, operation, accessOf(editor, operation, registry));
  const test = completenessTestOf({ editor, scope, baseName }, { name: "", operation }, registry, new Map());
  const found = registry.lookup(subjectTextOf(code, dispatch), head);
  replaceWithCall(editor, operation, { callee: test || values ? found : `${found}?.`, test });
}

function accessOf(editor: Editor, operation: Operation, registry: Registry): Access {
  const { dispatch, isLookup } = operation;
  const [head] = dispatch.nodes;
  const subject = subjectTextOf(editor.code, dispatch);
  const found = registry.lookup(subject, head);
  if (registry.isRecord) {
    const test = { present: registry.has(subject, head), absent: registry.lacks(subject, head), isInline: true };
    return { callee: found, test };
  }
  const [result = "entry"] = methodNamesFor(dispatch);
  const local = localNameFor(editor, operation, isLookup ? [resultNameFor(result), "found"] : ["handler", "handle"]);
  const [present, absent] = isLookup ? [`${local} !== undefined`, `${local} === undefined`] : [local, `!${local}`];
  const prelude = `const ${local} = ${found}${editor.style(head).semicolon}`;
  const optionalCallee = isLookup ? found : `${found}?.`;
  return { callee: local, test: { prelude, present, absent, optionalCallee, isInline: true } };
}

function entryTypeOf(editor: Editor, operation: Operation, site: Site): string {
  const { typeParameters = [], parameters = [], returnType } = signatureOf(editor, { name: "", operation }, site, {});
  if (operation.isLookup) return String(returnType);
  const generics = typeParameters.filter((it) => typeof it === "string");
  return `${angled(generics)}(${parameters.map(parameterText).join(", ")}) => ${String(returnType)}`;
}

function parameterText(parameter: string | { readonly name: string; readonly type?: unknown }): string {
  return typeof parameter === "string" ? parameter : `${parameter.name}: ${String(parameter.type)}`;
}

/** The value, with every comment of its arm on the lines above. */
function valueEntryOf(
  editor: Editor,
  dispatch: Dispatch,
  matched: MatchedBranches,
  value: ts.Expression,
  site: Site,
): Omit<Entry, "code"> {
  const source = value.getSourceFile();
  const loose = matched.flatMap(({ arms }) => arms.flatMap((arm) => looseCommentsOf(dispatch).get(arm) ?? []));
  const beside = nodesOf(matched)
    .flatMap((node) =>
      commentsIn(source, ts.isStatement(node) ? spanWithComments(node) : { start: node.getStart(), end: node.end }),
    )
    .filter(({ pos }) => pos < value.getStart() || pos >= value.end)
    .map(({ pos, end }) => copySpan(source, { start: pos, end }));
  const comments = [...loose.flatMap((it) => it.above), ...beside, ...loose.flatMap((it) => it.below)];
  return { text: copy(editor, value, site), comments };
}

/** An arrow function, without a block where it is one expression. */
function functionEntryOf(
  editor: Editor,
  operation: Operation,
  matched: MatchedBranches,
  site: Site,
): Omit<Entry, "code"> {
  const style = editor.style(site);
  const method = literalMethodOf(editor, { name: "", operation }, matched, site, {});
  const { parameters = [], statements = [], isAsync, comment } = method;
  const generics = angled((method.typeParameters ?? []).filter((it) => typeof it === "string"));
  const head = `${isAsync ? "async " : ""}${generics}(${parameters.map(parameterText).join(", ")}) =>`;
  const body = statements.join("\n");
  const [, above = "", code = ""] = /^((?:\/\/.*\n)*)([\s\S]*)$/.exec(body) ?? [];
  const steps = matched.flatMap(stepsOf);
  const expression =
    steps.length === 1 && matched.every(({ guards }) => guards.length === 0) && expressionIn(code, operation);
  if (!expression) {
    return { text: braced({ ...style, beforeBrace: " " }, head, body), comments: comment ? [comment] : [] };
  }
  return { text: `${head} ${expression}`, comments: [above.trimEnd(), comment ?? ""].filter(Boolean) };
}

/** The expression, if the text is one statement that an arrow function can have as its body, with no comment beside it. */
function expressionIn(body: string, { convention, isAsync }: Operation): string | undefined {
  const source = ts.createSourceFile("body.tsx", body, ts.ScriptTarget.Latest, true);
  const [only, another] = source.statements;
  if (!only || another || only.getStart() > 0 || only.end < body.length) return undefined;
  // The call site ignores a result that the arm ignored, unless it has to wait for one.
  const isIgnored = ts.isExpressionStatement(only) && convention.kind === "nothing" && !isAsync;
  const value = ts.isReturnStatement(only) || isIgnored ? only.expression : undefined;
  if (!value || !/^(return )?;?$/.test(body.slice(0, value.getStart()) + body.slice(value.end))) return undefined;
  if (ts.isBinaryExpression(value) && /^(,|[^=!<>]*=)$/.test(value.operatorToken.getText())) return undefined;
  return value.getText().startsWith("{") ? `(${value.getText()})` : value.getText();
}
