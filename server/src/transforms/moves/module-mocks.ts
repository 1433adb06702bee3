// A test that mocks a module has to mock its moved exports in their new file, or it would run the real ones.
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { importBindingsOf, isForEffect, moduleImportedBy } from "../../edits/imports/bindings";
import { graphOf, isEmitted, loadOrder } from "../../edits/verify/load-graph";
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { findAll, isClosure, isWithin } from "../../syntax/tree";
import { LOADS_FOR_TEST, LOADS_WITH_STUBS } from "../../vocabulary/modules";
import { basename } from "../../workspace/paths";
import type { ImportTarget } from "../../workspace/view";
import { calleeOf, isMockCall, type ModuleUser } from "./module-users";
import { loadingOf, type Partition } from "./partition";
import { bracesOf, copyWith, type Move, pathTo, takesMoved } from "./redirect-importers";

export type Mock = ModuleUser & { readonly form: "mock" };

export interface MockReach {
  /** The test loads code that takes a moved export. */
  readonly loadsNew: boolean;
  /** Loading the real new file would run nothing that the test does not run already. */
  readonly isHarmless: boolean;
  /** The test loads code that goes on importing the old file. */
  readonly loadsOld: boolean;
  /** The exports that one of the two files will import from the other. A mock did not intercept those calls before. */
  readonly crossing: readonly string[];
}

interface Factory {
  readonly object: ts.ObjectLiteralExpression;
  readonly members: readonly (ts.ObjectLiteralElementLike & { readonly name: ts.Identifier | ts.StringLiteral })[];
  /** It spreads the real module. */
  readonly isPartial: boolean;
}

