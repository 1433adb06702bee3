// Boxes and arrows as SVG, laid out so that sound arrows point down and wrong-way arrows up.
import { type EdgeLabel, Graph as Layout, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import { type Arrow, counted, type Part } from "../engine";
import type { Links } from "./links";
import { markup, type Markup } from "./markup";
import type { Graph } from "./thinning";

/** In pixels. Labels are in a fixed-width font, so their size is known without a browser. */
const LETTER = 7.4;
const BOX = { height: 42, padding: 20, minLetters: 8, maxLetters: 30 };
const LABEL_HEIGHT = 14;
const HEAD = { length: 9, halfWidth: 4 };
/** A wider graph scrolls, since it would be unreadable if it shrank to fit. */
const WIDE = 900;

export function drawGraph({ parts, arrows }: Graph, links: Links): Markup {
  const graph = new Layout<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  const size: GraphLabel = { nodesep: 22, edgesep: 14, ranksep: 44, marginx: 8, marginy: 8 };
  graph.setGraph(size);
  // The library keeps nodes in plain objects, so names from the code cannot be its keys.
  const idOf = (part: Part): string => `part${parts.indexOf(part)}`;
  const boxes = parts.map((part) => {
    const letters = Math.max(shortened(part.name).length, BOX.minLetters);
    const box: NodeLabel = { width: Math.ceil(letters * LETTER + BOX.padding), height: BOX.height };
    graph.setNode(idOf(part), box);
    return { part, box };
  });
  const routes = arrows.map((arrow, index) => {
    const [upper, lower] = arrow.isWrongWay ? [arrow.to, arrow.from] : [arrow.from, arrow.to];
    const route: EdgeLabel = { width: labelOf(arrow).length * LETTER + 4, height: LABEL_HEIGHT, labelpos: "c" };
    graph.setEdge(idOf(upper), idOf(lower), route, `arrow${index}`);
    return { arrow, route };
  });
  layout(graph);

  const [width, height] = [Math.ceil(size.width ?? 0), Math.ceil(size.height ?? 0)];
  return markup`<svg class="${width > WIDE && "wide"}" role="group" aria-label="Dependencies" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
${boxes.map(({ part, box }) => drawPart(part, box, links))}
${routes.map(({ arrow, route }) => drawArrow(arrow, route, links))}</svg>`;
}

function drawPart(part: Part, { x = 0, y = 0, width, height }: NodeLabel, links: Links): Markup {
  const size = counted(part.fileCount, "file");
  return markup`<a class="part" ${links.to(part.place)}><title>${part.name}, ${size}</title>
<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="5"/>
<text x="${x}" y="${y - 7}">${shortened(part.name)}</text><text class="count" x="${x}" y="${y + 9}">${size}</text></a>\n`;
}

function drawArrow(arrow: Arrow, { points = [], x = 0, y = 0, width = 0 }: EdgeLabel, links: Links): Markup {
  const { from, to, imports, isWrongWay } = arrow;
  const course = isWrongWay ? points.toReversed() : points;
  const title = `${isWrongWay ? "Wrong way: " : ""}${from.name} → ${to.name}, ${counted(imports.length, "import")}`;
  return markup`<a class="arrow${isWrongWay && " wrong"}" ${links.to(imports[0])}><title>${title}</title>
<path d="${curveThrough(course)}"/><polygon points="${headAtEndOf(course)}"/>
<rect x="${x - width / 2}" y="${y - LABEL_HEIGHT / 2}" width="${width}" height="${LABEL_HEIGHT}"/>
<text class="count" x="${x}" y="${y}">${labelOf(arrow)}</text></a>\n`;
}

function labelOf({ imports, isWrongWay }: Arrow): string {
  return `${isWrongWay ? "✗ " : ""}${imports.length}`;
}

/** The end of a path tells it from its neighbours. */
function shortened(name: string): string {
  return name.length > BOX.maxLetters ? `…${name.slice(1 - BOX.maxLetters)}` : name;
}

/** Straight lines, with each corner rounded so tightly that a label on the corner still lies on the line. */
function curveThrough(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"}${pair(point)}`;
    return `L${pair(towards(point, before, LABEL_HEIGHT))} Q${pair(point)} ${pair(towards(point, after, LABEL_HEIGHT))}`;
  });
  return steps.join(" ");
}

function headAtEndOf(points: readonly Point[]): string {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return "";
  const base = towards(tip, before, HEAD.length);
  const spread = HEAD.halfWidth / HEAD.length;
  const [dx, dy] = [(tip.y - base.y) * spread, (base.x - tip.x) * spread];
  return [tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }].map(pair).join(" ");
}

/** At most half of the way. */
function towards(from: Point, to: Point, distance: number): Point {
  const share = Math.min(distance / Math.hypot(to.x - from.x, to.y - from.y), 0.5);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
