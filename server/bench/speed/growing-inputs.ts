// Projects of any size for each refactoring. Each grows along what that refactoring has to go through: cases,
// members, implementers or callers. `/*@*/` marks the cursor.

export interface GrowingInput {
  readonly refactoring: string;
  /** What there are `size` of. */
  readonly grows: string;
  readonly flags?: readonly string[];
  readonly files: (size: number) => Record<string, string>;
}

function repeat(size: number, text: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: size }, (_, index) => text(index)).join(separator);
}

function modules(size: number, text: (index: number) => string): Record<string, string> {
  return Object.fromEntries(Array.from({ length: size }, (_, index) => [`part${index}.ts`, text(index)]));
}

const STORE = `export interface /*@*/Store {
  read(id: string): string;
  list(): string[];
  write(id: string): void;
  remove(id: string): void;
}`;

function storeClass(index: number, isReadOnly: boolean): string {
  const body = (work: string): string => (isReadOnly ? 'throw new Error("not supported");' : work);
  return `export class Store${index} implements Store {
  private readonly ids = new Set<string>();
  read(id: string): string { return this.ids.has(id) ? id : "${index}"; }
  list(): string[] { return [...this.ids]; }
  write(id: string): void { ${body("this.ids.add(id);")} }
  remove(id: string): void { ${body("this.ids.delete(id);")} }
}`;
}

function ledger(size: number, cursor = ""): string {
  return `export class ${cursor}Ledger {
${repeat(size, (it) => `  private total${it} = 0;\n  add${it}(amount: number): number {\n    return (this.total${it} += amount);\n  }`)}
}`;
}

function switchOver(size: number, subject: string, arm: (index: number) => string): string {
  return `  /*@*/switch (${subject}) {
${repeat(size, (it) => `    case "k${it}": {\n      ${arm(it)}\n    }`)}
    default:
      throw new Error("unknown");
  }`;
}

