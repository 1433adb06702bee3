import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, isAssignment, isSuper, isThis, isWritten } from "../../syntax/tree";
import type { Body, Call, ComponentStep, Construction, State, UsageKind, TextKind, Use } from "../data/bodies";
import type { CaseList, Lookup } from "../data/cases";
import type { Probe, SelectiveCatch, SubtypeTest } from "../data/contracts";
import { labelsOf, type Dispatch } from "../data/dispatches";
import { UNKNOWN, type TermId } from "../data/terms";
import { compacted } from "../lists";
import { bindingTerm, standsForThis } from "./binding-terms";
import { collectionAt, lookupAt } from "./case-lists";
import { caseTestAt, resultsAt, switchTestAt } from "./case-tests";
import { CastReader } from "./casts";
import { stateAt } from "./component-state";
import { stepsAround } from "./component-steps";
import { describeConstruction } from "./constructions";
import { probeAt, selectiveCatchAt } from "./defences";
import { destinationOf, holderTerm } from "./destinations";
import { dispatchAt, dispatchesAmongChildrenOf } from "./dispatches";
import { expressionTerm } from "./expression-terms";
import { flag, isThisMember, lastNameOf, textOfName } from "./names";
import { countsAsStatement, isCalculation, isGuard } from "./policy";
import { subtypeTestAt } from "./subtype-tests";
import type { Tables } from "./tables";
import { textKindOf, workLoggedBy } from "./texts";

const { SyntaxKind: Kind } = ts;

/** The facts of a body, mutable while the walk is still inside it. */
export class BodyDraft {
  statements = 0;
  decisions = 0;
  calculations = 0;
  guards = 0;
  rendersJsx = false;
  laysOutJsx = false;
  texts: TextKind[] | undefined;
  readonly calls = new Map<TermId, Call>();
  readonly constructions: Construction[] = [];
  readonly uses = new Map<TermId, UseDraft>();
  readonly reads: string[] = [];
  readonly writes: string[] = [];
  readonly dispatches: Dispatch[] = [];
  caseLists?: CaseList[];
  lookups?: Lookup[];
  /** Where the labels start that are recorded already, so that the test of an arm is not recorded again by itself. */
  labelStarts?: Set<number>;
  superCalls?: string[];
  superWrites?: string[];
  partWrites?: string[];
  subtypeTests?: SubtypeTest[];
  probes?: Probe[];
  selectiveCatches?: SelectiveCatch[];
  casts?: CastReader;
  states?: State[];
  steps?: ComponentStep[];
  /** The assignments to members of `this`, which declare fields in JavaScript and type them where nothing else does. */
  readonly fieldAssignments: ts.BinaryExpression[] = [];

  finish(): Body {
    const { statements, decisions, calculations, guards } = this;
    return {
      statements,
      decisions,
      calculations,
      guards,
      rendersJsx: flag(this.rendersJsx),
      laysOutJsx: flag(this.laysOutJsx),
      texts: this.texts,
      calls: compacted([...this.calls.values()]),
      constructions: compacted(this.constructions),
      uses: compacted([...this.uses.values()]),
      reads: compacted(this.reads),
      writes: compacted(this.writes),
      dispatches: compacted(this.dispatches),
      caseLists: this.caseLists,
      lookups: this.lookups,
      superCalls: this.superCalls,
      superWrites: this.superWrites,
      partWrites: this.partWrites,
      subtypeTests: this.subtypeTests,
      probes: this.probes,
      selectiveCatches: this.selectiveCatches,
      casts: this.casts?.finish(),
      states: this.states,
      steps: this.steps,
    };
  }
}

/** What the walk over a file has collected, from which its declarations are then described. */
export interface WalkResult {
  readonly tables: Tables;
  readonly bodies: ReadonlyMap<ts.Node, BodyDraft>;
}

interface UseDraft extends Use {
  members: string[];
  assigned?: string[];
  escapes?: UsageKind[];
  storedIn?: TermId;
}

