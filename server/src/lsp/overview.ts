// What the client's views show: the findings of a file or of the workspace, and the status.
import { byCause, type FilePath, type Finding, PRINCIPLE_NAMES } from "../engine";
import { isReady, titleOfFix, whyNoFix } from "./code-actions";
import { plainSentence } from "./markdown";
import { subjectOf } from "./pictures";
import { isConfigProblem } from "./problems";
import type { FindingSummary, ServerStatus } from "./protocol";
import { onRequest, type Session } from "./session";
import { collectInSlices } from "./slices";

const NEEDS_A_PERSON = "No refactoring fits this code, so the change has to be made by hand.";

export function serveOverview(session: Session): void {
  const { documents } = session;
  onRequest(session, "solidAssist/status", ({ uri }) => statusOf(uri && documents.fileOf(uri), session));
  onRequest(session, "solidAssist/findings", async ({ uri }, token) => {
    await session.indexing.ready(token);
    const file = documents.fileOf(uri);
    const findings = file === undefined ? [] : session.engines.of(file).findings(file);
    return findings.filter(isVisible).map((finding) => summaryOf(finding, session));
  });
  onRequest(session, "solidAssist/overview", async ({ withHints }, token) => {
    const describe = (file: FilePath): { isOlder: boolean; listed: FindingSummary[] }[] =>
      session.engines
        .of(file)
        .findings(file)
        .map((finding) => ({
          isOlder: finding.isInOlderCode === true,
          listed: withHints || isVisible(finding) ? [summaryOf(finding, session)] : [],
        }));
    const all = await collectInSlices(allFiles(session), describe, session.indexing, token);
    return {
      causes: byCause(all.flatMap(({ listed }) => listed)),
      olderPatterns: all.filter(({ isOlder }) => isOlder).length,
    };
  });
}

function isVisible({ severity }: Finding): boolean {
  return severity !== "hint";
}

function allFiles({ engines }: Session): FilePath[] {
  return engines.all().flatMap((engine) => engine.workspace.files().filter((file) => engines.of(file) === engine));
}

function summaryOf(finding: Finding, session: Session): FindingSummary {
  const { rule, severity, basis, cause, message } = finding;
  const engine = session.engines.of(finding.file);
  const fixes = engine.fixesOf(finding);
  const ready = fixes.find(isReady);
  const edit = ready ? undefined : engine.editsOf(finding).find(({ kind }) => kind !== "silence");
  const fix = ready ? titleOfFix(ready) : edit?.title;
  return {
    ...session.documents.locationOf(finding),
    rule,
    principle: PRINCIPLE_NAMES[finding.principle],
    severity,
    basis,
    cause,
    message: plainSentence(message),
    label: message.replaceAll("`", ""),
    advice: plainSentence(finding.advice),
    fix,
    whyNoFix: fix === undefined ? plainSentence(whyNoFix(fixes) ?? NEEDS_A_PERSON) : undefined,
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
    problems: problems.map((problem) => ({
      uri: problem.file && documents.uriOf(problem.file),
      message: plainSentence(problem.message),
      isFatal: problem.isFatal,
      hasDiagnostic: isConfigProblem(problem),
    })),
  };
}
