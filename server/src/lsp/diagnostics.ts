import { setImmediate as nextTurn } from "node:timers/promises";
import { type Diagnostic, DiagnosticSeverity, DocumentDiagnosticReportKind, Range } from "vscode-languageserver";
import type { FilePath, Finding, Severity } from "../engine";
import { linkToPage } from "./links";
import { plainSentence } from "./markdown";
import { DIAGNOSTIC_SOURCE } from "./protocol";
import { inBackground, type Session } from "./session";

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function toDiagnostic(finding: Finding, session: Session): Diagnostic {
  const { documents } = session;
  return {
    range: documents.locationOf(finding).range,
    severity: SEVERITIES[finding.severity],
    source: DIAGNOSTIC_SOURCE,
    code: finding.rule,
    codeDescription: { href: linkToPage(finding.rule, session) },
    message: plainSentence(finding.message),
    relatedInformation: finding.related.map((it) => ({
      location: documents.locationOf(it),
      message: plainSentence(it.message),
    })),
  };
}

/** Keeps the client's diagnostics current, whether it pulls them or has them pushed. */
export class Diagnostics {
  /** What the client last got for each open file, as JSON. */
  private readonly shown = new Map<FilePath, string>();
  private readonly awaitingPush = new Set<FilePath>();

  constructor(private readonly session: Session) {
    session.connection.languages.diagnostics.on(async ({ textDocument }, token) => {
      const file = session.documents.fileOf(textDocument.uri);
      // Recorded before waiting, so that `updateOpenFiles` still refreshes the file if this request is cancelled.
      if (file !== undefined && session.documents.isOpen(file) && !this.shown.has(file)) this.shown.set(file, "[]");
      const early = file === undefined ? undefined : this.earlyFindingsOf(file);
      if (!early) await session.indexing.ready(token);
      return { kind: DocumentDiagnosticReportKind.Full, items: file === undefined ? [] : this.toShow(file, early) };
    });
  }

  /** Pushes the edited file's diagnostics without delay, unless the client pulls them. */
  edited(file: FilePath): void {
    if (this.session.abilities.pullsDiagnostics || this.awaitingPush.has(file)) return;
    this.awaitingPush.add(file);
    inBackground(this.session, this.pushWhenReady(file));
  }

  closed(file: FilePath, uri: string): void {
    this.shown.delete(file);
    if (this.session.abilities.pullsDiagnostics) return;
    inBackground(this.session, this.session.connection.sendDiagnostics({ uri, diagnostics: [] }));
  }

  /** An edit in one file can change the evidence for a finding in any other. Call it once indexing is done. */
  async updateOpenFiles(): Promise<void> {
    const { abilities, connection, documents, engines } = this.session;
    if (abilities.pullsDiagnostics && !abilities.refreshesDiagnostics) return;
    const { revision } = engines.main.workspace;
    for (const file of documents.openFiles()) {
      await nextTurn();
      // A newer change schedules its own update.
      if (engines.main.workspace.revision !== revision) return;
      const shown = this.shown.get(file);
      const wasNeverPulled = abilities.pullsDiagnostics && shown === undefined;
      if (wasNeverPulled || shown === JSON.stringify(this.diagnosticsOf(file))) continue;
      if (abilities.pullsDiagnostics) return connection.languages.diagnostics.refresh();
      await this.push(file);
    }
  }

  private async pushWhenReady(file: FilePath): Promise<void> {
    let early: readonly Finding[] | undefined;
    try {
      // Changes that arrived together are taken in first.
      await nextTurn();
      early = this.earlyFindingsOf(file);
      if (!early) await this.session.indexing.ready();
    } finally {
      this.awaitingPush.delete(file);
    }
    await this.push(file, early);
  }

  /** They may be incomplete, so a client only gets them if `updateOpenFiles` can bring it the rest after indexing. */
  private earlyFindingsOf(file: FilePath): readonly Finding[] | undefined {
    const { abilities, documents, engines, indexing } = this.session;
    const canFollowUp = documents.isOpen(file) && (!abilities.pullsDiagnostics || abilities.refreshesDiagnostics);
    if (!canFollowUp || indexing.isReady() || indexing.state === "paused") return undefined;
    return engines.of(file).earlyFindings(file);
  }

  private async push(file: FilePath, early?: readonly Finding[]): Promise<void> {
    const { connection, documents } = this.session;
    const version = documents.versionOf(file);
    if (version === null) return;
    await connection.sendDiagnostics({ uri: documents.uriOf(file), version, diagnostics: this.toShow(file, early) });
  }

  private toShow(file: FilePath, early?: readonly Finding[]): Diagnostic[] {
    const diagnostics = this.diagnosticsOf(file, early);
    this.session.engines.of(file).prepareForActions(file);
    if (this.session.documents.isOpen(file)) this.shown.set(file, JSON.stringify(diagnostics));
    return diagnostics;
  }

  private diagnosticsOf(file: FilePath, early?: readonly Finding[]): Diagnostic[] {
    const engine = this.session.engines.of(file);
    const findings = early ?? engine.findings(file);
    const reason = engine.whySkipped(file);
    if (reason === undefined) return findings.map((finding) => toDiagnostic(finding, this.session));
    // Without a diagnostic, the user would think that the file has no findings.
    const message = `SOLID Assist skipped this file: ${reason}`;
    return [
      { range: Range.create(0, 0, 0, 0), severity: DiagnosticSeverity.Information, source: DIAGNOSTIC_SOURCE, message },
    ];
  }
}
