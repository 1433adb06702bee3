import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { parseHTML } from "linkedom";
import { evaluate } from "../fixtures/evaluate";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 20);
const STATE = ["a", "b", "c"];

const { window, document } = parseHTML("<main></main>");
vi.stubGlobal("window", window).stubGlobal("document", document).stubGlobal("navigator", { userAgent: "" });
vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
afterAll(() => void vi.unstubAllGlobals());

/** The compiler gets these few declarations, and the program runs against the real React. */
const TYPES = `declare module "react" {
  export function useState(initial: number): [number, (next: number) => void];
  export function useRef(initial: number): { current: number };
  export function useMemo<T>(make: () => T, dependencies: unknown[]): T;
  export function useCallback<T>(callback: T, dependencies: unknown[]): T;
  export function useEffect(effect: () => void | (() => void), dependencies?: unknown[]): void;
  export const useLayoutEffect: typeof useEffect;
  export function createElement(type: unknown, props: object | null, ...children: unknown[]): unknown;
  export function act(step: () => void): void;
}
declare module "react-dom/client" {
  export function createRoot(node: unknown): { render(element: unknown): void; unmount(): void };
}
declare const document: {
  createElement(tag: string): { textContent: string; querySelectorAll(tag: string): { click(): void }[] };
};`;

interface Slots {
  readonly id: string;
  /** A value that is declared above, one that may be declared anywhere, and the setter of some state. */
  readonly above: string;
  readonly anywhere: string;
  readonly set: string;
}

/** The first four declare a value. */
const STATEMENTS: readonly ((slots: Slots) => string)[] = [
  ({ id, above }) => `const v${id} = ${above} + step;`,
  ({ id, above }) => `const v${id} = useMemo(() => trace("memo ${id}", ${above}), [${above}]);`,
  ({ id, above }) => `const v${id} = useEcho("${id}", ${above});`,
  ({ id, above }) => `const v${id} = (last.current += ${above} % 2);`,
  ({ id, above, anywhere }) =>
    `useEffect(() => { trace("effect ${id}", ${anywhere}); return () => void trace("end ${id}", ${above}); }, [${above}]);`,
  ({ id, above }) => `useLayoutEffect(() => void trace("layout ${id}", ${above}));`,
  ({ id, set }) => `useEffect(() => ${set}(trace("reset ${id}", step)), [step]);`,
  ({ above }) => `last.current = ${above};`,
  ({ id, anywhere, set }) => `const f${id} = () => ${set}(${anywhere} + 1);`,
  ({ id, anywhere, set }) => `function f${id}() { ${set}(${anywhere} + last.current); }`,
  ({ id, above, set }) =>
    `const f${id} = useCallback(() => ${set}(${above} + 2), [${above}]);\nuseEffect(() => void trace("new f${id}", 0), [f${id}]);`,
];

const programs = fc.record({
  statements: fc.array(fc.tuple(fc.nat(STATEMENTS.length - 1), fc.nat(20), fc.nat(20), fc.nat(STATE.length - 1)), {
    minLength: 4,
    maxLength: 9,
  }),
  members: fc.subarray(STATE, { minLength: 1, maxLength: 2 }),
  returnsEarly: fc.boolean(),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ statements, returnsEarly }: Program): Record<string, string> {
  const valuesBefore = (end: number): string[] => [
    ...STATE,
    ...statements.slice(0, end).flatMap(([kind], index) => (kind < 4 ? [`v${index}`] : [])),
  ];
  const values = valuesBefore(statements.length);
  const body = statements.map(([kind, above, anywhere, state], index) =>
    STATEMENTS[kind]!({
      id: String(index),
      above: valuesBefore(index).at(above % valuesBefore(index).length)!,
      anywhere: values[anywhere % values.length]!,
      set: `set${STATE[state]!.toUpperCase()}`,
    }),
  );
  const handlers = [...new Set(body.join("\n").match(/\bf\d\b/g))];
  return {
    "types.d.ts": TYPES,
    "main.ts": `import { act, createElement, useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { createRoot } from "react-dom/client";

function trace(label: string, value: number): number { console.log(label, value); return value; }
function useEcho(id: string, value: number): number {
  useEffect(() => void trace("echo " + id, value), [value]);
  return value;
}
function /*@*/Panel({ step }: { step: number }) {
${STATE.map((it, index) => `const [${it}, set${it.toUpperCase()}] = useState(${index});`).join("\n")}
const last = useRef(0);
${body.join("\n")}
${returnsEarly ? "if (step === 2) return null;" : ""}
return createElement("p", null, [${values.join(", ")}].join(), ${handlers.map((it) => `createElement("button", { onClick: ${it} })`).join(", ")});
}
const host = document.createElement("div");
const root = createRoot(host);
for (const step of [1, 1, 2, 3]) {
  act(() => root.render(createElement(Panel, { step })));
  for (const button of host.querySelectorAll("button")) act(() => button.click());
  console.log(host.textContent);
}
act(() => root.unmount());
console.log("done");
`,
  };
}

test("extract-hook keeps what React renders, and the order of effects", { timeout: 30_000 + RUNS * 5000 }, async () => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const before = filesOf(program);
      const argv = ["extract-hook", "--members", program.members.join(), "--name", "useMoved"];
      const { files, refusal } = await refactorAndCompare(before, argv);
      expect(refusal, before["main.ts"]).toBeUndefined();
      const [, component = ""] = files["main.ts"]!.split("function Panel");
      for (const member of program.members) expect(component).not.toContain(`const [${member},`);
      expect((await evaluate(files)).at(-1)).toBe("done");
    }),
    { numRuns: RUNS, seed: 15, endOnFailure: true },
  );
});
