import manifest from "../forgotten.json";
import { check, isUnderlined, type Reported } from "./check";
import { cloned, inCopyOf, moveTo, type Pinned, type Selection } from "./checkouts";
import { printHeader, printRow, share } from "./table";

const TARGET = 0.7;

/** `commit` added `member` to `type`, and left it out of a place that maintainers mended later. */
interface ForgottenCase extends Pinned {
  readonly parent: string;
  readonly type: string;
  readonly member: string;
  readonly file: string;
  /** The lines, at `commit`, of the function or declaration that holds the place. */
  readonly line: number;
  readonly endLine: number;
}

/** Prints whether `missing-case` names each forgotten case at the commit that left it out. Tells whether enough are. */
export function reportForgotten(selection: Selection): boolean {
  const cases = cloned<ForgottenCase>(manifest.cases, selection);
  printHeader("Repository", "Commit", "Member", "Place", "Named");
  const named = cases.filter((forgotten) => {
    const { name, commit, parent, type, member, file, line } = forgotten;
    const findings = inCopyOf(forgotten, (copy) => {
      moveTo(copy, commit);
      return check(copy, "--since", parent, "--rule", "missing-case");
    });
    const naming = findings.filter((it) => isUnderlined(it) && namesMember(it, member));
    const isNamed = naming.some((it) => it.file === file && line <= it.line && it.line <= forgotten.endLine);
    const miss = naming.length > 0 ? "only elsewhere" : "no";
    printRow(name, commit.slice(0, 7), `${type}.${member}`, `${file}:${line}`, isNamed ? "yes" : miss);
    return isNamed;
  });
  console.log(`\nNamed at the commit that left them out: ${share(named.length, cases.length)}`);
  return named.length / cases.length >= TARGET;
}

function namesMember({ message }: Reported, member: string): boolean {
  const words = (text: string): string => ` ${text.replace(/[^\w$-]+/g, " ")} `;
  return words(message).includes(words(member));
}
