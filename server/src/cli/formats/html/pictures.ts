import {
  dependenciesAmong,
  type Diagram,
  DIAGRAM_KINDS,
  type FilePath,
  importsToDraw,
  type Place,
  type TypeDiagram,
  typeDiagramsAt,
} from "../../../engine";
import { draw, type Links, markup, type Markup } from "../../../pictures";
import type { ReportedFinding } from "../../report";
import { formatLocation, type Session } from "../../session";
import { printable } from "../../terminal";
import { frameOf } from "./frame";

export function projectDiagrams(files: readonly FilePath[], { engine }: Session): Diagram[] {
  const imports = files.flatMap((file) => importsToDraw(file, engine.model()));
  return dependenciesAmong(files, imports, engine.workspace);
}

export function diagramOf(finding: ReportedFinding, session: Session): TypeDiagram | undefined {
  const kind = DIAGRAM_KINDS[finding.rule];
  if (!kind || kind === "dependencies") return undefined;
  const file = session.fileNamed(finding.file);
  const start = session.engine.linesOf(file).offsetAt(finding);
  const isAtFinding = ({ place }: { place: Place }): boolean => place.file === file && place.start === start;
  const showsStub = (diagram: TypeDiagram): boolean =>
    diagram.kind === "grid" && diagram.implementers.some(({ stubs }) => stubs.some(isAtFinding));
  return typeDiagramsAt({ file, start, end: start }, session.engine.model()).find(
    (diagram) => diagram.kind === kind && (isAtFinding(diagram) || showsStub(diagram)),
  );
}

/**
 * A link leads to the finding at its place, whose id `findingIds` has by location. Where there is none, it opens a frame
 * of the code, which the style sheet shows only while it is the target.
 */
export function figureOf(
  diagram: Diagram,
  id: string,
  findingIds: ReadonlyMap<string, string>,
  session: Session,
): Markup {
  const frames: Markup[] = [];
  const links: Links = {
    nameOf: (file) => printable(session.nameOf(file)),
    lineOf: (place) => session.locate(place).line,
    to(place) {
      const at = session.locate(place);
      const finding = findingIds.get(formatLocation(at));
      if (finding !== undefined) return markup`href="#${finding}"`;
      const [frame, origin] = [`${id}-code-${frames.length}`, `${id}-link-${frames.length}`];
      frames.push(markup`<aside id="${frame}" class="peek" tabindex="-1"><a href="#${origin}">Close</a>
<code>${printable(formatLocation(at))}</code>${frameOf(at, 2, session)}</aside>\n`);
      return markup`id="${origin}" href="#${frame}"`;
    },
  };
  const picture = draw(diagram, links);
  return markup`<div id="${id}" class="figure" tabindex="-1">${picture}${frames}</div>`;
}
