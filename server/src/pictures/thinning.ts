// Chooses which parts and arrows of a large graph are drawn, since the whole graph would be unreadable.
import type { Arrow, Graph, Part } from "../engine";

const MAX_PARTS = 18;
/** Up to this many arrows, each is drawn. */
const FEW_ARROWS = 10;
/**
 * This many arrows with the most imports are drawn even if a longer path implies them, as they are the main
 * dependencies.
 */
const HEAVIEST = 4;
const MAX_WRONG_WAY = 12;

export function thinned({ parts, arrows }: Graph): Graph {
  const wrongWay = arrows.filter(({ isWrongWay }) => isWrongWay).slice(0, MAX_WRONG_WAY);
  const ranked = new Set([...[...wrongWay, ...arrows].flatMap(({ from, to }) => [from, to]), ...parts]);
  const kept = [...ranked].slice(0, MAX_PARTS);
  const isKept = ({ from, to }: Arrow): boolean => kept.includes(from) && kept.includes(to);
  const allowed = arrows.filter((arrow) => !arrow.isWrongWay && isKept(arrow));
  const needed = allowed.filter(
    (arrow, rank) => allowed.length <= FEW_ARROWS || rank < HEAVIEST || !isImplied(arrow, allowed),
  );
  return { parts: parts.filter((part) => kept.includes(part)), arrows: [...needed, ...wrongWay.filter(isKept)] };
}

/** Whether other arrows form a path between the arrow's two ends. */
function isImplied(arrow: Arrow, arrows: readonly Arrow[]): boolean {
  const reached = new Set<Part>([arrow.from]);
  for (const part of reached) {
    for (const other of arrows) if (other !== arrow && other.from === part) reached.add(other.to);
  }
  return reached.has(arrow.to);
}
