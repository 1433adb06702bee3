import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  type Actions,
  applyEdits,
  BREAKING,
  defaultsOf,
  type EditAction,
  type FixAction,
  type MenuAction,
  type Span,
} from "../engine";
import { toDiagnostic } from "./diagnostics";
import { hasChoices } from "./forms";
import { plainSentence, withFullStop } from "./markdown";
import type { Planning } from "./planning";
import { type ActionData, GO_TO_CODE, IGNORE_KIND } from "./protocol";
import type { Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

export const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  ...["extract", "inline", "move", "rewrite"].map((group) => `${CodeActionKind.Refactor}.${group}.solid`),
];

/** Lists actions, with edits only where the client cannot ask for them later. */
export async function listActions(
  { textDocument, range, context }: CodeActionParams,
  session: Session,
  planning: Planning,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const { abilities, documents, engines, indexing } = session;
  const { only, triggerKind } = context;
  const file = documents.fileOf(textDocument.uri);
  if (file === undefined) return [];
  // The lightbulb waits for every provider, and must not wait for our indexing.
  if (triggerKind === CodeActionTriggerKind.Automatic && !indexing.isReady()) return [];
  if (only && !ACTION_KINDS.some((kind) => only.some((it) => isOfKind(kind, it) || isOfKind(it, kind)))) return [];
  if (triggerKind === CodeActionTriggerKind.Invoked) indexing.resume();
  await indexing.ready(token);

  const isAskedFor = ({ kind = "" }: CodeAction): boolean => only?.some((it) => isOfKind(kind, it)) ?? true;
  const offered = engines.of(file).actionsAt(documents.placeOf(file, range));
  const actions = toCodeActions(offered, isAskedFor, session, planning);
  if (triggerKind === CodeActionTriggerKind.Invoked && actions.some(({ data }) => data)) planning.prepare(file);
  const complete = abilities.resolvesEdits ? actions : await withEdits(actions, planning, token);
  return complete.filter(({ disabled }) => !disabled || abilities.showsDisabledActions);
}

function isOfKind(kind: string, prefix: string): boolean {
  return prefix === CodeActionKind.Empty || kind === prefix || kind.startsWith(`${prefix}.`);
}

function toCodeActions(
  { fixes: allFixes, refactorings, edits }: Actions,
  isAskedFor: (action: CodeAction) => boolean,
  session: Session,
  planning: Planning,
): CodeAction[] {
  const fixes = allFixes.filter(({ isBreaking }) => !isBreaking);
  const best = fixes.find(isReady);
  const quickFix = (fix: FixAction): CodeAction => ({
    ...refactorAction(fix, planning),
    title: titleOfFix(fix),
    kind: CodeActionKind.QuickFix,
    diagnostics: [toDiagnostic(fix.finding, session)],
    isPreferred: fix === best,
  });
  // Fixes come first: they carry their finding's suggestions, and so replace a menu entry with the same title.
  const offered = [...allFixes, ...refactorings].map((action) => withWarning(action, allFixes));
  const quickFixes = fixes.map(quickFix).filter(isAskedFor);
  const isQuickFix = ({ title }: CodeAction): boolean =>
    quickFixes.length > 0 && fixes.some(({ offer }) => offer.title === title);
  const menu = offered.flatMap((it) => menuEntries(it, session, planning));
  const actions = [
    ...quickFixes,
    ...edits.map((edit) => editAction(edit, session)),
    ...(session.abilities.isOwnClient ? explanations(fixes, session, planning) : []),
    ...menu.filter((action) => !isQuickFix(action)),
  ].filter(isAskedFor);
  return actions.filter((action, index) => actions.findIndex(({ title }) => title === action.title) === index);
}

/** Whether the fix needs no confirmation, as far as is known before it is planned. */
export function isReady({ offer, isBreaking }: FixAction): boolean {
  return offer.refusal === undefined && !isBreaking;
}

/** Why none of a finding's fixes is ready. Undefined if one is, or if the finding has none. */
export function whyNoFix(fixes: readonly FixAction[]): string | undefined {
  const [first] = fixes;
  if (!first || fixes.some(isReady)) return undefined;
  const { title, refusal } = (fixes.find(({ offer }) => offer.refusal === undefined) ?? first).offer;
  return refusal ? withFullStop(refusal) : `"${title}" ${BREAKING}, so it is only in the Refactor menu.`;
}

