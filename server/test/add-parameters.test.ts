// `addParameters` as a new refactoring would call it: with no form, and with no hazard check of its own.
import { beforeAll, expect, test } from "vitest";
import { REFACTORINGS } from "../src/refactorings/all";
import type { Refactoring } from "../src/refactorings/refactoring";
import { ts } from "../src/syntax/compiler";
import { nodeAt } from "../src/syntax/tree";
import { addParameters } from "../src/transforms/signatures/add-parameters";
import { refactorAndCompare } from "./fixtures/refactor-in-memory";
import { shareLibraries } from "./fixtures/shared-libraries";

shareLibraries();

/** Turns the number at the cursor into a parameter of the class or function around it. */
const introduceParameter: Refactoring = {
  id: "introduce-parameter",
  summary: "",
  group: "rewrite",
  variants: {},
  isTypeOnly: false,
  offer: () => ({ title: "Introduce parameter" }),
  plan({ editor, source, selection }) {
    const literal = nodeAt(source, selection.start) as ts.NumericLiteral;
    const callee = ts.findAncestor(literal, (it) => ts.isFunctionDeclaration(it) || ts.isClassDeclaration(it))!;
    addParameters(editor, callee, {
      parameters: [{ name: "rate", type: () => "number", value: () => literal.text, evaluates: literal }],
    });
    editor.replace(literal, "rate");
  },
};

const registered = REFACTORINGS as Refactoring[];
beforeAll(() => {
  registered.push(introduceParameter);
  return () => void registered.pop();
});

const TAX = "export function tax(net: number) { return net * /*@*/2; }\n";
const IMPORT = 'import { tax } from "./tax";\n';

test.for<[string, Record<string, string>, RegExp]>([
  [
    "passes the value at calls",
    { "tax.ts": TAX, "main.ts": `${IMPORT}console.log(tax(1));` },
    /rate: number\)[^]*tax\(1, 2\)/,
  ],
  [
    "gives a default where a file that is not compiled has a call",
    { "tax.ts": TAX, "main.ts": `${IMPORT}console.log(tax(1));`, "Page.vue": `<script>${IMPORT}tax(3);</script>` },
    /rate: number = 2\)/,
  ],
  [
    "wraps a callback that gets further arguments",
    { "tax.ts": TAX, "main.ts": `${IMPORT}console.log([1, 2].map(tax));` },
    /map\(\(net\) => tax\(net\)\)/,
  ],
  [
    "passes the parameter on in a recursive call",
    {
      "main.ts":
        "function grow(n: number): number { return n > 9 ? n : grow(n * /*@*/2); }\nconsole.log(grow(1));\nexport {};",
    },
    /grow\(n \* rate, rate\)/,
  ],
  [
    "reaches a constructor through a subclass",
    {
      "main.ts": `class Tax { total: number; constructor(net: number) { this.total = net * /*@*/2; } }
class Vat extends Tax {}
console.log(new Vat(1).total);
export {};`,
    },
    /new Vat\(1, 2\)/,
  ],
  [
    "refuses a name that would hide another",
    {
      "main.ts":
        "const rate = 3;\nfunction tax(net: number) { return net * /*@*/2 * rate; }\nconsole.log(tax(1));\nexport {};",
    },
    /would hide the `rate` that `tax` uses/,
  ],
  [
    "refuses a server action",
    { "tax.ts": `"use server";\n${TAX}`, "main.ts": `${IMPORT}console.log(tax(1));` },
    /parameters of `tax` must stay as they are/,
  ],
])("addParameters %s", async ([, project, expected]) => {
  const { files, refusal } = await refactorAndCompare(project, ["introduce-parameter"]);
  expect(refusal ?? `${files["tax.ts"] ?? ""}${files["main.ts"]}`).toMatch(expected);
});
