// What JSX compiles to depends on the pragmas of its file, and on an import that no identifier names.
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { isJsx, jsxFactoriesOf, jsxPragmasOf } from "../../syntax/directives";
import { findAll, topLevelOf } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import { type Editor, fileOf, type Site } from "../editor";
import { nameOfSymbol } from "../imports/imports";

const JSX_OPTIONS = ["jsx", "jsxFactory", "jsxFragmentFactory", "jsxImportSource", "reactNamespace"] as const;

/** Makes the JSX among the nodes compile at the site as it does now, or refuses. */
export function carryJsxSettings(editor: Editor, nodes: readonly ts.Node[], site: Site): void {
  const tags = nodes.flatMap((node) => findAll(node, isJsx));
  const [first] = tags;
  const file = fileOf(site);
  if (!first || fileOf(first) === file) return;
  const { checker, program, workspace } = editor.code;
  const source = first.getSourceFile();
  const [from, to] = [basename(source.fileName), basename(file)];
  const refuse = (problem: string): never => {
    throw new Refusal(`The JSX in ${from} cannot move to ${to}: ${problem}`, first);
  };
  if (/\.[cm]?ts$/.test(file)) refuse("that file cannot hold JSX. Choose a .tsx file");
  const { options } = workspace.projectOf(source.fileName);
  const option = JSX_OPTIONS.find((name) => options[name] !== workspace.projectOf(file).options[name]);
  if (option) refuse(`their projects differ in \`${option}\`. Choose a file of the same project`);

  const pragmas = jsxPragmasOf(source);
  const target = program.getSourceFile(file);
  if (target) {
    const there = jsxPragmasOf(target);
    const pragma = [...pragmas.keys(), ...there.keys()].find((name) => pragmas.get(name) !== there.get(name));
    if (pragma) refuse(`they differ in \`@${pragma}\`. Give both the same pragma, or choose a new file`);
  } else for (const [name, value] of pragmas) editor.addToHeader(file, `/** @${name} ${value} */`);

  if (usesAutomaticRuntime(pragmas, options)) return;
  const { element, fragment } = jsxFactoriesOf(source, options);
  for (const name of new Set([element, ...(tags.some(ts.isJsxOpeningFragment) ? [fragment] : [])])) {
    const factory = checker.resolveName(name, first, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    const declaration = factory?.declarations?.[0];
    // A factory that the file does not declare is a global, or is added by a bundler.
    if (!factory || !declaration || !topLevelOf(declaration)) continue;
    if (nameOfSymbol(editor, factory, site, "value") !== name) {
      refuse(`it needs \`${name}\`, which has another name or meaning there. Choose a new file`);
    }
  }
}

function usesAutomaticRuntime(pragmas: ReadonlyMap<string, string>, { jsx }: ts.CompilerOptions): boolean {
  if (pragmas.has("jsxRuntime")) return pragmas.get("jsxRuntime") === "automatic";
  return pragmas.has("jsxImportSource") || jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
}
