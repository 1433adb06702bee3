import { symlinkSync } from "node:fs";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect, onTestFinished, test } from "vitest";
import { builtCommand } from "./fixtures/built-command";
import { layOutProject, readFiles, temporaryDirectory, writeFiles } from "./fixtures/project";
import { MAILING, policyNamed } from "./fixtures/samples";

async function connect(cwd: string) {
  const client = new Client({ name: "test", version: "1" });
  const env = { ...process.env } as Record<string, string>;
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [builtCommand(), "mcp"], cwd, env }),
  );
  onTestFinished(() => client.close());
  const call = async (name: string, input: Record<string, unknown> = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: input });
    return { isError, text: content[0]?.type === "text" ? content[0].text : "" };
  };
  const json = async (name: string, input?: Record<string, unknown>) => {
    const { isError, text } = await call(name, input);
    expect(isError, text).toBe(false);
    return JSON.parse(text);
  };
  return { client, call, json };
}

test("an agent checks, reads, previews and writes, and changes on disk are seen", async () => {
  const directory = layOutProject(MAILING);
  const { client, call, json } = await connect(directory);
  const filesWithFindings = async () => (await json("check")).findings.map(({ file }) => file);
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["check", "explain", "list", "refactor"]);
  expect(await filesWithFindings()).toEqual(["src/reminders.ts"]);
  expect((await call("explain", { id: "volatile-new" })).text).toMatch(/^# volatile-new/);

  const place = "src/reminders.ts#Reminders.mailer";
  expect((await json("list", { place })).refactorings[0].id).toBe("inject-dependency");
  const before = readFiles(directory);
  expect((await json("refactor", { id: "inject-dependency", place })).status).toBe("planned");
  expect(readFiles(directory)).toEqual(before);
  expect((await json("refactor", { id: "inject-dependency", place, write: true })).status).toBe("written");
  writeFiles(directory, { "src/fees.ts": policyNamed("Fees") });
  expect(await filesWithFindings()).toEqual(["src/fees.ts"]);
});

test("nothing outside the folder of the server is reported on or changed, and bad input is an error of the tool", async () => {
  const { "src/main.ts": main, ...inner } = MAILING;
  const directory = layOutProject({ ...inner, "main.ts": main.replace("./", "./src/") });
  const elsewhere = temporaryDirectory();
  const before = readFiles(directory);
  const { call, json } = await connect(`${directory}/src`);
  const request = { id: "inject-dependency", place: "reminders.ts:4", write: true };
  expect(await json("refactor", { ...request, variant: "required" })).toMatchObject({
    status: "refused",
    reason: expect.stringMatching(/\.\.\/main\.ts, which is outside/),
  });
  expect((await json("refactor", { ...request, variant: "default", to: "../port.ts" })).status).toBe("refused");
  expect(readFiles(directory)).toEqual(before);

  symlinkSync(elsewhere, `${directory}/src/link`);
  for (const path of ["..", elsewhere, "link", "../missing.ts"]) {
    expect(await call("check", { paths: [path] })).toEqual({ isError: true, text: expect.stringMatching(/outside/) });
  }
  expect(await call("list", { place: "reminders.ts#Nobody" })).toMatchObject({ isError: true });
  expect(await call("explain", { id: "../../package" })).toMatchObject({ isError: true });
  expect(await call("refactor", { ...request, wirte: true })).toMatchObject({ isError: true });
});
