import { expect, test } from "vitest";
import type { ActionData, Answers, Form, Planned } from "../../src/lsp/protocol";
import type { Files } from "../fixtures/project";
import { Client, sampleApp } from "./client";

const MAILER = "src/http-mailer.ts";
const FILES: Files = {
  "src/pager.ts": `declare function useState<T>(initial: T): [T, (next: T) => void];
export function Pager(): string {
  const [page, setPage] = useState(1);
  const [size] = useState(20);
  const next = () => setPage(page + 1);
  return [page, size, next.name].join();
}\n`,
  "src/notes.ts": `import { readFileSync } from "node:fs";
export function load(name: string): string {
  return readFileSync(name, "utf8");
}
export async function share(text: string): Promise<void> {
  await fetch("/notes", { body: text });
}\n`,
};

interface Opened {
  readonly ticket: unknown;
  readonly form: Form;
  readonly check: (question: "name" | "file", answers: Answers) => Promise<string | null>;
}

function start(): Promise<Client> {
  return Client.start(sampleApp(FILES), { initializationOptions: { isOwnClient: true } });
}

async function openForm(client: Client, file: string, at: string, id: string): Promise<Opened> {
  await client.open(file);
  const actions = await client.actionsAt(file, at, { only: ["refactor"] });
  const { ticket } = actions.find(({ title, kind }) => kind?.endsWith(id) && title.endsWith("…"))?.data as ActionData;
  const form = (await client.ask("solidAssist/form", { ticket })) ?? expect.fail("There is no form.");
  return {
    ticket,
    form,
    check: (question, answers) => client.ask("solidAssist/checkAnswer", { ticket, question, answers }),
  };
}

test("a form's answers are checked, and decide the members, the name and the file", async () => {
  const client = await start();
  const { ticket, form, check } = await openForm(client, MAILER, "HttpMailer", "extract-interface");
  expect(form).toMatchObject({
    members: [{ name: "send" }, { name: "isReachable" }],
    prompts: { name: "The name of the new interface", file: "The file for the new interface" },
  });
  for (const name of ["Outbox", "Größe", "send"]) expect(await check("name", { name })).toBeNull();
  for (const name of ["2nd", "a b", "class"]) expect(await check("name", { name })).toMatch(/letters|reserved/);
  expect(await check("name", { name: "RELAY" })).toBe("http-mailer.ts already has something called RELAY.");
  expect(await check("file", { file: "ports/outbox.ts" })).toBeNull();
  for (const [file, objection] of Object.entries({
    outbox: "extension",
    "outbox.js": "The code is TypeScript",
    "outbox.d.ts": "declaration file",
    "main.ts/outbox.ts": "main.ts is a file, not a folder",
    "../../outbox.ts": "outside the workspace",
    "../node_modules/x/outbox.ts": "node_modules",
    "./http-mailer.ts": "in that file already",
    "reminders.ts": "already has something called Reminders",
  })) {
    expect(await check("file", { name: "Reminders", file })).toContain(objection);
  }
  expect(await client.ask("solidAssist/suggestFile", { ticket, answers: { name: "MailPort" } })).toBe("mail-port.ts");

  const answers = { members: ["send"], name: "Outbox", file: "ports/outbox.ts" };
  const planWith = (other: Answers): Promise<unknown> =>
    client.ask("solidAssist/plan", { ticket, answers: { ...answers, ...other } });
  const location = { uri: client.uriOf(MAILER) };
  expect(await planWith({ name: "RELAY", file: undefined })).toMatchObject({ question: "name", location });
  expect(await planWith({ file: "main.ts/x.ts" })).toMatchObject({ question: "file", location });
  const { edit, madeUpName } = (await planWith({})) as Planned;
  expect(madeUpName).toBeUndefined();
  expect(edit.documentChanges?.[0]).toEqual({ kind: "create", uri: client.uriOf("src/ports/outbox.ts") });
  await client.apply(edit);
  expect(client.textOf("src/ports/outbox.ts")).toMatch(/export interface Outbox \{[^]*send\(/);
  expect(client.textOf("src/ports/outbox.ts")).not.toContain("isReachable");
});

test("each refactoring asks for what it takes, and proposes a file named for the new code", async () => {
  const client = await start();
  const fileFor = ({ ticket }: Opened, answers: Answers): Promise<string> =>
    client.ask("solidAssist/suggestFile", { ticket, answers });

  const instance = await openForm(client, "src/reminders.ts", "new HttpMailer", "inject-dependency");
  expect(await fileFor(instance, {})).toBe("mailer.ts");

  const hook = await openForm(client, "src/pager.ts", "Pager", "extract-hook");
  expect(await hook.check("name", { name: "paging" })).toContain('starts with "use"');
  expect(await fileFor(hook, { name: "usePaging" })).toBe("use-paging.ts");

  const module = await openForm(client, "src/notes.ts", "load", "extract-module");
  expect(module.form.needsFile).toBe(true);
  expect(Object.keys(module.form.prompts)).toEqual(["members", "file"]);
  expect(await fileFor(module, { members: ["share"] })).toContain("share");

  const { form } = await openForm(client, "src/notes.ts", "readFileSync(name", "inject-dependency");
  expect(form.members).toMatchObject([
    { name: "readFileSync", picked: true },
    { name: "fetch", variant: "module" },
  ]);
  expect(form.variants.find(({ id }) => id === "module")?.prompts).toEqual({
    members: "Tick the dependencies to pass in",
    name: "The name of the function that takes the dependencies",
  });
});