export function isAutomatic({ call }: Mock): boolean {
  const factory = call.arguments[1];
  return !factory || (ts.isObjectLiteralExpression(factory) && /^\{\s*spy:/.test(factory.getText()));
}

export function splitMock(editor: Editor, mock: Mock, move: Move, reach: MockReach): void {
  const { call, file, specifiers } = mock;
  const cannot = (why: string): Refusal =>
    new Refusal(
      `The mock of ${basename(move.from)} in ${basename(file)} cannot be split, since ${why}. Make the mock a plain list of the exports that the test needs, and move the code to a new file`,
      call,
    );
  const factory = isAutomatic(mock) ? undefined : factoryOf(mock);
  const names = factory?.members.map((it) => it.name.text) ?? [];
  const keepsRealCode = factory ? factory.isPartial : call.arguments.length > 1;
  const intercepted = reach.crossing.find((name) => keepsRealCode && (!factory || names.includes(name)));
  if (intercepted) throw cannot(`it would also replace the calls of \`${intercepted}\` between the two files`);
  const moved = factory?.members.filter((it) => takesMoved(move, { name: it.name.text })) ?? [];
  if (moved.length === 0 && (!reach.loadsNew || (factory && (factory.isPartial || reach.isHarmless)))) return;
  if (!factory && !isAutomatic(mock)) throw cannot("its factory does more than list the exports");
  if (!ts.isExpressionStatement(call.parent)) throw cannot("it is not a statement of its own");
  if (editor.code.workspace.exists(move.to)) throw cannot(`it would replace the rest of ${basename(move.to)} too`);
  const misplaced = factory?.members.find((member) =>
    findAll(member, ts.isPropertyAccessExpression).some(
      ({ name, expression }) =>
        isRealModule(expression, mock) && takesMoved(move, { name: name.text }) !== moved.includes(member),
    ),
  );
  if (misplaced) throw cannot(`its \`${misplaced.name.text}\` uses a real export of the other file`);

  const texts = new Map<ts.Node, string>(specifiers.map((it) => [it, pathTo(editor, file, move, it)]));
  const leavesNothing = moved.length === names.filter((it) => it !== "__esModule").length;
  if (leavesNothing && (!reach.loadsOld || factory?.isPartial) && (factory || reach.crossing.length === 0)) {
    return texts.forEach((text, node) => editor.replace(node, text));
  }
  if (factory) {
    const staying = factory.members.filter((it) => !moved.includes(it) && it.name.text !== "__esModule");
    const kept = factory.object.properties.filter((it) => !staying.some((member) => member === it));
    texts.set(
      factory.object,
      bracesOf(editor, kept, (it) => copyWith(editor, it, texts)),
    );
    for (const member of moved) editor.remove(member, "go");
  }
  const text = copyWith(editor, call.parent, texts);
  editor.insertAfter(call.parent, text, text.includes("\n") ? "blank-before" : "tight");
}

/** Whether the test, without what it mocks, already loads every module that the moved code imports. */
export function loadsNothingNew(editor: Editor, { moved, outline }: Partition, { call, file }: Mock): boolean {
  const { code } = editor;
  const { workspace, model } = code;
  const keyOf = (target: ImportTarget): string =>
    target.kind === "file" ? target.file : target.kind === "package" ? target.name : "";
  const mocked = findAll(call.getSourceFile(), isMockCall).flatMap(({ arguments: [path] }) =>
    path && ts.isStringLiteralLike(path) ? keyOf(workspace.resolveImport(file, path.text)) : [],
  );
  const graph = graphOf(code);
  const files = loadOrder((it) => graph(it).filter((target) => !mocked.includes(target)), file);
  const loaded = new Set([
    ...mocked,
    ...files
      .flatMap((it) => model.imports.of(it))
      .filter((it) => !it.isTypeOnly && !it.isDynamic)
      .map((it) => keyOf(it.target)),
  ]);
  const { source } = outline;
  const { options } = workspace.projectOf(source.fileName);
  const names = moved
    .flatMap((it) => it.statements)
    .flatMap((it) => findAll(it, ts.isIdentifier))
    .filter((it) => isEmitted(it, options));
  const isNeeded = (statement: ts.Statement): boolean =>
    isForEffect(statement) ||
    importBindingsOf(source).some((it) => isWithin(it, statement) && names.some(({ text }) => text === it.name.text));
  const imported = source.statements.filter(isNeeded).map((it) => moduleImportedBy(it) ?? "");
  const runsCode = moved.map((it) => loadingOf(editor, it)).some(({ acts, observes }) => acts || observes);
  return !runsCode && imported.every((it) => loaded.has(keyOf(workspace.resolveImport(source.fileName, it))));
}

/** `proxyquire` and its like replace the imports of one file, by the paths that are written there. */
export function checkStubbedImports(editor: Editor, { outline, movedExports }: Partition, follows: boolean): void {
  const { workspace, model } = editor.code;
  const from = outline.source.fileName;
  const importers = follows && movedExports.length > 0 ? model.imports.importersOf(from) : [];
  for (const file of workspace.files()) {
    const text = workspace.textOf(file) ?? "";
    for (const { 0: call, 1: path = "", index: start } of text.matchAll(LOADS_WITH_STUBS)) {
      const target = workspace.resolveImport(file, path);
      if (target.kind !== "file") continue;
      const where = { file, start, end: start + call.length };
      const reason = `${basename(file)} replaces what ${basename(target.file)} imports or declares, and would miss the moved code`;
      const advice = "Have the test import the functions in the usual way first";
      if (target.file === from) {
        editor.risk(
          {
            problem: reason,
            effect: "the test will run that code with its real dependencies",
            advice,
          },
          where,
        );
      } else if (importers.includes(target.file)) throw new Refusal(`${reason}. ${advice}`, where);
    }
  }
}

/** Undefined unless the factory returns an object with named members, and at most loads the real module for it. */
function factoryOf(mock: Mock): Factory | undefined {
  const factory = mock.call.arguments[1];
  if (!factory || !isClosure(factory)) return undefined;
  const statements = ts.isBlock(factory.body) ? [...factory.body.statements] : [];
  const last = statements.pop();
  const result = ts.isBlock(factory.body) ? last && ts.isReturnStatement(last) && last.expression : factory.body;
  const object = result && innermost(result);
  const loadsRealModule = (it: ts.Statement): boolean =>
    ts.isVariableStatement(it) &&
    it.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && initializer && isRealModule(initializer, mock),
    );
  if (!object || !ts.isObjectLiteralExpression(object) || !statements.every(loadsRealModule)) return undefined;
  const members = object.properties.filter(
    (it): it is Factory["members"][number] =>
      it.name !== undefined && (ts.isIdentifier(it.name) || ts.isStringLiteral(it.name)),
  );
  const spreads = object.properties.filter((it) => ts.isSpreadAssignment(it) && isRealModule(it.expression, mock));
  return members.length + spreads.length === object.properties.length
    ? { object, members, isPartial: spreads.length > 0 }
    : undefined;
}

/** A call that loads the mocked module itself, or a variable of the factory that holds it. */
function isRealModule(node: ts.Expression, mock: Mock): boolean {
  const value = innermost(node);
  const factory = mock.call.arguments[1];
  if (!factory || !isClosure(factory)) return false;
  if (ts.isAwaitExpression(value)) return isRealModule(value.expression, mock);
  if (ts.isIdentifier(value)) {
    const variable = findAll(factory, ts.isVariableDeclaration).find((it) => it.name.getText() === value.text);
    return (
      variable?.initializer !== undefined && !isWithin(value, variable) && isRealModule(variable.initializer, mock)
    );
  }
  if (!ts.isCallExpression(value)) return false;
  const callee = calleeOf(value);
  return (
    callee === factory.parameters[0]?.name.getText() ||
    (LOADS_FOR_TEST.test(callee) && /Actual$/.test(callee) && mock.specifiers.some((it) => it.parent === value))
  );
}
