import { createHash } from "node:crypto";
import type { CancellationToken } from "vscode-languageserver";
import {
  basename,
  dirname,
  type FileChange,
  type FilePath,
  isInLegacyCodePage,
  LineMap,
  type MenuAction,
  type Place,
  type Plan,
  type PlanRequest,
  type Refusal,
  toFilePath,
  type Workspace,
} from "../engine";
import { diskPoller } from "./disk-poll";
import { rangeOf } from "./documents";
import { plainSentence, withFullStop } from "./markdown";
import { cancellably } from "./plan-progress";
import { PlanQueue } from "./plan-queue";
import type { Answers, Basis, PlanParams, Planned, Refused } from "./protocol";
import { inBackground, type Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

const STALE: Refused = {
  reason: "The code has changed since this action was offered. Ask for it again.",
  canForce: false,
};
const NEEDS_A_FILE: Refused = {
  reason: "An edit in an untitled buffer cannot change or create other files. Save the buffer first.",
  canForce: false,
};
/** What an editor shows for bytes that it could not decode. */
const REPLACEMENT_CHARACTER = "\ufffd";

/** The data that is sent to the client with an action, and comes back when the user picks that action. */
interface Ticket {
  readonly request: PlanRequest;
  /** The hash of the text that the request's offsets point into. */
  readonly textHash: string;
}

/** Turns requests into edits that the client can apply, and that are never stale. */
export class Planning {
  private readonly queue: PlanQueue;
  private readonly pollDisk: () => void;

  constructor(private readonly session: Session) {
    this.pollDisk = diskPoller(session.engines.main.workspace);
    this.queue = new PlanQueue(session.engines, session.packageDirectory);
  }

  /** For when the user is likely to ask for a plan in a moment. */
  prepare(file: FilePath): void {
    inBackground(this.session, this.queue.prepare(file));
  }

  ticketFor(request: PlanRequest): Ticket {
    return { request, textHash: this.hashOf(request.place.file) };
  }

  /** Returns undefined if the file has changed since the action was offered. */
  actionOf(ticket: unknown): MenuAction | undefined {
    const { request, textHash } = ticket as Ticket;
    const { file } = request.place;
    return this.hashOf(file) === textHash ? this.session.engines.of(file).actionFor(request) : undefined;
  }

  /** A refusal that names no place of its own gets the place where the refactoring was asked for. */
  async plan(params: PlanParams, token?: CancellationToken): Promise<Planned | Refused> {
    const outcome = await this.planOrRefuse(params, token);
    if ("edit" in outcome || outcome.location) return outcome;
    return { ...outcome, location: this.session.documents.locationOf((params.ticket as Ticket).request.place) };
  }

  private async planOrRefuse(params: PlanParams, token: CancellationToken | undefined): Promise<Planned | Refused> {
    const { engines, indexing } = this.session;
    const ticket = params.ticket as Ticket;
    const { file } = ticket.request.place;
    // A file watcher reports late, and some editors that offer one report only the changes that they make themselves.
    this.pollDisk();
    indexing.resume();
    await indexing.ready(token);
    if (this.hashOf(file) !== ticket.textHash) return STALE;
    const { workspace } = engines.of(file);
    const basis = this.basisOf(file);
    const result = await cancellably(this.session, token, (signal) =>
      this.queue.plan(requestOf(ticket, params, workspace), signal),
    );
    if ("refusal" in result) {
      // Its place would point into a text that is gone.
      if (!this.isCurrent(basis)) return STALE;
      const { message, place, kind } = result.refusal;
      return {
        reason: withFullStop(plainSentence(message)),
        location: place && this.session.documents.locationOf(place),
        canForce: kind === "risk",
        question: questionAtFault(result.refusal, ticket.request.place, params.answers ?? {}),
      };
    }
    if (engines.isUntitled(file) && result.plan.changes.some((change) => change.file !== file)) return NEEDS_A_FILE;
    const misread = result.plan.changes.find((change) => this.mayBeMisread(change));
    if (misread) return this.refusalOverEncoding(misread.file);
    this.pollDisk();
    workspace.diskChanged(result.plan.changes.map((change) => change.file));
    const fits = result.plan.changes.every((change) => workspace.textOf(change.file) === change.before);
    return fits && this.isCurrent(basis) ? this.toPlanned(result.plan, basis) : STALE;
  }

  /** Whether no source file has been changed, added or removed since the plan was made. */
  isCurrent({ file, digest }: Basis): boolean {
    return this.basisOf(file).digest === digest;
  }

  /** Every source file counts, because a new caller can appear in a file that the plan does not edit. */
  private basisOf(file: FilePath): Basis {
    const { workspace } = this.session.engines.of(file);
    const versions = workspace.files().map((it) => `${workspace.versionOf(it)} ${it}`);
    return { file, digest: createHash("sha1").update(versions.join("\n")).digest("base64url") };
  }

  /** If the editor decodes a file in the wrong code page, edits land at wrong offsets and saving loses bytes. */
  private mayBeMisread({ file, before }: FileChange): boolean {
    const isOpenAndWhole = this.session.documents.isOpen(file) && !before?.includes(REPLACEMENT_CHARACTER);
    return !isOpenAndWhole && isInLegacyCodePage(file);
  }

  private refusalOverEncoding(file: FilePath): Refused {
    return {
      reason: `${basename(file)} is not in UTF-8, and the editor could garble it. Reopen it in its own encoding first.`,
      location: this.session.documents.locationOf({ file, start: 0, end: 0 }),
      canForce: false,
    };
  }

  private toPlanned({ changes, madeUpName, notes }: Plan, basis: Basis): Planned | Refused {
    const { abilities, documents } = this.session;
    if (!abilities.createsFiles && changes.some(({ before }) => before === undefined)) {
      return {
        reason:
          "The edit needs a new file, and your editor does not let a language server create one. Create the empty file first, or run `solid-assist refactor`.",
        canForce: false,
      };
    }
    const files = changes.map(({ file, before, after }) => ({ uri: documents.uriOf(file), before, after }));
    const origin = documents.uriOf(basis.file);
    const planned = {
      edit: toWorkspaceEdit(changes, this.session),
      files,
      origin,
      basis,
      notes: notes.map((note) => withFullStop(plainSentence(note))),
    };
    const after = changes.find(({ file }) => file === madeUpName?.file)?.after;
    if (!madeUpName || after === undefined) return planned;
    const { file, start, end } = madeUpName;
    const range = rangeOf(madeUpName, new LineMap(after));
    return { ...planned, madeUpName: { uri: documents.uriOf(file), range, text: after.slice(start, end) } };
  }

  private hashOf(file: FilePath): string {
    return this.session.engines.of(file).workspace.hashOf(file);
  }
}

/** A refusal with no place but the cursor is about the request, and it quotes the answer that it cannot take. */
function questionAtFault(
  { message, place, kind }: Pick<Refusal, "message" | "place" | "kind">,
  cursor: Place,
  { name, file, members }: Answers,
): Refused["question"] {
  const isElsewhere = place && (place.file !== cursor.file || place.start !== cursor.start);
  if (isElsewhere && kind !== "usage") return undefined;
  if (name !== undefined && message.includes(`\`${name}\``)) return "name";
  if (file !== undefined && message.includes(basename(toFilePath(file)))) return "file";
  return members && kind === "usage" ? "members" : undefined;
}

function requestOf({ request }: Ticket, { answers = {}, force }: PlanParams, workspace: Workspace): PlanRequest {
  const { file, ...chosen } = answers;
  const to = file === undefined ? undefined : workspace.canonical(toFilePath(file, dirname(request.place.file)));
  return { ...request, choices: { ...request.choices, ...chosen, to }, force };
}
