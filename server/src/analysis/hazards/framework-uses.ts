// What a framework does with a declaration that it finds by its file, its name or a directive.
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import type { FilePath } from "../../syntax/place";
import { HARMLESS_DIRECTIVES } from "../../vocabulary/directives";
import { FILE_CONVENTIONS, type FileConvention } from "../../vocabulary/frameworks";
import { ancestorsOf, basename, dirname, join, relative, withoutExtension } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import type { ExportRoute } from "./export-routes";
import { mentionsOf } from "./module-loads";
import { placesNamingModule } from "./named-modules";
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
  const named = routes.flatMap((route) => [...handlerSettingsOf(code, route), ...pathSettingsOf(code, route)]);
  return named.find((it) => it.use === "calls") ?? named[0];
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
