// Which form an edit takes when other files may use its subject. As many rows must not disturb it as must.
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_DEPENDENCY_BYTES } from "../src/workspace/files/limits";
import { CURSOR, cursorIn } from "./fixtures/case-file";
import { runCli } from "./fixtures/cli";
import { layOutProject } from "./fixtures/project";
import { shareLibraries } from "./fixtures/shared-libraries";

shareLibraries();

type Files = Record<string, string>;

const MAILER = "export class Mailer { send(to: string) { return to; } }\n";
const invoice = (head = "export"): string => `import { Mailer } from "../mailer";
${head} function remind(to: string) {
  const mailer = /*@*/new Mailer();
  return mailer.send(to);
}
`;
const PROJECT: Files = {
  "src/mailer.ts": MAILER,
  "src/billing/invoice.ts": invoice(),
  "src/main.ts": 'import { remind } from "./billing/invoice";\nremind("ana");\n',
};
const DEFAULT_EXPORT: Files = {
  "src/billing/invoice.ts": invoice("export default"),
  "src/main.ts": 'import remind from "./billing/invoice";\nremind("ana");\n',
};
const manifest = (json: object): Files => ({ "package.json": JSON.stringify(json) });
const depending = (name: string): Files => manifest({ private: true, dependencies: { [name]: "*" } });
const calling = (specifier: string): string => `import { remind } from "${specifier}";\nremind("bo");\n`;

/** The diff with its notes, or the refusal. */
async function refactor(id: string, files: Files, ...flags: string[]): Promise<string> {
  const [file = "", text = ""] = Object.entries(files).find(([, it]) => it.includes("/*@*/")) ?? [];
  const folder = layOutProject(
    { ...files, [file]: text.replace(CURSOR, "") },
    {
      compilerOptions: {
        lib: ["es2022"],
        types: [],
        module: "preserve",
        moduleResolution: "bundler",
        experimentalDecorators: true,
      },
    },
  );
  const { stdout, stderr } = await runCli(folder, ["refactor", id, cursorIn(file, text)!, ...flags, "--no-cache"]);
  return stdout + stderr;
}

const inject = (files: Files, ...flags: string[]): Promise<string> =>
  refactor("inject-dependency", { ...PROJECT, ...files }, ...flags);

describe("callers get the dependency", () => {
  test.for<[string, Files]>([
    ["a mock of the module", { "src/a.test.ts": 'vi.mock("./billing/invoice");\nexport {};' }],
    ["a require of another export", { "src/a.test.ts": 'export const { other } = require("./billing/invoice");' }],
    ["a require in a comment", { "src/a.ts": '// const all = require("./billing/invoice");\nexport {};' }],
    ["a dependency with the same names", { ...depending("post"), "src/a.ts": calling("post/invoice") }],
    [
      "a computed import of another folder",
      {
        "src/jobs/a.ts": "export {};",
        "src/a.ts": "export const load = (name: string) => import(`./jobs/${name}.js`);",
      },
    ],
    ["a loader of settings", { "src/a.ts": "export const load = (path: string) => import(path);" }],
    ["a glob of other files", { "src/a.ts": 'export const all = import.meta.glob("./**/*.vue");' }],
    ["built output", { "build/main.js": 'require("./billing/invoice").remind("ana");' }],
    ["a tool's cache", { ".next/types/a.ts": calling("../../src/billing/invoice") }],
    ["a hidden script for another module", { ".github/a.mjs": 'import { Mailer } from "../src/mailer.js";' }],
    [
      "a page that only runs the module",
      { "index.html": '<script type="module" src="./src/billing/invoice.ts"></script>' },
    ],
    ["a framework that does not route the file", depending("next")],
    ["a private package with a bundle", manifest({ name: "a", private: true, main: "dist/all.js" })],
    ["an entry point that keeps it back", manifest({ name: "a", main: "src/mailer.ts" })],
  ])("despite %s", async ([, files]) => {
    expect(await inject(files)).toContain('+remind("ana", new Mailer());');
  });

  test("of an unused export, if the variant is named", async () => {
    expect(await inject({ "src/main.ts": "" }, "--variant", "required")).toContain("Nothing in the workspace calls");
  });
});

