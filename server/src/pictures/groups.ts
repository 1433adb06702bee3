// A card for each group of the members of a class or module.
import { capitalised, type MemberGroups, counted, type Group, type GroupMember } from "../engine";
import { linkedName, type Links } from "./links";
import { markup, type Markup } from "./markup";

/** A card with more members than this takes the whole width, in columns. */
const MAX_IN_ONE_COLUMN = 16;

export function drawGroups(diagram: MemberGroups, links: Links): Markup {
  const { groups, rest } = diagram;
  const title = groups.length > 0 ? "The rest" : "All members";
  const restCard =
    rest.length > 0 &&
    markup`<div class="group rest${isLarge(rest) && " large"}"><h4>${title}</h4>${listOf(rest, links)}</div>`;
  return markup`<h3>The members of ${linkedName(diagram, links)}</h3>
<p class="note">${noteOn(diagram)}</p>
<div class="groups">${groups.map((group) => cardOf(group, links))}${restCard}</div>`;
}

function noteOn({ groups, of }: MemberGroups): string {
  if (groups.length === 0) return "No member uses another.";
  const count = counted(groups.length, "group");
  return groups.some((group) => proposalFor(group))
    ? `${count} with a reason of ${groups.length > 1 ? "their" : "its"} own to change.`
    : `${count} of members that use one another. Nothing shows that the ${of} has several jobs.`;
}

function proposalFor({ className, couldBeModule = false }: Group): Markup | false {
  if (className !== undefined) return markup`<p class="note">Could become <code>${className}</code></p>`;
  return couldBeModule && markup`<p class="note">Could become a module of its own</p>`;
}

function cardOf(group: Group, links: Links): Markup {
  const { name, members, alsoUses } = group;
  const proposal = proposalFor(group);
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
