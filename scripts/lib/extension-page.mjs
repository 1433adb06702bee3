import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { inRoot } from "./project.mjs";

const IMAGE = /!\[([^\]]*)\]\((?!https:)([^)]+)\)/g;
const LINK = /(?<!!)\[([^\]]+)\]\((?!https:|#)[^)]+\)/g;
const WAY_TO_THE_MANUAL = "In the editor, the command **SOLID Assist: Open the Manual** leads to the pages for users.";

/**
 * The README as the extension's page in VS Code, which shows no image and follows no link by a relative path. The
 * project has no public address to put before them, so images are embedded and links become their text.
 */
export function extensionPage() {
  const embedded = (path) => `data:image/${extname(path).slice(1)};base64,${readFileSync(inRoot(path), "base64")}`;
  return readFileSync(inRoot("README.md"), "utf8")
    .replace(LINK, "$1")
    .replace(/^## Manual$/m, `$&\n\n${WAY_TO_THE_MANUAL}`)
    .replace(IMAGE, (_, description, path) => `![${description}](${embedded(path)})`);
}
