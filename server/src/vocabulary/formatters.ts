const CODE_EXTENSIONS = ["js", "ts", "mjs", "mts", "cjs", "cts"];

/** The files in which Prettier looks for its config, in the order in which it does. */
export const PRETTIER_CONFIG_FILES = [
  "package.json",
  "package.yaml",
  ".prettierrc",
  ...["json", "yaml", "yml", "json5"].map((extension) => `.prettierrc.${extension}`),
  ...CODE_EXTENSIONS.flatMap((extension) => [`.prettierrc.${extension}`, `prettier.config.${extension}`]),
  ".prettierrc.toml",
];

/** The options that decide the layout of JavaScript and TypeScript. No other is passed on, and so no plugin. */
export const PRETTIER_LAYOUT_OPTIONS: ReadonlySet<string> = new Set(
  `printWidth tabWidth useTabs semi singleQuote jsxSingleQuote quoteProps trailingComma bracketSpacing bracketSameLine
  jsxBracketSameLine arrowParens objectWrap singleAttributePerLine experimentalTernaries
  experimentalOperatorPosition`.split(/\s+/),
);

/** Formatters that lay code out as Prettier does. */
export const PRETTIER_LIKE_PACKAGES = ["prettier", "@biomejs/biome", "oxfmt", "gts"];
