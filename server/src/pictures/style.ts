/** In a webview the colours are those of the editor's theme. Elsewhere they follow the page's colour scheme. */
export const STYLE = `
body {
  --paper: var(--vscode-editor-background, light-dark(#ffffff, #16181d));
  --ink: var(--vscode-editor-foreground, light-dark(#1f2328, #e2e6ec));
  --link: var(--vscode-textLink-foreground, light-dark(#0b5cc4, #6cb2ff));
  --bad: var(--vscode-editorError-foreground, light-dark(#c4232d, #ff8078));
  --focus: var(--vscode-focusBorder, var(--link));
  --faint: color-mix(in srgb, var(--ink) 75%, var(--paper));
  --line: var(--vscode-contrastBorder, color-mix(in srgb, var(--ink) 22%, var(--paper)));
  --panel: color-mix(in srgb, var(--ink) 5%, var(--paper));
  --mono: var(--vscode-editor-font-family, ui-monospace), Menlo, Consolas, monospace;
  margin: 0; padding: 0; background: var(--paper); color: var(--ink);
  font: var(--vscode-font-size, 15px) / 1.5 var(--vscode-font-family, system-ui), sans-serif;
}
main { padding: 1em 1.5em 3em; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
a:focus-visible, summary:focus-visible, .scroll:focus-visible { outline: 2px solid var(--focus); outline-offset: 1px; }
code { padding: 0; background: none; color: inherit; font: 0.92em var(--mono); unicode-bidi: isolate; }
h1, h2, h3, h4, p, li, summary { overflow-wrap: anywhere; }
summary { cursor: pointer; }
small, .note { color: var(--faint); font-weight: normal; }
.bad, .bad a { color: var(--bad); font-weight: 600; }
.scroll { overflow: auto; }
.scroll.tall { max-height: 88vh; }
.picture { margin: 0 0 2.5em; }
.picture h3 { margin: 0.6em 0 0; font-size: 1.2em; }
.picture h4 { margin: 0.8em 0 0.3em; }
.picture .note { margin: 0.3em 0 0.9em; max-width: 60em; }
.picture ul { margin: 0.3em 0; }

table { border-collapse: collapse; }
th, td { padding: 0.2em 0.6em; border: 1px solid var(--line); font-weight: normal; text-align: left; }
thead th { background: var(--panel); vertical-align: bottom; }
.grid { border-collapse: separate; border-spacing: 0; }
.grid th, .grid td { border-width: 0 1px 1px 0; }
.grid thead tr:first-child th { border-top-width: 1px; }
.grid thead { position: sticky; top: 0; z-index: 2; }
.grid .corner, .grid th[scope="row"] { position: sticky; left: 0; z-index: 1; border-left-width: 1px; }
.grid th[scope="row"] { max-width: 45vw; overflow: hidden; text-overflow: ellipsis; background: var(--paper); }
.grid thead tr:first-child .first { text-align: left; }
.grid .role span { position: sticky; left: 0.6em; }
.grid tbody a { scroll-margin: 22em 0 0 45vw; }
.grid th { white-space: nowrap; }
.grid td, .grid thead th { text-align: center; }
.grid thead tr:first-child th, .grid .role { font-weight: 600; }
.grid tbody tr:first-child > * { border-top: 1px solid var(--faint); }
.grid tbody tr:hover td { background: var(--panel); }
.grid .role { border-left-width: 1px; background: var(--panel); }
.grid .first { border-left: 1px solid var(--faint); }
.grid .column-name { display: inline-block; line-height: 1.25; }
.grid .column-name small { display: block; }
.grid.upright td, .grid.upright thead tr + tr th { padding: 0.2em 0.3em; }
.grid.upright .column-name {
  max-height: 17em; overflow: hidden; text-overflow: ellipsis; vertical-align: bottom; text-align: left;
  writing-mode: vertical-rl; rotate: 180deg;
}
.grid tbody tr td.bad { background: color-mix(in srgb, var(--bad) 14%, var(--paper)); white-space: nowrap; }

.groups { display: flex; flex-wrap: wrap; gap: 0.8em; align-items: flex-start; }
.group { min-width: 11em; padding: 0.6em 0.9em; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); }
.group.large { flex-basis: 100%; }
.group.apart { border-top: 3px solid var(--link); }
.group.rest { border-style: dashed; background: none; }
.group h4 { margin: 0; }
.group ul { padding: 0; list-style: none; }
.group.large ul { columns: 20em; }
.group .ties { max-width: 22em; font-size: 0.9em; }
.picture .group .note { margin: 0.2em 0; }

svg { display: block; max-width: 100%; height: auto; }
svg.wide { min-width: 700px; }
svg.vast { max-width: none; }
svg a:hover { text-decoration: none; }
svg text { fill: var(--ink); font: 12px var(--mono); text-anchor: middle; dominant-baseline: central; }
svg .count { fill: var(--faint); font-size: 11px; }
.part rect { fill: var(--panel); stroke: var(--faint); }
.part:hover rect, .part:focus rect { stroke: var(--focus); stroke-width: 2; }
.arrow { color: var(--faint); }
.arrow:hover, .arrow:focus { color: var(--link); }
.arrow.wrong { color: var(--bad); }
.arrow path { fill: none; stroke: currentColor; stroke-width: 1.2; }
.arrow.wrong path { stroke-width: 2; stroke-dasharray: 6 4; }
.arrow:hover path, .arrow:focus path { stroke-width: 3; }
.arrow polygon, .arrow .count { fill: currentColor; }
.arrow.wrong .count { font-weight: bold; }
.arrow rect { fill: var(--paper); }
@media (forced-colors: active) {
  body { --paper: Canvas; --ink: CanvasText; --link: LinkText; --bad: CanvasText; }
}
`;
