/** What the report needs on top of the pictures' style sheet. */
export const REPORT_STYLE = `
:root { color-scheme: light dark; }
main { max-width: 76em; margin: auto; padding-bottom: 12em; }
h1 { margin-bottom: 0; }
h2 { margin-top: 1.8em; border-bottom: 1px solid var(--line); }
h3 { margin: 1.4em 0 0.5em; font-size: 1em; }
h3 code { font-weight: 600; }
nav { display: flex; flex-wrap: wrap; gap: 0.5em; }
nav a { padding: 0.3em 0.8em; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); }
pre { margin: 0.4em 0; padding: 0.4em 0; overflow-x: auto; background: var(--panel); font: 0.85em / 1.5 var(--mono); tab-size: 4; }
mark { background: color-mix(in srgb, var(--tone, var(--link)) 22%, transparent); color: inherit; text-decoration: underline; }
.number { display: inline-block; width: 5ch; margin-right: 2ch; color: var(--faint); text-align: right; user-select: none; }
.finding {
  --tone: var(--link);
  margin: 0.7em 0; padding: 0.6em 1em; border: 1px solid var(--line); border-left: 4px solid var(--tone); border-radius: 6px;
}
.finding.error { --tone: var(--bad); }
.finding.warning { --tone: light-dark(#8a5a00, #e3b341); }
.finding.hint { --tone: var(--faint); }
.finding:target { outline: 2px solid var(--focus); }
.finding header a { float: right; }
.finding p, .finding ul { margin: 0.4em 0; }
.places { margin: -0.3em 0 1em 1.5em; }
.severity { color: var(--tone); }
.fix code { user-select: all; }
.figure { outline: none; }
.finding, .figure a { scroll-margin: 30vh; }
.peek { display: none; }
.peek:target {
  display: block; position: fixed; z-index: 1; inset: auto 0 0; padding: 0.7em 1.5em;
  border-top: 2px solid var(--focus); outline: none; background: var(--paper);
}
.peek a { float: right; }
`;
