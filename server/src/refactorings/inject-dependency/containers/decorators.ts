import type { Compilation } from "../../../analysis/compilation";
import { originOf } from "../../../edits/text/containers";
import type { Site } from "../../../edits/editor";
import { nameOfPackageExport } from "../../../edits/imports/imports";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf } from "../../../syntax/tree";
import type { ManagedClass } from "./wiring";

export function decoratorNamed(code: Compilation, node: ts.Node, name: RegExp): ts.CallExpression | undefined {
  const call = decoratorsOf(node).find((it) => name.test(originOf(code, it)?.exportName ?? ""))?.expression;
  return call && ts.isCallExpression(call) ? call : undefined;
}

/** The name by which a site reaches an export of the container's package. */
export function exported(
  { injection, packageName, owner }: ManagedClass,
  exportName: string,
  site: Site = owner,
): string {
  return nameOfPackageExport(injection.editor, { specifier: packageName, exportName }, site, "value");
}
