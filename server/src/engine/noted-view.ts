import { ANYTHING, isLogging, noteRead } from "../facts/store/trails";
import type { FilePath } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";
import type { Workspace } from "../workspace/workspace";

/** A view that notes each question about a file as a read of that file, whose fingerprint covers every answer. */
export function notedViewOf(workspace: Workspace): WorkspaceView {
  const noted = (file: FilePath): FilePath => {
    if (isLogging()) noteRead(workspace.hasFile(file) ? file : ANYTHING);
    return file;
  };
  return {
    files() {
      noteRead(ANYTHING);
      return workspace.files();
    },
    textOf: (file) => workspace.textOf(noted(file)),
    syntaxOf: (file) => workspace.syntaxOf(noted(file)),
    roleOf: (file) => workspace.roleOf(noted(file)),
    projectOf: (file) => workspace.projectOf(noted(file)),
    packageOf: (file) => workspace.packageOf(noted(file)),
    configOf: (file) => workspace.configOf(noted(file)),
    recentChangesOf: (file) => workspace.recentChangesOf(noted(file)),
    resolveImport(from, specifier) {
      if (isLogging() && !workspace.fingerprintCovers(from, specifier)) noteRead(ANYTHING);
      return workspace.resolveImport(noted(from), specifier);
    },
  };
}