export const GROWING_INPUTS: readonly GrowingInput[] = [
  {
    refactoring: "extract-class",
    grows: "members",
    flags: ["--members", "add0,add1,total0,total1"],
    files: (size) => ({ "ledger.ts": ledger(size, "/*@*/") }),
  },
  {
    refactoring: "extract-hook",
    grows: "states",
    files: (size) => ({
      "react.d.ts": `declare module "react" {
  export function useState<T>(first: T): [T, (next: T) => void];
  export function useEffect(effect: () => void, inputs: unknown[]): void;
}`,
      "orders.tsx": `import { useEffect, useState } from "react";
export function /*@*/Orders({ customer }: { customer: string }) {
${repeat(size, (it) => `  const [page${it}, setPage${it}] = useState("");`)}
  useEffect(() => {
${repeat(size / 2, (it) => `    void fetch(customer).then((response) => setPage${it}(response.url));`)}
  }, [customer]);
  return <p>{[${repeat(size, (it) => `page${it}`, ",\n")}]}</p>;
}`,
    }),
  },
  {
    refactoring: "extract-module",
    grows: "functions and importers",
    flags: ["--members", "total0", "--name", "totals"],
    files: (size) => ({
      "sums.ts": repeat(
        size,
        (it) => `export function ${it === 0 ? "/*@*/" : ""}total${it}(): number {\n  return ${it};\n}`,
      ),
      ...modules(
        size,
        (it) => `import { total0, total${it || 1} } from "./sums";\nexport const sum = total0() + total${it || 1}();`,
      ),
    }),
  },
  {
    refactoring: "introduce-specification",
    grows: "criteria",
    files: (size) => ({
      "shirts.ts": `interface Shirt {\n${repeat(size, (it) => `  size${it}: number;`)}\n}
export class /*@*/ShirtFilter {
${repeat(size, (it) => `  bySize${it}(shirts: Shirt[], size: number): Shirt[] {\n    return shirts.filter((shirt) => shirt.size${it} === size);\n  }`)}
}`,
    }),
  },
  {
    refactoring: "extract-interface",
    grows: "members",
    files: (size) => ({ "ledger.ts": ledger(size, "/*@*/") }),
  },
  {
    refactoring: "inject-dependency",
    grows: "callers",
    files: (size) => ({
      "mailer.ts": "export class Mailer {\n  send(to: string): void { void fetch(to); }\n}",
      "dunning.ts": `import { Mailer } from "./mailer";
export class Dunning {
  private readonly mailer = /*@*/new Mailer();
  chase(debtor: string): void { this.mailer.send(debtor); }
}`,
      ...modules(size, (it) => `import { Dunning } from "./dunning";\nnew Dunning().chase("${it}");`),
    }),
  },
  {
    refactoring: "align-parameter",
    grows: "subclasses",
    files: (size) => ({
      "printer.ts": `export interface Printer { print(value: string | number): string }
export class Plain implements Printer { /*@*/print(value: string) { return String(value); } }`,
      ...modules(
        size,
        (it) =>
          `import { Plain } from "./printer";\nexport class Plain${it} extends Plain { override print(value: string) { return value + "${it}"; } }`,
      ),
    }),
  },
  {
    refactoring: "inline-interface",
    grows: "clients",
    files: (size) => ({
      "store.ts": `${STORE}\n${storeClass(0, false)}`,
      ...modules(
        size,
        (it) => `import type { Store } from "./store";\nexport const use${it} = (store: Store) => store.list();`,
      ),
    }),
  },
  {
    refactoring: "make-exhaustive",
    grows: "cases",
    files: (size) => ({
      "rates.ts": `export type Kind = ${repeat(size * 2, (it) => `"k${it}"`, " | ")};
export function rate(kind: Kind, base: number): number {\n${switchOver(size, "kind", (it) => `return base * ${it};`)}\n}`,
    }),
  },
  {
    refactoring: "make-exhaustive",
    grows: "sibling conditionals",
    files: (size) => ({
      "kind.ts": 'export type Kind = "k0" | "k1" | "k2" | "k3";',
      ...modules(size, (index) => {
        const text = switchOver(3, "kind", (it) => `return ${it + index};`).replace("/*@*/", index === 0 ? "$&" : "");
        return `import type { Kind } from "./kind";\nexport function rate${index}(kind: Kind): number {\n${text}\n}`;
      }),
    }),
  },
  {
    refactoring: "narrow-type",
    grows: "uses",
    files: (size) => ({
      "ledger.ts": ledger(size * 2),
      "client.ts": `import type { Ledger } from "./ledger";
export function bookAll(ledger: /*@*/Ledger): number[] {
  return [${repeat(size, (it) => `ledger.add${it}(1)`, ",\n")}];
}`,
    }),
  },
  {
    refactoring: "push-down-member",
    grows: "subclasses",
    files: (size) => ({
      "bird.ts": `export class Bird {\n  eat(): string { return "eats"; }\n  fly(): string { return "flies"; }\n}
export class Kiwi extends Bird {\n  override /*@*/fly(): string { throw new Error("cannot fly"); }\n}`,
      ...modules(
        size,
        (it) => `import { Bird } from "./bird";\nexport class Bird${it} extends Bird {}\nnew Bird${it}().fly();`,
      ),
    }),
  },
  ...["table", "strategies"].map((variant): GrowingInput => ({
    refactoring: "replace-conditional",
    grows: `codes, as ${variant}`,
    flags: ["--variant", variant],
    files: (size) => ({
      "rates.ts": `export function rate(kind: string, base: number): number {
${switchOver(size, "kind", (it) => `const net = base * ${it};\n      return Math.max(net, base);`)}\n}`,
    }),
  })),
  {
    refactoring: "replace-conditional",
    grows: "classes",
    files: (size) => ({
      "shapes.ts": `export abstract class Shape {}
${repeat(size, (it) => `export class Shape${it} extends Shape {\n  side${it} = ${it};\n}`)}
export function area(shape: Shape, scale: number): number {
  /*@*/${repeat(size, (it) => `if (shape instanceof Shape${it}) return shape.side${it} * scale;`, "\n  ")}
  throw new Error("unknown");
}`,
    }),
  },
  {
    refactoring: "replace-inheritance",
    grows: "inherited members in use",
    files: (size) => ({
      "ledger.ts": ledger(size),
      "till.ts": `import { Ledger } from "./ledger";
export class /*@*/Till extends Ledger {\n  open(): number { return this.add0(0); }\n}
const till = new Till();\n${repeat(size / 2, (it) => `till.add${it}(1);`)}`,
    }),
  },
  {
    refactoring: "split-interface",
    grows: "implementers",
    files: (size) => ({
      "store.ts": STORE,
      ...modules(size, (it) => `import type { Store } from "./store";\n${storeClass(it, it % 2 === 1)}`),
    }),
  },
];
