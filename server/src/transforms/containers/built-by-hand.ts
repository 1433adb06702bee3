// Where code builds a class with `new`, as tests do, it builds the class's new provider from the same arguments.
import { type Call, constructionsOf } from "../../analysis/flow/callers";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { firstFree, isTakenInScope, nameOfClass } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { innermost, outermost } from "../../syntax/transparent";
import { isAssignment, pathOf } from "../../syntax/tree";
import type { Injected } from "./injected";

export interface Handover {
  readonly owner: ts.ClassLikeDeclaration;
  /** What the new class asks for, in its order. */
  readonly needs: readonly Injected[];
  /** Those of `needs` that the owner no longer asks for. */
  readonly dropped: readonly Injected[];
  /** The new class as a site must write it. */
  nameAt(site: Site): string;
}

/** Has each `new` of the owner pass an object of the new class at `index`. */
export function passProviderAtCalls(editor: Editor, handover: Handover, index: number): void {
  const constants: Constant[] = [];
  for (const call of constructionsOf(editor.code, handover.owner).calls) {
    passAt(editor, handover, call, index, constants);
  }
}

/** A constant that the edit declares. */
interface Constant {
  readonly name: string;
  readonly block: ts.Node;
}

function passAt(editor: Editor, handover: Handover, call: Call, index: number, constants: Constant[]): void {
  const { owner, needs, dropped } = handover;
  const written: readonly ts.Expression[] = call.arguments ?? [];
  const spread = written.find(ts.isSpreadElement);
  if (spread) {
    throw new Refusal(
      `The spread ${quoteCode(spread)} hides which arguments \`${nameOfClass(owner)}\` gets, so they cannot be rearranged. Write them out first`,
      spread,
    );
  }
  const argumentsFor = (all: readonly Injected[]): (ts.Expression | undefined)[] =>
    all
      .map((it) => it.request)
      .filter(ts.isParameter)
      .map((it) => written[it.parent.parameters.indexOf(it)]);
  const [taken, leaving] = [argumentsFor(needs), argumentsFor(dropped)];
  const names = nameSharedArguments(
    editor,
    owner,
    call,
    taken.filter((it) => !leaving.includes(it)),
    constants,
  );
  const gone = new Set([...leaving, ...names.keys()]);
  const staying = written.filter((it) => !gone.has(it));
  for (const moved of leaving.flatMap((it) => it ?? [])) {
    const passed = staying.filter((it) => written.indexOf(it) >= index && it.pos < moved.pos);
    if (passed.length > 0 && orderMatters(effectsOf(editor.code, moved), effectsOf(editor.code, passed))) {
      editor.risk(
        {
          problem: `The argument ${quoteCode(moved)} of \`${nameOfClass(owner)}\` would be computed before those to its left`,
          effect: "their side effects will happen in another order",
          advice: "Put the arguments into constants first",
        },
        moved,
      );
    }
    editor.remove(moved, "go");
  }
  const values = taken
    .slice(0, taken.findLastIndex(Boolean) + 1)
    .map((it) =>
      it ? (names.get(it) ?? copy(editor, it, call, { withComments: leaving.includes(it) })) : "undefined",
    );
  for (const [argument, name] of names) editor.replace(argument, name);
  editor.insertAt(call, index, `new ${handover.nameAt(call)}(${values.join(", ")})`);
}

/** Both classes must get the same object, so an argument that makes one goes into a constant above the statement. */
function nameSharedArguments(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  call: Call,
  shared: readonly (ts.Expression | undefined)[],
  constants: Constant[],
): Map<ts.Expression, string> {
  const names = new Map<ts.Expression, string>();
  const written = call.arguments ?? [];
  const parameters = constructorOf(owner)?.parameters ?? [];
  for (const [position, argument] of written.entries()) {
    if (!shared.includes(argument) || isRepeatable(argument)) continue;
    const statement = statementStartingWith(call);
    const earlier = written.slice(0, position).filter((it) => !names.has(it));
    if (!statement || orderMatters(effectsOf(editor.code, earlier), effectsOf(editor.code, argument))) {
      throw new Refusal(
        `\`${nameOfClass(owner)}\` and the new class both need the argument ${quoteCode(argument)}, which would be computed twice. Put it into a constant first`,
        argument,
      );
    }
    const isTaken = (it: string): boolean =>
      isTakenInScope(editor, call, it) ||
      constants.some(({ name, block }) => name === it && block === statement.parent);
    const name = firstFree([parameters[position]?.name.getText().replace(/^_/, "") ?? "shared"], isTaken);
    editor.insertBefore(
      statement,
      `const ${name} = ${copy(editor, argument, statement)}${editor.style(call).semicolon}`,
    );
    names.set(argument, name);
    constants.push({ name, block: statement.parent });
  }
  return names;
}

function isRepeatable(argument: ts.Expression): boolean {
  const value = innermost(argument);
  const isPlain =
    pathOf(value) !== undefined ||
    ts.isStringLiteralLike(value) ||
    ts.isNumericLiteral(value) ||
    value.kind === ts.SyntaxKind.NullKeyword;
  return isPlain && !/\bas (any|never|unknown)\b/.test(argument.getText());
}

/** The statement of a block that evaluates the call before anything else. */
function statementStartingWith(call: Call): ts.Statement | undefined {
  const { parent } = outermost(call);
  const isFirst =
    ts.isVariableDeclaration(parent) &&
    ts.isVariableDeclarationList(parent.parent) &&
    parent.parent.declarations[0] === parent;
  const statement = isFirst
    ? parent.parent.parent
    : isAssignment(parent) && pathOf(parent.left)
      ? parent.parent
      : parent;
  const isSimple =
    ts.isVariableStatement(statement) || ts.isExpressionStatement(statement) || ts.isReturnStatement(statement);
  return isSimple && (ts.isBlock(statement.parent) || ts.isSourceFile(statement.parent)) ? statement : undefined;
}