type Recorder<Node extends ts.Node> = (node: Node, body: BodyDraft, tables: Tables) => void;

/**
 * What each kind of node adds to the body that it is in. A kind has one recorder, and a second entry would silently
 * replace the first. So for a kind that is listed already, extend its recorder.
 */
const RECORDERS: ReadonlyMap<ts.SyntaxKind, Recorder<never>> = new Map<ts.SyntaxKind, Recorder<never>>([
  [Kind.Identifier, recordVariable],
  [Kind.PropertyAccessExpression, recordAccess],
  [Kind.ElementAccessExpression, recordElementAccess],
  [Kind.ObjectLiteralExpression, recordCollection],
  [Kind.ArrayLiteralExpression, recordCollection],
  [Kind.ObjectBindingPattern, recordDestructuring],
  [Kind.ArrayBindingPattern, recordState],
  [Kind.CallExpression, recordCall],
  [Kind.TaggedTemplateExpression, recordCall],
  [Kind.NewExpression, recordConstruction],
  [Kind.BinaryExpression, recordOperation],
  [Kind.ThrowStatement, recordThrow],
  [Kind.TryStatement, recordTry],
  [Kind.AsExpression, recordCast],
  [Kind.TypeAssertionExpression, recordCast],
  [Kind.VariableDeclaration, recordAnnotatedVariable],
  [Kind.RegularExpressionLiteral, recordRegex],
  [Kind.IfStatement, recordDecision],
  [Kind.SwitchStatement, recordDecision],
  [Kind.ConditionalExpression, recordDecision],
  [Kind.ForStatement, recordDecision],
  [Kind.ForOfStatement, recordDecision],
  [Kind.WhileStatement, recordDecision],
  [Kind.JsxElement, recordJsx],
  [Kind.JsxSelfClosingElement, recordJsx],
  [Kind.JsxFragment, recordJsx],
  [Kind.StringLiteral, recordText],
  [Kind.NoSubstitutionTemplateLiteral, recordText],
  [Kind.TemplateExpression, recordText],
]);

export function recordInBody(node: ts.Node, body: BodyDraft, tables: Tables): void {
  if (countsAsStatement(node)) body.statements++;
  // The table pairs each kind with a recorder of nodes of that kind.
  RECORDERS.get(node.kind)?.(node as never, body, tables);
}

function recordVariable(node: ts.Identifier, body: BodyDraft, tables: Tables): void {
  if (ts.isPropertyAccessExpression(node.parent) || (ts.isArrowFunction(node.parent) && node.parent.body !== node)) {
    return;
  }
  const { usage, holder } = destinationOf(node);
  if (usage === "dropped" || usage === "accessed") return;
  body.casts?.readName(node, tables);
  const term = expressionTerm(tables, node);
  if (canHaveMembers(term, tables)) recordEscape(useOf(term, node, body), usage, holder, tables);
}

function canHaveMembers(id: TermId, tables: Tables): boolean {
  const term = tables.terms[id];
  if (term?.[0] !== "variable" || term[1] === UNKNOWN) return false;
  const op = tables.terms[term[1]]?.[0];
  return op !== "primitive" && op !== "literal" && op !== "function" && op !== "container";
}

function recordEscape(use: UseDraft, usage: UsageKind, holder: ts.Node | undefined, tables: Tables): void {
  if (holder && ts.isVariableDeclaration(holder) && ts.isObjectBindingPattern(holder.name)) return;
  addOnce((use.escapes ??= []), usage);
  if (holder) use.storedIn ??= holderTerm(holder, tables);
}