describe("the parameter gets a default", () => {
  test.for<[string, Files, RegExp]>([
    [
      "importActual",
      { "src/a.test.ts": 'export const real = await vi.importActual<object>("./billing/invoice");' },
      /without types/,
    ],
    [
      "a require of a barrel",
      {
        "src/billing/index.ts": 'export { remind as nag } from "./invoice";',
        "src/a.ts": 'export const { nag } = require("./billing");',
      },
      /without types/,
    ],
    ["an import map", { "src/a.ts": calling("@/billing/invoice.ts") }, /cannot be followed/],
    ["an alias with another name", { "src/a.ts": calling("accounts") }, /cannot be followed/],
    [
      "a default import by an alias",
      { ...DEFAULT_EXPORT, "src/a.ts": 'import nag from "~/billing/Invoice";\nnag("bo");' },
      /cannot be followed/,
    ],
    ["a glob", { "src/a.ts": 'export const all = import.meta.glob(["./billing/*.ts", "!./a.ts"]);' }, /computed path/],
    ["require.context", { "src/a.ts": 'export const all = require.context("./billing", true);' }, /computed path/],
    [
      "a loader of its folder",
      { "src/a.ts": 'export const load = (name: string) => import(join(root, "billing", name));' },
      /computed path/,
    ],
    ["an ignored script", { ".gitignore": "local\n", "local/a.ts": calling("../src/billing/invoice") }, /not compiled/],
    [
      "a page",
      {
        ...DEFAULT_EXPORT,
        "index.html": '<script type="module">import nag from "./src/billing/invoice.ts"; nag("bo")</script>',
      },
      /not compiled/,
    ],
    [
      "a page that imports from the root",
      {
        ...DEFAULT_EXPORT,
        "a.svelte": "<script>\r\n\timport nag from '$lib/billing/invoice'\r\n\tnag(\"bo\")\r\n</script>",
      },
      /cannot be followed/,
    ],
    ["a use without an import", { "src/a.ts": 'export default remind("bo");' }, /as a global/],
    ["an export that nothing uses", { "src/main.ts": "" }, /nothing in the workspace uses it/],
    [
      "a subpath that is a bundle",
      manifest({ name: "a", exports: { ".": "./src/mailer.ts", "./x": "./dist/x.js" } }),
      /published/,
    ],
  ])("for %s", async ([, files, reason]) => {
    const output = await inject(files);
    expect(output).toMatch(/^\+.*function remind\(to: string, mailer.* = new Mailer\(\)\)/m);
    expect(output).toMatch(reason);
  });
});

describe("no parameter is added", () => {
  const barrel = 'export { remind as generateMetadata } from "../billing/invoice";';
  test.for<[string, Files, RegExp]>([
    ["a server action", { "src/billing/invoice.ts": `"use server";\n${invoice()}` }, /use server/],
    ["an unknown directive", { "src/billing/invoice.ts": invoice().replace("{\n", '{\n  "use step";\n') }, /use step/],
    [
      "what a routed file passes on",
      { ...depending("next"), "src/app/page.ts": barrel },
      /Next\.js finds it in page\.ts/,
    ],
    [
      "a cloud function",
      { "serverless.yml": "functions:\n  a:\n    handler: src/billing/invoice.remind\n" },
      /serverless\.yml/,
    ],
    [
      "an event handler",
      {
        "src/A.vue":
          '<script setup>\nimport { remind } from "./billing/invoice";\n</script>\n<template><a @click="remind" /></template>',
      },
      /passes it on/,
    ],
    [
      "a function that counts the arguments of unseen callers",
      {
        "src/billing/invoice.ts": invoice().replace("send(to)", "send(to + arguments.length)"),
        "bin/run": calling("../src/billing/invoice"),
      },
      /reads `arguments`/,
    ],
  ])("to %s", async ([, files, reason]) => {
    const output = await inject(files);
    expect(output).toMatch(/^refused: /m);
    expect(output).toMatch(reason);
  });
});

