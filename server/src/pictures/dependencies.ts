// The graph of a project's parts, the imports that go the wrong way, and every arrow again as a table.
import { type Arrow, counted, type Dependencies, type FileImport, type Graph } from "../engine";
import { drawGraph } from "./graph";
import type { Links } from "./links";
import { markup, type Markup } from "./markup";
import { thinned } from "./thinning";

const MAX_IMPORTS_LISTED = 10;
const MAX_ARROWS_UNFOLDED = 3;

export function drawDependencies(diagram: Dependencies, links: Links): Markup {
  const { between, directory, parts, arrows } = diagram;
  if (parts.length === 0) return markup`<h3>Dependencies</h3><p class="note">No source file here imports another.</p>`;
  const drawn = thinned(diagram);
  const folder = links.nameOf(directory);
  const wrongWay = arrows.filter(({ isWrongWay }) => isWrongWay);
  return markup`<h3>Dependencies between ${between}${folder !== "." && markup` in <code>${folder}</code>`}</h3>
<p class="note">${noteOn(diagram, drawn, wrongWay.length)}</p>
<div class="scroll">${drawGraph(drawn, links)}</div>
${wrongWay.length > 0 && markup`<h4>Imports that go the wrong way</h4>`}
${wrongWay.map((arrow) => importsOf(arrow, wrongWay.length <= MAX_ARROWS_UNFOLDED, links))}
${arrows.length > 0 && tableOf(arrows, links)}`;
}

function noteOn({ between, parts, arrows }: Dependencies, drawn: Graph, wrongWay: number): string {
  const fault = between === "layers" ? "from an inner layer to an outer one" : "against the heavier arrows of a cycle";
  const sentences = [
    "An arrow points at what is imported, and counts the imports.",
    wrongWay > 0
      ? `${counted(wrongWay, "arrow")}, dashed and marked ✗, ${wrongWay > 1 ? "go" : "goes"} ${fault}.`
      : "None goes the wrong way.",
  ];
  if (drawn.parts.length < parts.length) {
    sentences.push(`Of ${parts.length} ${between}, the ${drawn.parts.length} most involved are drawn.`);
  }
  if (drawn.arrows.length < arrows.length) {
    const shown = `${drawn.arrows.length} of the ${arrows.length} arrows are drawn`;
    sentences.push(`${shown}, to keep it readable. The table below has them all.`);
  }
  return sentences.join(" ");
}

function importsOf({ from, to, imports }: Arrow, isOpen: boolean, links: Links): Markup {
  const items = imports
    .slice(0, MAX_IMPORTS_LISTED)
    .map((it) => markup`<li>${importLink(it, links)} imports <code>${links.nameOf(it.target)}</code></li>`);
  const more = imports.length - items.length;
  return markup`<details${isOpen && " open"}><summary><span class="bad">✗</span> <code>${from.name}</code> → <code>${to.name}</code>
<small>${counted(imports.length, "import")}</small></summary>
<ul>${items}${more > 0 && markup`<li>and ${more} more</li>`}</ul></details>`;
}

function tableOf(arrows: readonly Arrow[], links: Links): Markup {
  const rows = arrows.map(
    ({ from, to, imports, isWrongWay }) => markup`<tr><td>${from.name}</td><td>${to.name}</td>
<td>${imports.length}${isWrongWay && markup` <span class="bad">✗ wrong way</span>`}</td><td>${importLink(imports[0], links)}</td></tr>`,
  );
  return markup`<details><summary>All arrows as a table</summary><div class="scroll"><table>
<thead><tr><th>From</th><th>To</th><th>Imports</th><th>The first</th></tr></thead><tbody>${rows}</tbody></table></div></details>`;
}

function importLink(place: FileImport, links: Links): Markup {
  return markup`<a ${links.to(place)}><code>${links.nameOf(place.file)}:${links.lineOf(place)}</code></a>`;
}
