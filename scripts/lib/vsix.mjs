import { node } from "./commands.mjs";
import { inRoot, readJson } from "./project.mjs";

/** The project has no public address, so the README's links stay relative, and lead to pages inside the package. */
const OPTIONS = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];

/** Packs what is in dist/ now, and returns the path of the package. */
export function packVsix(path = defaultPath()) {
  const vsce = inRoot("node_modules", "@vscode", "vsce", "vsce");
  node([vsce, "package", ...OPTIONS, "--out", path], { stdio: ["ignore", "ignore", "inherit"] });
  return path;
}

function defaultPath() {
  const { name, version } = readJson(inRoot("package.json"));
  return inRoot(`${name}-${version}.vsix`);
}
