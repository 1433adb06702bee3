import { ANYTHING, isTracking, recordRead } from "../facts/store/read-log";
import type { FilePath } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";
import type { Workspace } from "../workspace/workspace";

/** A view that notes each question about a file as a read of that file, whose fingerprint covers every answer. */
export function notedViewOf(workspace: Workspace): WorkspaceView {
  const noted = (file: FilePath): FilePath => {
    if (isTracking()) recordRead(workspace.hasFile(file) ? file : ANYTHING);
    return file;
  };
  return {
    files() {
      recordRead(ANYTHING);
      return workspace.files();
    },
    textOf: (file) => workspace.textOf(noted(file)),
    syntaxOf: (file) => workspace.syntaxOf(noted(file)),
    roleOf: (file) => workspace.roleOf(noted(file)),
    projectOf: (file) => workspace.projectOf(noted(file)),
    packageOf: (file) => workspace.packageOf(noted(file)),
    configOf: (file) => workspace.configOf(noted(file)),
    resolveImport(from, specifier) {
      if (isTracking() && !workspace.fingerprintCovers(from, specifier)) recordRead(ANYTHING);
      return workspace.resolveImport(noted(from), specifier);
    },
  };
}
