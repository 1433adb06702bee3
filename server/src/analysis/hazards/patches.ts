// Members that are replaced at run time, mostly by tests.
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import type { FilePath } from "../../syntax/place";
import { findAll, isThis, isWritten } from "../../syntax/tree";
import { MOCKS_MODULE } from "../../vocabulary/test-tools";
import { type Compilation, isInTest } from "../compilation";
import { allOccurrencesOf } from "../references";

/** The objects that a call is given together with the name, as in `spyOn(pricing, "rate")`. */
export function spiedOnFor(code: Compilation, name: string): ts.Expression[] {
  return allOccurrencesOf(code, name).flatMap((key) => {
    const [object, second] = ts.isCallExpression(key.parent) ? key.parent.arguments : [];
    return object && second === key && ts.isStringLiteralLike(key) ? innermost(object) : [];
  });
}

/**
 * Whether any code spies on, or assigns, a member of that name. A mocked module is untyped, so the name has to do, and
 * set-up files and instrumentation patch as tests do.
 */
export function isPatched(code: Compilation, name: string): boolean {
  const isPatch = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && isWritten(parent) && !isThis(parent.expression);
  return spiedOnFor(code, name).length > 0 || allOccurrencesOf(code, name).some(isPatch);
}

/** Whether a test spies on, or assigns, a member of that name. Objects often have names that other code assigns too. */
export function isPatchedByTest(code: Compilation, name: string): boolean {
  const assigned = allOccurrencesOf(code, name).filter(
    ({ parent }) => ts.isPropertyAccessExpression(parent) && isWritten(parent) && !isThis(parent.expression),
  );
  return [...spiedOnFor(code, name), ...assigned].some((it) => isInTest(code, it));
}

/** The calls such as `vi.mock("./db")` by which tests replace the module that a file imports by this specifier. */
export function mocksOfModule(code: Compilation, file: FilePath, specifier: string): ts.CallExpression[] {
  const keyOf = (from: FilePath, written: string): string => {
    const target = code.workspace.resolveImport(from, written);
    return target.kind === "file" ? target.file : written.replace(/^node:/, "");
  };
  const wanted = keyOf(file, specifier);
  const mocksIt = (call: ts.CallExpression): boolean => {
    const [path] = call.arguments[0] ? findAll(call.arguments[0], ts.isStringLiteralLike) : [];
    const from = call.getSourceFile().fileName;
    return MOCKS_MODULE.test(call.expression.getText()) && path !== undefined && keyOf(from, path.text) === wanted;
  };
  return [...code.sources]
    .filter((source) => /mock/i.test(source.text))
    .flatMap((source) => findAll(source, ts.isCallExpression).filter(mocksIt));
}
