// The build makes this file a bundle of its own, which loads when a plan first needs formatting. The standalone build
// of Prettier reads no files, so it cannot load a project's config or plugins.
import type { Options } from "prettier";
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import { format } from "prettier/standalone";

/** Undefined if Prettier rejects the text or one of the options. */
export async function runPrettier(text: string, options: Options): Promise<string | undefined> {
  // Formatting the CSS or GraphQL in a template would change the value of that template.
  const fixed: Options = { plugins: [babel, estree, typescript], embeddedLanguageFormatting: "off", endOfLine: "lf" };
  return format(text, { ...options, ...fixed }).catch(() => undefined);
}
