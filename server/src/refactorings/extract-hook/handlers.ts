// A handler that is written in JSX gets a name, so that the hook can return it.
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import { claimLocalName } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { spellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import type { Component } from "./component";
import type { Handler } from "./parts";

/** `handleClick`, or after what it calls where several would be called that: `handleDeleteUser`. */
export function nameForHandler(editor: Editor, handler: Handler, { node }: Component): string {
  const event = handler.parent.parent.name.getText().slice("on".length);
  const called = findAll(handler, ts.isCallExpression)
    .map(({ expression }) => (ts.isPropertyAccessExpression(expression) ? expression.name : expression).getText())
    .filter((it) => /^(?!set|on|handle|prevent|stop)[a-z]+[A-Z]\w*$/.test(it))
    .map((it) => `handle${capitalised(it)}`);
  return claimLocalName(editor, node, [...called.slice(0, 1), `handle${event}`]);
}

/** The handler's text, with the types that its parameters took from the prop. */
export function copyHandler(editor: Editor, handler: Handler, site: Site, { rewrite }: CopyOptions): string {
  const hasParentheses = handler.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  const typed = (node: ts.Node): string | undefined => {
    if (!ts.isParameter(node) || node.parent !== handler || node.type || node.initializer || isJavaScript(node)) {
      return rewrite?.(node);
    }
    const type = spellType(editor, { type: editor.code.checker.getTypeAtLocation(node), origin: node }, site);
    return hasParentheses ? `${node.getText()}: ${type}` : `(${node.getText()}: ${type})`;
  };
  return copy(editor, handler, site, { rewrite: typed });
}
