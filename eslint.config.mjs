import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const BELOW_ANALYSIS = ["vocabulary", "syntax", "workspace", "facts"];
/** What each folder of server/src may import, besides itself. docs/architecture.md has the reasons. */
const LAYERS = {
  vocabulary: [],
  syntax: ["vocabulary"],
  workspace: ["vocabulary", "syntax"],
  facts: ["vocabulary", "syntax", "workspace"],
  rules: [...BELOW_ANALYSIS],
  analysis: [...BELOW_ANALYSIS],
  edits: [...BELOW_ANALYSIS, "analysis"],
  transforms: [...BELOW_ANALYSIS, "analysis", "edits"],
  refactorings: [...BELOW_ANALYSIS, "analysis", "edits", "transforms"],
  compare: ["vocabulary", "syntax", "workspace"],
  engine: [...BELOW_ANALYSIS, "compare", "rules", "analysis", "edits", "refactorings"],
  pictures: ["engine"],
  lsp: ["engine", "pictures"],
  cli: ["engine", "pictures"],
  mcp: ["engine", "cli"],
  launcher: ["workspace", "cli"],
};
const WITH_IO = ["workspace", "engine", "lsp", "cli", "launcher"];

function importsBannedIn(layer) {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !LAYERS[layer].includes(other));
  const banned = [
    { regex: `^(\\.\\./)+(${others.join("|")}|client)(/|$)`, message: `${layer}/ may not import that layer.` },
    { regex: "^(typescript|vscode)$", message: "The server uses the bundled compiler, and knows no editor." },
  ];
  if (layer !== "lsp") banned.push({ regex: "^vscode-", message: "Only lsp/ knows the protocol." });
  if (layer !== "syntax") banned.push({ regex: "^ts-morph$", message: "Import the compiler from syntax/compiler." });
  if (layer === "facts" || layer === "rules") {
    banned.push({ regex: "/workspace/memo$", message: "Use `remembered`, which cached findings rely on." });
  }
  if (layer === "refactorings") {
    banned.push({ regex: "/analysis/hazards/", message: "Use a transform, which checks for hazards itself." });
  }
  if (layer === "engine") banned.push({ regex: "^(node:)?fs(/|$)", message: "Files belong to workspace/." });
  if (!WITH_IO.includes(layer)) {
    banned.push(
      {
        regex: "^(node:)?(fs|child_process|net|https?|os|process|worker_threads)(/|$)",
        message: `${layer}/ does no I/O.`,
      },
      {
        regex: "^(\\.\\./)+workspace/(?!(view|paths|memo)$)",
        message: `${layer}/ sees the workspace through its view.`,
      },
    );
  }
  return banned;
}

export default defineConfig(
  { ignores: ["dist", "out", "test-fixtures", ".vscode-test"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["client/src/**/*.ts", "server/src/**/*.ts", "server/bench/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "max-lines": ["error", { max: 400, skipBlankLines: true, skipComments: true }],
      eqeqeq: "error",
      curly: ["error", "multi-line"],
    },
  },
  Object.keys(LAYERS).map((layer) => ({
    files: [`server/src/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns: importsBannedIn(layer) }] },
  })),
  {
    files: ["client/src/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "/server/src/(?!lsp/protocol$)|^ts-morph$", message: "The client only speaks the protocol." },
          ],
        },
      ],
    },
  },
);
