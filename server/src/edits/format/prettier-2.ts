// Many projects are still on Prettier 2, which breaks constructors, nested conditionals and type parameters differently.
// Like prettier.ts, this file becomes a bundle of its own.
import type { Options } from "prettier";
import babel from "prettier-2/parser-babel.js";
import typescript from "prettier-2/parser-typescript.js";
import prettier from "prettier-2/standalone.js";

export function format(text: string, options: Options): string {
  return prettier.format(text, { ...options, plugins: [babel, typescript] });
}
