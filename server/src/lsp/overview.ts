// What the client's views show: the findings of a file or of the workspace, and the status.
import { type FilePath, type Finding, PRINCIPLE_NAMES } from "../engine";
import { isReady, titleOfFix } from "./code-actions";
import { subjectOf } from "./pictures";
import type { FindingSummary, ServerStatus } from "./protocol";
import { onRequest, type Session } from "./session";
import { collectInSlices } from "./slices";

export function serveOverview(session: Session): void {
  const { documents } = session;
  onRequest(session, "solidAssist/status", ({ uri }) => statusOf(uri && documents.fileOf(uri), session));
  onRequest(session, "solidAssist/findings", async ({ uri, withHints }, token) => {
    const files = uri === undefined ? allFiles(session) : [documents.fileOf(uri) ?? []].flat();
    return collectInSlices(files, (file) => findingsIn(file, withHints, session), session.indexing, token);
  });
}

function allFiles({ engines }: Session): FilePath[] {
  return engines.all().flatMap((engine) => engine.workspace.files().filter((file) => engines.of(file) === engine));
}

function findingsIn(file: FilePath, withHints: boolean, session: Session): FindingSummary[] {
  const findings = session.engines
    .of(file)
    .findings(file)
    .filter(({ severity }) => withHints || severity !== "hint");
  return findings.map((finding) => summaryOf(finding, session));
}

function summaryOf(finding: Finding, session: Session): FindingSummary {
  const { rule, severity, message } = finding;
  const best = session.engines.of(finding.file).fixesOf(finding).find(isReady);
  return {
    ...session.documents.locationOf(finding),
    rule,
    principle: PRINCIPLE_NAMES[finding.principle],
    severity,
    message,
    fix: best && titleOfFix(best),
    picture: subjectOf(finding, session),
  };
}

function statusOf(file: FilePath | undefined, { documents, engines, indexing }: Session): ServerStatus {
  const engine = file === undefined ? engines.main : engines.of(file);
  const { fileCount, project, skipped, problems } = engine.status(file);
  return {
    state: indexing.state,
    fileCount,
    configUri: project?.configFile && documents.uriOf(project.configFile),
    skipped: skipped.map(({ file, reason }) => ({ uri: documents.uriOf(file), reason })),
    problems: problems.map(({ file, message, isFatal }) => ({ uri: file && documents.uriOf(file), message, isFatal })),
  };
}