function recordAccess(node: ts.PropertyAccessExpression, body: BodyDraft, tables: Tables): void {
  const name = node.name.text;
  if (name === "") return;
  recordLookup(node, body, tables);
  const receiver = expressionTerm(tables, node.expression);
  const mayBeAlias = tables.terms[receiver]?.[0] === "this";
  if (isThisMember(node) || (mayBeAlias && standsForThis(tables, node.expression))) {
    return recordFieldAccess(node, body, tables);
  }
  if (isSuper(node.expression)) {
    if (isWritten(node)) addOnce((body.superWrites ??= []), name);
    else if (callOf(outermost(node))) addOnce((body.superCalls ??= []), name);
  }
  if (isThisMember(node.expression) && isWritten(node)) {
    addOnce((body.partWrites ??= []), `${node.expression.name.text}.${name}`);
  }
  if (receiver === UNKNOWN || tables.terms[receiver]?.[0] === "module") return;
  const use = useOf(receiver, node, body);
  addMember(use, name);
  if (isWritten(node)) addOnce((use.assigned ??= []), name);
  if (lastNameOf(node.expression) === "props") recordMemberEscape(node, body, tables);
}

function recordElementAccess(node: ts.ElementAccessExpression, body: BodyDraft, tables: Tables): void {
  recordLookup(node, body, tables);
  if (!ts.isStringLiteralLike(node.argumentExpression)) return;
  const name = node.argumentExpression.text;
  if (isThis(node.expression)) return addOnce(isWritten(node) ? body.writes : body.reads, name);
  const receiver = expressionTerm(tables, node.expression);
  if (receiver !== UNKNOWN && tables.terms[receiver]?.[0] !== "module") addMember(useOf(receiver, node, body), name);
}

function recordFieldAccess(node: ts.PropertyAccessExpression, body: BodyDraft, tables: Tables): void {
  const target = outermost(node);
  const { parent } = target;
  const isAssigned = isAssignment(parent) && parent.left === target;
  if (isWritten(target) && !ts.isDeleteExpression(parent)) addOnce(body.writes, node.name.text);
  if (isAssigned) body.fieldAssignments.push(parent);
  if (isAssigned && parent.operatorToken.kind === Kind.EqualsToken) return;
  addOnce(body.reads, node.name.text);
  recordMemberEscape(node, body, tables);
}

function recordMemberEscape(node: ts.PropertyAccessExpression, body: BodyDraft, tables: Tables): void {
  const { usage, holder } = destinationOf(node);
  if (usage !== "dropped" && usage !== "accessed") {
    recordEscape(useOf(expressionTerm(tables, node), node, body), usage, holder, tables);
  }
}

function recordDestructuring(node: ts.ObjectBindingPattern, body: BodyDraft, tables: Tables): void {
  const source = ts.isVariableDeclaration(node.parent) ? node.parent.initializer : undefined;
  const names = node.elements.flatMap((part) =>
    part.dotDotDotToken ? [] : textOfName(part.propertyName ?? part.name),
  );
  if (source && innermost(source).kind === Kind.ThisKeyword) return names.forEach((name) => addOnce(body.reads, name));
  const receiver = source ? expressionTerm(tables, source) : bindingTerm(tables, node.parent, "value");
  if (receiver === UNKNOWN) return;
  const use = useOf(receiver, node, body);
  for (const name of names) addMember(use, name);
  if (names.length < node.elements.length) addOnce((use.escapes ??= []), "spread");
}

function recordState(node: ts.ArrayBindingPattern, body: BodyDraft): void {
  const state = stateAt(node);
  if (state) (body.states ??= []).push(state);
}

function recordCall(node: ts.CallExpression | ts.TaggedTemplateExpression, body: BodyDraft, tables: Tables): void {
  const target = ts.isCallExpression(node) ? node.expression : node.tag;
  if (ts.isCallExpression(node)) body.steps ??= stepsAround(node);
  const callee = expressionTerm(tables, target);
  if (callee !== UNKNOWN && !body.calls.has(callee)) {
    body.calls.set(callee, { callee, start: node.getStart(), end: node.end });
  }
}

function recordConstruction(node: ts.NewExpression, body: BodyDraft, tables: Tables): void {
  const construction = describeConstruction(node, tables);
  if (construction) body.constructions.push(construction);
}

