import { createHash } from "node:crypto";
import { type Content, markup } from "./markup";
import { STYLE } from "./style";

/** A whole document. Its policy allows its own style sheet and nothing else: no script, and no request. */
export function page(title: string, body: Content, moreStyle = ""): string {
  const style = STYLE + moreStyle;
  const hash = createHash("sha256").update(style).digest("base64");
  const policy = { source: `default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'` };
  return markup`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${{ source: style }}</style>
</head>
<body><main>${body}</main></body>
</html>
`.source;
}
