import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";

/** Something that one file declares and others can import. A new declaration has no symbol yet. */
export interface Importable {
  readonly name: string;
  readonly file: FilePath;
  readonly symbol?: ts.Symbol;
  /**
   * The declaration that a new one was derived from. A barrel that re-exports the origin may re-export the new one too.
   */
  readonly origin?: ts.Declaration;
}

/** `type` allows an `import type`. Decorator metadata makes a class in a decorated signature a `value`. */
export type Usage = "type" | "value";

/** `exportName` is `default`, `*` for the module's namespace, or `=` for the whole of a CommonJS module. */
export interface Route {
  readonly specifier: string;
  readonly exportName: string;
}

export interface NewImport extends Route {
  readonly file: FilePath;
  readonly localName: string;
  /** The file of the workspace that it comes from, which is unknown to the resolver if it is new. */
  readonly target: FilePath | undefined;
  usage: Usage;
  /** A type-only import of the same name, which gives way to this one. */
  readonly replaces?: ts.Declaration;
}
