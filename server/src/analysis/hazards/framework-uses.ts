// What a framework does with a declaration that it finds by its file, its name or a directive.
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import { HARMLESS_DIRECTIVES } from "../../vocabulary/directives";
import { FILE_CONVENTIONS, type FileConvention } from "../../vocabulary/frameworks";
import { ancestorsOf, basename, dirname, join, relative, withoutExtension } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import type { ExportRoute } from "./export-routes";
import { mentionsOf } from "./module-loads";
import type { Unseen } from "./unseen";
import { uncompiledFilesOf } from "./untyped-imports";

export interface FrameworkUse extends Unseen {
  readonly use: FileConvention["use"];
}

export function frameworkUseOf(
  code: Compilation,
  declaration: ts.Declaration,
  routes: readonly ExportRoute[],
): FrameworkUse | undefined {
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)) return undefined;
  const where = ts.getNameOfDeclaration(declaration) ?? declaration;
  const directive = routes.length > 0 ? compilerDirectiveIn(declaration.getSourceFile()) : undefined;
  if (directive) {
    return {
      reason: `its file says ${directive.getText()}, so a framework stands between it and its callers`,
      where,
      use: "checks",
    };
  }
  for (const route of routes) {
    const convention = conventionOf(code, route);
    if (convention) {
      const reason = `${convention.framework} finds it in ${basename(route.file)} without an import`;
      return { reason, where, use: convention.use };
    }
  }
  return routes.flatMap((route) => handlerSettingsOf(code, route))[0];
}

/** A directive such as `"use server"` or `"use cache"`, or one that we do not know. */
export function compilerDirectiveIn(node: ts.SourceFile | ts.FunctionLikeDeclaration): ts.Expression | undefined {
  return directivesOf(node)
    .map((it) => it.expression)
    .find((it) => !HARMLESS_DIRECTIVES.test(it.getText().slice(1, -1)));
}

function conventionOf({ workspace }: Compilation, { file, names }: ExportRoute): FileConvention | undefined {
  // A monorepo may list the framework at its top, and keep the application in a folder below.
  const packages = new Set(
    [...ancestorsOf(dirname(file))].flatMap((it) => workspace.packageOf(join(it, "package.json")) ?? []),
  );
  const dependencies = [...packages].flatMap((it) => [...it.dependencies]);
  const homes = [workspace.packageOf(file)?.directory ?? [], workspace.projectOf(file).directory].flat();
  const paths = homes.map((home) => withoutExtension(relative(home, file)).replace(/^src\//, ""));
  return FILE_CONVENTIONS.find(
    (it) =>
      paths.some((path) => it.files.test(path)) &&
      [...names].some((name) => it.exports?.test(name) ?? true) &&
      dependencies.some((name) => it.packages.test(name)),
  );
}

/** Settings such as `handler: src/orders.create`, which tell the host of a cloud function what to call. */
function handlerSettingsOf(code: Compilation, { file, names }: ExportRoute): FrameworkUse[] {
  return uncompiledFilesOf(code)
    .filter((it) => /\.ya?ml$/.test(it.file))
    .flatMap((settings) =>
      [...names]
        .flatMap((name) => mentionsOf(`${withoutExtension(basename(file))}.${name}`, settings))
        .map((where) => ({
          reason: `${basename(settings.file)} names it for a host to call`,
          where,
          use: "calls" as const,
        })),
    );
}
