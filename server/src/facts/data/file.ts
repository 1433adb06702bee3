import type { Body } from "./bodies";
import type { DeclarationFact } from "./declarations";
import type { ExportFact, ImportFact, TopLevelName } from "./modules";
import type { PatchFact } from "./patches";
import type { Term } from "./terms";

/** All that is known of one file from its syntax alone. Plain JSON, and the same wherever the file lies. */
export interface FileFacts {
  readonly imports: readonly ImportFact[];
  readonly exports: readonly ExportFact[];
  /** The specifiers of `export * from`. */
  readonly starExports: readonly string[];
  /** What other files see without importing: the top level of a script, and `declare global`. */
  readonly globals: readonly ExportFact[];
  readonly declarations: readonly DeclarationFact[];
  /** The code outside every function and member. */
  readonly topLevel: Body;
  /** Present only in a file with two or more top-level functions. */
  readonly topLevelNames?: readonly TopLevelName[];
  /** Present only in a file that declares tests. */
  readonly patches?: readonly PatchFact[];
  readonly terms: readonly Term[];
}
