import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CORPUS_FOLDER } from "../corpus";

/** The benchmarks run from out/bench. */
const ROOT = join(__dirname, "..", "..");
const PEERS = join(CORPUS_FOLDER, "peers");
const PEER_PACKAGES = {
  eslint: "10.17.0",
  "eslint-plugin-sonarjs": "4.2.3",
  typescript: "6.0.3",
  "typescript-eslint": "8.76.0",
  "typescript-native": "npm:typescript@7.1.2",
};
const ESLINT_CONFIG = `import sonarjs from "eslint-plugin-sonarjs";
import tseslint from "typescript-eslint";

export default [
  ...tseslint.configs.recommendedTypeChecked,
  sonarjs.configs.recommended,
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: process.cwd() } } },
];
`;

export const OUR_COMMAND = join(ROOT, "dist", "solid-assist.js");
export const TSSERVER = join(ROOT, "node_modules", "typescript", "lib", "tsserver.js");
export const TSC = [join(ROOT, "node_modules", "typescript", "bin", "tsc"), "--noEmit"];
export const NATIVE_TSC = [join(PEERS, "node_modules", "typescript-native", "bin", "tsc"), "--noEmit"];
export const ESLINT = [
  "--max-old-space-size=8192",
  join(PEERS, "node_modules", "eslint", "bin", "eslint.js"),
  "--config",
  join(PEERS, "eslint.config.mjs"),
  "src/**/*.{ts,tsx}",
];

/** The peers that the project itself does not need live beside the corpus. */
export function installPeers(): void {
  const config = join(PEERS, "eslint.config.mjs");
  if (existsSync(config)) return;
  mkdirSync(PEERS, { recursive: true });
  writeFileSync(join(PEERS, "package.json"), JSON.stringify({ private: true, dependencies: PEER_PACKAGES }));
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: PEERS, stdio: "inherit" });
  writeFileSync(config, ESLINT_CONFIG);
}
