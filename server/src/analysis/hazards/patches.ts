// Members that are replaced at run time, mostly by tests.
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { innermost } from "../../syntax/transparent";
import { findAll, isThis, isWritten, pathOf } from "../../syntax/tree";
import { MOCKS_MODULE, REPLACES_MEMBER, REPLACES_OBJECT } from "../../vocabulary/test-tools";
import { type Compilation, isInTest } from "../compilation";
import { allOccurrencesOf } from "../references";

/**
 * The objects that a call is given together with the name, as in `spyOn(pricing, "rate")`, and those with such a member
 * that a test spies on without spelling a name.
 */
export function spiedOnFor(code: Compilation, name: string): ts.Expression[] {
  const named = allOccurrencesOf(code, name).flatMap((key) => {
    const [object, second] = ts.isCallExpression(key.parent) ? key.parent.arguments : [];
    return object && second === key && ts.isStringLiteralLike(key) ? innermost(object) : [];
  });
  // `text.replace(pattern, …)` looks like a patch of the pattern, whose members are the language's own.
  const hasMember = (object: ts.Expression): boolean =>
    (code.checker.getTypeAtLocation(object).getProperty(name)?.declarations ?? []).some(
      (it) => !code.program.isSourceFileDefaultLibrary(it.getSourceFile()),
    );
  return [...named, ...spiedOnByAnyName(code).filter(hasMember)];
}

/** The objects in `spyOn(mail, name)` and `sinon.stub(mail)`. */
const spiedOnByAnyName = derived((code: Compilation): ts.Expression[] =>
  [...code.sources]
    .filter((source) => isInTest(code, source))
    .flatMap((source) => findAll(source, ts.isCallExpression))
    .flatMap(({ expression, arguments: [object, key] }) => {
      const callee =
        pathOf(expression)
          ?.map((it) => it.text)
          .join(".") ?? "";
      const isUnnamed = key
        ? !ts.isStringLiteralLike(key) && REPLACES_MEMBER.test(callee)
        : REPLACES_OBJECT.test(callee);
      return object && isUnnamed ? innermost(object) : [];
    }),
);

/** The objects whose member of that name is spied on or assigned. */
export function patchedFor(code: Compilation, name: string): ts.Expression[] {
  const assigned = allOccurrencesOf(code, name).flatMap(({ parent }) =>
    ts.isPropertyAccessExpression(parent) && isWritten(parent) && !isThis(parent.expression)
      ? innermost(parent.expression)
      : [],
  );
  const merged = allOccurrencesOf(code, name).flatMap(({ parent }) => {
    const call = ts.isObjectLiteralElement(parent) ? parent.parent.parent : parent;
    const [target] = ts.isCallExpression(call) && call.expression.getText() === "Object.assign" ? call.arguments : [];
    return target && !ts.isObjectLiteralExpression(target) && !isThis(target) && call !== parent
      ? innermost(target)
      : [];
  });
  return [...spiedOnFor(code, name), ...assigned, ...merged];
}

/**
 * Whether any code spies on, or assigns, a member of that name. A mocked module is untyped, so the name has to do, and
 * set-up files and instrumentation patch as tests do.
 */
export function isPatched(code: Compilation, name: string): boolean {
  return patchedFor(code, name).length > 0;
}

/** Whether a test spies on, or assigns, a member of that name. Objects often have names that other code assigns too. */
export function isPatchedByTest(code: Compilation, name: string): boolean {
  return patchedFor(code, name).some((it) => isInTest(code, it));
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
