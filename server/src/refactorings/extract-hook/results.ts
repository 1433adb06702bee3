// What the new hook returns.
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { claimLocalName } from "../../edits/declarations/names";
import { Editor, type Site } from "../../edits/editor";
import { inBraces } from "../../edits/text/style";
import { trySpellType } from "../../edits/types/spelling";
import type { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { camelCased, listOf } from "../../vocabulary/words";
import { isPlainVariable } from "./boundary";
import { hookNameOf } from "./component";
import type { Extraction } from "./extraction";
import { nameForHandler } from "./handlers";
import { isHandler, type Local, type Part } from "./parts";

const LONGEST_RESULT_TYPE = 80;

export interface Result {
  readonly name: string;
  /** The code that has its type. */
  readonly node: ts.Node;
  /** Set if the value had no name in the component: a handler in JSX, or an object that was destructured at once. */
  readonly unnamedIn?: Part;
  /** The variables that the component takes from that object. */
  readonly taken?: readonly Local[];
}

export function resultsOf(editor: Editor, { body, group, outputs }: Extraction): Result[] {
  return body.parts
    .filter((part) => group.has(part))
    .flatMap((part): Result[] => {
      const { node, call } = part;
      if (isHandler(node)) return [{ name: nameForHandler(editor, node, body.component), node, unnamedIn: part }];
      const taken = part.declares.filter((it) => outputs.includes(it));
      if (!call || !staysWhole(editor, part, taken)) return taken.map(({ name }) => ({ name: name.text, node: name }));
      const suggestions = [camelCased(hookNameOf(call)?.slice("use".length) ?? ""), "result"];
      return [{ name: claimLocalName(editor, body.component.node, suggestions), node: call, unnamedIn: part, taken }];
    });
}

/** `const { a, b } = source`, for variables of one object pattern. */
export function destructuring(editor: Editor, locals: readonly Local[], source: string, site: Site): string {
  const style = editor.style(site);
  const elements = locals.map((it) => it.getText());
  return `const ${inBraces(style, elements)} = ${source}${style.semicolon}`;
}

/** The hook states its result if the component does, and if each type is short enough to be worth reading. */
export function resultTypesOf(
  editor: Editor,
  { body }: Extraction,
  results: readonly Result[],
  site: Site,
): string[] | undefined {
  const { node } = body.component;
  if (!node.type || isJavaScript(node) || editor.style(site).omitsResultTypes) return undefined;
  const spell = (target: Editor): (string | undefined)[] =>
    results.map((it) => trySpellType(target, editor.code.checker.getTypeAtLocation(it.node), site, it.node));
  const isReadable = spell(new Editor(editor.code, false)).every((it) => it && it.length <= LONGEST_RESULT_TYPE);
  return isReadable ? spell(editor).map(String) : undefined;
}

/** The type of `const side = wide ? "left" : "top"` would become `string` in a plain object. */
export function wouldWiden({ code: { checker } }: Editor, { node }: Result): boolean {
  const type = checker.getTypeAtLocation(node);
  return !isJavaScript(node) && membersOfUnion(type).some((it) => it.isLiteral() && it.freshType === it);
}

/**
 * After `const { isSuccess, data } = useQuery(…)`, a test of one variable narrows the other. That link is lost if they are
 * returned one by one, so where the result then fails to compile, the hook returns the object that they come from.
 */
function staysWhole(editor: Editor, { call, declares }: Part, taken: readonly Local[]): boolean {
  if (!call || taken.length < 2 || !declares.every(isPlainVariable)) return false;
  if (!editor.code.checker.getTypeAtLocation(call).isUnion()) return false;
  return !editor.tries(`return ${listOf(taken.map(({ name }) => name.text))} one by one`);
}
