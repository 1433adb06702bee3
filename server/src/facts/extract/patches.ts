import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isClosure } from "../../syntax/tree";
import { GLOBAL_OBJECTS } from "../../vocabulary/standard-library";
import * as tools from "../../vocabulary/test-tools";
import type { PatchFact } from "../data/patches";
import { expressionTerm } from "./expression-terms";
import { flag, lastNameOf, textOfName } from "./names";
import type { Tables } from "./tables";

/** What a file that declares tests patches, or undefined for any other file. */
export function patchesIn(source: ts.SourceFile, tables: Tables): PatchFact[] | undefined {
  if (!tools.DECLARES_TESTS.test(source.text)) return undefined;
  const patches: PatchFact[] = [];
  /** The member that each variable was last read from. Putting that original back, or wrapping it, replaces nothing. */
  const saved = new Map<string, string | undefined>();
  const recordAssignment = (node: ts.Node, target: ts.Node, value: ts.Expression): void => {
    if (ts.isIdentifier(target)) return void saved.set(target.text, memberSavedBy(value));
    const member = ts.isExpression(target) ? accessAt(target)?.name : undefined;
    if (!ts.isExpression(target) || member === undefined) return;
    const isOriginal = (name: ts.Node): boolean => ts.isIdentifier(name) && saved.get(name.text) === member;
    const keepsOriginal = isOriginal(value) || findAll(value, ts.isIdentifier).some(isOriginal);
    if (!keepsOriginal) patches.push(...memberPatch(node, target, [], tables));
  };
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node)) patches.push(...patchesByCall(node, tables));
    else if (ts.isVariableDeclaration(node) && node.initializer) recordAssignment(node, node.name, node.initializer);
    else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      recordAssignment(node, node.left, node.right);
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return patches;
}

function patchesByCall(call: ts.CallExpression, tables: Tables): PatchFact[] {
  const [first, second] = call.arguments.map(innermost);
  if (!first) return [];
  const callee = dottedNameOf(call.expression);
  const specifier = specifierIn(first);
  if (specifier !== undefined) return patchesByName(call, callee, specifier, second);
  if (callee === "Object.assign" && second) {
    return keysOf(second).flatMap((name) => memberPatch(call, first, [name], tables));
  }
  if (!second) return tools.REPLACES_OBJECT.test(callee) ? memberPatch(call, first, [], tables) : [];
  if (!ts.isStringLiteralLike(second) || !tools.REPLACES_MEMBER.test(callee)) return [];
  return tools.CALLS_THROUGH.test(callee) && onlyWatches(call) ? [] : memberPatch(call, first, [second.text], tables);
}

function patchesByName(call: ts.Node, callee: string, name: string, replacement?: ts.Expression): PatchFact[] {
  if (tools.REPLACES_GLOBAL.test(callee)) return [{ kind: "global", name, ...spanOf(call) }];
  if (tools.MOCKS_MODULE.test(callee)) {
    if (replacement && keysOf(replacement).includes("spy")) return [];
    return [{ kind: "module", specifier: name, only: replacement && exportsReplacedBy(replacement), ...spanOf(call) }];
  }
  const isFromLoaded = flag(tools.LOADS_WITH_STUBS.test(callee));
  if (!replacement || !(isFromLoaded ?? tools.LOADS_WITH_MOCKS.test(callee))) return [];
  return keysOf(replacement).map((specifier) => ({
    kind: "module",
    specifier,
    loads: name,
    isFromLoaded,
    ...spanOf(call),
  }));
}

function memberPatch(patch: ts.Node, target: ts.Expression, names: readonly string[], tables: Tables): PatchFact[] {
  const path = [...names];
  let object = innermost(target);
  for (let access = accessAt(object); access; access = accessAt(object)) {
    path.unshift(access.name);
    object = access.object;
  }
  if (ts.isIdentifier(object) && GLOBAL_OBJECTS.has(object.text)) {
    return path.slice(0, 1).map((name) => ({ kind: "global", name, ...spanOf(patch) }));
  }
  return [{ kind: "member", object: expressionTerm(tables, object), path, ...spanOf(patch) }];
}

/** The `send` of `mailer.send` or `mailer.send.bind(mailer)`. */
function memberSavedBy(value: ts.Expression): string | undefined {
  const node = innermost(value);
  const callee = ts.isCallExpression(node) ? accessAt(node.expression) : undefined;
  return accessAt(callee?.name === "bind" ? callee.object : node)?.name;
}

/** Reads `a.b` and `a["b"]` alike, since tests use brackets to get at private members. */
function accessAt(expression: ts.Expression): { object: ts.Expression; name: string } | undefined {
  const node = innermost(expression);
  if (ts.isPropertyAccessExpression(node)) return { object: innermost(node.expression), name: node.name.text };
  return ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)
    ? { object: innermost(node.expression), name: node.argumentExpression.text }
    : undefined;
}

/** The names in a callee, joined by dots. Calls along the way, as in `proxyquire.noCallThru().load`, are skipped. */
function dottedNameOf(expression: ts.Expression): string {
  const node = innermost(expression);
  if (ts.isCallExpression(node)) return dottedNameOf(node.expression);
  if (ts.isPropertyAccessExpression(node)) return `${dottedNameOf(node.expression)}.${node.name.text}`;
  return ts.isIdentifier(node) ? node.text : "";
}

/** A string, or the one in `import("./x")` or `require.resolve("./x")`. */
function specifierIn(node: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (!ts.isCallExpression(node) || !node.arguments[0]) return undefined;
  const namesModule =
    node.expression.kind === ts.SyntaxKind.ImportKeyword || dottedNameOf(node.expression) === "require.resolve";
  return namesModule ? specifierIn(node.arguments[0]) : undefined;
}

function keysOf(node: ts.Expression): string[] {
  return ts.isObjectLiteralExpression(node)
    ? node.properties.flatMap(({ name }) => (name ? textOfName(name) : []))
    : [];
}

/** The keys beside the spread, in a factory that loads the original module. Any other factory replaces every export. */
function exportsReplacedBy(factory: ts.Expression): string[] | undefined {
  if (!isClosure(factory)) return undefined;
  const loadsOriginal =
    factory.parameters.length > 0 ||
    findAll(factory, ts.isCallExpression).some(({ expression }) => tools.LOADS_ORIGINAL.test(lastNameOf(expression)));
  const merged = findAll(factory, ts.isObjectLiteralExpression).filter((it) =>
    it.properties.some(ts.isSpreadAssignment),
  );
  return loadsOriginal && merged.length > 0 ? merged.flatMap(keysOf) : undefined;
}

/** A spy that is neither configured nor kept for that only records calls. */
function onlyWatches(spy: ts.CallExpression): boolean {
  return ts.isExpressionStatement(outermost(spy).parent);
}
