// Of a type from a package that is not installed, the checker keeps only the name that some file wrote.
import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { targetOf } from "../../analysis/symbols";
import type { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { importBindingsOf, importOf } from "../imports/bindings";
import { rebased } from "../imports/specifiers";

/** The import that such a name stands for in the type of `origin`: that of its own file, or the one that others agree on. */
export function unresolvedImportNamed(code: Compilation, name: string, origin: ts.Node): ts.Symbol | undefined {
  const importsIn = (source: ts.SourceFile): ts.Symbol[] =>
    (source.text.includes(name) ? importBindingsOf(source) : [])
      .filter((it) => it.name.text === name)
      .flatMap((it) => code.checker.getSymbolAtLocation(it.name) ?? [])
      .filter((it) => targetOf(code, it) === it);
  const home = origin.getSourceFile();
  const [own] = importsIn(home);
  if (own) return own;
  const others = [...code.sources].flatMap(importsIn);
  const routes = others
    .flatMap((it) => importOf(it) ?? [])
    .map(({ specifier, from, exportName }) => `${rebased(specifier, from, home.fileName)} ${exportName}`);
  if (new Set(routes).size > 1) {
    throw new Refusal(
      `The inferred type of ${quoteCode(origin)} names \`${name}\`, which could come from several packages that are not installed. Install them, or give it a type annotation`,
      origin,
    );
  }
  return others[0];
}
