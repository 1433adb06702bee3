// Which dependency injection container builds a class, going by where its decorators are imported from.
import { type Compilation, isOwn } from "../../analysis/compilation";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, findAll, pathOf } from "../../syntax/tree";
import { type Container, CONTAINERS } from "../../vocabulary/containers";
import { importOf } from "../imports/bindings";
import type { Route } from "../imports/importable";

export type { Container };

export function containerOf(code: Compilation, owner: ts.ClassLikeDeclaration): Container | undefined {
  for (const { specifier, exportName } of allDecoratorsOf(owner).flatMap((it) => originsBehind(code, it))) {
    const container = CONTAINERS.find((it) => it.packages.test(specifier) && it.decorators.test(exportName));
    // Some frameworks pass Inversify on under a path of their own.
    if (container) return specifier.endsWith("/inversify") ? { ...container, packageName: specifier } : container;
  }
  return undefined;
}

/** Those on the class, its fields and its constructor's parameters. */
function allDecoratorsOf(owner: ts.ClassLikeDeclaration): ts.Decorator[] {
  return [
    owner,
    ...owner.members.filter(ts.isPropertyDeclaration),
    ...(constructorOf(owner)?.parameters ?? []),
  ].flatMap(decoratorsOf);
}

/** A decorator of the project's own, such as `@ApiController()`, stands for those that it applies. */
function originsBehind(code: Compilation, decorator: ts.Decorator): Route[] {
  const { expression } = decorator;
  const calls = declarationsAt(code, ts.isCallExpression(expression) ? expression.expression : expression)
    .filter((it) => isOwn(code, it))
    .flatMap((it) => findAll(it, ts.isCallExpression));
  return [decorator, ...calls].flatMap((it) => originOf(code, it) ?? []);
}

/** The module and name that a decorator or a called function is imported by. */
export function originOf(code: Compilation, node: ts.Decorator | ts.CallExpression): Route | undefined {
  const callee =
    ts.isDecorator(node) && ts.isCallExpression(node.expression) ? node.expression.expression : node.expression;
  const [root, member] = pathOf(callee) ?? [];
  const symbol = root && localSymbolAt(code, root);
  const route = symbol && importOf(symbol);
  return route && { specifier: route.specifier, exportName: member?.text ?? route.exportName };
}
