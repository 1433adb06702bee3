// A card for each group of the members of a class or module.
import { capitalised, type MemberGroups, counted, type Group, type GroupMember } from "../engine";
import { linkedName, type Links } from "./links";
import { type Content, markup, type Markup } from "./markup";

/** A card with more members than this takes the whole width, in columns. */
const MAX_IN_ONE_COLUMN = 16;

export function drawGroups(diagram: MemberGroups, links: Links): Markup {
  const { groups, rest } = diagram;
  const title = groups.length > 0 ? "The rest" : "All members";
  const restCard =
    rest.length > 0 &&
    markup`<div class="group rest${isLarge(rest) && " large"}"><h4>${title}</h4>${listOf(rest, links)}</div>`;
  return markup`<h3>The members of ${linkedName(diagram, links)}</h3>
<p class="note">${noteOn(diagram, links)}</p>
<div class="groups">${groups.map((group) => cardOf(group, links))}${restCard}</div>`;
}

function noteOn({ groups, groupedBy, isReported, ignored, of }: MemberGroups, links: Links): Content {
  const count = counted(groups.length, "group");
  if (groupedBy === "jobs") return `${count} with a reason of ${groups.length > 1 ? "their" : "its"} own to change.`;
  const uses = groups.length > 0 ? `${count} of members that use one another` : "No member here uses another";
  const exception = ignored.length > 0 && markup`, not counting ${inLine(ignored.map((it) => linkedName(it, links)))}`;
  return markup`${uses}${exception}.${groups.length > 0 && !isReported && ` Nothing shows that the ${of} has several jobs.`}`;
}

function inLine(items: readonly Markup[]): Content {
  return items.map((item, index) => [index > 0 && ", ", item]);
}

function proposalFor({ className, couldBeModule = false }: Group): Markup | false {
  if (className !== undefined) return markup`<p class="note">Could become <code>${className}</code></p>`;
  return couldBeModule && markup`<p class="note">Could become a module of its own</p>`;
}

function cardOf(group: Group, links: Links): Markup {
  const { name, members, alsoUses, usedBy } = group;
  const proposal = proposalFor(group);
  const ties = (label: string, others: readonly GroupMember[]): Content =>
    others.length > 0 && markup`<p class="note ties">${label} ${inLine(others.map((it) => memberLink(it, links)))}</p>`;
  return markup`<div class="group${proposal && " apart"}${isLarge(members) && " large"}">
<h4>${capitalised(name)}</h4>${proposal}${listOf(members, links)}
${ties("Also uses", alsoUses)}${ties("Used by", usedBy)}</div>`;
}

function isLarge(members: readonly GroupMember[]): boolean {
  return members.length > MAX_IN_ONE_COLUMN;
}

function listOf(members: readonly GroupMember[], links: Links): Markup {
  const fieldsFirst = members.toSorted((a, b) => Number(a.isMethod) - Number(b.isMethod));
  return markup`<ul>${fieldsFirst.map((member) => markup`<li>${memberLink(member, links)}</li>`)}</ul>`;
}

function memberLink({ name, place, isMethod }: GroupMember, links: Links): Markup {
  return linkedName({ name: isMethod ? `${name}()` : name, place }, links);
}
