// The variant `member`: a function or class that takes a whole context for one or two members takes those instead.
// Its callers read them, which is earlier than it did, so they must not change in between.
import type { Compilation } from "../../analysis/compilation";
import type { Call } from "../../analysis/flow/callers";
import { effectsOf, mayRun } from "../../analysis/flow/effects";
import { uncheckedLookupBehind } from "../../analysis/flow/lookups";
import { unsteadinessOf } from "../../analysis/flow/steady-members";
import { Refusal } from "../../analysis/refusal";
import { hasBody } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { modifiersOf } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { orUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { decoratorsOf, findAll, hasModifier, isScopeReference, isWithin } from "../../syntax/tree";
import { checkFieldsMayLeave } from "../../transforms/classes/shape";
import type { Callee } from "../../transforms/signatures/callee";
import { callsToRewrite, type PassedMember, passMembersAt } from "../../transforms/signatures/replace-parameter";
import { whyTypeMustStay } from "../../transforms/types/annotations";
import { capitalised } from "../../vocabulary/words";
import { type Context, isCalled, type MemberRead, memberReadsOf, MOST_MEMBERS_PASSED } from "./context-uses";

interface NewMember extends PassedMember {
  /** Of the parameter. */
  readonly name: string;
  /** Of the field that keeps it. */
  readonly fieldName: string;
}

export function passMember(editor: Editor, context: Context): void {
  const { code } = editor;
  const { parameter } = context;
  const callee = calleeOf(code, context);
  const reads = memberReadsOf(code, context);
  const names = [...new Set(reads.map((it) => it.member))];
  if (names.length === 0 || names.length > MOST_MEMBERS_PASSED) {
    throw new Refusal(
      `${describeHost(parameter)} uses ${names.length} members of \`${parameter.name.getText()}\`, and only one or two can take its place. Use the variant \`role\``,
      parameter,
    );
  }
  const calls = callsToRewrite(editor, callee, parameter);
  for (const name of names) {
    checkMayBeReadEarlier(
      code,
      context,
      name,
      reads.filter((it) => it.member === name),
      calls,
    );
  }
  if (!reads.some((it) => isReadAtOnce(it, parameter.parent))) checkArgumentsAreThere(editor, parameter, calls);
  const kept = keeperOf(context);
  if (kept && ts.isClassLike(callee)) checkFieldsMayLeave(editor, callee, [memberNameOf(kept)]);
  const members = names.map((it) => newMember(editor, context, it, reads));
  rewriteDeclarations(editor, context, members);
  rewriteReads(editor, members, reads);
  for (const call of calls) passMembersAt(editor, call, parameter, members);
}

function keeperOf({ parameter, field }: Context): ts.NamedDeclaration | undefined {
  return isParameterProperty(parameter) ? parameter : field;
}

function calleeOf(code: Compilation, { parameter, field }: Context): Callee {
  const routine = parameter.parent;
  const label = `\`${parameter.name.getText()}\``;
  const fixed = [parameter, ...(field ? [field] : [])].map((it) => whyTypeMustStay(code, it)).find(Boolean);
  if (fixed) {
    throw new Refusal(
      `The type of ${label} has to stay: ${fixed}. Keep that type, and narrow the parameters of the functions that the value is passed to`,
      parameter,
    );
  }
  const mayBeAbsent =
    parameter.questionToken ?? parameter.initializer ?? parameter.dotDotDotToken ?? field?.initializer;
  if (mayBeAbsent || decoratorsOf(parameter).length > 0) {
    throw new Refusal(
      `${label} is optional, or gets its value from a default or a decorator, so there is not always a caller to pass a member instead. Use the variant \`role\``,
      parameter,
    );
  }
  if (ts.isConstructorDeclaration(routine)) return routine.parent;
  const isCallable =
    ts.isFunctionDeclaration(routine) ||
    ts.isFunctionExpression(routine) ||
    ts.isArrowFunction(routine) ||
    ts.isMethodDeclaration(routine);
  if (isCallable && hasBody(routine)) return routine;
  throw new Refusal(
    `${label} belongs to no function, method or constructor whose callers could be changed. Use the variant \`role\``,
    parameter,
  );
}

function checkMayBeReadEarlier(
  code: Compilation,
  context: Context,
  name: string,
  reads: readonly MemberRead[],
  calls: readonly ts.Node[],
): void {
  const type = code.checker.getTypeAtLocation(context.parameter);
  const declarations = type.getProperty(name)?.declarations ?? [];
  if (declarations.length === 0) {
    throw new Refusal(
      `The type of \`${context.parameter.name.getText()}\` does not always have \`${name}\`, so callers could not always pass it. Use the variant \`role\``,
      context.parameter,
    );
  }
  const isArrow = declarations.every(
    (it) => ts.isPropertyDeclaration(it) && it.initializer && ts.isArrowFunction(it.initializer),
  );
  const call = isArrow ? undefined : reads.find(isCalled);
  if (call) {
    throw new Refusal(
      `\`${name}\` is called on its object in ${describeHost(call.node)}, and may need that as \`this\`. Use the variant \`role\``,
      call.node,
    );
  }
  const change = unsteadinessOf(code, type, name, calls).find(
    (it) => !it.isWrite || mayRunBefore(code, context, it.node, reads),
  );
  if (change) {
    throw new Refusal(
      `\`${name}\` ${change.reason}, so a value that the caller passes could be out of date. Use the variant \`role\``,
      change.node,
    );
  }
}

/** Whether the function's first statement always gets to the read, so that a missing object fails today too. */
function isReadAtOnce({ node, object }: MemberRead, routine: ts.SignatureDeclaration): boolean {
  if (!object) return true;
  const body = hasBody(routine) ? routine.body : routine;
  const first = ts.isBlock(body) ? body.statements[0] : body;
  const maySkip = (it: ts.Node): boolean =>
    ts.isFunctionLike(it) ||
    ts.isConditionalExpression(it) ||
    ts.isOptionalChain(it) ||
    (ts.isBinaryExpression(it) && /^(&&|\|\||\?\?)/.test(it.operatorToken.getText()) && !isWithin(node, it.left)) ||
    (ts.isStatement(it) && it !== body && (it !== first || (ts.isIfStatement(it) && !isWithin(node, it.expression))));
  return ts.findAncestor(node, maySkip) === routine;
}

/** The callers are going to read the member, also of an object that a lookup did not find. */
function checkArgumentsAreThere(editor: Editor, parameter: ts.ParameterDeclaration, calls: readonly Call[]): void {
  for (const call of calls) {
    const argument = call.arguments?.[positionOf(parameter)];
    const lookup = argument && uncheckedLookupBehind(editor.code, argument);
    if (!lookup) continue;
    editor.risk(
      {
        problem: `${quoteCode(lookup)} may find nothing, and ${describeHost(parameter)} does not always read it`,
        effect: "the caller will throw where the lookup finds nothing",
        advice: "Test the value before the call, or use the variant `role`",
      },
      lookup,
    );
  }
}

/** Whether a write may happen between the call and one of the reads. */
function mayRunBefore(
  code: Compilation,
  { parameter }: Context,
  write: ts.Node,
  reads: readonly MemberRead[],
): boolean {
  const routine = parameter.parent;
  if (reads.every(({ object }) => !object)) return false;
  const isDeferred =
    hasModifier(routine, ts.SyntaxKind.AsyncKeyword) || ("asteriskToken" in routine && routine.asteriskToken);
  if (isDeferred || reads.some(({ node }) => ts.findAncestor(node, ts.isFunctionLike) !== routine)) return true;
  const writer = ts.findAncestor(write, ts.isFunctionLike);
  const work = findAll(routine, ts.isCallOrNewExpression).filter(
    (call) =>
      ts.findAncestor(call, (it) => ts.isIterationStatement(it, false)) ??
      reads.some(({ node }) => call.end <= node.getStart()),
  );
  return (
    isWithin(write, routine) ||
    effectsOf(code, work).opaque !== undefined ||
    (writer !== undefined && mayRun(code, work, writer))
  );
}

function newMember(editor: Editor, context: Context, member: string, reads: readonly MemberRead[]): NewMember {
  const { checker } = editor.code;
  const { parameter } = context;
  const routine = parameter.parent;
  const plain = member.replace(/^_+/, "");
  const kept = keeperOf(context);
  const prefix = /^[#_]*/.exec(kept ? memberNameOf(kept) : "")?.[0] ?? "";
  const ownPrefix = kept === parameter ? prefix : "";
  const aliases = reads.filter((it) => it.member === member).flatMap((it) => aliasOf(it, routine) ?? []);
  const local = aliases[0]?.name.getText();
  const isLocalFree = local !== undefined && aliases.length === 1 && (!kept || local === ownPrefix + plain);
  const suggestions = [plain, parameter.name.getText().replace(/^_+/, "") + capitalised(plain)];
  const owner = kept && ts.findAncestor(kept, ts.isClassLike);
  const hasMember = (name: string): boolean =>
    !!owner && checker.getTypeAtLocation(owner).getProperty(prefix + name) !== undefined;
  const isHidden = (name: string): boolean =>
    findAll(routine, ts.isIdentifier).some(
      (it) =>
        it.text === ownPrefix + name &&
        (isScopeReference(it) ||
          ts.isParameter(it.parent) ||
          ts.isVariableDeclaration(it.parent) ||
          ts.isBindingElement(it.parent)),
    );
  const stem = firstFree(suggestions, (it) => hasMember(it) || (!isLocalFree && isHidden(it)));
  return {
    member,
    name: isLocalFree && !kept ? local : ownPrefix + stem,
    fieldName: prefix + stem,
    type: (site) => typeOfMember(editor, parameter, member, site),
  };
}

/** A variable at the top of the function that only names the member, as in `const clock = app.clock`. */
function aliasOf(
  { node, object }: MemberRead,
  routine: ts.SignatureDeclaration,
): ts.BindingElement | ts.VariableDeclaration | undefined {
  const alias = ts.isBindingElement(node) ? node : node.parent;
  if (
    !(ts.isBindingElement(alias) || (ts.isVariableDeclaration(alias) && !alias.type)) ||
    !ts.isIdentifier(alias.name)
  ) {
    return undefined;
  }
  if (!object) return alias;
  const list = ts.findAncestor(alias, ts.isVariableDeclarationList);
  const isConstant = list?.declarations.length === 1 && (list.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && ts.isIdentifier(object) && list.parent.parent.parent === routine ? alias : undefined;
}

function typeOfMember(editor: Editor, parameter: ts.ParameterDeclaration, member: string, site: Site): string {
  const { checker } = editor.code;
  const symbol = checker.getTypeAtLocation(parameter).getProperty(member);
  const [declaration] = symbol?.declarations ?? [];
  const type = symbol ? checker.getTypeOfSymbol(symbol) : checker.getUnknownType();
  const typed =
    declaration &&
    (ts.isPropertySignature(declaration) || ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration))
      ? declaration
      : undefined;
  const isAsWritten =
    typed?.type &&
    !ts.isTypeLiteralNode(typed.type) &&
    checker.getTypeAtLocation(typed.type).getNonNullableType() === type.getNonNullableType();
  const written = typed?.type && isAsWritten ? copy(editor, typed.type, site) : undefined;
  const text =
    written && typed?.questionToken ? orUndefined(written) : (written ?? typeText(editor, type, site, parameter));
  const isLookedUp = parameter.type && (mentionsAny(text) || text.startsWith("{"));
  return isLookedUp
    ? `${copy(editor, parameter.type, site)}[${editor.style(site).quote}${member}${editor.style(site).quote}]`
    : text;
}

function rewriteDeclarations(editor: Editor, context: Context, members: readonly NewMember[]): void {
  const { parameter, field, store } = context;
  const { semicolon } = editor.style(parameter);
  const head = (node: ts.Node, name: string): string => [...modifiersOf(node), name].join(" ");
  const [first, ...others] = members.map((it) => `${head(parameter, it.name)}: ${it.type(parameter)}`);
  editor.replace(parameter, first ?? "");
  for (const text of others) editor.insertAfter(parameter, text);
  if (field && store) {
    editor.replace(
      field,
      members
        .map((it) => `${head(field, it.fieldName)}${field.type ? `: ${it.type(field)}` : ""}${semicolon}`)
        .join("\n"),
    );
    editor.replace(store, members.map((it) => `this.${it.fieldName} = ${it.name}${semicolon}`).join("\n"));
  }
  for (const tag of ts.getJSDocParameterTags(parameter)) editor.replace(tag.name, members[0]?.name ?? "");
}

function rewriteReads(editor: Editor, members: readonly NewMember[], reads: readonly MemberRead[]): void {
  const valueOf = ({ member, object }: MemberRead): string => {
    const { name = "", fieldName = "" } = members.find((it) => it.member === member) ?? {};
    return object && ts.isPropertyAccessExpression(object) ? `${object.expression.getText()}.${fieldName}` : name;
  };
  for (const object of new Set(reads.flatMap((it) => it.object ?? []))) {
    const own = reads.filter((it) => it.object === object);
    const [read] = own;
    const declaration = read && (ts.isBindingElement(read.node) ? object.parent : read.node.parent);
    if (!read || !declaration) continue;
    const targetOf = ({ node }: MemberRead): string =>
      ts.isBindingElement(node)
        ? node.name.getText()
        : ts.isVariableDeclaration(declaration)
          ? declaration.name.getText()
          : "";
    const left = own.filter((it) => targetOf(it) !== valueOf(it));
    if (left.length === 0) editor.remove(declaration.parent.parent);
    else if (!ts.isBindingElement(read.node)) editor.replace(read.node, valueOf(read));
    else editor.replace(declaration, left.map((it) => `${targetOf(it)} = ${valueOf(it)}`).join(", "));
  }
}
