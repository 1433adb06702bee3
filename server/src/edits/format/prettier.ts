// The build makes this file a bundle of its own, which loads when a plan first needs formatting. The standalone build
// of Prettier reads no files, so it cannot load a project's config or plugins.
import type { Options } from "prettier";
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import * as prettier from "prettier/standalone";
import { withStackedUnions } from "./stacked-unions";

const olderEstree = { ...estree, printers: { ...estree.printers, estree: withStackedUnions(estree.printers.estree) } };

export function format(text: string, options: Options, stacksUnions: boolean): Promise<string> {
  return prettier.format(text, { ...options, plugins: [babel, stacksUnions ? olderEstree : estree, typescript] });
}
