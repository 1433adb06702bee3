import type { TopLevelName } from "../../facts/data/modules";
import { placeAt } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { linkedGroupsIn, reportOnModule } from "../../rules/mixed-responsibilities/modules";
import type { FilePath } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import { type GroupMember, type MemberGroups, namedOf } from "./diagram";

/** Groups a module's declarations as mixed-responsibilities does or, if that rule finds no groups, by which use one another. */
export function moduleGroupsOf(file: FilePath, model: Model): MemberGroups | undefined {
  const declared = model.topLevelNamesIn(file);
  if (declared.length === 0) return undefined;
  const report = reportOnModule(file, model);
  const linked = linkedGroupsIn(declared);
  const groups =
    report?.groups?.map(({ name, members }) => ({
      name,
      members: declared.filter((it) => members.includes(it.name)),
    })) ??
    linked.filter((members) => members.length > 1).map((members) => ({ name: `around ${centreOf(members)}`, members }));
  const shown = (members: readonly TopLevelName[]): GroupMember[] =>
    members.map((it) => ({ ...namedOf({ file, ...it }), isMethod: it.kind === "function" }));
  return {
    kind: "groups",
    of: "module",
    name: basename(file),
    place: placeAt(file, report?.span ?? { start: 0, end: 0 }),
    groupedBy: report ? "jobs" : "use",
    isReported: report !== undefined,
    ignored: shown(declared.filter((it) => !linked.some((group) => group.includes(it)))),
    groups: groups.map(({ name, members }) => ({
      name,
      couldBeModule: report !== undefined,
      members: shown(members),
      alsoUses: shown(
        declared.filter((it) => !members.includes(it) && members.some(({ uses }) => uses.includes(it.name))),
      ),
      usedBy: shown(
        declared.filter((it) => !members.includes(it) && members.some(({ name }) => it.uses.includes(name))),
      ),
    })),
    rest: shown(declared.filter((it) => !groups.some(({ members }) => members.includes(it)))),
  };
}

/** The declaration with the most links to the others. */
function centreOf(members: readonly TopLevelName[]): string | undefined {
  const linksOf = ({ name, uses }: TopLevelName): number =>
    uses.length + members.filter((it) => it.uses.includes(name)).length;
  return members.toSorted((a, b) => linksOf(b) - linksOf(a))[0]?.name;
}