/** VS Code's lightbulb hides a disabled fix. Choosing this entry asks for the plan, whose refusal is then shown. */
function explanations(fixes: readonly FixAction[], session: Session, planning: Planning): CodeAction[] {
  return fixes
    .filter(({ finding }) => !fixes.some((other) => other.finding === finding && isReady(other)))
    .map(({ offer, finding, request }) => ({
      title: `Show why "${offer.title}" cannot apply`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(finding, session)],
      data: { ticket: planning.ticketFor(request) } satisfies ActionData,
    }));
}

function withWarning(action: MenuAction, fixes: readonly FixAction[]): MenuAction {
  const { offer } = action;
  const isBreaking = fixes.some((fix) => fix.isBreaking && fix.offer.title === offer.title);
  return isBreaking ? { ...action, offer: { ...offer, title: `${offer.title} (${BREAKING})` } } : action;
}

/** A finding's fixes may differ only in what they make, such as a class for each of several jobs. */
export function titleOfFix({ refactoring, offer, request, finding }: FixAction): string {
  const names = new Set(finding.fixes.filter((fix) => fix.refactoring === refactoring.id).map((fix) => fix.name));
  const name = request.suggested?.name;
  return names.size > 1 && name !== undefined ? `${offer.title} into ${name}` : offer.title;
}

function refactorAction({ refactoring, offer, request }: MenuAction, planning: Planning): CodeAction {
  // TypeScript's own actions have `refactor.extract.interface` and the like.
  const kind = `${CodeActionKind.Refactor}.${refactoring.group}.solid.${refactoring.id}`;
  if (offer.refusal !== undefined) {
    return { title: offer.title, kind, disabled: { reason: plainSentence(offer.refusal) } };
  }
  return { title: offer.title, kind, data: { ticket: planning.ticketFor(request) } satisfies ActionData };
}

/** Where the user has to choose members, our own client gets only the entry that opens the form. */
function menuEntries(action: MenuAction, session: Session, planning: Planning): CodeAction[] {
  const { offer, request } = action;
  const mustAsk = offer.needsMembers && offer.refusal === undefined && !request.suggested?.members;
  if (mustAsk && session.abilities.isOwnClient) return withChoices(action, session, planning);
  // Other clients have no form, so they get what it would propose.
  if (!mustAsk || defaultsOf(action).members?.some(({ picked }) => picked)) {
    return [refactorAction(action, planning), ...withChoices(action, session, planning)];
  }
  return [refactorAction({ ...action, offer: { ...offer, refusal: "Select the members first." } }, planning)];
}

/** Our own client asks for the choices in a form. Others get an action for each variant. */
function withChoices(action: MenuAction, session: Session, planning: Planning): CodeAction[] {
  const { refactoring, offer, request } = action;
  if (offer.refusal !== undefined) return [];
  if (session.abilities.isOwnClient) {
    const data: ActionData = { ticket: planning.ticketFor(request), hasForm: true };
    return hasChoices(offer)
      ? [{ ...refactorAction(action, planning), title: `${offer.title}, with options…`, data }]
      : [];
  }
  const { variants = [] } = offer;
  return (variants.length > 1 ? variants : []).map((variant) => {
    const ofVariant = { refactoring, offer, request: { ...request, choices: { variant } } };
    return { ...refactorAction(ofVariant, planning), title: `${offer.title} (${variant})` };
  });
}

function editAction({ kind, title, finding, file, edits, selection }: EditAction, session: Session): CodeAction {
  const before = session.engines.of(file).workspace.textOf(file);
  const selects = selection !== undefined && session.abilities.isOwnClient;
  return {
    title,
    kind: kind === "silence" ? IGNORE_KIND : CodeActionKind.QuickFix,
    diagnostics: [toDiagnostic(finding, session)],
    isPreferred: kind === "add-cases" || undefined,
    edit: toWorkspaceEdit([{ file, edits, before }], session),
    command: selects ? selecting(selection, session.documents.uriOf(file), applyEdits(before ?? "", edits)) : undefined,
  };
}

/** The editor runs the command after it has applied the edit. */
function selecting({ start, end }: Span, uri: string, text: string): Command {
  const changed = TextDocument.create(uri, "", 0, text);
  const range = { start: changed.positionAt(start), end: changed.positionAt(end) };
  return { title: "Go to the new case", command: GO_TO_CODE, arguments: [{ uri, range }] };
}

async function withEdits(actions: CodeAction[], planning: Planning, token: CancellationToken): Promise<CodeAction[]> {
  const complete: CodeAction[] = [];
  for (const { data, ...action } of actions) {
    const outcome = data ? await planning.plan(data as ActionData, token) : undefined;
    if (!outcome) complete.push(action);
    else if ("edit" in outcome) complete.push({ ...action, edit: outcome.edit });
    else complete.push({ ...action, disabled: { reason: outcome.reason } });
  }
  return complete;
}
