import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { groupBy } from "../../../facts/lists";
import { isJavaScriptFile } from "../../../workspace/paths";
import { literalMethodOf, signatureOf } from "../operation/signature";
import type { CaseTypes } from "./case-types";
import type { Code } from "./codes";
import type { Role, Unmatched } from "./roles";

interface Target {
  readonly editor: Editor;
  readonly site: Site;
  readonly codes: readonly Code[];
  readonly unmatched: Unmatched;
  readonly caseTypes: CaseTypes | undefined;
}

/** Groups the copies of one conditional, which can share a method. Text that is the same at one site means the same. */
export function twinsAmong(roles: readonly Role[], target: Target): [Role, ...Role[]][] {
  const groups = groupBy(roles, (role) => (roles.length > 1 ? wordingOf(role, target) : ""));
  return [...groups.values()].flatMap(([first, ...others]) => (first ? [[first, ...others]] : []));
}

/** All that would be written for the role, but for its name. */
function wordingOf({ operation, courseFor }: Role, { editor, site, codes, unmatched, caseTypes }: Target): string {
  const method = { name: "twin", operation };
  const manner = { narrowedType: caseTypes?.parameter };
  const courses = codes.map(({ id }) => courseFor(id));
  if (unmatched === "moves") courses.push([operation.dispatch.fallback]);
  return JSON.stringify([
    isJavaScriptFile(fileOf(site))
      ? operation.inputs.map(({ name }) => name)
      : signatureOf(editor, method, site, manner),
    ...courses.map((course) => course && literalMethodOf(editor, method, course, site, manner)),
  ]);
}
