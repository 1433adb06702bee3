import type { Span } from "../../syntax/place";
import type { Space, TermId } from "./terms";

/** One mention of another module: `import`, `export from`, `require()`, `import()`, an import type or `@import`. */
export interface ImportFact {
  readonly specifier: string;
  /** Marked `type`, as a whole or name by name. */
  readonly isTypeOnly: boolean;
  /** `import()`, or a `require()` inside a function: it loads nothing while the file itself loads. */
  readonly isDynamic: boolean;
  /** The exports that it takes by name, `default` included. None where it takes the module whole. */
  readonly names: readonly string[];
  /** A side-effect import, such as `import "./setup"`. */
  readonly isForEffect?: true;
  /** The whole statement, call or type. */
  readonly span: Span;
}

/** The export name that stands for `export =` and `module.exports =`. */
export const WHOLE_MODULE = "export=";

export type ExportFact =
  | { readonly name: string; readonly space: Space; readonly term: TermId }
  /** A re-export, as value, type and namespace. `imported` is `*` for `export * as name`. */
  | { readonly name: string; readonly from: string; readonly imported: string };

/** A function, class or variable at the top level of a file. */
export interface TopLevelName {
  readonly name: string;
  readonly kind: "function" | "class" | "variable";
  /** The name. */
  readonly span: Span;
  readonly lines: number;
  readonly isExported?: true;
  /** The other top-level names that its code mentions. */
  readonly uses: readonly string[];
}
