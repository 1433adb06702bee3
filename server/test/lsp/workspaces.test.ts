import { randomUUID } from "node:crypto";
import { readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  CancellationTokenSource,
  FileChangeType,
  LSPErrorCodes,
  type WorkDoneProgressCreateParams,
} from "vscode-languageserver";
import { pathOfUri } from "../../src/lsp/documents";
import { type Files, ROOT, temporaryDirectory, writeFiles } from "../fixtures/project";
import { Client, eventually, sampleApp } from "./client";

const REMINDERS = "src/reminders.ts";
const STORE = "src/invoice-store.ts";
const EXAMPLE = readFileSync(join(ROOT, "media", "walkthrough", "example.ts"), "utf8");

test("files and folders that change on disk update the open ones", async () => {
  const client = await Client.start(sampleApp());
  const closedYear = client.textOf("src/closed-year.ts");
  await client.open(STORE);
  await client.pushed(STORE, "fat-interface");
  expect(JSON.stringify(client.all("client/registerCapability"))).toContain("workspace/didChangeWatchedFiles");

  writeFiles(client.folder, { "src/closed-year.ts": "export {};" });
  await client.reportOnDisk(FileChangeType.Changed, "src/closed-year.ts");
  await client.pushed(STORE);

  writeFiles(client.folder, { "src/old/year.ts": closedYear.replaceAll('"./', '"../') });
  await client.reportOnDisk(FileChangeType.Created, "src/old");
  await client.pushed(STORE, "fat-interface");

  renameSync(join(client.folder, "src/old"), join(temporaryDirectory(), "old"));
  await client.reportOnDisk(FileChangeType.Deleted, "src/old");
  await client.pushed(STORE);
});

test("a file that is renamed while open has its finding once, under its new name", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS);
  await client.pushed(REMINDERS, "volatile-new");
  renameSync(join(client.folder, REMINDERS), join(client.folder, "src/dunning.ts"));
  await client.close(REMINDERS);
  await client.open("src/dunning.ts");
  await client.pushed("src/dunning.ts", "volatile-new");
  const findings = (await client.ask("solidAssist/overview", { withHints: false })).causes.flat();
  expect(findings.filter(({ rule }) => rule === "volatile-new")).toMatchObject([
    { uri: client.uriOf("src/dunning.ts") },
  ]);
});

test("without a file watcher, saving notices what has changed on disk", async () => {
  const client = await Client.start(sampleApp(), { capabilities: {} });
  await client.open(STORE);
  await client.pushed(STORE, "fat-interface");
  writeFiles(client.folder, { "solid-assist.json": '{ "rules": { "fat-interface": "off" } }' });
  await client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: client.uriOf(STORE) } });
  await client.pushed(STORE);
});

test("each folder of a multi-root workspace has its own config, and folders come and go", async () => {
  const client = await Client.start(sampleApp({ "solid-assist.json": '{ "rules": { "volatile-new": "off" } }' }));
  const second = [{ uri: pathToFileURL(sampleApp()).href, name: "second" }];
  const filesAfter = async (event: object): Promise<string[]> => {
    await client.connection.sendNotification("workspace/didChangeWorkspaceFolders", { event });
    const findings = (await client.ask("solidAssist/overview", { withHints: false })).causes.flat();
    return findings.filter(({ rule }) => rule === "volatile-new").map(({ uri }) => uri);
  };
  expect(await filesAfter({ added: second, removed: [] })).toEqual([`${second[0]?.uri}/${REMINDERS}`]);
  expect(await filesAfter({ added: [], removed: second })).toEqual([]);
});

test("a refactoring updates a caller in another folder of a multi-root workspace", async () => {
  const parent = temporaryDirectory();
  const caller = 'import { Reminders } from "../billing/src/reminders";\nexport default new Reminders(7);\n';
  writeFiles(parent, { "jobs/nightly.ts": caller, "jobs/package.json": "{}" });
  const workspaceFolders = ["billing", "jobs"].map((name) => ({ name, uri: pathToFileURL(join(parent, name)).href }));
  const client = await Client.start(sampleApp({}, join(parent, "billing")), { workspaceFolders });
  await client.open(REMINDERS);
  const [fix] = await client.actionsAt(REMINDERS, "new HttpMailer");
  await client.apply((await client.resolve(fix)).edit);
  expect(client.textOf("../jobs/nightly.ts")).toContain("new Reminders(7, new HttpMailer())");
});

