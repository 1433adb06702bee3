// A table of members against implementers and clients.
import { counted, type MemberGrid, type Named, type GridColumn } from "../engine";
import { linkedName, type Links } from "./links";
import { type Content, markup, type Markup } from "./markup";

const MAX_IMPLEMENTERS = 12;
const MAX_CLIENTS = 20;
/** Headings that have more letters than this between them are turned upright. */
const MAX_HORIZONTAL_LETTERS = 60;

/** The implementers or the clients. */
interface ColumnGroup {
  readonly title: string;
  readonly mark: Markup;
  readonly columns: readonly GridColumn[];
}

export function drawGrid(grid: MemberGrid, links: Links): Markup {
  const groups = columnGroupsOf(grid);
  const letters = groups.flatMap(({ columns }) => columns.map(({ name }) => name)).join("").length;
  return markup`<h3>Who does and uses ${linkedName(grid, links)}</h3>
<p class="note">${noteOn(grid)}<br>✓ does it · ✗ only has a stub · ● uses it</p>
<div class="scroll tall" data-key="grid of ${grid.name}"><table class="grid${letters > MAX_HORIZONTAL_LETTERS && " upright"}">
<thead><tr><th class="corner" rowspan="2" scope="col">Member</th>
${groups.map(({ title, columns }) => markup`<th class="first" colspan="${columns.length}">${title}</th>`)}</tr>
<tr>${groups.map(({ columns }) => columns.map((column, index) => heading(column, index, links)))}</tr></thead>
${grid.roles.map((role) => rowsOf(role, groups, links))}</table></div>`;
}

function columnGroupsOf({ implementers, clients, roles }: MemberGrid): ColumnGroup[] {
  const order = roles.flatMap(({ members }) => members.map(({ name }) => name));
  const firstRowOf = ({ members }: GridColumn): number => order.findIndex((name) => members.includes(name));
  return [
    {
      title: "Implementers",
      mark: markup`<span role="img" aria-label="does it">✓</span>`,
      columns: implementers.slice(0, MAX_IMPLEMENTERS),
    },
    {
      title: "Clients",
      mark: markup`<span role="img" aria-label="uses it">●</span>`,
      // Clients of the same role then stand group by group.
      columns: clients.slice(0, MAX_CLIENTS).sort((a, b) => firstRowOf(a) - firstRowOf(b)),
    },
  ].filter(({ columns }) => columns.length > 0);
}

function noteOn({ implementers, clients, roles }: MemberGrid): string {
  const share = ({ length }: readonly GridColumn[], most: number, noun: string, which: string): string =>
    counted(length, noun) + (length > most ? ` (the ${most} ${which} are shown)` : "");
  return [
    `${share(implementers, MAX_IMPLEMENTERS, "implementer", "with the most stubs")} and`,
    `${share(clients, MAX_CLIENTS, "client", "that use the most")}.`,
    roles.length > 1 ? `It could be split into ${roles.length} roles.` : "No split into roles is proposed.",
    "Clients in tests are not counted.",
  ].join(" ");
}

function heading(column: GridColumn, index: number, links: Links): Markup {
  const remark = column.remark !== undefined && markup`<small>${column.remark}</small>`;
  return markup`<th scope="col" class="${index === 0 && "first"}"><span class="column-name">${linkedName(column, links)}${remark}</span></th>`;
}

function rowsOf({ name, members }: MemberGrid["roles"][number], groups: readonly ColumnGroup[], links: Links): Markup {
  const columnCount = groups.reduce((sum, { columns }) => sum + columns.length, 1);
  const role =
    name !== undefined &&
    markup`<tr><th class="role" scope="rowgroup" colspan="${columnCount}"><span>${name} <small>proposed role</small></span></th></tr>`;
  const rows = members.map((member) => {
    const cells = groups.map((group) => cellsOf(member, group, links));
    return markup`<tr><th scope="row">${linkedName(member, links)}</th>${cells}</tr>\n`;
  });
  return markup`<tbody>${role}${rows}</tbody>`;
}

function cellsOf({ name }: Named, { columns, mark }: ColumnGroup, links: Links): Content {
  return columns.map((column, index) => {
    const edge = index === 0 && "first";
    const stub = column.stubs.find((it) => it.name === name);
    if (!stub) return markup`<td class="${edge}">${column.members.includes(name) && mark}</td>`;
    const label = `${column.name} only has a stub for ${name}`;
    return markup`<td class="bad ${edge}"><a ${links.to(stub.place)} title="${label}" aria-label="${label}">✗</a></td>`;
  });
}
