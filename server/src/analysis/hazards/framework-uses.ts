// What a framework does with a declaration that it finds by its file, its name or a directive.
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import type { FilePath } from "../../syntax/place";
import { HARMLESS_DIRECTIVES } from "../../vocabulary/directives";
import { FILE_CONVENTIONS, type FileConvention } from "../../vocabulary/frameworks";
import { ancestorsOf, basename, dirname, join, relative, withoutExtension } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import type { ExportRoute } from "./export-routes";
import { placesNamingExport } from "./named-exports";
import { placesNamingModule } from "./named-modules";
import type { Unseen } from "./unseen";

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
      reason: `its file has the directive ${directive.getText()}, so a framework handles its calls`,
      where,
      use: "checks",
    };
  }
  return conventionalUseOf(code, where, routes) ?? configuredUseOf(code, declaration, routes);
}

/** A framework finds the export by the path of its file. */
export function conventionalUseOf(
  code: Compilation,
  where: ts.Node,
  routes: readonly ExportRoute[],
): FrameworkUse | undefined {
  for (const route of routes) {
    const convention = conventionsOf(code, route.file).find((it) =>
      [...route.names].some((name) => it.exports?.test(name) ?? true),
    );
    if (convention) {
      const reason = `${convention.framework} finds it in ${basename(route.file)} without an import`;
      return { reason, where, use: convention.use };
    }
  }
  return undefined;
}

/** A setting or a script names the export or its module. */
export function configuredUseOf(
  code: Compilation,
  declaration: ts.Declaration,
  routes: readonly ExportRoute[],
): FrameworkUse | undefined {
  const named = routes.flatMap((route) => [
    ...pathSettingsOf(code, route),
    ...handlerSettingsOf(code, declaration, route),
  ]);
  return named.find((it) => it.use === "calls") ?? named[0];
}

/** A directive such as `"use server"` or `"use cache"`, or one that we do not know. */
export function compilerDirectiveIn(node: ts.SourceFile | ts.FunctionLikeDeclaration): ts.Expression | undefined {
  return directivesOf(node)
    .map((it) => it.expression)
    .find((it) => !HARMLESS_DIRECTIVES.test(it.getText().slice(1, -1)));
}

export function conventionsOf({ workspace }: Compilation, file: FilePath): FileConvention[] {
  // A monorepo may list the framework at its top, and keep the application in a folder below.
  const packages = new Set(
    [...ancestorsOf(dirname(file))].flatMap((it) => workspace.packageOf(join(it, "package.json")) ?? []),
  );
  const dependencies = [...packages].flatMap((it) => [...it.dependencies]);
  const homes = [workspace.packageOf(file)?.directory ?? [], workspace.projectOf(file).directory].flat();
  const paths = homes.map((home) => withoutExtension(relative(home, file)).replace(/^src\//, ""));
  return FILE_CONVENTIONS.filter(
    (it) =>
      paths.some((path) => it.files.test(path)) &&
      (!it.packages || dependencies.some((name) => it.packages?.test(name))),
  );
}

/**
 * Whoever is given the path of a module, or of its folder, calls the default export with arguments of its own. So it
 * does with the other exports of a module that the program does not import from outside that folder.
 */
function pathSettingsOf(code: Compilation, { file, names }: ExportRoute): FrameworkUse[] {
  const isPlugin = (user: FilePath): boolean =>
    names.has("default") ||
    code.model.imports
      .importersOf(file)
      .every((it) => code.workspace.roleOf(it) === "test" || (it !== user && dirname(it) === dirname(file)));
  return placesNamingModule(code, file).map((where) => ({
    reason: `${basename(where.file)} names the path of its module, so other code may load it from there`,
    where,
    use: !where.isImport && isPlugin(where.file) ? "calls" : "imports",
    isLookedUp: true,
  }));
}

/** Settings such as `handler: src/orders.create` or `--target=create`, which tell a host what to call. */
function handlerSettingsOf(code: Compilation, declaration: ts.Declaration, route: ExportRoute): FrameworkUse[] {
  return placesNamingExport(code, route).map((where) =>
    where.form === "qualified" || (where.form === "value" && !ts.isClassLike(declaration))
      ? { reason: `${basename(where.file)} names it for a host to call`, where, use: "calls" }
      : { reason: `${basename(where.file)} mentions it, and is not compiled`, where, use: "imports" },
  );
}
