import { expect, test } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { runCli } from "./fixtures/cli";
import { layOutProject } from "./fixtures/project";

const SOURCE = `export interface Point { x: number; y: number }
export class Pixel implements Point { x = 0; y = 0; }
export interface Clock { now(): number; zone(): string }
export interface Alarm extends Clock { ring(): void }
export class Wall implements Clock { now() { return 1; } zone() { return "UTC"; } }
export interface Tape { play(): string; record(): void }
export class Album implements Tape { play() { return "music"; } record(): void { throw new Error("no"); } }
export class Missing extends Error {}
export class Stack extends Array<number> {}
export abstract class Job { run() { this.prepare(); } protected abstract prepare(): void; }
export class Backup extends Job { protected prepare() {} }
export class Sundial { shadow() { return 1; } }
export class Voxel extends Pixel { z = 0; }
export class Watch extends Sundial { wind() {} }
export class Restore extends Job { protected prepare() {} undo() {} }
export type Key = "up" | "down" | "left" | "right" | "enter";
export function isVertical(key: Key) { switch (key) { case "up": return 1; case "down": return 2; default: return 0; } }
export function moves(arrow: Key) { switch (arrow) { case "up": return 1; case "down": return 2; case "left": return 3; default: return 0; } }
export function sum(list: number[]) { if (list.length === 0) return 0; else if (list.length === 1) return 1; else return 2; }
export function check(dial: Sundial) { if (dial instanceof Watch) throw new Error("no"); }
export function toPixel(x: number) { const pixel = new Pixel(); pixel.x = x; return pixel; }
export function sign(side: Key) { if (side === "up") return 1; else if (side === "down") return -1; }
export class Chime implements Clock { now() { return 1; } zone() { return "UTC"; } strike() {} }
import { Component } from "react";
export class Banner extends Component { render() { return null; } }
export abstract class Runner { run() { return 1; } }
export class Jogger extends Runner { rest() {} }
export class Nightly extends Shell {}
const route = (..._: unknown[]) => {};
@route export class Pages { @route home() { return "home"; } }
export class Shell { open() { return 1; } close() { return 1; } }
export class Bash extends Shell { open() { return 2; } }
export class Fish extends Shell { open() { return 3; } }
export class Relay { constructor(private to: Relay) {} a(): void { this.to.a(); } b(): void { this.to.b(); } c(): void { this.to.c(); } }
export interface Journal { debug(): void; trace(): void; warn(): void; error(): void }
export class Tracer { constructor(private log: Journal) {} run() { this.log.debug(); this.log.trace(); } }
export class Siren { constructor(private log: Journal) {} run() { this.log.warn(); this.log.error(); } }
export interface FieldProps { label: string; hint: string; size: number; pick(): void; leave(): void }
export function field(props: FieldProps) { props.pick(); props.leave(); return props.label + props.hint + props.size; }
`;

test.for([
  ["Point", [], ["split-interface", "inline-interface"]],
  ["Wall", [], ["extract-interface", "split-interface"]],
  ["Pixel", [], ["extract-interface"]],
  ["Sundial", ["extract-interface"], []],
  ["Voxel", [], ["replace-inheritance"]],
  ["Watch", ["--variant delegate"], ["--variant siblings"]],
  ["new Pixel", [], ["inject-dependency"]],
  ["Clock", ["--members a,b", "refused: Another interface extends `Clock`"], []],
  ["Tape", ["split-interface", "--members play"], []],
  ["Missing", [], ["replace-inheritance"]],
  ["Stack", ["replace-inheritance"], []],
  ["Backup", [], ["replace-inheritance"]],
  ["if (list.length", [], ["replace-conditional"]],
  ["if (dial", [], ["replace-conditional"]],
  ["Restore", [], ["extract-interface"]],
  ["switch (key)", ["replace-conditional"], ["make-exhaustive"]],
  ["switch (arrow)", ["make-exhaustive"], []],
  ["prepare() {}", [], ["push-down-member"]],
  ["if (side", [], ["replace-conditional"]],
  ["Chime", [], ["extract-interface"]],
  ["Banner", [], ["extract-interface"]],
  ["Jogger", [], ["replace-inheritance"]],
  ["Nightly", [], ["extract-interface"]],
  ["Pages", [], ["extract-interface"]],
  ["Bash", [], ["replace-inheritance"]],
  ["Relay", [], ["extract-class"]],
  ["Journal", [], ["split-interface"]],
  ["FieldProps", [], ["split-interface"]],
] as const)("the menu at %s has %j, and lacks %j", async ([name, present, absent]) => {
  const lines = SOURCE.slice(0, SOURCE.indexOf(name)).split("\n");
  const place = `types.ts:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  const { stdout, exitCode } = await runCli(layOutProject({ "types.ts": SOURCE }), ["refactor", "--list", place]);
  expect(exitCode).toBe(0);
  for (const text of present) expect(stdout).toContain(text);
  for (const text of absent) expect(stdout).not.toContain(text);
});

test.for([
  ["mailer-port.ts", true],
  ["ports/mailer.ts", false],
] as const)("the menu offers to inline an interface in %s: %s", async ([file, isListed]) => {
  const directory = layOutProject({
    [file]: "export interface Mailer { send(): void }",
    "smtp.ts": `import type { Mailer } from "./${file.replace(".ts", "")}";\nexport class Smtp implements Mailer { send() {} }`,
  });
  const { stdout } = await runCli(directory, ["refactor", "--list", `${file}:1:18`]);
  expect(stdout.includes("inline-interface")).toBe(isListed);
});

test.for([
  ["only its clients", "count() { return Date.now(); }, flush() { Date.now(); }", true],
  ["stubs", 'count() { throw new Error("not supported"); }, flush() { throw new Error("not supported"); }', false],
] as const)("where %s show the roles of a type, the editor asks for them or does not", ([, upkeep, asks]) => {
  const directory = layOutProject({
    "cache.ts": `export interface Cache { read(): string; write(): void; count(): number; flush(): void }
      export const memory: Cache = { read() { return Date(); }, write() { Date.now(); }, ${upkeep} };
      export function page(cache: Cache) { cache.write(); return cache.read(); }
      export function tidy(cache: Cache) { if (cache.count() > 0) cache.flush(); }`,
  });
  const engine = Engine.open({ folders: [toFilePath(directory)], isTrusted: false, useCache: false });
  const place = { file: toFilePath(`${directory}/cache.ts`), start: 17, end: 17 };
  expect(engine.actionFor({ refactoring: "split-interface", place })?.offer.needsMembers).toBe(asks);
});
