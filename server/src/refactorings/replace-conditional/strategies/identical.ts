import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { groupBy } from "../../../facts/lists";
import { isJavaScriptFile } from "../../../workspace/paths";
import { literalMethodOf, signatureOf } from "../operation/signature";
import type { CaseTypes } from "./case-types";
import type { TypeCode } from "./codes";
import type { Conversion, Unmatched } from "./conversion";

interface Target {
  readonly editor: Editor;
  readonly site: Site;
  readonly codes: readonly TypeCode[];
  readonly unmatched: Unmatched;
  readonly caseTypes: CaseTypes | undefined;
}

/** Groups the conditionals for which the same code would be generated, so that they can share one method. */
export function groupIdentical(conversions: readonly Conversion[], target: Target): [Conversion, ...Conversion[]][] {
  const groups = groupBy(conversions, (conversion) =>
    conversions.length > 1 ? generatedCodeOf(conversion, target) : "",
  );
  return [...groups.values()].flatMap(([first, ...others]) => (first ? [[first, ...others]] : []));
}

/** The signature and all implementations that the conversion would generate, under a fixed name. */
function generatedCodeOf(
  { operation, branchesFor }: Conversion,
  { editor, site, codes, unmatched, caseTypes }: Target,
): string {
  const method = { name: "method", operation };
  const options = { narrowedType: caseTypes?.parameter };
  const branchesByMethod = codes.map(({ id }) => branchesFor(id));
  if (unmatched === "moves") branchesByMethod.push([operation.dispatch.fallback]);
  return JSON.stringify([
    isJavaScriptFile(fileOf(site))
      ? operation.inputs.map(({ name }) => name)
      : signatureOf(editor, method, site, options),
    ...branchesByMethod.map((matched) => matched && literalMethodOf(editor, method, matched, site, options)),
  ]);
}
