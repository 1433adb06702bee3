import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const COMMAND = join(import.meta.dirname, "..", "..", "..", "dist", "solid-assist.js");

export function policyNamed(name) {
  return `import { SmtpMailer } from "./Smtp";

export class ${name} {
  private readonly mailer = new SmtpMailer();

  remind(to: string, daysLate: number): void {
    if (daysLate > 7) this.mailer.send(to, "Please pay.");
  }
}
`;
}

const FILES = {
  "tsconfig.json": '{ "compilerOptions": { "strict": true }, "include": ["src\\\\**\\\\*"] }\n',
  "src/Smtp.ts": `export class SmtpMailer {
  send(to: string, text: string): void {
    void fetch(to, { method: "POST", body: text });
  }
}
`,
  "src/Reminders.ts": policyNamed("Reminders"),
  "src/main.ts": 'import { Reminders } from "./Reminders";\n\nnew Reminders().remind("ana", 9);\n',
};

/** A project as Windows users have one: a space in its path, capitals in its names, and CRLF. */
export function layOutProject(more = {}) {
  const folder = mkdtempSync(join(tmpdir(), "My Work "));
  for (const [name, text] of Object.entries({ ...FILES, ...more })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text.replaceAll("\n", "\r\n"));
  }
  folders.push(folder);
  return folder;
}

/** The text of every file, by its path with the letter case that it has on disk. */
export function textsIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, "utf8")]));
}

export function withDrive(path, change) {
  return change(path[0]) + path.slice(1);
}

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
