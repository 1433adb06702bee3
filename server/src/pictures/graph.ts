// Boxes and arrows as SVG.
import { type Arrow, counted, type Graph, type Part } from "../engine";
import { type Box, place, type Point, type Route } from "./layout";
import type { Links } from "./links";
import { markup, type Markup } from "./markup";

/** In pixels. Labels are in a fixed-width font, so their size is known without a browser. */
const LETTER = 7.4;
const BOX = { height: 42, padding: 20, minLetters: 9, maxLetters: 30 };
const LABEL_HEIGHT = 14;
const HEAD = { length: 8, halfWidth: 4 };
/** A wide graph shrinks no further than this, and a vast one not at all: they scroll, so that names stay readable. */
const WIDE = 700;
const VAST = 1000;

export function drawGraph(graph: Graph, links: Links): Markup {
  const { width, height, boxes, routes } = place(
    graph,
    ({ name }) => ({
      width: Math.ceil(Math.max(shortened(name).length, BOX.minLetters) * LETTER + BOX.padding),
      height: BOX.height,
    }),
    (arrow) => ({ width: Math.ceil(labelOf(arrow).length * LETTER), height: LABEL_HEIGHT }),
  );
  return markup`<svg class="${width > VAST ? "vast" : width > WIDE && "wide"}" role="group" aria-label="Dependencies"
width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
${boxes.map(({ part, box }) => drawPart(part, box, links))}${routes.map((route) => drawArrow(route, links))}</svg>`;
}

function drawPart(part: Part, box: Box, links: Links): Markup {
  const size = !part.place.file.endsWith(`/${part.name}`) && counted(part.fileCount, "file");
  return markup`<a class="part" ${links.to(part.place)}><title>${part.name}${size && `, ${size}`}</title>${rectangle(box)}
<text x="${box.x}" y="${size ? box.y - 7 : box.y}">${shortened(part.name)}</text>
${size && markup`<text class="count" x="${box.x}" y="${box.y + 9}">${size}</text>`}</a>\n`;
}

function drawArrow({ arrow, label, points }: Route, links: Links): Markup {
  const { from, to, imports, isWrongWay } = arrow;
  const title = `${isWrongWay ? "Wrong way: " : ""}${from.name} → ${to.name}, ${counted(imports.length, "import")}`;
  const tip = points.at(-1) ?? label;
  const base = { x: tip.x, y: tip.y + (tip.y < label.y ? HEAD.length : -HEAD.length) };
  const head = [tip, { ...base, x: base.x - HEAD.halfWidth }, { ...base, x: base.x + HEAD.halfWidth }];
  return markup`<a class="arrow${isWrongWay && " wrong"}" ${links.to(imports[0])}><title>${title}</title>
<path d="${curveThrough(points.with(-1, base))}"/><polygon points="${head.map(pair).join(" ")}"/>
${rectangle(label)}<text class="count" x="${label.x}" y="${label.y}">${labelOf(arrow)}</text></a>\n`;
}

function rectangle({ x, y, width, height }: Box): Markup {
  return markup`<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="5"/>`;
}

function labelOf({ imports, isWrongWay }: Arrow): string {
  return `${isWrongWay ? "✗ " : ""}${imports.length}`;
}

/** Keeps the end of a long path, which is the part that differs from similar paths. */
function shortened(name: string): string {
  return name.length > BOX.maxLetters ? `…${name.slice(1 - BOX.maxLetters)}` : name;
}

/** An SVG path that is nearly straight, so that arrows cross at a clear angle, but vertical at each point. */
function curveThrough(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    const before = points[index - 1];
    if (!before) return `M${pair(point)}`;
    const lead = (point.y - before.y) / 5;
    return `C${pair({ ...before, y: before.y + lead })} ${pair({ ...point, y: point.y - lead })} ${pair(point)}`;
  });
  return steps.join(" ");
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
