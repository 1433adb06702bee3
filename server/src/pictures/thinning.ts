// Chooses what of a large graph is drawn, since all of it would be a hairball.
import type { Arrow, Graph, Part } from "../engine";

const MAX_PARTS = 18;
/** Up to this many arrows, each is drawn. */
const FEW_ARROWS = 10;
/** So many are drawn even where a longer path implies them, or the main dependencies could go missing. */
const HEAVIEST = 4;
const MAX_WRONG_WAY = 12;

export function thinned({ parts, arrows }: Graph): Graph {
  const wrongWay = arrows.filter(({ isWrongWay }) => isWrongWay).slice(0, MAX_WRONG_WAY);
  const ranked = new Set([...[...wrongWay, ...arrows].flatMap(({ from, to }) => [from, to]), ...parts]);
  const kept = [...ranked].slice(0, MAX_PARTS);
  const isKept = ({ from, to }: Arrow): boolean => kept.includes(from) && kept.includes(to);
  const sound = arrows.filter((arrow) => !arrow.isWrongWay && isKept(arrow));
  const needed = sound.filter(
    (arrow, rank) => sound.length <= FEW_ARROWS || rank < HEAVIEST || !isImplied(arrow, sound),
  );
  return { parts: parts.filter((part) => kept.includes(part)), arrows: [...needed, ...wrongWay.filter(isKept)] };
}

/** A longer path leads the same way. */
function isImplied(arrow: Arrow, arrows: readonly Arrow[]): boolean {
  const reached = new Set<Part>([arrow.from]);
  for (const part of reached) {
    for (const other of arrows) if (other !== arrow && other.from === part) reached.add(other.to);
  }
  return reached.has(arrow.to);
}
