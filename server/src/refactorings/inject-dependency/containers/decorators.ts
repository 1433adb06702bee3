import type { Compilation } from "../../../analysis/compilation";
import { localSymbolAt } from "../../../analysis/symbols";
import type { Site } from "../../../edits/editor";
import { importOf, nameOfPackageExport, type Route } from "../../../edits/imports";
import { constructorOf, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf } from "../../../syntax/tree";
import { pathOf } from "../target";
import type { Managed } from "./wiring";

/** Those on the class, its fields and its constructor's parameters. */
export function allDecoratorsOf(owner: ts.ClassLikeDeclaration): ts.Decorator[] {
  return [
    owner,
    ...owner.members.filter(ts.isPropertyDeclaration),
    ...(constructorOf(owner)?.parameters ?? []),
  ].flatMap(decoratorsOf);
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

export function decoratorNamed(code: Compilation, node: ts.Node, name: RegExp): ts.CallExpression | undefined {
  const call = decoratorsOf(node).find((it) => name.test(originOf(code, it)?.exportName ?? ""))?.expression;
  return call && ts.isCallExpression(call) ? call : undefined;
}

/** The name by which a site reaches an export of the container's package. */
export function exported({ injection, packageName, owner }: Managed, exportName: string, site: Site = owner): string {
  return nameOfPackageExport(injection.editor, { specifier: packageName, exportName }, site, "value");
}

export function propertyOf(object: ts.Node | undefined, name: string): ts.ObjectLiteralElementLike | undefined {
  return object && ts.isObjectLiteralExpression(object)
    ? object.properties.find((it) => memberNameOf(it) === name)
    : undefined;
}
