// Keeps the calls of a member working for the objects that lose its stub. Each call first asks whether the object has
// the member, and otherwise does what the stub did.
//
// The guard stands before the statement of the call where no code can tell that it fails a little earlier than the stub.
// Otherwise the calls go through one function that holds the guard, and so evaluate their arguments first, as before.
import { declaredTypeOf, type TypeDeclaration } from "../../analysis/classes/hierarchy";
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import { Refusal } from "../../analysis/refusal";
import { copy, copyText } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { firstFree, nameForPattern } from "../../edits/declarations/names";
import { StructureKind } from "../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { braced } from "../../edits/text/style";
import { angled } from "../../edits/text/text";
import { groupBy } from "../../facts/lists";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, isJavaScript, isSuper } from "../../syntax/tree";
import { guardedCallNamesFor, subjectNamesFor } from "../../vocabulary/naming/guards";
import { type GuardedCall, isCoveredBy, placementOf } from "./placement";
import {
  behaviourOf,
  type Bindings,
  checkRepeatable,
  fails,
  fingerprintOf,
  statementsOf,
  type StubBehaviour,
  titleOfStub,
} from "./stub-behaviour";

export interface GuardRequest {
  /** The type through which callers hold the objects. */
  readonly owner: TypeDeclaration;
  readonly ownerName: string;
  readonly members: readonly GuardedMember[];
  /** A condition that holds for the objects that keep the members. */
  readonly test: (subject: string, site: Site) => string;
  /** The opposite condition. */
  readonly negation: (subject: string, site: Site) => string;
}

export interface GuardedMember {
  /** How the type declares the member. */
  readonly declarations: readonly ts.Declaration[];
  /** The stubs that the calls may reach. */
  readonly stubs: readonly ts.Declaration[];
  /** Where the member is named, each of which has to be a call. */
  readonly uses: readonly ts.Node[];
}

/** With more calls than this, one function reads better than a copy of the error at each. */
const MOST_COPIES = 3;

export function guardCalls(editor: Editor, request: GuardRequest): void {
  const inPlace = request.members.flatMap((member) => {
    if (member.uses.length === 0) return [];
    const calls = member.uses.map((use) => callAt(use, member));
    const behaviours = behavioursOf(editor, request, member);
    const [only, another] = behaviours.map(([first]) => first);
    const placed = only && !another ? calls.flatMap((it) => placementOf(editor.code, it, only) ?? []) : [];
    const isShort = calls.length <= MOST_COPIES || (only && !fails(only));
    if (placed.length === calls.length && isShort) return placed;
    callThroughFunction(editor, request, member, behaviours, calls);
    return [];
  });
  for (const guarded of inPlace) {
    if (!inPlace.some((it) => isCoveredBy(guarded, it))) writeInPlace(editor, request, guarded);
  }
}

type Call = GuardedCall["call"];

function callAt(use: ts.Node, { stubs }: GuardedMember): Call {
  const access = use.parent;
  const call = access.parent;
  const isPlainCall =
    ts.isPropertyAccessExpression(access) &&
    !isSuper(access.expression) &&
    ts.isCallExpression(call) &&
    call.expression === access;
  if (isPlainCall && !call.questionDotToken) return call as Call;
  throw new Refusal(
    `${stubs.map(titleOfStub)[0]} has to stay, because \`${access.getText()}\` uses it without a plain call that a guard could stand before. Write it as a call first`,
    use,
  );
}

/** The stubs, in groups that behave alike. A guard can only tell groups apart by classes that its own file declares. */
function behavioursOf(editor: Editor, { owner }: GuardRequest, { stubs }: GuardedMember): StubBehaviour[][] {
  const { code } = editor;
  const all = stubs.map((it) => behaviourOf(it, stubKindOfMember(code, [it]) === "throws"));
  const groups = [...groupBy(all, fingerprintOf).values()];
  const isAtHand = ({ stub: { parent } }: StubBehaviour): boolean =>
    ts.isClassDeclaration(parent) && parent.parent === owner.parent;
  const foreign = groups.filter((group) => !group.every(isAtHand));
  const [[kept] = [], [lost] = []] = foreign;
  if (kept && lost) {
    editor.risk(
      {
        problem: `${titleOfStub(kept.stub)} and ${titleOfStub(lost.stub)} refuse in different ways, and their callers can have only one guard`,
        effect: "a call that reached the second will act like the first",
        advice: "Give them the same body first",
      },
      lost.stub,
    );
  }
  const repeated = [...groups.filter((it) => !foreign.includes(it)), ...foreign.slice(0, 1)];
  for (const [first] of repeated) if (first) checkRepeatable(code, first, declaredTypeOf(code, owner));
  return repeated;
}

function writeInPlace(editor: Editor, request: GuardRequest, { call, statement, behaviour }: GuardedCall): void {
  const subject = copyText(call.expression.expression);
  const isThere = call.expression.questionDotToken ? `${subject} && ` : "";
  if (!fails(behaviour)) {
    return editor.replace(
      statement,
      ifStatement(editor, statement, isThere + request.test(subject, call), [copyText(statement)]),
    );
  }
  const argumentAt = (position: number): string | undefined => call.arguments[position]?.getText();
  const body = statementsOf(editor, behaviour, call, { subject, argumentAt });
  editor.insertBefore(statement, ifStatement(editor, statement, isThere + request.negation(subject, call), body));
}

