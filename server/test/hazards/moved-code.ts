// Code that means something else, or runs at another time, once it stands in another place.
import type { Files, Hazard } from "./hazard";

function inSources(change: (text: string) => string): (files: Files) => Files {
  return (files) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, name.endsWith(".ts") ? change(text) : text]));
}

const RATES = "export const rates = { current: 1 };\nexport function rate(): number {\n  return rates.current;\n}\n";

export const MOVED_CODE: readonly Hazard[] = [
  {
    name: "an effect",
    top: 'let ticks = 0;\nfunction tick(): number {\n  console.log("tick");\n  return ++ticks;\n}',
    moved: "tick()",
    main: 'console.log("building");\nconst subject = new Subject();\nconsole.log("built");\nattempt(() => subject.work(2));\nattempt(() => subject.work(2));',
  },
  {
    name: "an error that is thrown",
    top: 'function fail(): number {\n  throw new Error("no rate");\n}',
    moved: "fail()",
    main: 'try {\n  const subject = new Subject();\n  console.log("built");\n  subject.work(2);\n} catch (error) {\n  console.log(String(error));\n}',
  },
  {
    name: "a variable of the module that changes",
    top: "let bonus = 1;\nexport function setBonus(next: number): void {\n  bonus = next;\n}",
    moved: "bonus++",
    main: 'import { setBonus } from "./src/subject";\nconst subject = new Subject();\nsetBonus(7);\nattempt(() => subject.work(2));\nattempt(() => compute(2));',
  },
  {
    name: "a constant that is read after set-up",
    files: { "src/rates.ts": RATES },
    top: 'import { rate, rates } from "./rates";\n\nrates.current = 9;\nconst RATE = rate();',
    moved: "RATE",
  },
  {
    name: "a function that a test patches after loading",
    files: { "src/rates.ts": "export const rates = { current: (): number => 1 };\n" },
    top: 'import { rates } from "./rates";',
    moved: "rates.current()",
    main: 'import { rates } from "./src/rates";\nconst subject = new Subject();\nrates.current = () => 50;\nattempt(() => subject.work(2));\nattempt(() => compute(2));',
  },
  {
    name: "a name that callers also declare",
    top: "const offset = 40;",
    moved: "offset",
    main: "const offset = 1;\nattempt(() => compute(offset) + new Subject().work(offset));",
  },
  {
    name: "the module's own object",
    top: "declare const module: { exports: object };",
    moved: 'Number("compute" in module.exports)',
  },
  {
    name: "a module that uses it while it loads",
    bottom: "try {\n  console.log(compute(1));\n} catch (error) {\n  console.log(String(error));\n}",
  },
  {
    name: "an import cycle",
    files: {
      "src/rates.ts":
        'import { compute } from "./subject";\n\nexport const RATE = 4;\nexport const twice = (): number => compute(1) * 2;\n',
    },
    top: 'import { RATE } from "./rates";',
    moved: "RATE",
    main: 'import { twice } from "./src/rates";\nattempt(twice);',
  },
  {
    name: "code without semicolons",
    members: '["computed"] = 1;',
    main: "const subject = new Subject();\n[1, 2].forEach((n) => attempt(() => subject.work(n)));\n(() => attempt(() => compute(1)))();",
    bottom: "[1].forEach((n) => console.log(n));",
    rewrite: inSources((text) => text.replace(/;$/gm, "").replace(/^(\s*)([[(])/gm, "$1;$2")),
  },
  { name: "Windows line ends", rewrite: inSources((text) => text.replaceAll("\n", "\r\n")) },
  {
    name: "fields that are assigned, not defined",
    compilerOptions: { useDefineForClassFields: false },
    members: "early = this.label.length;",
    main: "attempt(() => new Subject().early);",
  },
  {
    name: "an initialiser that runs the code",
    members: "early = this.work(1);",
    main: "attempt(() => new Subject().early);",
  },
];
