// A table of members against implementers and clients.
import { counted, type MemberGrid, type Named, type Party } from "../engine";
import { linkedName, type Links } from "./links";
import { type Content, markup, type Markup } from "./markup";

const MAX_IMPLEMENTERS = 12;
const MAX_CLIENTS = 20;
/** Headings that have more letters than this between them are turned upright. */
const MAX_LEVEL_LETTERS = 60;

/** The implementers or the clients. */
interface Side {
  readonly title: string;
  readonly mark: Markup;
  readonly parties: readonly Party[];
}

export function drawGrid(grid: MemberGrid, links: Links): Markup {
  const sides = sidesOf(grid);
  const letters = sides.flatMap(({ parties }) => parties.map(({ name }) => name)).join("").length;
  return markup`<h3>Who does and uses ${linkedName(grid, links)}</h3>
<p class="note">${noteOn(grid)}<br>✓ does it · ✗ only has a stub · ● uses it</p>
<div class="scroll tall"><table class="grid${letters > MAX_LEVEL_LETTERS && " upright"}">
<thead><tr><th rowspan="2" scope="col">Member</th>
${sides.map(({ title, parties }) => markup`<th class="first" colspan="${parties.length}">${title}</th>`)}</tr>
<tr>${sides.map(({ parties }) => parties.map((party, index) => heading(party, index, links)))}</tr></thead>
${grid.roles.map((role) => rowsOf(role, sides, links))}</table></div>`;
}

function sidesOf({ implementers, clients, roles }: MemberGrid): Side[] {
  const order = roles.flatMap(({ members }) => members.map(({ name }) => name));
  const firstRowOf = ({ members }: Party): number => order.findIndex((name) => members.includes(name));
  return [
    {
      title: "Implementers",
      mark: markup`<span role="img" aria-label="does it">✓</span>`,
      parties: implementers.slice(0, MAX_IMPLEMENTERS),
    },
    {
      title: "Clients",
      mark: markup`<span role="img" aria-label="uses it">●</span>`,
      // Clients of the same role then stand side by side.
      parties: clients.slice(0, MAX_CLIENTS).sort((a, b) => firstRowOf(a) - firstRowOf(b)),
    },
  ].filter(({ parties }) => parties.length > 0);
}

function noteOn({ implementers, clients, roles }: MemberGrid): string {
  const share = ({ length }: readonly Party[], most: number, noun: string, which: string): string =>
    counted(length, noun) + (length > most ? ` (the ${most} ${which} are shown)` : "");
  return [
    `${share(implementers, MAX_IMPLEMENTERS, "implementer", "with the most stubs")} and`,
    `${share(clients, MAX_CLIENTS, "client", "that use the most")}.`,
    roles.length > 1 ? `It could be split into ${roles.length} roles.` : "Nothing sets its members apart.",
  ].join(" ");
}

function heading(party: Party, index: number, links: Links): Markup {
  const remark = party.remark !== undefined && markup`<small>${party.remark}</small>`;
  return markup`<th scope="col" class="${index === 0 && "first"}"><span class="party">${linkedName(party, links)}${remark}</span></th>`;
}

function rowsOf({ name, members }: MemberGrid["roles"][number], sides: readonly Side[], links: Links): Markup {
  const columns = sides.reduce((sum, { parties }) => sum + parties.length, 1);
  const role =
    name !== undefined &&
    markup`<tr><th class="role" scope="rowgroup" colspan="${columns}">${name} <small>proposed role</small></th></tr>`;
  const rows = members.map((member) => {
    const cells = sides.map((side) => cellsOf(member, side, links));
    return markup`<tr><th scope="row">${linkedName(member, links)}</th>${cells}</tr>\n`;
  });
  return markup`<tbody>${role}${rows}</tbody>`;
}

function cellsOf({ name }: Named, { parties, mark }: Side, links: Links): Content {
  return parties.map((party, index) => {
    const edge = index === 0 && "first";
    const stub = party.stubs.find((it) => it.name === name);
    if (!stub) return markup`<td class="${edge}">${party.members.includes(name) && mark}</td>`;
    const label = `${party.name} only has a stub for ${name}`;
    return markup`<td class="bad ${edge}"><a ${links.to(stub.place)} title="${label}" aria-label="${label}">✗</a></td>`;
  });
}
