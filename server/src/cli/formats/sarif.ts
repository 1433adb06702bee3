import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import type { ArtifactLocation, Log, Notification, PhysicalLocation, ReportingDescriptor, Result } from "sarif";
import { version } from "../../../../package.json";
import { BREAKING_CHANGE, type FilePath, RULE_DESCRIPTIONS, type RuleDescription, type Severity } from "../../engine";
import type { Io } from "../io";
import type { Report, ReportedFinding } from "../report";
import type { Location } from "../session";
import { asJson } from "./json";
import { repositoryAround } from "./repository";
import { fixCommand } from "./wording";

const RULES = [...RULE_DESCRIPTIONS, BREAKING_CHANGE];
const ROOT_ID = "%SRCROOT%";
const LEVELS: Readonly<Record<Severity, Result.level>> = {
  error: "error",
  warning: "warning",
  info: "note",
  hint: "note",
};

export function formatSarif(report: Report, cwd: FilePath, io: Io): string {
  const repository = repositoryAround(cwd, io);
  const fromRoot = <Item extends { readonly file: string }>(it: Item): Item => ({
    ...it,
    file: repository.pathOf(it.file),
  });
  const findings = report.findings.map((it) => fromRoot({ ...it, related: it.related.map(fromRoot) }));
  const notifications = [
    ...report.skipped.map(fromRoot).map(({ file, reason }) => notification(file, `Skipped: ${reason}`)),
    ...report.problems.map(({ file, message }) => notification(file && repository.pathOf(file), message)),
  ];
  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "SOLID Assist", version, rules: RULES.map(descriptor) } },
        originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(repository.root).href.replace(/\/?$/, "/") } },
        columnKind: "utf16CodeUnits",
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        results: results(findings),
      },
    ],
  };
  return asJson(log);
}

function descriptor({ id, summary, severity, principle }: RuleDescription): ReportingDescriptor {
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: `${summary} Run \`solid-assist explain ${id}\` for examples and fixes.` },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { principle, tags: ["maintainability"] },
  };
}

function results(findings: readonly ReportedFinding[]): Result[] {
  const seen = new Map<string, number>();
  return findings.map((finding) => {
    // No position goes into a fingerprint, so that an alert outlives edits around it.
    const identity = JSON.stringify([finding.rule, finding.file, finding.subject]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    const hash = createHash("sha256").update(identity).digest("hex").slice(0, 32);
    return result(finding, `${hash}:${occurrence}`);
  });
}

function result(finding: ReportedFinding, fingerprint: string): Result {
  return {
    ruleId: finding.rule,
    ruleIndex: RULES.findIndex((rule) => rule.id === finding.rule),
    level: LEVELS[finding.severity],
    message: { text: messageWithLinks(finding) },
    locations: [{ physicalLocation: physical(finding) }],
    relatedLocations: finding.related.map((related, index) => ({
      id: index + 1,
      physicalLocation: physical(related),
      message: { text: withoutLinks(related.message) },
    })),
    // Code scanning matches alerts by this key alone.
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    properties: {
      severity: finding.severity,
      witness: finding.witness,
      fixes: finding.refactorings.map((id) => fixCommand(id, finding)),
    },
  };
}

/** Code scanning shows a related location only where the message links to it by its id. */
function messageWithLinks({ message, related }: ReportedFinding): string {
  const links = related.map((it, index) => `[${withBracketsEscaped(it.message)}](${index + 1})`);
  return links.length === 0 ? withoutLinks(message) : [withBracketsEscaped(message), ...links].join("\n");
}

function notification(file: string | undefined, text: string): Notification {
  const locations = file === undefined ? [] : [{ physicalLocation: { artifactLocation: artifact(file) } }];
  return { level: "warning", message: { text: withoutLinks(text) }, locations };
}

function physical({ file, line, column, endLine, endColumn }: Location): PhysicalLocation {
  return { artifactLocation: artifact(file), region: { startLine: line, startColumn: column, endLine, endColumn } };
}

function artifact(file: string): ArtifactLocation {
  return { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
}

/** SARIF reads `[text](target)` in a plain message as a link, and messages quote the user's code. */
function withoutLinks(text: string): string {
  return text.includes("](") ? withBracketsEscaped(text) : text;
}

function withBracketsEscaped(text: string): string {
  return text.replace(/[\\[\]]/g, "\\$&");
}
