import { createHash } from "node:crypto";
import { type Content, markup } from "./markup";
import { STYLE } from "./style";

interface Extras {
  readonly style?: string;
  readonly script?: string;
}

/** A whole document. Its policy allows its own style sheet and script by their hashes, and nothing else. */
export function page(title: string, body: Content, { style: moreStyle = "", script }: Extras): string {
  const style = STYLE + moreStyle;
  const scripts = script === undefined ? "" : ` script-src ${hashOf(script)};`;
  const policy = {
    source: `default-src 'none'; style-src ${hashOf(style)};${scripts} base-uri 'none'; form-action 'none'`,
  };
  return markup`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${{ source: style }}</style>
</head>
<body><main>${body}</main>${script !== undefined && markup`<script>${{ source: script }}</script>`}</body>
</html>
`.source;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