describe("an Angular @Service()", () => {
  const cart = `import { Service } from "@angular/core";
import { Mailer } from "./mailer";
@Service()
export class Cart {
  private readonly mailer = /*@*/new Mailer();
  pay() { return this.mailer.send("ana"); }
}
`;
  const files = {
    "node_modules/@angular/core/index.d.ts": `export declare function Service(): ClassDecorator;
export declare class InjectionToken<T> { constructor(name: string, options?: { providedIn: "root"; factory: () => T }); }
export declare function inject<T>(token: InjectionToken<T>): T;`,
    "mailer.ts": MAILER,
    "cart.ts": cart,
  };

  test("asks with inject()", async () => {
    expect(await refactor("inject-dependency", files)).toMatch(/^\+.*mailer = inject\(/m);
  });

  test("that is built by hand is refused", async () => {
    const main = 'import { Cart } from "./cart";\nnew Cart();';
    expect(await refactor("inject-dependency", { ...files, "main.ts": main })).toMatch(/refused: .*built with `new`/);
  });

  test("that an unseen caller may build is refused", async () => {
    const script = { "bin/run": 'const { Cart } = require("../cart");\nnew Cart();' };
    expect(await refactor("inject-dependency", { ...files, ...script })).toMatch(
      /refused: .*`inject\(\)`.*run imports it/,
    );
  });
});

describe("a file that cannot be read", () => {
  /** Root can read a file without permissions, so this one is too large instead. It is sparse, and takes no room. */
  async function injectBeside(unreadable: string, files: Files = PROJECT): Promise<string> {
    const [file, text] = ["src/billing/invoice.ts", files["src/billing/invoice.ts"] ?? ""];
    const folder = layOutProject(
      { ...files, [file]: text.replace(CURSOR, ""), [unreadable]: calling("./billing/invoice") },
      { compilerOptions: { lib: ["es2022"], types: [], module: "preserve", moduleResolution: "bundler" } },
    );
    truncateSync(join(folder, unreadable), MAX_DEPENDENCY_BYTES + 1);
    const { stdout, stderr } = await runCli(folder, [
      "refactor",
      "inject-dependency",
      cursorIn(file, text)!,
      "--no-cache",
    ]);
    return stdout + stderr;
  }

  test.for(["src/job.ts", "src/Job.vue", ".tools/job.ts"])("may hold a caller, as %s does", async (file) => {
    const output = await injectBeside(file);
    expect(output).toMatch(/^\+.*function remind\(to: string, mailer.* = new Mailer\(\)\)/m);
    expect(output).toMatch(/job\.\w+ could not be searched for uses \(too large/i);
  });

  test("holds no caller if it is not source code", async () => {
    expect(await injectBeside("src/data.yml")).toMatch(/^\+remind\("ana", new Mailer\(\)\)/m);
  });

  test("holds no caller of a function that is not exported", async () => {
    const files = { "src/mailer.ts": MAILER, "src/billing/invoice.ts": `${invoice("")}remind("ana");\n` };
    expect(await injectBeside("src/job.ts", files)).toMatch(/^\+remind\("ana", new Mailer\(\)\)/m);
  });
});

describe("a type stays", () => {
  const store = "export class Store { get() { return 1; } put() { return 2; } }\n";

  test("where a template reads it through a reference", async () => {
    const text = `declare function Component(options: object): ClassDecorator;
${store}
@Component({ selector: "app-list", template: "" })
export class List { /*@*/store: Store = new Store(); size() { return this.store.get(); } }
@Component({ selector: "app-page", template: '<TAG #list /> {{ list.store.put() }}' })
export class Page {}
`;
    expect(await refactor("narrow-type", { "a.ts": text.replace("TAG", "app-list") })).toMatch(/a template reads it/);
    expect(await refactor("narrow-type", { "a.ts": text.replace("TAG", "app-grid") })).not.toMatch(/refused/);
  });

  test("on a literal that its function reads through `arguments`", async () => {
    const text = `interface User { id: number; name: string }
function show(/*@*/user: User) { return user.name + JSON.stringify(arguments); }
export const shown = show({ id: 1, name: "ana" });
`;
    expect(await refactor("narrow-type", { "a.ts": text })).toContain('{ id: 1, name: "ana" } as User');
  });

  test("when an import that cannot be followed takes it", async () => {
    const port =
      "export interface /*@*/Port { get(): number }\nexport class Disk implements Port { get() { return 1; } }\n";
    const user = 'import type { Port } from "@/port";\nexport type Ports = Port[];';
    expect(await refactor("inline-interface", { "port.ts": port, "a.ts": user })).toMatch(/refused: Not every use/);
  });
});
