// Prettier 2 ships no types. Its options and plugins have the shapes of those of Prettier 3.
declare module "prettier-2/standalone.js" {
  const prettier: { format(text: string, options: import("prettier").Options): string };
  export default prettier;
}

declare module "prettier-2/parser-*" {
  const plugin: import("prettier").Plugin;
  export default plugin;
}
