import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";

/**
 * Whether each module compiles in a new project that has the package in `folder` installed. This is the `typescript`
 * package on real files, and shares no code with `compare`.
 */
export function compilesWith(
  folder: string,
  name: string,
  modules: readonly string[],
  extra: ts.CompilerOptions,
): boolean[] {
  if (modules.length === 0) return [];
  const project = mkdtempSync(join(tmpdir(), "solid-assist-client-"));
  try {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(folder, link, "junction");
    const files = modules.map((text, index) => {
      const file = join(project, `client${index}.ts`);
      writeFileSync(file, text);
      return file;
    });
    const program = ts.createProgram(files, {
      strict: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      skipLibCheck: true,
      noEmit: true,
      ...extra,
    });
    return files.map((file) => {
      const source = program.getSourceFile(file);
      return program.getSyntacticDiagnostics(source).length + program.getSemanticDiagnostics(source).length === 0;
    });
  } finally {
    rmSync(project, { recursive: true });
  }
}
