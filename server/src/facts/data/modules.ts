import type { Span } from "../../syntax/place";

/** One mention of another module: `import`, `export from`, `require()`, `import()` or an import type. */
export interface ImportFact {
  readonly specifier: string;
  /** Marked `type`, as a whole or name by name. */
  readonly isTypeOnly: boolean;
  /** `import()`, or a `require()` inside a function: it loads nothing while the file itself loads. */
  readonly isDynamic: boolean;
  /** The whole statement, call or type. */
  readonly span: Span;
}
