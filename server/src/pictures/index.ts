// Turns the engine's diagrams into HTML. It brings the layout library with it, so load it only to draw.
import type { Diagram } from "../engine";
import { drawDependencies } from "./dependencies";
import { drawGrid } from "./grid";
import { drawGroups } from "./groups";
import type { Links } from "./links";
import { markup, type Markup } from "./markup";

export { KEEP_VIEW } from "./keep-view";
export type { Links } from "./links";
export { type Content, markup, type Markup } from "./markup";
export { page } from "./page";

export function draw(diagram: Diagram, links: Links): Markup {
  return markup`<section class="picture">${contentOf(diagram, links)}</section>\n`;
}

function contentOf(diagram: Diagram, links: Links): Markup {
  switch (diagram.kind) {
    case "grid":
      return drawGrid(diagram, links);
    case "groups":
      return drawGroups(diagram, links);
    case "dependencies":
      return drawDependencies(diagram, links);
  }
}
