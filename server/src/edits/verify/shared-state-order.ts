// A module that reads shared state as it loads must keep loading before, or after, a module that sets this state: an
// environment variable, a global, or a variable or object of a third module.
import type { Compilation } from "../../analysis/compilation";
import { type Effects, effectsOf } from "../../analysis/flow/effects";
import { declaresOwnLogger } from "../../analysis/flow/module-loggers";
import { isImportOrExport } from "../../analysis/references";
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, isInType, isWritten, runsInPlace } from "../../syntax/tree";
import { LOADS_VARIABLES, MAY_LOAD_VARIABLES } from "../../vocabulary/modules";
import { memoised } from "../../workspace/memo";

/** A read that comes before a write in one load order, and after it in the other. */
export function reorderedRead(
  code: Compilation,
  was: readonly FilePath[],
  is: readonly FilePath[],
): ts.Node | undefined {
  const positions = new Map(is.map((file, index) => [file, index]));
  const kept = was.filter((file) => positions.has(file));
  const positionOf = (file: FilePath): number => positions.get(file) ?? 0;
  let latest = -1;
  for (const [index, second] of kept.entries()) {
    const overtaken =
      positionOf(second) < latest ? kept.slice(0, index).filter((it) => positionOf(it) > positionOf(second)) : [];
    for (const first of overtaken) {
      const read = readOfStateSetBy(code, first, second) ?? readOfStateSetBy(code, second, first);
      if (read) return read;
    }
    latest = Math.max(latest, positionOf(second));
  }
  return undefined;
}

/** Whether the statement, as it runs, may read what one of the modules sets as it loads. */
export function readsStateSetBy(code: Compilation, statement: ts.Statement, writers: readonly FilePath[]): boolean {
  const { reads, opaque } = effectsOf(code, statement);
  // A library may read the environment, as many clients do for their keys.
  const readsEnvironment = (reads ?? opaque) !== undefined;
  return writers.some(
    (it) => (readsEnvironment && loadingOf(code)(it).setsEnvironment) || (reads && changesOthers(code)(it)),
  );
}

/** Whether loading the module assigns something, or fills a collection, that it does not declare. */
const changesOthers = derived((code: Compilation) =>
  memoised((file: FilePath): boolean => {
    const source = code.program.getSourceFile(file);
    return (source?.statements ?? []).some((statement) => {
      const { alters } = effectsOf(code, statement, source);
      return alters !== undefined && !/^(module\.)?exports\b/.test(alters.getText());
    });
  }),
);

function readOfStateSetBy(code: Compilation, writer: FilePath, reader: FilePath): ts.Node | undefined {
  const { setsEnvironment, written } = loadingOf(code)(writer);
  const source = code.program.getSourceFile(reader);
  if (!source) return undefined;
  const variable = setsEnvironment ? variablesIn(source).find((it) => !isWritten(it)) : undefined;
  if (variable || written === undefined) return variable;
  const { reads } = loadingOf(code)(reader).effects;
  return [source, ...(reads ? [reads] : [])]
    .flatMap((it) => findAll(it, ts.isIdentifier, runsInPlace))
    .find((it) => it.text === written && !isInType(it) && !isImportOrExport(it));
}

/** What a module does as it loads. `written` names the first variable or property outside it that it assigns. */
export const loadingOf = derived((code: Compilation) =>
  memoised((file: FilePath): { effects: Effects; setsEnvironment: boolean; written?: string } => {
    const source = code.program.getSourceFile(file);
    const running = source?.statements.filter((it) => !declaresOwnLogger(code, it)) ?? [];
    const effects = source ? effectsOf(code, running, source) : {};
    const target = effects.reachesOut && isWritten(effects.reachesOut) ? effects.reachesOut : undefined;
    const name = target && ts.isPropertyAccessExpression(target) ? target.name : target;
    return { effects, setsEnvironment: source !== undefined && setsVariables(source), written: name?.getText() };
  }),
);

function setsVariables(source: ts.SourceFile): boolean {
  const isLoader = (node: ts.Node): node is ts.Node =>
    (ts.isImportDeclaration(node) || ts.isCallExpression(node)) && LOADS_VARIABLES.test(node.getText());
  const mayLoad = MAY_LOAD_VARIABLES.test(source.text);
  return variablesIn(source).some(isWritten) || (mayLoad && findAll(source, isLoader, runsInPlace).length > 0);
}

/** Each `process.env.NAME` that is evaluated as the module loads. */
function variablesIn(source: ts.SourceFile): ts.Node[] {
  if (!source.text.includes("process.env")) return [];
  return findAll(source, ts.isPropertyAccessExpression, runsInPlace)
    .filter((it) => it.getText() === "process.env")
    .map(({ parent }) => parent);
}
