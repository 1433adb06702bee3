import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { inRoot } from "./project.mjs";

const IMAGE = /!\[([^\]]*)\]\((?!https:)([^)]+)\)/g;
const LINK = /(?<!!)\[([^\]]+)\]\((?!https:|#)[^)]+\)/g;
/** From the heading to the next one. Whoever reads the page has the extension already, or a button to install it. */
const INSTALL_SECTION = /^## (?:Install|Get started)\b[^]*?(?=^## |(?![^]))/gim;
const HOW_TO_USE = `## How to use it

Open a TypeScript or JavaScript project: there is nothing to set up. Hover over underlined code to read the evidence,
and take its fix from the lightbulb. The cube in the activity bar lists the findings of the whole workspace.
**SOLID Assist: Get Started** in the command palette is a short tour.

`;
const WAY_TO_THE_MANUAL = "In the editor, the command **SOLID Assist: Open the Manual** leads to the pages for users.";

/**
 * The README as the extension's page in VS Code, which shows no image and follows no link by a relative path. The
 * project has no public address to put before them, so images are embedded and links become their text.
 */
export function extensionPage() {
  const embedded = (path) => `data:image/${extname(path).slice(1)};base64,${readFileSync(inRoot(path), "base64")}`;
  return readFileSync(inRoot("README.md"), "utf8")
    .replace(INSTALL_SECTION, "")
    .replace(/^## /m, `${HOW_TO_USE}$&`)
    .replace(LINK, "$1")
    .replace(/^## Manual$/m, `$&\n\n${WAY_TO_THE_MANUAL}`)
    .replace(IMAGE, (_, description, path) => `![${description}](${embedded(path)})`);
}
