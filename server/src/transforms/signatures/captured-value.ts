// Code that names an import reads it at each use. A parameter holds what the import was when the argument was evaluated.
// This finds what could tell the two apart.
import { type Compilation, isInTest } from "../../analysis/compilation";
import { writesTo } from "../../analysis/flow/data-flow";
import { mayRun } from "../../analysis/flow/effects";
import { takesReceiver, thisUsesIn } from "../../analysis/flow/this-uses";
import { isPatched, isPatchedByTest, mocksOfModule, patchedFor } from "../../analysis/hazards/patches";
import { declarationsAt, hasBody, localSymbolAt, symbolAt } from "../../analysis/symbols";
import { importOf } from "../../edits/imports/bindings";
import { runnerBefore } from "../../edits/verify/load-order";
import { ts } from "../../syntax/compiler";
import { findAll, isBinding, isWritten } from "../../syntax/tree";
import { LOADS_VARIABLES } from "../../vocabulary/modules";
import { LOADS_ORIGINAL, REJECTS_MISSING_EXPORTS } from "../../vocabulary/test-tools";

/** When the value is read: at each call of its user, when an object that keeps it is built, or as the module loads. */
export type Moment = "call" | "construction" | "load";

/** Why the name may have another value, or none, at that moment than when `user` gets to it. It is a clause. */
export function whyStale(code: Compilation, name: ts.Identifier, user: ts.Node, moment: Moment): string | undefined {
  const declarations = declarationsAt(code, name);
  if (reassignersOf(code, name).length > 0) return "its module assigns it again later";
  const local = localSymbolAt(code, name);
  const route = local && importOf(local);
  const isFunction = code.checker.getTypeAtLocation(name).getCallSignatures().length > 0;
  const names = [name.text, symbolAt(code, name)?.name, route?.exportName].filter((it) => it !== undefined);
  if (route && moment !== "call" && names.some((it) => (isFunction ? isPatched : isPatchedByTest)(code, it))) {
    return "other code replaces it while the program runs";
  }
  const mocks = route ? mocksOfModule(code, route.from, route.specifier) : [];
  if (route && mocks.some((it) => mayNotHaveYet(it, route.exportName, moment))) {
    return "a test mocks its module in a way that supplies it late or not at all";
  }
  // Unlike an import, a `require` only runs when its line is reached.
  const required = local?.declarations?.find(isBinding);
  const isRequiredLater = route && required && moment === "load" && required.pos > user.pos;
  return isRequiredLater || isTooEarly(code, declarations[0], user, moment)
    ? "it may not exist yet while modules load"
    : undefined;
}

/** Whether a member of that name is replaced after it may have been read, as `process.env` or a `getInstance` can be. */
export function isReplacedLater(code: Compilation, name: string, moment: Moment): boolean {
  return moment !== "call" && isPatched(code, name);
}

/** Whether `Date.now` is replaced, which `new Date()` does not follow. */
export function isDateNowPatched(code: Compilation): boolean {
  return patchedFor(code, "now").some((it) => /\bDate$/.test(it.getText()));
}

/** Whether an environment variable may get its value while `user` runs. */
export function maySetVariable(code: Compilation, name: string, user: ts.Node): boolean {
  return (
    patchedFor(code, name).some((it) => !isInTest(code, it)) ||
    findAll(user, ts.isCallExpression).some((it) => LOADS_VARIABLES.test(it.getText()))
  );
}

/** Whether a function could tell `deps.send()` from `send()`. Those of the platform, such as `fetch`, throw then. */
export function noticesReceiver(code: Compilation, name: ts.Expression): boolean {
  const notices = ({ declaration }: ts.Signature): boolean =>
    declaration !== undefined &&
    (code.program.isSourceFileDefaultLibrary(declaration.getSourceFile()) ||
      (hasBody(declaration) && !ts.isArrowFunction(declaration) && thisUsesIn([declaration.body]).length > 0));
  return takesReceiver(code, name) || code.checker.getTypeAtLocation(name).getCallSignatures().some(notices);
}

/** Whether a test mocks the module that the name is imported from. */
export function isMocked(code: Compilation, name: ts.Node): boolean {
  const local = localSymbolAt(code, name);
  const route = local && importOf(local);
  return route !== undefined && mocksOfModule(code, route.from, route.specifier).length > 0;
}

/** Whether `user` may assign the variable again, so that a value which it kept from before would differ. */
export function mayReassign(code: Compilation, name: ts.Identifier, user: ts.Node): boolean {
  const bodies = findAll(user, hasBody).map((it) => it.body);
  return reassignersOf(code, name).some((it) => ts.isClassLike(user) || it === user || mayRun(code, bodies, it));
}

function reassignersOf(code: Compilation, name: ts.Identifier): ts.Node[] {
  const variable = declarationsAt(code, name).find(isBinding);
  const writes = variable ? writesTo(code, variable, "in its file") : [];
  return writes.flatMap((it) => ts.findAncestor(it, ts.isFunctionLike) ?? []);
}

/** A mock's getter gives each test another value, and Vitest throws as soon as code reads an export that a mock lacks. */
function mayNotHaveYet(mock: ts.CallExpression, exportName: string, moment: Moment): boolean {
  const factory = mock.arguments[1];
  if (!factory || !ts.isFunctionLike(factory) || exportName === "*" || exportName === "=") return false;
  const entries = findAll(factory, ts.isObjectLiteralElementLike).filter((it) => it.name?.getText() === exportName);
  if (entries.length > 0) return moment !== "call" && entries.some(ts.isGetAccessor);
  const keepsOthers =
    findAll(factory, ts.isSpreadAssignment).length > 0 ||
    findAll(factory, ts.isIdentifier).some((it) => LOADS_ORIGINAL.test(it.text));
  return !keepsOthers && REJECTS_MISSING_EXPORTS.test(mock.expression.getText());
}

function isTooEarly(code: Compilation, declaration: ts.Node | undefined, user: ts.Node, moment: Moment): boolean {
  if (!declaration || !code.sources.has(declaration.getSourceFile())) return false;
  const [home, source] = [declaration.getSourceFile(), user.getSourceFile()];
  const isHoisted = ts.isFunctionDeclaration(declaration) || ts.isSourceFile(declaration);
  if (moment !== "load") return !isHoisted && runnerBefore(code, declaration, user) !== undefined;
  if (home !== source) return code.model.imports.dependentsOf([source.fileName]).has(home.fileName);
  const isAssignedLater = isBinding(declaration) && writesTo(code, declaration, "in its file").some(isWritten);
  return !isHoisted && (declaration.pos > user.pos || isAssignedLater);
}
