import { expect, test } from "vitest";
import type { CodeAction, TextDocumentEdit } from "vscode-languageserver";
import { Client, sampleApp } from "./client";

const FILE = "src/devices.ts";
const [BUFFER, OTHER_BUFFER] = ["untitled:Untitled-1", "untitled:Untitled-2"];
// Without `export` these declarations are global, so the compiler would merge the copies.
const INTERFACE = `interface Device {
  print(text: string): void;
  scan(): string;
  fax(to: string): void;
}
class Office implements Device {
  print(text: string): void { console.log(text); }
  scan(): string { return "page"; }
  fax(to: string): void { console.log(to); }
}
`;
const IMPLEMENTER = `class Printer implements Device {
  print(text: string): void { console.log(text); }
  scan(): string { throw new Error("Not supported"); }
  fax(to: string): void { throw new Error("Not supported"); }
}
`;

function editedBy({ edit }: CodeAction): string[] {
  return (edit?.documentChanges as TextDocumentEdit[]).map(({ textDocument }) => textDocument.uri);
}

test("a fix changes only its own copy of code that is in a file and in two untitled buffers", async () => {
  const client = await Client.start(sampleApp({ [FILE]: INTERFACE + IMPLEMENTER }));
  const names = [FILE, BUFFER, OTHER_BUFFER];
  for (const name of names) await client.open(name, INTERFACE + IMPLEMENTER);
  for (const name of names) {
    const fix = (await client.actionsAt(name, "Device")).find(({ isPreferred }) => isPreferred);
    expect(editedBy(await client.resolve(fix))).toEqual([client.uriOf(name)]);
  }
  const listed = (await client.ask("solidAssist/overview", { withHints: false })).causes.flat();
  expect(listed.map(({ uri }) => uri)).toEqual(expect.arrayContaining(names.map((name) => client.uriOf(name))));
});

test.for([
  [FILE, BUFFER],
  [BUFFER, FILE],
  [BUFFER, OTHER_BUFFER],
])("an interface in %s has no finding because of a class in %s", async ([declaring = "", implementing = ""]) => {
  const client = await Client.start(sampleApp({ [FILE]: "" }));
  await client.open(implementing, IMPLEMENTER);
  await client.open(declaring, INTERFACE);
  const rules = async (): Promise<string[]> =>
    (await client.ask("solidAssist/findings", { uri: client.uriOf(declaring) })).map(({ rule }) => rule);
  expect(await rules()).not.toContain("fat-interface");
  await client.replace(declaring, "class Office", `${IMPLEMENTER}class Office`);
  expect(await rules()).toContain("fat-interface");
});

test("a fix in a file leaves alone a buffer that imports the file", async () => {
  const client = await Client.start(sampleApp());
  await client.open(BUFFER, 'import { Reminders } from "./src/reminders";\nnew Reminders(3);\n');
  await client.open("src/reminders.ts");
  const [fix] = await client.actionsAt("src/reminders.ts", "new HttpMailer");
  expect(editedBy(await client.resolve(fix)).sort()).toEqual(
    ["src/main.ts", "src/reminders.ts"].map((it) => client.uriOf(it)),
  );
});
