// Moves top-level functions into a new function that takes a parameter and returns them. Their old names stay, as
// constants that one call of it fills.
//
// Hazards:
// - A function declaration can be called before its place in the file, and a constant cannot.
// - A test that patches one export no longer changes the calls that the others make of it.
// - Variables of the module stay where they are, so all that the factory makes share them.
// - A framework may allow only certain exports, or need a directive's functions at the top level.
import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { mayRun } from "../../analysis/flow/effects";
import { takesReceiver } from "../../analysis/flow/this-uses";
import { compilerDirectiveIn } from "../../analysis/hazards/framework-uses";
import { isPatchedByTest } from "../../analysis/hazards/patches";
import { callingFrameworkOf } from "../../analysis/hazards/unseen-callers";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { hasBody } from "../../analysis/symbols";
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { isBindingName, isTakenInFile } from "../../edits/declarations/names";
import { StructureKind } from "../../edits/declarations/ts-morph";
import { type Editor, fileOf } from "../../edits/editor";
import { exportDeclaration } from "../../edits/imports/exports";
import { inBraces } from "../../edits/text/style";
import { exportRestrictionOf } from "../../edits/verify/restricted-exports";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { assignedExportOf, propertyOwnerOf } from "../../syntax/top-level";
import {
  findAll,
  hasModifier,
  isClosure,
  isLiteralValue,
  isScopeReference,
  isThis,
  isConstant,
  isInType,
  isWithin,
  isWritten,
  topLevelOf,
} from "../../syntax/tree";
import { listOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";

/** A function that a file declares by name, a constant that holds a function or an object of them, or `exports.f = …`. */
export interface ModuleFunction {
  readonly name: string;
  readonly declaration: ts.FunctionDeclaration | ts.VariableDeclaration | ts.BinaryExpression;
  /** More than one if it has overloads, or is followed by statements such as `find.calls = 0`. */
  readonly statements: readonly [ts.Statement, ...ts.Statement[]];
}

interface FactoryRequest {
  readonly chosenName: string | undefined;
  readonly suggestions: readonly string[];
  /** Gives the parameter and the argument, once it is known which statement the factory takes the place of. */
  readonly parameterAt: (place: ts.Statement, name: string, origin: ts.Declaration) => FactoryParameter;
}

interface FactoryParameter {
  readonly text: string;
  readonly argument: string;
  readonly rewrite: CopyOptions["rewrite"];
  readonly comment?: string;
}

/** Stands for a dropped modifier, until the space after it has gone too. */
const DROPPED = "\uFDD2";

export function functionsOf(source: ts.SourceFile): ModuleFunction[] {
  return source.statements.flatMap((statement): ModuleFunction[] => {
    if (ts.isFunctionDeclaration(statement) && statement.name && statement.body) {
      const name = statement.name.text;
      const [first = statement, ...rest] = source.statements.filter(
        (it) => ts.isFunctionDeclaration(it) && it.name?.text === name,
      );
      return [{ name, declaration: statement, statements: [first, ...rest, ...propertiesAfter(statement, name)] }];
    }
    const assigned = assignedExportOf(statement);
    if (assigned && isClosure(assigned.value) && ts.isBinaryExpression(assigned.value.parent)) {
      return [{ name: assigned.name, declaration: assigned.value.parent, statements: [statement] }];
    }
    const [only, second] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    if (!only?.initializer || second || !isConstant(only) || !ts.isIdentifier(only.name)) return [];
    const { initializer } = only;
    const isCode = (it: ts.Node): boolean =>
      ts.isFunctionLike(it) || (ts.isPropertyAssignment(it) && isCode(it.initializer));
    const holdsCode = ts.isObjectLiteralExpression(initializer)
      ? initializer.properties.every(isCode)
      : isCode(initializer);
    const name = only.name.text;
    return holdsCode ? [{ name, declaration: only, statements: [statement, ...propertiesAfter(statement, name)] }] : [];
  });
}

/** The statements right after a function that give it properties, as long as it does not matter when they run. */
function propertiesAfter(statement: ts.Statement, name: string): ts.Statement[] {
  const { statements } = statement.getSourceFile();
  const next = statements[statements.indexOf(statement) + 1];
  if (!next || propertyOwnerOf(next) !== name) return [];
  const value = findAll(next, ts.isBinaryExpression)[0]?.right;
  return value && (isLiteralValue(value) || holdsCollection(value)) ? [next, ...propertiesAfter(next, name)] : [];
}

/** The places in its own file that use the function. */
export function usesOfFunction(code: Compilation, { name, declaration }: ModuleFunction): readonly ts.Node[] {
  if (!ts.isBinaryExpression(declaration)) return usesOfVariable(code, declaration);
  const isExports = (it: ts.Expression): boolean =>
    isThis(it) ? !ts.findAncestor(it, ts.isClassLike) : /^(module\.)?exports$/.test(it.getText());
  return findAll(declaration.getSourceFile(), ts.isPropertyAccessExpression).filter(
    (it) => it.name.text === name && it !== declaration.left && isExports(it.expression),
  );
}

/** The functions, with all the others of their file that use one of them, however indirectly. */
export function withUsers(
  editor: Editor,
  all: readonly ModuleFunction[],
  start: readonly ModuleFunction[],
): ModuleFunction[] {
  const found = new Set(start);
  for (const used of found) {
    const uses = usesOfFunction(editor.code, used).filter((it) => !isInType(it));
    for (const other of all) if (uses.some((use) => isWithin(use, other.declaration))) found.add(other);
  }
  return all.filter((it) => found.has(it));
}

export function moveIntoFactory(
  editor: Editor,
  functions: readonly [ModuleFunction, ...ModuleFunction[]],
  request: FactoryRequest,
): void {
  const statements = functions.flatMap((it) => it.statements);
  const origin = (functions.find(isExported) ?? functions[0]).declaration;
  checkMayBecomeConstants(editor, functions);
  const place = placeFor(editor, functions);
  const { chosenName, suggestions } = request;
  const name = new NewDeclaration(editor, { chosenName, suggestions, origin, beside: place, isAskedFor: true });
  const { text, argument, rewrite, comment } = request.parameterAt(place, name.name, origin);
  // The type of the parameter is declared by now, and reads best above the function.
  editor.newDeclarations.push(...editor.newDeclarations.splice(editor.newDeclarations.indexOf(name), 1));

  const isKept = (it: ModuleFunction): boolean =>
    isExported(it) ||
    ts.isBinaryExpression(it.declaration) ||
    usesOfFunction(editor.code, it).some((use) => !statements.includes(topLevelOf(use) as ts.Statement));
  const kept = functions.some(isKept) ? functions.filter(isKept) : functions;
  const style = editor.style(place);
  const names = inBraces(
    style,
    kept.map((it) => it.name),
  );
  const localNames = localNamesOfExports(editor, functions);
  const dropsExport: CopyOptions["rewrite"] = (node) =>
    (node.kind === ts.SyntaxKind.ExportKeyword || node.kind === ts.SyntaxKind.DefaultKeyword) &&
    statements.includes(node.parent as ts.Statement)
      ? DROPPED
      : (localNames.get(node) ?? rewrite?.(node));
  const bodies = functions.map((it) =>
    copy(editor, it.statements, place, { withComments: true, rewrite: dropsExport }).replaceAll(
      new RegExp(`${DROPPED}\\s*`, "g"),
      "",
    ),
  );
  name.write(
    {
      kind: StructureKind.Function,
      name: name.name,
      parameters: [text],
      statements: [[...bodies, `return ${names}${style.semicolon}`].join("\n\n")],
    },
    comment,
  );
  const named = kept.filter((it) => isExported(it) && !isDefault(it));
  const lines = [
    `${named.length === kept.length ? "export " : ""}const ${names} = ${name.name}(${argument})`,
    ...(named.length > 0 && named.length < kept.length
      ? [
          `export ${inBraces(
            style,
            named.map((it) => it.name),
          )}`,
        ]
      : []),
    ...kept.filter(isDefault).map((it) => `export default ${it.name}`),
    ...kept.flatMap(({ name, declaration: it }) => (ts.isBinaryExpression(it) ? `${it.left.getText()} = ${name}` : [])),
  ];
  exportDeclaration(editor, name);
  name.follow(lines.map((it) => it + style.semicolon).join("\n"));
  for (const statement of statements) editor.remove(statement, "go");
  noteSharedState(editor, statements, name.name);
}

/** Inside the factory, `exports.find` becomes a constant. A function that uses `this` is still called on its object. */
function localNamesOfExports(editor: Editor, functions: readonly ModuleFunction[]): Map<ts.Node, string> {
  const names = new Map<ts.Node, string>();
  for (const it of functions) {
    const { name, declaration } = it;
    if (!ts.isBinaryExpression(declaration)) continue;
    const uses = usesOfFunction(editor.code, it).filter((use) => !use.getText().startsWith("this"));
    const isSpelled = findAll(declaration.getSourceFile(), ts.isIdentifier).some(
      (other) => other.text === name && isScopeReference(other),
    );
    if (isSpelled || !isBindingName(name) || isTakenInFile(editor, fileOf(declaration), name)) {
      throw new Refusal(
        `The export \`${name}\` would become a constant, and that name is reserved or taken. Rename the export, or use another variant`,
        declaration.left,
      );
    }
    names.set(declaration.left, `const ${name}`);
    if (!takesReceiver(editor.code, declaration.right)) for (const use of uses) names.set(use, name);
  }
  return names;
}

function isExported({ statements: [first] }: ModuleFunction): boolean {
  return hasModifier(first, ts.SyntaxKind.ExportKeyword);
}

function isDefault({ statements: [first] }: ModuleFunction): boolean {
  return hasModifier(first, ts.SyntaxKind.DefaultKeyword);
}

function checkMayBecomeConstants(editor: Editor, functions: readonly ModuleFunction[]): void {
  const { code } = editor;
  for (const it of functions) {
    const { name, declaration } = it;
    const source = declaration.getSourceFile();
    const restriction = exportRestrictionOf(code, source.fileName);
    if (restriction !== undefined) {
      throw new Refusal(
        `${basename(source.fileName)} cannot export a factory, since ${restriction}. Move \`${name}\` to an ordinary module first`,
        declaration,
      );
    }
    const framework = callingFrameworkOf(code, declaration);
    if (framework) {
      editor.risk(
        {
          problem: `\`${name}\` would become a constant that a factory returns, and ${framework.reason}`,
          effect: `the framework may no longer recognise \`${name}\``,
          advice: "Move its work into a function of another module first",
        },
        framework.where,
      );
    }
    const [directive] = findAll(declaration, hasBody).flatMap((body) => compilerDirectiveIn(body) ?? []);
    if (directive) {
      editor.risk(
        {
          problem: `The directive ${directive.getText()} in \`${name}\` has a framework serialise the values that the function captures`,
          effect: "the framework will try to serialise the dependencies too, and may fail",
          advice: "Move its work into a function of its own first",
        },
        directive,
      );
    }
    const uses = usesOfFunction(code, it);
    const written = uses.find(isWritten);
    if (written) {
      throw new Refusal(
        `\`${name}\` is assigned at ${whereIs(written)}, so it cannot become a constant. Remove that assignment first, or inject into single functions instead`,
        written,
      );
    }
    const inner = uses.find((use) => functions.some((other) => other !== it && isWithin(use, other.declaration)));
    // Compiled to CommonJS, a call of an exported constant goes through `exports`, where a spy replaces it.
    const isProperty = ts.isBinaryExpression(declaration) || (isExported(it) && ts.isVariableDeclaration(declaration));
    if (inner && isProperty && isPatchedByTest(code, name)) {
      editor.risk(
        {
          problem: `A test replaces \`${name}\`, which is called at ${whereIs(inner)}`,
          effect: "that call will go to the original inside the factory, and miss the replacement",
          advice: "Inject into single functions instead",
        },
        inner,
      );
    }
    const early = ts.isVariableDeclaration(declaration) ? undefined : useFromCycle(editor, declaration);
    if (early) {
      editor.risk(
        {
          problem: `\`${name}\` would become a constant, and through an import cycle ${whereIs(early)} may use it before it is set`,
          effect: "that use may throw while the modules load",
          advice: "Break the cycle first",
        },
        early,
      );
    }
  }
}

/** Where a module that this file imports, and that therefore may run first, uses the function as it loads. */
function useFromCycle({ code }: Editor, declaration: ts.Declaration): ts.Node | undefined {
  const home = declaration.getSourceFile();
  const cycle = [...code.model.imports.dependentsOf([home.fileName])].filter(
    (file) => file !== home.fileName && imports(file),
  );
  function imports(file: string): boolean {
    return code.model.imports.dependentsOf([file]).has(home.fileName);
  }
  const statements = cycle.flatMap((file) => [...(code.program.getSourceFile(file)?.statements ?? [])]);
  const references = referencesTo(code, declaration).filter((it) => !isImportOrExport(it));
  return statements.find((statement) => runsOnLoading(references, statement) || mayRun(code, [statement], declaration));
}

function runsOnLoading(references: readonly ts.Node[], statement: ts.Statement): boolean {
  return references.some(
    (it) =>
      topLevelOf(it) === statement &&
      !isInType(it) &&
      !ts.isExportSpecifier(it.parent) &&
      !ts.findAncestor(it, ts.isFunctionLike),
  );
}

/** The last of the functions, unless a statement before that needs one of them as the module loads. */
function placeFor({ code }: Editor, functions: readonly [ModuleFunction, ...ModuleFunction[]]): ts.Statement {
  const moved = functions.flatMap((it) => it.statements);
  const last = (functions.at(-1) ?? functions[0]).statements[0];
  const needsOne = (statement: ts.Statement): boolean =>
    functions.some((it) => {
      const { declaration } = it;
      const value = ts.isBinaryExpression(declaration) ? declaration.right : declaration;
      const routine = ts.isVariableDeclaration(value) ? value.initializer : value;
      return runsOnLoading(usesOfFunction(code, it), statement) || mayRun(code, [statement], routine ?? declaration);
    });
  const user = last.getSourceFile().statements.find((it) => it.pos < last.pos && !moved.includes(it) && needsOne(it));
  return user ?? last;
}

function noteSharedState(editor: Editor, statements: readonly ts.Statement[], factory: string): void {
  const state = (statements[0]?.getSourceFile().statements ?? [])
    .flatMap((it) =>
      ts.isVariableStatement(it) && !statements.includes(it) ? [...it.declarationList.declarations] : [],
    )
    .filter((it) => !isConstant(it) || (it.initializer !== undefined && holdsCollection(it.initializer)))
    .filter((it) =>
      usesOfVariable(editor.code, it).some((use) => statements.includes(topLevelOf(use) as ts.Statement)),
    );
  if (state.length === 0) return;
  const names = listOf(state.map((it) => it.name.getText()));
  editor.notes.push(
    `Every object that \`${factory}\` makes will share ${names}, which ${state.length > 1 ? "stay" : "stays"} in the module.`,
  );
}

function holdsCollection(value: ts.Expression): boolean {
  return /^(new (Weak)?(Map|Set)(<.*>)?\(\)|\[\]|\{\})$/.test(value.getText());
}
