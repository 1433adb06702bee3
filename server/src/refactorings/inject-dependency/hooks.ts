import { firstFree, isTakenInFile, isTakenInScope } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin, moduleLevelOf } from "../../syntax/tree";
import { withComponentWrappers } from "../../transforms/signatures/callee";
import { HOOK_WITH_DEPENDENCIES } from "../../vocabulary/react";
import { capitalised } from "../../vocabulary/words";
import type { Injection, InjectedParameter } from "./injection";

/**
 * Lists the dependency among the dependencies of the hooks that use it. React compares those, and the props of a memoised
 * component, by identity, so its value then becomes a constant of the module: a new one each time would run them again.
 */
export function withStableIdentity(
  { editor, owner, isOptional }: Injection,
  dependency: InjectedParameter,
): InjectedParameter {
  const lists = findAll(owner.node, (it): it is ts.ArrayLiteralExpression => it !== owner.node && isDependencyList(it));
  const dependent = lists.filter((list) => dependency.uses.some((use) => isWithin(use, list.parent)));
  for (const list of dependent) editor.insertAt(list, Infinity, dependency.name);
  const isMemoised = /^(React\.)?memo\b|^[^{]*\bPureComponent\b/.test(withComponentWrappers(owner.node).getText());
  const isCompared = dependent.length > 0 || (isMemoised && !isOptional);
  // A singleton is the same object each time, and must not be fetched as the module loads.
  if (!dependency.isShareable || !isCompared || ts.isCallExpression(dependency.uses[0])) return dependency;

  const constants = new Map<ts.SourceFile, string>();
  const value: InjectedParameter["value"] = ({ site }) => {
    if (typeof site === "string") return dependency.value({ site });
    const source = site.getSourceFile();
    const known = constants.get(source);
    if (known) return known;
    const text = dependency.value({ site, needsTypes: dependency.kind !== "value" });
    const statement = moduleLevelOf(site);
    if (/^[\w$.]+$/.test(text) || !statement) return text;
    const name = firstFree(
      ["default", "stable"].map((it) => it + capitalised(dependency.name)),
      (it) => text.includes(it) || isTakenInFile(editor, source.fileName, it) || isTakenInScope(editor, site, it),
    );
    const type = dependency.kind === "value" && !isJavaScript(source) ? dependency.type?.(statement) : undefined;
    editor.insertBefore(
      statement,
      `const ${name}${type ? `: ${type}` : ""} = ${text}${editor.style(source).semicolon}`,
      "spaced",
    );
    constants.set(source, name);
    return name;
  };
  return { ...dependency, value };
}

/** Whether the node is the list of dependencies of `useEffect` or a similar hook. */
function isDependencyList(node: ts.Node): node is ts.ArrayLiteralExpression {
  const call = node.parent;
  const isHook = ts.isCallExpression(call) && HOOK_WITH_DEPENDENCIES.test(call.expression.getText());
  return ts.isArrayLiteralExpression(node) && isHook && call.arguments.at(-1) === node;
}
