import type { Compilation } from "../../../analysis/compilation";
import { typeParametersIn, typeParameterTexts } from "../../../edits/declarations/signatures";
import type { Editor } from "../../../edits/editor";
import { spellTypeAsIs } from "../../../edits/types/spelling";
import { ts } from "../../../syntax/compiler";
import { camelCased, wordsOf } from "../../../vocabulary/words";
import { type Dispatch, nodesOf } from "../dispatch";
import { parameterNameFor } from "../naming";
import { type Access, localNameFor } from "../operation/call-site";
import { typedAs } from "../operation/input-types";
import { subjectPropertyOf, narrowedByTests } from "../operation/narrowed";
import { type Method, outerTypeParametersOf } from "../operation/signature";
import { comparisonOf } from "./codes";
import type { Unmatched } from "./conversion";
import type { Lookup, Registry } from "./registry";
import type { StrategyScope, ScopedDeclaration } from "./scope";

/** What a call site needs to know of the strategies. */
interface StrategyContext {
  readonly editor: Editor;
  readonly scope: StrategyScope;
  readonly baseName: string;
}

/** How the conditional's place finds its strategy, and tells that there is none. */
export function accessOf(
  { editor, baseName }: StrategyContext,
  { name, operation }: Method,
  lookup: Lookup,
  unmatched: Unmatched,
  isOptional: boolean,
): Access {
  const { dispatch } = operation;
  const [head] = dispatch.nodes;
  const found = lookup(subjectTextOf(editor.code, dispatch), head);
  if (unmatched !== "stays") return { callee: `${found}.${name}` };
  const local = localNameFor(editor, operation, [
    wordsOf(baseName).at(-1) ?? "strategy",
    camelCased(baseName),
    "strategy",
  ]);
  const present = isOptional ? `${local}?.${name}` : local;
  const prelude = `const ${local} = ${found}${editor.style(head).semicolon}`;
  const optionalCallee = `${found}?.${name}${isOptional ? "?." : ""}`;
  return { callee: `${local}.${name}`, test: { prelude, present, absent: `!${present}`, optionalCallee } };
}

/** The key to look up. */
export function subjectTextOf(code: Compilation, dispatch: Dispatch): string {
  const [head] = dispatch.nodes;
  const isSwitch = ts.isSwitchStatement(head) && dispatch.conditional.form === "switch";
  const written = (isSwitch ? head.expression : outermostAssertionOf(dispatch.subject)).getText();
  return comparisonOf(code, dispatch) === "as-text" ? `String(${written})` : written;
}

function outermostAssertionOf(subject: ts.Expression): ts.Expression {
  return ts.isNonNullExpression(subject.parent) ? subject.parent : subject;
}

/** A `never` check stays at the call site behind a type guard, for values from outside the types. */
export function completenessTestOf(
  context: StrategyContext,
  { operation }: Method,
  registry: Registry,
  guards: Map<ts.Type, ScopedDeclaration>,
): Access["test"] {
  const { editor, scope, baseName } = context;
  const { dispatch } = operation;
  const tested = narrowedByTests(editor.code, dispatch, nodesOf([dispatch.fallback]));
  if (!tested) return undefined;
  const type = editor.code.checker.getTypeAtLocation(tested);
  let guard = guards.get(type);
  if (!guard) {
    guard = scope.declare({ suggestions: [`has${baseName}`], isInternal: true });
    guards.set(type, guard);
    const name = parameterNameFor(tested, "value");
    const text = spellTypeAsIs(editor, typedAs(editor.code, tested, type), scope.site);
    const key = tested === dispatch.subject ? name : `${name}.${subjectPropertyOf(editor.code, dispatch.subject)?.key}`;
    const body = `return ${registry.has(key, scope.site)}${editor.style(scope.site).semicolon}`;
    const generics = typeParametersIn(`tested: ${text}`, outerTypeParametersOf(operation));
    guard.writeFunction({
      typeParameters: typeParameterTexts(editor, generics, scope.site),
      parameters: [{ name, type: text }],
      returnType: `${name} is ${text}`,
      statements: [body],
    });
  }
  const present = `${guard.nameAt(dispatch.nodes[0])}(${tested.getText()})`;
  return { present, absent: `!${present}` };
}
