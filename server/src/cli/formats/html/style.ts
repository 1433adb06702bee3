/** What the report needs on top of the pictures' style sheet. */
export const REPORT_STYLE = `
:root { color-scheme: light dark; }
main { max-width: 76em; margin: auto; padding-bottom: 12em; }
h1 { margin: 0.2em 0 0; font-size: 1.6em; }
h1 + p { margin: 0.2em 0 0.7em; }
h2 { margin-top: 1.8em; border-bottom: 1px solid var(--line); }
h3 { margin: 1.4em 0 0.5em; font-size: 1em; }
h3 code { font-weight: 600; }
nav { display: flex; flex-wrap: wrap; gap: 0.5em; }
nav a { padding: 0.3em 0.8em; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); }
pre { margin: 0.4em 0; padding: 0.4em 0; overflow-x: auto; background: var(--panel); font: 0.85em / 1.5 var(--mono); tab-size: 4; }
mark { background: color-mix(in srgb, var(--tone, var(--link)) 22%, transparent); color: inherit; text-decoration: underline; }
.number { display: inline-block; width: 5ch; margin-right: 2ch; color: var(--faint); text-align: right; user-select: none; }
.error { --tone: var(--bad); }
.warning { --tone: light-dark(#8a5a00, #e3b341); }
.info { --tone: var(--link); }
.hint { --tone: var(--faint); }
#overview { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 1fr); gap: 0 2.5em; margin-top: 0.9em; }
#overview h2 { margin: 0.7em 0 0.3em; font-size: 1.05em; }
#overview ol, #overview ul { margin: 0; padding: 0; list-style: none; }
#overview .severities { grid-column: 1 / -1; display: flex; gap: 0.6em; }
.severities a { display: block; padding: 0.1em 1em; border-left: 4px solid var(--tone); background: var(--panel); color: inherit; }
.severities b { color: var(--tone); font-size: 1.5em; }
.worst li { margin: 0.5em 0; padding-left: 0.7em; border-left: 4px solid var(--tone); }
.worst p { display: -webkit-box; margin: 0; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 2; }
.tally li { display: flex; gap: 1em; justify-content: space-between; font-size: 0.93em; }
.tally li > span { white-space: nowrap; }
@media (max-width: 50em) { #overview { display: block; } }
.rule { max-width: 56em; }
.rule h3 { font-size: 1.15em; }
.rule h4 { margin: 1.2em 0 0.3em; }
.rule p { margin: 0.5em 0; }
.rule pre { padding: 0.6em 1em; }
.finding {
  margin: 0.7em 0; padding: 0.6em 1em; border: 1px solid var(--line); border-left: 4px solid var(--tone); border-radius: 6px;
}
.finding:target { outline: 2px solid var(--focus); }
.to-picture { float: right; }
.finding p, .finding ul { margin: 0.4em 0; }
.places { margin: -0.3em 0 1em 1.5em; }
.severity { color: var(--tone); }
.fix code { user-select: all; }
.figure { outline: none; }
.finding, .figure a { scroll-margin: 30vh; }
.peek { display: none; }
.peek:target {
  display: block; position: fixed; z-index: 3; inset: auto 0 0; padding: 0.7em 1.5em;
  border-top: 2px solid var(--focus); outline: none; background: var(--paper);
}
.peek a { float: right; }
`;
