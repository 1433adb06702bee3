import type { Compilation } from "../../analysis/compilation";
import { originOf } from "../../edits/text/containers";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";

export function decoratorNamed(code: Compilation, node: ts.Node, name: RegExp): ts.CallExpression | undefined {
  const call = decoratorsOf(node).find((it) => name.test(originOf(code, it)?.exportName ?? ""))?.expression;
  return call && ts.isCallExpression(call) ? call : undefined;
}
