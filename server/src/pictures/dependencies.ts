// The graph of a project's parts, the imports that go the wrong way, and every arrow again as a table.
import { type Arrow, counted, type Dependencies, type Graph, type Place } from "../engine";
import { drawGraph } from "./graph";
import type { Links } from "./links";
import { type Content, markup, type Markup } from "./markup";
import { thinned } from "./thinning";

const MAX_LISTED = 10;
const MAX_ARROWS_UNFOLDED = 3;
const LEFT_OUT = "The imports of tests and composition roots are left out.";

/** What a wrong-way arrow does, after "1 arrow" and after "2 arrows". */
const FAULTS: Readonly<Record<Dependencies["between"], readonly [one: string, several: string]>> = {
  layers: ["goes from an inner layer to an outer one", "go from an inner layer to an outer one"],
  "isolated folders": ["joins folders that must not import each other", "join folders that must not import each other"],
  folders: ["closes a cycle", "close a cycle"],
  files: ["closes a cycle", "close a cycle"],
};

export function drawDependencies(diagram: Dependencies, links: Links): Markup {
  const { between, directory, parts, arrows } = diagram;
  if (parts.length === 0) {
    return markup`<h3>Dependencies</h3><p class="note">No source file here imports another. ${LEFT_OUT}</p>
${forbiddenImportsOf(diagram, links)}`;
  }
  const drawn = thinned(diagram);
  const folder = links.nameOf(directory);
  const wrongWay = arrows.filter(({ isWrongWay }) => isWrongWay);
  return markup`<h3>Dependencies between ${between}${folder !== "." && markup` in <code>${folder}</code>`}</h3>
<p class="note">${noteOn(diagram, drawn)}</p>
<div class="scroll" data-key="graph">${drawGraph(drawn, links)}</div>
${wrongWay.length > 0 && markup`<h4>Imports that go the wrong way</h4>`}
${wrongWay.map((arrow) => importsOf(arrow, wrongWay.length <= MAX_ARROWS_UNFOLDED, links))}
${forbiddenImportsOf(diagram, links)}${unlayeredFilesOf(diagram, links)}
${arrows.length > 0 && tableOf(arrows, links)}`;
}

function noteOn(diagram: Dependencies, drawn: Graph): string {
  const { between, parts, arrows, unlayered = [] } = diagram;
  const sentences = ["An arrow points at what is imported, and counts the imports.", faultsOf(diagram, drawn)];
  if (unlayered.length > 0) {
    sentences.push(
      `${counted(unlayered.length, "file")} in no layer ${unlayered.length > 1 ? "are" : "is"} not drawn.`,
    );
  }
  if (drawn.parts.length < parts.length) {
    sentences.push(`Of ${parts.length} ${between}, the ${drawn.parts.length} most involved are drawn.`);
  }
  if (drawn.arrows.length < arrows.length) {
    sentences.push(`To stay readable, the picture has ${drawn.arrows.length} of the ${arrows.length} arrows.`);
    sentences.push("The table below has them all.");
  }
  return [...sentences, LEFT_OUT].join(" ");
}

function faultsOf(diagram: Dependencies, drawn: Graph): string {
  const wrongWayIn = ({ arrows }: Graph): number => arrows.filter(({ isWrongWay }) => isWrongWay).length;
  const [all, shown] = [wrongWayIn(diagram), wrongWayIn(drawn)];
  const [one, several] = FAULTS[diagram.between];
  if (all === 0) return `No arrow ${one}.`;
  if (shown < all) return `${all} arrows ${several}, and ${shown} of them are drawn, dashed and marked ✗.`;
  return `${counted(all, "arrow")}, dashed and marked ✗, ${all > 1 ? several : one}.`;
}

function importsOf({ from, to, imports }: Arrow, isOpen: boolean, links: Links): Markup {
  return markup`<details data-key="${from.name} → ${to.name}"${isOpen && " open"}>
<summary><span class="bad">✗</span> <code>${from.name}</code> → <code>${to.name}</code>
<small>${counted(imports.length, "import")}</small></summary>
${listOf(imports, (it) => markup`${importLink(it, links)} imports <code>${links.nameOf(it.target)}</code>`)}</details>`;
}

function forbiddenImportsOf({ forbidden = [] }: Dependencies, links: Links): Content {
  if (forbidden.length === 0) return false;
  return markup`<h4>Imports of forbidden packages</h4>
${listOf(forbidden, (it) => markup`${importLink(it, links)} imports <code>${it.package}</code>`)}`;
}

function unlayeredFilesOf({ unlayered = [] }: Dependencies, links: Links): Content {
  if (unlayered.length === 0) return false;
  return markup`<details data-key="unlayered"><summary>${counted(unlayered.length, "file")} in no layer</summary>
${listOf(unlayered, (file) => markup`<a ${links.to({ file, start: 0, end: 0 })}><code>${links.nameOf(file)}</code></a>`)}</details>`;
}

function listOf<Item>(items: readonly Item[], describe: (item: Item) => Markup): Markup {
  const listed = items.slice(0, MAX_LISTED).map((item) => markup`<li>${describe(item)}</li>`);
  const more = items.length - listed.length;
  return markup`<ul>${listed}${more > 0 && markup`<li>and ${more} more</li>`}</ul>`;
}

function tableOf(arrows: readonly Arrow[], links: Links): Markup {
  const rows = arrows.map(
    ({ from, to, imports, isWrongWay }) => markup`<tr><td>${from.name}</td><td>${to.name}</td>
<td>${imports.length}${isWrongWay && markup` <span class="bad">✗ wrong way</span>`}</td><td>${importLink(imports[0], links)}</td></tr>`,
  );
  return markup`<details data-key="arrows"><summary>All arrows as a table</summary><div class="scroll" data-key="table"><table>
<thead><tr><th>From</th><th>To</th><th>Imports</th><th>The first</th></tr></thead><tbody>${rows}</tbody></table></div></details>`;
}

function importLink(place: Place, links: Links): Markup {
  return markup`<a ${links.to(place)}><code>${links.nameOf(place.file)}:${links.lineOf(place)}</code></a>`;
}
