import type { ImportFact } from "./modules";

/** All that is known of one file from its syntax alone. Plain JSON, and the same wherever the file lies. */
export interface FileFacts {
  readonly imports: readonly ImportFact[];
}
