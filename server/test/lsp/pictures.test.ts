import { expect, test } from "vitest";
import { Client, sampleApp } from "./client";

const STORE = "src/invoice-store.ts";

test("the picture of a type follows unsaved edits that move it, until it is gone", async () => {
  const client = await Client.start(sampleApp());
  await client.open(STORE);
  const range = client.rangeOf(STORE, "InvoiceStore");
  const first = await client.ask("solidAssist/picture", { kind: "type", uri: client.uriOf(STORE), range });
  if (!first) throw new Error("There is no picture.");
  expect(first.title).toBe("InvoiceStore");

  const stub = /href="command:solidAssist\.goToCode\?([^"]+)" title="ClosedYear only has a stub for add"/;
  const [location] = JSON.parse(decodeURIComponent(stub.exec(first.page)?.[1] ?? "")) as unknown[];
  const { start } = client.rangeOf("src/closed-year.ts", "add(");
  expect(location).toMatchObject({ uri: client.uriOf("src/closed-year.ts"), range: { start } });

  await client.replace(
    STORE,
    "export interface InvoiceStore {",
    "interface Other {\n}\nexport interface InvoiceStore { audit(): void;",
  );
  expect((await client.ask("solidAssist/picture", first.subject))?.page).toContain("<code>audit</code>");
  await client.replace(STORE, "interface InvoiceStore", "interface Renamed");
  expect(await client.ask("solidAssist/picture", first.subject)).toBeNull();
});

test("the dependencies are those of the workspace, or of one folder", async () => {
  const files = {
    "src/tax/rate.ts": `import "./table";\nexport {};`,
    "src/tax/table.ts": `import "../invoice";\nexport {};`,
  };
  const client = await Client.start(sampleApp(files));
  const whole = await client.ask("solidAssist/picture", { kind: "project" });
  const folder = await client.ask("solidAssist/picture", { kind: "project", folder: client.uriOf("src/tax") });
  expect(whole?.page).toContain("tax → src/*, 1 import");
  expect(folder?.page).toContain("rate.ts → table.ts, 1 import");
});
