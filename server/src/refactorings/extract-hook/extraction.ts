import type { Boundary } from "./boundary";
import type { Arrangement, Group } from "./order";
import type { Body } from "./parts";

/** The parts that move into the hook, with what crosses its boundary and where its call goes. */
export interface Extraction extends Boundary, Arrangement {
  readonly body: Body;
  readonly group: Group;
}