function recordOperation(node: ts.BinaryExpression, body: BodyDraft, tables: Tables): void {
  const test = subtypeTestAt(node, tables);
  if (test) (body.subtypeTests ??= []).push(test);
  addCaseList(caseTestAt(node, tables), body);
  const probe = probeAt(node, tables);
  if (probe) (body.probes ??= []).push(probe);
  if (isCalculation(node)) body.calculations++;
}

function recordThrow(node: ts.ThrowStatement, body: BodyDraft): void {
  if (isGuard(node)) body.guards++;
}

function recordTry(node: ts.TryStatement, body: BodyDraft): void {
  const found = selectiveCatchAt(node);
  if (found) (body.selectiveCatches ??= []).push(found);
}

function recordCast(node: ts.AssertionExpression, body: BodyDraft, tables: Tables): void {
  (body.casts ??= new CastReader()).readCast(node, tables);
}

function recordAnnotatedVariable(node: ts.VariableDeclaration, body: BodyDraft, tables: Tables): void {
  if (node.type) (body.casts ??= new CastReader()).readVariable(node, tables);
}

function recordRegex(_: ts.Node, body: BodyDraft): void {
  addOnce((body.texts ??= []), "regex");
}

function recordDecision(node: ts.Node, body: BodyDraft, tables: Tables): void {
  body.decisions++;
  const dispatch = dispatchAt(node, tables);
  if (dispatch) addDispatch(dispatch, body);
  if (dispatch) addCaseList(resultsAt(node, dispatch, tables), body);
  else if (ts.isSwitchStatement(node)) addCaseList(switchTestAt(node, tables), body);
}

function addDispatch(dispatch: Dispatch, body: BodyDraft): void {
  body.dispatches.push(dispatch);
  for (const { start } of labelsOf(dispatch)) (body.labelStarts ??= new Set()).add(start);
}

function addCaseList(list: CaseList | undefined, body: BodyDraft): void {
  if (!list || list.labels.some(({ start }) => body.labelStarts?.has(start))) return;
  (body.caseLists ??= []).push(list);
  for (const { start } of list.labels) (body.labelStarts ??= new Set()).add(start);
}

function recordCollection(
  node: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
  body: BodyDraft,
  tables: Tables,
): void {
  addCaseList(collectionAt(node, tables), body);
}

function recordLookup(node: ts.AccessExpression, body: BodyDraft, tables: Tables): void {
  const lookup = lookupAt(node, tables);
  if (lookup) (body.lookups ??= []).push(lookup);
}

function recordJsx(
  node: ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment,
  body: BodyDraft,
  tables: Tables,
): void {
  body.rendersJsx = true;
  const tag = ts.isJsxFragment(node) ? undefined : (ts.isJsxElement(node) ? node.openingElement : node).tagName;
  body.laysOutJsx ||=
    ts.isJsxElement(node.parent) || (tag !== undefined && ts.isIdentifier(tag) && /^[a-z]/.test(tag.text));
  if (!ts.isJsxElement(node) && !ts.isJsxFragment(node)) return;
  for (const dispatch of dispatchesAmongChildrenOf(node, tables)) addDispatch(dispatch, body);
}

function recordText(node: ts.StringLiteralLike | ts.TemplateExpression, body: BodyDraft): void {
  for (const kind of [textKindOf(node), workLoggedBy(node)]) if (kind) addOnce((body.texts ??= []), kind);
}

function useOf(receiver: TermId, node: ts.Node, body: BodyDraft): UseDraft {
  let use = body.uses.get(receiver);
  if (!use) body.uses.set(receiver, (use = { receiver, members: [], start: node.getStart(), end: node.end }));
  return use;
}

function addMember(use: UseDraft, name: string): void {
  if (!use.members.includes(name)) use.members = use.members.concat(name);
}

function addOnce<Item>(list: Item[], item: Item): void {
  if (!list.includes(item)) list.push(item);
}