/** It goes without braces only where the file writes some `if` that way. */
function ifStatement(editor: Editor, near: ts.Node, condition: string, body: readonly string[]): string {
  const hasBareIf = findAll(near.getSourceFile(), ts.isIfStatement).some((it) => !ts.isBlock(it.thenStatement));
  const text = body.join("\n");
  if (hasBareIf && !text.includes("\n")) return `if (${condition}) ${text}`;
  return braced(editor.style(near), `if (${condition})`, text);
}

function callThroughFunction(
  editor: Editor,
  request: GuardRequest,
  member: GuardedMember,
  behaviours: readonly StubBehaviour[][],
  calls: readonly Call[],
): void {
  const { owner, ownerName } = request;
  const signature = signatureOf(member);
  const name = memberNameOf(member.declarations[0] ?? signature);
  const declared = new NewDeclaration(editor, {
    suggestions: guardedCallNamesFor(name, ownerName, behaviours.flat().some(fails)),
    origin: owner,
    side: "after",
    usedAt: calls,
    isInternal: true,
    // Other code has no other way to make the call as before.
    isAskedFor: true,
  });
  const { site } = declared;
  const parameters = valueParametersOf(signature);
  const taken = parameters.map((it) => it.name.getText());
  const names = parameters.map((it) => (ts.isIdentifier(it.name) ? it.name.text : nameForPattern(it, taken)));
  const mentioned = behaviours.flat().flatMap(({ routine }) => findAll(routine, ts.isIdentifier).map((it) => it.text));
  const subject = firstFree(subjectNamesFor(ownerName), (it) => names.includes(it) || mentioned.includes(it));
  const bindings: Bindings = { subject, argumentAt: (position) => names[position] };
  const refusals = behaviours.flatMap(([first, ...alike], index) => {
    if (!first) return [];
    const body = statementsOf(editor, first, site, bindings);
    if (index === behaviours.length - 1) return body;
    const classes = [first, ...alike].map(({ stub }) =>
      nameOf(editor, stub.parent as ts.ClassDeclaration, site, "value"),
    );
    return ifStatement(editor, owner, classes.map((it) => `${subject} instanceof ${it}`).join(" || "), body);
  });
  const guard = ifStatement(editor, owner, request.negation(subject, site), refusals);
  const typed = (node: ts.Node | undefined): string => (node ? `: ${copy(editor, node, site)}` : "");
  const spread = (parameter: ts.ParameterDeclaration | undefined): string => (parameter?.dotDotDotToken ? "..." : "");
  const ownTypeParameters = owner.typeParameters ?? [];
  const ownerType = nameOf(editor, owner, site, "type") + angled(ownTypeParameters.map((it) => it.name.text));
  const values = names.map((it, index) => spread(parameters[index]) + it);
  const isTyped = !isJavaScript(owner);
  declared.write({
    kind: StructureKind.Function,
    name: declared.name,
    typeParameters: [...ownTypeParameters, ...(signature.typeParameters ?? [])].map((it) => copy(editor, it, site)),
    parameters: [
      isTyped ? `${subject}: ${ownerType}` : subject,
      ...parameters.map((it, index) => {
        const mark = isTyped && (it.questionToken ?? it.initializer) ? "?" : "";
        return `${values[index]}${mark}${typed(it.type)}`;
      }),
    ],
    returnType: signature.type && copy(editor, signature.type, site),
    statements: [guard, `return ${subject}.${name}(${values.join(", ")})${editor.style(site).semicolon}`],
  });
  if (calls.some((it) => fileOf(it) !== declared.file)) passOnThroughBarrels(editor, declared, false);
  for (const call of calls) redirect(editor, call, declared);
}

/** Turns `source.seek(5)` into `seekOrThrow(source, 5)`, and leaves the text of the receiver and the arguments alone. */
function redirect(editor: Editor, call: Call, declared: NewDeclaration): void {
  const receiver = call.expression.expression;
  if (ts.isOptionalChain(call)) {
    throw new Refusal(
      `The call of \`${call.expression.getText()}\` needs a guard, and is part of an optional chain. Write it with an \`if\` first`,
      call,
    );
  }
  const [first] = call.arguments;
  const isOnSameLine = first && !call.getSourceFile().text.slice(first.pos, first.getStart()).includes("\n");
  const separator = first ? (isOnSameLine ? ", " : ",") : "";
  const isBracketed = ts.isParenthesizedExpression(receiver) && !ts.isBinaryExpression(receiver.expression);
  editor.prepend(receiver, nameOf(editor, declared, call, "value") + (isBracketed ? "" : "("));
  editor.replace({ ...placeOf(call), start: receiver.end - Number(isBracketed), end: call.arguments.pos }, separator);
}

function signatureOf({ declarations }: GuardedMember): ts.SignatureDeclaration {
  const [first, overload] = declarations;
  const isProperty = first && (ts.isPropertySignature(first) || ts.isPropertyDeclaration(first));
  const signature = isProperty ? first.type : first;
  if (signature && ts.isFunctionLike(signature) && !overload) return signature;
  throw new Refusal(
    `\`${first && memberNameOf(first)}\` has no single signature from which a guarded call could be written. Make each call of it a statement of its own first`,
    first,
  );
}
