import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { headOf, namesTypeParameter } from "../../transforms/signatures/function-value";
import type { ValueSite } from "../../transforms/signatures/new-parameter";
import { namedArgument, repeatedArgument, isSafeInClosure } from "./arguments";
import type { Injection } from "./injection";
import { parameterNamedBy } from "./own-values";
import type { Use } from "./target";

/** The construction as it reads at a caller, with that caller's arguments in place of the owner's parameters. */
export function instanceValue({ editor, owner, isOptional }: Injection, use: Use, { site, call }: ValueSite): string {
  const rewrite = (node: ts.Node): string | undefined => {
    const parameter = parameterNamedBy(editor.code, node, owner);
    if (!parameter) return undefined;
    if (isOptional && !call) return ts.isIdentifier(node) ? undefined : parameter.name.getText();
    const value = call && repeatedArgument(editor, call, parameter);
    const isInClosure = ts.findAncestor(node, ts.isFunctionLike) !== parameter.parent;
    if (value && (!isInClosure || isSafeInClosure(editor.code, use, value))) {
      return needsBrackets(value, node) ? `(${value.getText()})` : value.getText();
    }
    const argument = call?.arguments?.[positionOf(parameter)];
    const name = call && namedArgument(editor, call, parameter);
    if (name) return name;
    const reason = `\`${use.expression.getText()}\` is built from \`${parameter.name.getText()}\`, and the caller in ${describeHost(call ?? use)} cannot safely compute that argument a second time. Use the variant \`factory\`, or put the argument into a constant first`;
    throw new Refusal(reason, argument ?? call ?? use);
  };
  if (!namesTypeParameter(editor, use)) return copy(editor, use, site, { rewrite });
  return `${headOf(editor, use, site)}(${copy(editor, use.arguments ?? [], site, { rewrite })})`;
}

function needsBrackets(value: ts.Expression, replaced: ts.Node): boolean {
  // A dot after a number would be read as its decimal point.
  if (ts.isNumericLiteral(value)) return ts.isPropertyAccessExpression(replaced.parent);
  return (!ts.isLeftHandSideExpression(value) || ts.isOptionalChain(value)) && !standsAlone(replaced);
}

/** Whether any expression can replace the node without parentheses. */
function standsAlone(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  return ts.isObjectLiteralElement(parent) || ts.isTemplateSpan(parent) || ts.isArrayLiteralExpression(parent);
}