test.for([
  { form: "an untitled buffer", uri: "untitled:Untitled-1", hasFolder: true },
  { form: "an untitled buffer with no folder open", uri: "untitled:Untitled-1", hasFolder: false },
  { form: "a file behind a drive letter", uri: "file:///C%3A/Users/zo%C3%AB/a.ts", hasFolder: false },
])("$form is analysed, under the client's own URI", async ({ uri, hasFolder }) => {
  const client = await Client.start(sampleApp(), hasFolder ? {} : { workspaceFolders: null });
  await client.open(uri, EXAMPLE);
  const [diagnostic] = await client.pushed(uri, "volatile-new");
  expect(new Set(diagnostic?.relatedInformation?.map(({ location }) => location.uri))).toEqual(new Set([uri]));
});

test("spaces, #, % and non-ASCII in a path change nothing, and nor does a link to the folder", async () => {
  const real = sampleApp({}, join(temporaryDirectory(), "C# 100%25 (größe) 請求"));
  const link = join(temporaryDirectory(), "link");
  symlinkSync(real, link, "junction");
  const client = await Client.start(real);
  await client.open(REMINDERS);
  const [diagnostic] = await client.pushed(REMINDERS, "volatile-new");
  const paths = diagnostic?.relatedInformation?.map(({ location }) => pathOfUri(location.uri));
  expect(paths).toContain(pathOfUri(client.uriOf("src/http-mailer.ts")));

  const throughLink = pathToFileURL(join(link, "src/closed-year.ts")).href;
  await client.open(STORE);
  await client.open(throughLink);
  await client.replace(throughLink, " implements InvoiceStore", "");
  await client.pushed(STORE);
});

test.for([
  ["file:///C:/src/a.ts", "c:/src/a.ts"],
  ["file:///c%3A/src/a.ts", "c:/src/a.ts"],
  ["file://server/share/a.ts", "//server/share/a.ts"],
  ["file://localhost/src/a%23%2520.ts", "/src/a#%20.ts"],
  ["git:/src/a.ts?HEAD", undefined],
])("%s is the path %s", ([uri = "", path]) => {
  expect(pathOfUri(uri)).toBe(path);
});

test("indexing shows progress, answers meanwhile, and can be cancelled and taken up again", async () => {
  const client = await Client.start(sampleApp(manyFiles()));
  const { connection } = client;
  const [{ token: bar }] = await eventually(() => {
    const created = client.all<WorkDoneProgressCreateParams>("window/workDoneProgress/create");
    expect(client.all("$/progress")[0]).toMatchObject({ value: { kind: "begin", cancellable: true } });
    return created as [WorkDoneProgressCreateParams];
  });
  const cancellation = new CancellationTokenSource();
  const listing = connection.sendRequest("solidAssist/overview", { withHints: false }, cancellation.token);
  cancellation.cancel();
  await expect(listing).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });

  await connection.sendNotification("window/workDoneProgress/cancel", { token: bar });
  await eventually(() => expect(client.all("$/progress").at(-1)).toMatchObject({ value: { kind: "end" } }));
  expect(await client.ask("solidAssist/status", {})).toMatchObject({ state: "paused" });

  rmSync(join(client.folder, "src/bulk"), { recursive: true });
  await client.reportOnDisk(FileChangeType.Deleted, "src/bulk");
  await client.open(REMINDERS);
  await client.pushed(REMINDERS, "volatile-new");
  expect(await client.ask("solidAssist/status", { uri: client.uriOf(REMINDERS) })).toMatchObject({
    state: "ready",
    configUri: client.uriOf("tsconfig.json"),
  });
});

test("the server exits with 0 after a shutdown", async () => {
  const client = await Client.start(sampleApp());
  await client.connection.sendRequest("shutdown");
  await client.connection.sendNotification("exit");
  expect((await client.exited)[0]).toBe(0);
});

/** Hundreds of slices of work, between any two of which the server reads its messages. No cache has seen them. */
function manyFiles(): Files {
  const classes = Array.from({ length: 150 }, (_, n) => `export class C${n} { run(x: number) { return x + ${n}; } }`);
  const text = (): string => `// ${randomUUID()}\n${classes.join("\n")}\n`;
  return Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`src/bulk/f${n}.ts`, text()]));
}
