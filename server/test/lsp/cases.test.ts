import { expect, test } from "vitest";
import type { Hover, Location, MarkupContent } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { layOutProject } from "../fixtures/project";
import { commitAsOlderCode } from "../fixtures/repository";
import { Client } from "./client";

const KINDS = `export type Tea = "green" | "black" | "white";
export enum Cup { Small, Tall, Wide }
export interface Pot { tea: Tea; cup: Cup }
`;
const IMPORT = 'import { Cup, type Pot, type Tea } from "./kinds";\n';

/** Each place, and how it reads after the fix. `«»` is the selection. */
const PLACES: Record<string, readonly [before: string, after: string]> = {
  "switch.ts": [
    `export function brew(pot: Pot, wait: (minutes: number) => void) {
  switch (pot.tea) {
    case "green":
      return wait(2);
    case "black":
      return wait(4);
    case "white":
      return wait(5); // gently
    default:
      throw new Error("Unknown tea");
  }
}`,
    `      return wait(5); // gently
    case "oolong":
      «»
      break;
    default:`,
  ],
  "chain.ts": [
    `export function fill(cup: Cup, pour: (amount: number) => void) {
  if (cup === Cup.Small) {
    pour(1);
  } else if (cup === Cup.Tall) {
    pour(3);
  } else if (cup === Cup.Wide) {
    pour(2);
  } else {
    pour(0);
  }
}`,
    `  } else if (cup === Cup.Huge) {
    «»
  } else {`,
  ],
  "ternary.ts": [
    `export const heat = (tea: Tea) => (tea === "green" ? 75 : tea === "black" ? 95 : tea === "white" ? 80 : 0);`,
    `? 80 : tea === "oolong" ? «undefined» : 0`,
  ],
  "table.ts": [
    `const TINS: Record<string, string> = {
  green: "a",
  black: "b",
  white: "c", // top shelf
};
export const tinOf = (tea: Tea) => TINS[tea];`,
    `  white: "c", // top shelf
  oolong: «undefined»,
};`,
  ],
  "map.ts": [
    "export const PRICES = new Map([[Cup.Small, 2], [Cup.Tall, 3], [Cup.Wide, 4]]);",
    "[Cup.Wide, 4], [Cup.Huge, «undefined»]]",
  ],
  "list.ts": ['export const MENU: Tea[] = ["green", "black", "white"];', '"white", "oolong"«»]'],
};

function teaShop(more: Record<string, string> = {}): Promise<Client> {
  const files = Object.fromEntries(Object.entries(PLACES).map(([name, [text]]) => [name, `${IMPORT}${text}\n`]));
  const directory = layOutProject({ "kinds.ts": KINDS, ...files, ...more });
  commitAsOlderCode(directory);
  return Client.start(directory, { initializationOptions: { isOwnClient: true, isTrusted: true } });
}

test("typing a new member underlines the places that lack it, and the quick fix opens a place for it", async () => {
  const client = await teaShop();
  for (const name of ["kinds.ts", ...Object.keys(PLACES)]) await client.open(name);
  await client.replace("kinds.ts", '"white"', '"white" | "oolong"');
  await client.replace("kinds.ts", "Wide", "Wide, Huge");
  for (const [name, [before, expected]] of Object.entries(PLACES)) {
    const actions = await client.actionsAt(name, /switch|if \(|tea ===|[A-Z]{4}/.exec(before)?.[0] ?? "");
    const fix = actions.find(({ title }) => /^Add (oolong|Huge)$/.test(title));
    expect(fix, `a fix in ${name}`).toBeDefined();
    await client.apply(fix?.edit);
    const changed = TextDocument.create(client.uriOf(name), "typescript", 1, client.textOf(name));
    const { range } = fix?.command?.arguments?.[0] as Location;
    const [start, end] = [changed.offsetAt(range.start), changed.offsetAt(range.end)];
    const text = changed.getText();
    expect(`${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`).toContain(expected);
  }
});

test("the hover on a union lists each place that depends on its members", async () => {
  const client = await teaShop({
    "more.ts": `${IMPORT}export const takesMilk = (pot: Pot) => pot.tea === "black";
export const isLight = (pot: Pot) => ["green", "white"].includes(pot.tea);
export const OFFERED = ["green", "black", "white"];
export const isGo = (light: "green" | "red") => light === "green";\n`,
  });
  await client.open("more.ts");
  await client.actionsAt("more.ts", "takesMilk");
  const hover = await client.connection.sendRequest<Hover>("textDocument/hover", {
    textDocument: { uri: client.uriOf("more.ts") },
    position: client.rangeOf("more.ts", "Tea }").start,
  });
  const { value } = hover.contents as MarkupContent;
  expect(value.replace(/\]\([^)]*\)|[[\\]/g, "").split(/\n+/)).toEqual([
    "7 places depend on the cases of `Tea`:",
    "- list.ts:2 `MENU` names every case",
    "- more.ts:2 A test in `takesMilk` names `black`",
    "- more.ts:3 A list in `isLight` names `green` and `white`",
    "- more.ts:4 `OFFERED` names every case",
    "- switch.ts:3 `brew` names every case",
    "- table.ts:2 `TINS` names every case",
    "- ternary.ts:2 `heat` names every case",
  ]);
});
