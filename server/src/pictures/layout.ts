// Places boxes and arrows, so that allowed arrows point down and wrong-way arrows, where they can, up.
import { type EdgeLabel, Graph as Layout, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { Arrow, Graph, Part } from "../engine";

export type { Point };

interface Size {
  readonly width: number;
  readonly height: number;
}

/** A rectangle, whose `x` and `y` are its centre. */
export type Box = Point & Size;

export interface Route {
  readonly arrow: Arrow;
  readonly label: Box;
  /** The points of the line, starting at the importing part. No segment crosses a box. */
  readonly points: readonly Point[];
}

interface Placement extends Size {
  readonly boxes: readonly { readonly part: Part; readonly box: Box }[];
  readonly routes: readonly Route[];
}

/** An arrow as dagre sees it. Edges always point down, so a wrong-way arrow is reversed. */
interface Edge {
  readonly arrow: Arrow;
  readonly upper: Part;
  readonly lower: Part;
  readonly label: EdgeLabel;
}

export function place(graph: Graph, sizeOf: (part: Part) => Size, labelSizeOf: (arrow: Arrow) => Size): Placement {
  const whole: GraphLabel = { nodesep: 24, edgesep: 14, ranksep: 76, marginx: 8, marginy: 8 };
  const placed = new Layout<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true }).setGraph(whole);
  // The library keeps nodes in plain objects, so names from the code cannot be its keys.
  const idOf = (part: Part): string => `part${graph.parts.indexOf(part)}`;
  for (const part of graph.parts) placed.setNode(idOf(part), { ...sizeOf(part) });
  const edges: Edge[] = [];
  for (const [index, arrow] of graph.arrows.entries()) {
    // Wrong-way arrows may form a cycle of their own, and then they cannot all point up.
    const pointsUp = arrow.isWrongWay && !isAbove(arrow.from, arrow.to, edges);
    const [upper, lower] = pointsUp ? [arrow.to, arrow.from] : [arrow.from, arrow.to];
    const label: EdgeLabel = { ...labelSizeOf(arrow), labelpos: "c" };
    placed.setEdge(idOf(upper), idOf(lower), label, `arrow${index}`);
    edges.push({ arrow, upper, lower, label });
  }
  layout(placed);

  const boxOfPart = (part: Part): Box => boxOf(placed.node(idOf(part)));
  return {
    width: Math.ceil(whole.width ?? 0),
    height: Math.ceil(whole.height ?? 0),
    boxes: graph.parts.map((part) => ({ part, box: boxOfPart(part) })),
    routes: edges.map((edge) => routeOf(edge, edges, boxOfPart)),
  };
}

function isAbove(upper: Part, lower: Part, edges: readonly Edge[]): boolean {
  const below = new Set([upper]);
  for (const part of below) for (const edge of edges) if (edge.upper === part) below.add(edge.lower);
  return below.has(lower);
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return { x, y, width, height };
}

/**
 * dagre routes edges to the centres of boxes, through their neighbours. This route leaves by the bottom of one box and
 * enters by the top of the other.
 */
function routeOf(edge: Edge, edges: readonly Edge[], boxOfPart: (part: Part) => Box): Route {
  const [upper, lower] = [boxOfPart(edge.upper), boxOfPart(edge.lower)];
  const portOn = (box: Box, end: "upper" | "lower", bend: 0 | -1): number => {
    const bendOf = (other: Edge): number => bendsOf(other).at(bend)?.x ?? 0;
    const sharing = edges.filter((other) => other[end] === edge[end]).sort((a, b) => bendOf(a) - bendOf(b));
    return box.x + box.width * ((sharing.indexOf(edge) + 1) / (sharing.length + 1) - 0.5);
  };
  const points = [
    { x: portOn(upper, "upper", 0), y: upper.y + upper.height / 2 },
    // Every second bend lies in a row of boxes, which the arrow must cross straight.
    ...bendsOf(edge).flatMap(({ x, y }, index) => {
      const reach = (index % 2 === 1 ? upper.height : boxOf(edge.label).height) / 2;
      return [y - reach, y + reach].map((level) => ({ x, y: level }));
    }),
    { x: portOn(lower, "lower", -1), y: lower.y - lower.height / 2 },
  ];
  return {
    arrow: edge.arrow,
    label: boxOf(edge.label),
    points: edge.upper === edge.arrow.to ? points.reverse() : points,
  };
}

function bendsOf({ label }: Edge): Point[] {
  return label.points?.slice(1, -1) ?? [];
}
