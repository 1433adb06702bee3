// Files that give each picture something to show, to be laid over the sample application.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** They would be elements, or end an attribute, if a page took them for markup. */
export const HOSTILE_MEMBER = "<img src=x onerror=alert(1)>";
export const HOSTILE_LAYER = `"><script>alert(2)</script>`;
export const ODD_FOLDER = "50%25 #1 &amp; 'é'";

/** Enough members and clients for a grid that scrolls both ways. */
const KEYS = Array.from({ length: 40 }, (_, index) => `Key${index}`);

const FILES = {
  "src/domain/device.ts": `import { wire } from "../${ODD_FOLDER}/wire";

export interface Device {
  print(): void;
  scan(): void;
  "${HOSTILE_MEMBER}"(): void;
}

export class Printer implements Device {
  print(): void { wire("print"); }
  scan(): void { throw new Error("Not supported"); }
  "${HOSTILE_MEMBER}"(): void { throw new Error("Not supported"); }
}

export function copy(device: Device): void {
  device.scan();
  device.print();
}
`,
  "src/domain/console.ts": `export interface Console {
${KEYS.map((key) => `  press${key}(): void;\n`).join("")}}

export class Keypad implements Console {
${KEYS.map((key, index) => `  press${key}(): void { ${index > 0 ? `alert(${index});` : 'throw new Error("Not supported");'} }\n`).join("")}}

${KEYS.map((key) => `export function use${key}(it: Console): void { it.press${key}(); }\n`).join("")}`,
  "src/domain/order.ts": `import { writeFileSync } from "node:fs";

export class Order {
  private readonly prices: number[] = [];
  calculateTotal(): number { return this.prices.reduce((sum, price) => sum + price * 1.2, 0); }
  save(): void { writeFileSync("order.json", JSON.stringify(this.prices)); }
  renderHtml(): string { return \`<table><tr><td>\${this.prices.length}</td></tr></table>\`; }
}
`,
  [`src/${ODD_FOLDER}/wire.ts`]: `export function wire(job: string): string { return job; }\n`,
  [`src/${ODD_FOLDER}/shop.ts`]: `import { Order } from "../domain/order";\nexport type Basket = Order[];\n`,
};

const LAYERS = [
  { name: "domain", paths: ["src/domain/**"] },
  { name: HOSTILE_LAYER, paths: ["src/50*/**"] },
];

export function writePictureProject(folder) {
  for (const [name, text] of Object.entries({ ...FILES, "solid-assist.json": JSON.stringify({ layers: LAYERS }) })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
