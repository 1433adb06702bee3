import { writeFileSync } from "node:fs";
import { node } from "./commands.mjs";
import { extensionPage } from "./extension-page.mjs";
import { inRoot, readJson } from "./project.mjs";

const PAGE = "dist/extension-page.md";
const OPTIONS = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];

/** Packs what is in dist/ now, and returns the path of the package. */
export function packVsix(path = defaultPath()) {
  const vsce = inRoot("node_modules", "@vscode", "vsce", "vsce");
  writeFileSync(inRoot(PAGE), extensionPage());
  node([vsce, "package", ...OPTIONS, "--readme-path", PAGE, "--out", path], { stdio: ["ignore", "ignore", "inherit"] });
  return path;
}

function defaultPath() {
  const { name, version } = readJson(inRoot("package.json"));
  return inRoot(`${name}-${version}.vsix`);
}
