import type { FilePath, Named, Place } from "../engine";
import { markup, type Markup } from "./markup";

/** How a page refers to the code, which is all that differs between the editor and the report. */
export interface Links {
  /** The attributes of an `a` element that leads to the place. */
  readonly to: (place: Place) => Markup;
  readonly nameOf: (file: FilePath) => string;
  readonly lineOf: (place: Place) => number;
}

export function linkedName({ name, place }: Named, links: Links): Markup {
  return markup`<a ${links.to(place)} title="${name} in ${links.nameOf(place.file)}"><code>${name}</code></a>`;
}
