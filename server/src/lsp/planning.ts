import { setTimeout as delay } from "node:timers/promises";
import type { CancellationToken } from "vscode-languageserver";
import {
  basename,
  dirname,
  type FileChange,
  type FilePath,
  isInLegacyCodePage,
  LineMap,
  type MenuAction,
  type Plan,
  type PlanRequest,
  type PlanResult,
  toFilePath,
} from "../engine";
import { rangeOf } from "./documents";
import { shrink } from "./memory";
import type { PlanParams, Planned, Refused } from "./protocol";
import type { Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

const STALE: Refused = {
  reason: "The code has changed since this action was offered. Ask for it again.",
  canForce: false,
};
/** What an editor shows for bytes that it could not decode. */
const REPLACEMENT_CHARACTER = "\ufffd";
/** Long enough for messages that are already in the pipe to be read. */
const CATCH_UP_MS = 3;
/** Compiler programs are large, and worth keeping only while the user tries one refactoring after another. */
const KEEP_PROGRAMS_MS = 45_000;

/** What travels with an action, to be planned later. */
interface Ticket {
  readonly request: PlanRequest;
  /** Of the text that the request's offsets point into. */
  readonly textHash: string;
}

/** Turns requests into edits that the client can apply, and that are never stale. */
export class Planning {
  private releaseTimer: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  ticketFor(request: PlanRequest): Ticket {
    return { request, textHash: this.hashOf(request.place.file) };
  }

  /** Nothing, once the text that it was offered for has changed. */
  actionOf(ticket: unknown): MenuAction | undefined {
    const { request, textHash } = ticket as Ticket;
    return this.hashOf(request.place.file) === textHash ? this.session.engine.actionFor(request) : undefined;
  }

  async plan(params: PlanParams, token?: CancellationToken): Promise<Planned | Refused> {
    const { indexing, pollDisk } = this.session;
    const ticket = params.ticket as Ticket;
    pollDisk();
    indexing.resume();
    await indexing.ready(token);
    const result = this.planOnCurrentFiles(requestOf(ticket, params), ticket);
    if (!result) return STALE;
    if ("refusal" in result) {
      const { message, place, kind } = result.refusal;
      return {
        reason: message,
        location: place && this.session.documents.locationOf(place),
        canForce: kind === "risk",
      };
    }
    const misread = result.plan.changes.find((change) => this.mayBeMisread(change));
    if (misread) return this.refusalOverEncoding(misread.file);
    // Planning cannot be interrupted, so what the user typed meanwhile is still unread.
    await delay(CATCH_UP_MS);
    return this.isCurrent(result.plan) ? this.toPlanned(result.plan) : STALE;
  }

  /** News from a file watcher is late, so the files of a plan are read again; if one differs, so may the plan. */
  private planOnCurrentFiles(request: PlanRequest, ticket: Ticket): PlanResult | undefined {
    const { engine } = this.session;
    const attempt = (): PlanResult | undefined =>
      this.hashOf(request.place.file) === ticket.textHash ? engine.plan(request) : undefined;
    clearTimeout(this.releaseTimer);
    this.releaseTimer = setTimeout(() => {
      engine.workspace.releasePrograms();
      shrink();
    }, KEEP_PROGRAMS_MS).unref();

    const first = attempt();
    if (!first || "refusal" in first) return first;
    engine.workspace.diskChanged(first.plan.changes.map(({ file }) => file));
    return this.isCurrent(first.plan) ? first : attempt();
  }

  /** The editor decodes and saves the file. In another code page than its own, edits would slip and bytes be lost. */
  private mayBeMisread({ file, before }: FileChange): boolean {
    const isOpenAndWhole = this.session.documents.isOpen(file) && !before?.includes(REPLACEMENT_CHARACTER);
    return !isOpenAndWhole && isInLegacyCodePage(file);
  }

  private refusalOverEncoding(file: FilePath): Refused {
    return {
      reason: `${basename(file)} is not in UTF-8, and the editor could garble it. Open it in its own encoding first.`,
      location: this.session.documents.locationOf({ file, start: 0, end: 0 }),
      canForce: false,
    };
  }

  private isCurrent({ changes }: Plan): boolean {
    return changes.every(({ file, before }) => this.session.engine.workspace.textOf(file) === before);
  }

  private toPlanned({ changes, madeUpName, notes }: Plan): Planned | Refused {
    const { abilities, documents } = this.session;
    if (!abilities.createsFiles && changes.some(({ before }) => before === undefined)) {
      return { reason: "This needs a new file, which your editor cannot be asked to create.", canForce: false };
    }
    const edit = toWorkspaceEdit(changes, this.session);
    const after = changes.find(({ file }) => file === madeUpName?.file)?.after;
    if (!madeUpName || after === undefined) return { edit, notes };
    const { file, start, end } = madeUpName;
    const range = rangeOf(madeUpName, new LineMap(after));
    return { edit, notes, madeUpName: { uri: documents.uriOf(file), range, text: after.slice(start, end) } };
  }

  private hashOf(file: FilePath): string {
    return this.session.engine.workspace.hashOf(file);
  }
}

function requestOf({ request }: Ticket, { answers = {}, force }: PlanParams): PlanRequest {
  const { file, ...chosen } = answers;
  const to = file === undefined ? undefined : toFilePath(file, dirname(request.place.file));
  return { ...request, choices: { ...request.choices, ...chosen, to }, force };
}
