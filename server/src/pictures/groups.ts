// A card for each group of a class's members.
import { capitalised, type ClassGroups, counted, type Group, type GroupMember } from "../engine";
import { linkedName, type Links } from "./links";
import { markup, type Markup } from "./markup";

/** A card with more members than this takes the whole width, in columns. */
const MAX_IN_ONE_COLUMN = 16;

export function drawGroups(diagram: ClassGroups, links: Links): Markup {
  const { groups, rest } = diagram;
  const title = groups.length > 0 ? "The rest" : "All members";
  const restCard =
    rest.length > 0 &&
    markup`<div class="group rest${isLarge(rest) && " large"}"><h4>${title}</h4>${listOf(rest, links)}</div>`;
  return markup`<h3>The members of ${linkedName(diagram, links)}</h3>
<p class="note">${noteOn(groups)}</p>
<div class="groups">${groups.map((group) => cardOf(group, links))}${restCard}</div>`;
}

function noteOn(groups: readonly Group[]): string {
  if (groups.length === 0) return "No member uses another.";
  const count = counted(groups.length, "group");
  return groups.some(({ className }) => className !== undefined)
    ? `${count} with a reason of ${groups.length > 1 ? "their" : "its"} own to change.`
    : `${count} of members that use one another. Nothing shows that the class has several jobs.`;
}

function cardOf({ name, className, members, alsoUses }: Group, links: Links): Markup {
  const proposal = className !== undefined && markup`<p class="note">Could become <code>${className}</code></p>`;
  const used = alsoUses.map((member, index) => markup`${index > 0 && ", "}${memberLink(member, links)}`);
  return markup`<div class="group${proposal && " apart"}${isLarge(members) && " large"}">
<h4>${capitalised(name)}</h4>${proposal}${listOf(members, links)}
${used.length > 0 && markup`<p class="note also-uses">Also uses ${used}</p>`}</div>`;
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
