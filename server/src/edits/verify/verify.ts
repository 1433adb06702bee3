import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { groupBy } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { lazy } from "../../workspace/memo";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Project } from "../../workspace/view";
import type { FileChange } from "../change";
import type { Editor } from "../editor";
import { moduleImportedBy } from "../imports/bindings";
import { compilesWith } from "../imports/import-statements";
import { rebased } from "../imports/specifiers";
import { filesAffectedBy } from "./affected";
import { verifyJavaScript } from "./verify-javascript";
import { verifyTemplates } from "./verify-templates";

/**
 * The compiler's error codes for a missing name or module. It uses different ones for the same fault, depending on how
 * many it has reported.
 */
const MISSING = new Set([2304, 2307, 2354, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2833, 7016]);

/**
 * The error that tslib lacks a helper. The project's own compiler may not need that helper, and the error is reported
 * only once, at an arbitrary place.
 */
const MISSING_HELPER = 2343;

/**
 * The error that a parameter's decorator does not fit. Only since TypeScript 5 must one on a constructor's parameter accept
 * `undefined` as the key, which the `@Inject()` of libraries from before then does not.
 */
const UNFIT_PARAMETER_DECORATOR = 1239;

/** Compiles the change in memory, each affected file under its own project, and refuses it over any new error. */
export function verify(editor: Editor, changes: readonly FileChange[]): void {
  const { code } = editor;
  const { workspace } = code;
  const overlay = new Map(changes.map(({ file, after }) => [file, after]));
  for (const [project, files] of groupBy(filesAffectedBy(code, changes), (file) => workspace.projectOf(file))) {
    const roots =
      project === code.project ? code.roots : workspace.files().filter((it) => workspace.projectOf(it) === project);
    const created = files.filter((file) => workspace.textOf(file) === undefined);
    const after = workspace.programOf(project, [...roots, ...created], overlay);
    const errors = files
      .flatMap((file) => errorsIn(after, file, overlay.has(file)))
      .filter((error) => isReportedBy(project, error));
    const before = lazy(() => (project === code.project ? code.program : workspace.programOf(project, roots)));
    // Most projects compile, so the errors from before are only worth finding once there are some.
    const filesWithErrors = errors.flatMap((error) => [
      error.file.fileName,
      ...importerOfMissing(code, project, error),
    ]);
    const suspects = new Set(errors.length > 0 ? [...filesWithErrors, ...overlay.keys()] : []);
    const known = [...suspects].flatMap((file) => errorsIn(before(), file, overlay.has(file)));
    const added = firstAdded(errors, known, changes);
    if (added) throw refusalOver(added, changes);
    for (const file of files) verifyTemplates(editor, file, () => [before(), after]);
    const unchecked = project.options.checkJs ? [] : files.filter(isJavaScriptFile);
    verifyJavaScript(
      unchecked,
      changes,
      (file) => workspace.textOf(file),
      (texts) => workspace.programOf(project, [...roots, ...texts.keys()], texts),
    );
  }
}

function errorsIn(program: ts.Program, file: FilePath, isChanged: boolean): ts.DiagnosticWithLocation[] {
  const source = program.getSourceFile(file);
  if (!source) return [];
  const { declaration, composite } = program.getCompilerOptions();
  const diagnostics = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
    ...(isChanged && (declaration === true || composite === true) ? program.getDeclarationDiagnostics(source) : []),
  ];
  return diagnostics.filter(
    (it): it is ts.DiagnosticWithLocation =>
      it.category === ts.DiagnosticCategory.Error && it.file !== undefined && it.code !== MISSING_HELPER,
  );
}

/** Whether the project's own compiler, which may be older than ours, reports the error too. */
function isReportedBy(project: Project, error: ts.Diagnostic): boolean {
  const isAboutKey = error.code === UNFIT_PARAMETER_DECORATOR && messageOf(error).includes("of type 'undefined'");
  return !isAboutKey || compilesWith(project, [5, 0]);
}

/**
 * The first error that is new. An old error is recognised by its place, since its message may name a type that changed,
 * or in moved code by its message.
 */
function firstAdded(
  errors: readonly ts.DiagnosticWithLocation[],
  known: readonly ts.DiagnosticWithLocation[],
  changes: readonly FileChange[],
): ts.DiagnosticWithLocation | undefined {
  const unclaimed = new Set(known);
  const claim = (error: ts.Diagnostic, matches: (old: ts.DiagnosticWithLocation) => boolean): boolean => {
    const old = [...unclaimed].find((it) => it.code === error.code && matches(it));
    return old !== undefined && unclaimed.delete(old);
  };
  return errors
    .filter(
      (error) =>
        !claim(error, (old) => old.file.fileName === error.file.fileName && old.start === offsetBefore(error, changes)),
    )
    .filter((error) => !known.some((old) => reportSameMissingName(old, error)))
    .find((error) => !claim(error, (old) => messageOf(old) === messageOf(error)));
}

/**
 * Whether two errors report the same missing name or module. That is one fault, however often copied code mentions it.
 */
function reportSameMissingName(a: ts.DiagnosticWithLocation, b: ts.DiagnosticWithLocation): boolean {
  const name = missingIn(a);
  return name !== undefined && rebased(name, a.file.fileName, b.file.fileName) === missingIn(b);
}

function missingIn(error: ts.Diagnostic): string | undefined {
  return MISSING.has(error.code) ? /'(.+?)'/.exec(messageOf(error))?.[1] : undefined;
}

/** A file that already imports the module which the error misses, and so shows whether it was missing before. */
function importerOfMissing(code: Compilation, project: Project, error: ts.DiagnosticWithLocation): FilePath[] {
  const name = missingIn(error);
  if (name === undefined || !/["']/.test(error.file.text[error.start] ?? "")) return [];
  const importer = [...code.sources].find(({ fileName, statements }) => {
    const specifier = rebased(name, error.file.fileName, fileName);
    return (
      statements.some((it) => moduleImportedBy(it) === specifier) && code.workspace.projectOf(fileName) === project
    );
  });
  return importer ? [importer.fileName] : [];
}

/** Where the error's place was before the change. Inside new text, that is where the edit starts. */
function offsetBefore(error: ts.DiagnosticWithLocation, changes: readonly FileChange[]): number {
  let shift = 0;
  for (const edit of changes.find((change) => change.file === error.file.fileName)?.edits ?? []) {
    if (error.start < edit.start + shift) break;
    if (error.start < edit.start + shift + edit.text.length) return edit.start;
    shift += edit.text.length - (edit.end - edit.start);
  }
  return error.start - shift;
}

function messageOf(error: ts.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(error.messageText, "\n").replace(/\s*\n\s*/g, " ");
}

function refusalOver(error: ts.DiagnosticWithLocation, changes: readonly FileChange[]): Refusal {
  const start = offsetBefore(error, changes);
  const { text } = error.file;
  const line = text
    .slice(text.lastIndexOf("\n", error.start) + 1)
    .split("\n", 1)[0]
    ?.trim()
    .slice(0, 160);
  const reason = `The result would not compile: at \`${line}\`, TS${error.code}: ${messageOf(error).slice(0, 400).replace(/\.$/, "")}. Try another variant or other members, or make the change by hand`;
  return new Refusal(reason, { file: error.file.fileName, start, end: start }, "verification");
}
