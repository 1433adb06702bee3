import type { ts } from "../../syntax/compiler";
import type { Place } from "../../syntax/place";

/** Something that shows that a declaration may have uses which an edit cannot change. */
export interface Unseen {
  /** A clause about the declaration, to follow a colon. */
  readonly reason: string;
  readonly where: ts.Node | Place;
  /** The unseen code picks the declaration out of its module by a name that is only known at run time. */
  readonly isLookedUp?: boolean;
}
