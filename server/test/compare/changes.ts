// Each change is one module. `«old¦new»` marks what differs between the versions. After it come the findings that the
// change must give, each as "subject: part of the message". A change without any must be quiet.
type Change = readonly [code: string, ...findings: string[]];

export const CHANGES: Readonly<Record<string, Change>> = {
  // Stronger preconditions
  "required-parameter": ["export function f(a: string«¦, b: number»): void {}", "f: new required parameter `b`"],
  "parameter-in-front": [
    "export function f(«¦db: Date, »a: string, n: number): void {}",
    "f: new required parameter `db`",
  ],
  "now-required": ["export function f(a«?¦»: string): void {}", "f: `a` of `f` is now required"],
  "default-gone": ["export function f(a: number« = 1¦»): void {}", "f: is now required"],
  "narrower-input": ["export const f = (id: string« | number¦»): void => {};", "f: no longer accepts `number`"],
  "any-to-string": ["export function f(id: «any¦string»): void {}", "f: from `any` to `string`"],
  "mutable-input": ["export function f(ids: «readonly ¦»string[]): void {}", "f: from `readonly string[]`"],
  "parameter-gone": ["export function f(a: string«, b?: number¦»): void {}", "f: no longer takes the parameter `b`"],
  "rest-narrower": ["export function f(...ids: (string« | number¦»)[]): void {}", "f: no longer accepts `number`"],
  "two-changes": [
    "export function f(a: string« | null¦», b: number« | null¦»): string«¦ | null» { return ''; }",
    "f: `a` of `f` no longer accepts `null`",
    "f: `b` of `f` no longer accepts `null`",
    "f: may now be `null`",
  ],
  "required-property": [
    "export interface Options { url: string;«¦ retries: number» } export function f(o: Options) {} export function g(o?: Options[]) {}",
    "Options: new required property `retries`",
  ],
  "unexported-options": [
    "interface Options { url«?¦»: string } export function f(o: Options) {} export function g(o: Options) {}",
    "f: `url` in parameter `o` of `f` is now required",
  ],
  "option-gone": ["export type O = { a?: 1;« b?: 2¦» }; export function f(o: O) {}", "O: `O.b` was removed"],
  "nested-option": [
    "export function f(o: { retry?: { limit: number« | string¦» } }) {}",
    "f: no longer accepts `string`",
  ],
  "base-of-options": [
    "export interface Base { a: 1;«¦ b: 2» } export interface O extends Base { c: 3 } export function f(o: O) {}",
    "Base: `Base` has a new required property `b`",
  ],
  "named-union": [
    "export type Level = 'a' | 'b'« | 'c'¦»; export function f(l?: Level) {} export function g(o: { l: Level | null }) {}",
    'Level: no longer accepts `"c"`',
  ],
  "unexported-union": [
    "type L = 'a' | 'b'« | 'c'¦»; export function f(l?: L) {} export function g(l: L) {}",
    'f: `"c"`',
  ],
  "primitive-alias": [
    "export type Id = «string¦number»; export function f(id: Id): Id { return id; } export function g(id?: Id) {}",
    "Id: ",
  ],
  "tagged-input": [
    "export type Shape = { kind: 'a'; r: number«¦; unit: string» } | { kind: 'b' }; export function f(s: Shape) {}",
    "Shape: new required property `unit`",
  ],
  constraint: ["export function f<T«¦ extends object»>(x: T): T { return x; }", "f: constraint on type parameter `T`"],
  "class-constraint": [
    "export class Box<T«¦ extends string»> { value?: T; get(): T | undefined { return this.value; } }",
    "Box: constraint",
  ],
  "type-parameter": ["export interface Box<T«¦, U»> { value: T }", "Box: new type parameter `U`"],
  "type-default-gone": ["export interface Box<T« = string¦»> { value: T }", "Box: no longer has a default"],
  constructor: ["export class C { constructor(a: string«¦, b: number») {} }", "C: new required parameter `b`"],
  "first-constructor": ["export class C { «¦constructor(b: number) {}» }", "C: new required parameter `b`"],
  "private-constructor": ["export class C { «¦private »constructor() {} }", "C: private constructor"],
  "now-abstract": ["export «¦abstract »class C { x = 1 }", "C: is now abstract"],
  "bivariant-method": ["export class C { m(x: string« | number¦»): void {} }", "C: `C.m` no longer accepts `number`"],
  "inherited-method": [
    "export class A { m(x: string« | number¦»): void {} } export class B extends A {} export const b = new B();",
    "A: `A.m`",
  ],
  "callback-argument": ["export function on(cb: (e: string«¦ | null») => void) {}", "on: may now be `null`"],
  "callback-result": ["export function on(cb: () => «void¦boolean») {}", "on: from `void` to `boolean`"],
  "callback-argument-gone": [
    "export function on(cb: (a: 1«, b: 2¦») => void) {}",
    "on: no longer given the argument `b`",
  ],
  "generic-handler": [
    "export type Handler<T> = (e: T) => void; export function on(cb: Handler<string«¦ | null»>) {}",
    "on: may now be `null`",
  ],
  "implemented-method": [
    "export interface Sink { put(x: string«¦ | number»): void } export function use(s: Sink) {}",
    "Sink: may now be `number`",
  ],
  "new-method": [
    "export interface Store { get(): string;«¦ clear(): void» } export class C { constructor(s: Store) {} }",
    "Store: new required method `clear`",
  ],
  "lone-interface": ["export interface Plugin { name: string;«¦ setUp(): void» }", "Plugin: new required method"],
  "abstract-member": [
    "export abstract class A { abstract a(): void;«¦ abstract b(): void» }",
    "A: new abstract member `b`",
  ],
  "abstract-result": [
    "export abstract class A { protected abstract a(): string« | null¦» }",
    "A: no longer accepts `null`",
  ],

  // Weaker postconditions
  "new-undefined": ["export function f(): string«¦ | undefined» { return ''; }", "f: may now be `undefined`"],
  "inferred-result": ["export function f(n: number) { «¦if (n) return null;» return 'a'; }", "f: may now be `null`"],
  "awaited-item": [
    "export async function f(): Promise<{ id«¦?»: string }[]> { return []; }",
    "f: may now be `undefined`",
  ],
  "now-async": ["export «¦async »function f() { return 1; }", "f: from `number` to `Promise<number>`"],
  "map-value": ["export function f(): Map<string, number«¦ | null»> { return new Map(); }", "f: may now be `null`"],
  tuple: ["export function f(): [string, «number¦string»] { throw 1; }", "f: changed from"],
  "result-member": [
    "export interface User { id: string;« name: string¦» } export declare function f(): User; export declare function g(): Promise<User[]>;",
    "User: `User.name` was removed",
  ],
  "unexported-in-map": [
    "interface U { id: string;« name: string¦» } export declare function f(): U; export declare function g(): Map<string, U>;",
    "f: was removed",
  ],
  "generic-wrapper": [
    "interface Box<T> { value: T } export declare function f(): Box<«string¦number»>; export declare function g(): Box<«1¦2»>;",
    "f: from `string` to `number`",
    "g: from `1` to `2`",
  ],
  "wider-union": [
    "export type R = { ok: true } | { ok: false }«¦ | null»; export declare function f(): R;",
    "R: may now be `null`",
  ],
  "tagged-result": [
    "export type R = { ok: true; value: string«¦ | null» } | { ok: false }; export declare function f(): R;",
    "R: may now be `null`",
  ],
  "any-to-unknown": ["export declare function f(): «any¦unknown»;", "f: from `any` to `unknown`"],
  "type-guard": ["export declare function f(x: unknown): «x is string¦boolean»;", "f: no longer a type guard"],
  "read-only": ["export class C { «¦readonly »level = 1 as number }", "C: now read-only"],

  // Removals
  "export-gone": ["export const a = 1; «export ¦»function f() {}", "f: no longer exported"],
  "type-gone": ["export const a = 1; «export interface I<T> { a: T }¦»", "I: no longer exported"],
  "renamed-type": [
    "export interface «A¦B» { a: 1 } export declare function f(a: «A¦B»): «A¦B»;",
    "A: no longer exported",
  ],
  "type-only": ["class C { a = 1 } export «¦type »{ C };", "C: only as a type"],
  "class-to-interface": ["export «declare class¦interface» C { a: 1 }", "C: only as a type"],
  "default-export-gone": ["export «default ¦»function f() {}", "default: The default export"],
  "default-export": ["export default class Client { m(«¦a: 1»): void {} }", "default: `Client.m` has a new required"],
  "member-gone": ["export class C { a() {} «b() {}¦» }", "C: `C.b` was removed"],
  "static-gone": ["export class C { a() {} «static of() {}¦» }", "C: `C.of` was removed"],
  "now-private": ["export class C { «¦private »a() {} }", "C: is now private"],
  "protected-gone": ["export class C { a() {} «protected b() {}¦» }", "C: `C.b` was removed"],
  "base-gone": [
    "class B { a() {} b() {} } export class C «extends B ¦»{ c() {} }",
    "C: no longer has the members of `B`",
  ],
  "overload-gone": [
    "export declare function f(a: string): string; «export declare function f(a: number, b: 1): number;¦» export declare function f(a: Date): Date;",
    "f: no longer accepts the arguments `(a: number, b: 1)`",
  ],
  "enum-member": [
    "export enum E { A = 'a', B = 'b', «C = 'c'¦» } export function f(e?: E): E { return E.A; }",
    "E: `E.C` was removed",
  ],
  "now-const-enum": ["export «¦const »enum E { A }", "E: is now a `const enum`"],
  "two-names": [
    "namespace all { export function f(«¦a: 1») {} } export { all }; export import f = all.f;",
    "f: `f` has a new required",
  ],
  "const-enum": ["export const enum E { A, B, «C¦» }", "E: `E.C` was removed"],
  "in-namespace": [
    "export namespace N { export const a = 1; «export interface I {}¦» export function f(«¦a: 1») {} }",
    "N: `N.I` is no longer exported",
    "N: `N.f` has a new required",
  ],
  "object-member": ["export const api = { a() {}, «b() {}¦» };", "api: `api.b` was removed"],
  "export-equals": [
    "function f(a: string«¦, b: 1») {} namespace f { export const v = 1; } export = f;",
    "default: new required parameter `b`",
  ],

  // One cause
  "omitted-keys": [
    "export interface U { a: 1; b: 2; c: 3 } export declare function f(): Omit<U, 'a'«¦ | 'b' | 'c'»>;",
    "f: `b` and `c`",
  ],
  "record-keys": ["export function f(r: Record<'a'«¦ | 'b' | 'c'», number>) {}", "f: new required property `b`"],
  "event-gone": [
    "export interface Events { a: 1; «b: 2¦» } export function on<K extends keyof Events>(k: K) {}",
    "Events: was removed",
  ],
  "derived-union": [
    "export const ALL = ['a', 'b'«, 'c'¦»] as const; export type L = (typeof ALL)[number]; export function f(l: L) {}",
    'L: no longer accepts `"c"`',
  ],
  swapped: ["export function f(«a: string, b: number¦b: number, a: string») {}", "f: changed from"],
  "implemented-by-class": [
    "export interface L { log(): void; «¦flush(): void» } export class C implements L { log() {} flush() {} } export declare function f(): L;",
    "L: new required method",
  ],

  // Guards
  guard: [
    "export function f(n: number) { «¦if (n < 0) throw new RangeError('n');» return n; }",
    "f: now throws if `n < 0`",
  ],
  "tighter-guard": [
    "export function f(n: number) { if (n «<¦<=» 0) throw new RangeError('n'); }",
    "f: now throws if `n <= 0`",
  ],
  "guard-in-helper": [
    "function check(s: string) { «¦if (!s) throw new Error('s');» } export function f(a: string) { check(a); } export function g(b: string) { check(b); }",
    "f: now throws if `!s`",
  ],
  "guard-in-method": [
    "export class C { m({ size }: { size: number }) { «¦if (size > 9) { throw new Error(); }» } }",
    "C: `C.m` now throws",
  ],
  "second-guard": [
    "export function f(a: string, b: number) { if (!a«¦ || b > 5») throw new Error(); }",
    "f: now throws",
  ],
  "guard-in-loop": [
    "export function f(all: number[]) { for (const n of all) { «¦if (n < 0) throw new Error();» } }",
    "f: now throws",
  ],
  "guard-in-setter": [
    "export class C { set age(n: number) { «¦if (n < 0) throw new Error();» } }",
    "C: `C.age` now throws",
  ],
  "guard-inverted": [
    "export function f(n: number) { «if (n >= 0) return n; throw new Error();¦if (n < 0) throw new Error(); return n;» }",
  ],
  "guard-from-switch": [
    "export function f(s: string) { «switch (s) { case '': throw new Error(); }¦if (s === '') throw new Error();» }",
  ],
  "looser-guard": ["export function f(n: number) { if (n «<=¦<» 0) throw new RangeError('n'); }"],
  "guard-of-the-type": [
    "export function f(s: string, o: Date) { «¦if (typeof s !== 'string' || !o) throw new TypeError('s');» }",
  ],
  "guard-on-new-parameter": ["export function f(a: 1«¦, n = 1») { «¦if (n < 0) throw new Error();» }"],
  "guard-moved": [
    "«¦function check(v: number) { if (!(v >= 0)) throw new Error('v'); }» export function f(«n¦m»: number) { «if (0 > n) throw new Error('n');¦check(m);» }",
  ],
  "guard-reworded": ["export function f(s: string) { if («s.length === 0¦s === ''») throw new Error(); }"],
  "guard-caught": ["export function f(n: number) { «¦try { if (n < 0) throw new Error(); } catch {}» }"],
  "guard-on-state": ["let closed = false; export function f(n: number) { «¦if (closed) throw new Error();» }"],

  // Quiet
  additions: [
    "export function f(a: 1«¦, b?: 2») {} «¦export const g = 1;» export class C { a() {} «¦b() {}» } export enum E { A«¦, B» }",
  ],
  "enum-result-grows": ["export enum E { A, B«¦, C» } export declare function f(): E | undefined;"],
  "wider-input": [
    "export type L = 'a'«¦ | 'b'»; export interface O { a«¦?»: string; «¦b?: 1» } export function f(l: L, o: O, n: number«¦ | string») {}",
  ],
  "narrower-result": [
    "export declare function f(): string« | undefined¦»; export declare function g(): «void¦number»;",
  ],
  "received-only": [
    "export interface R { a: 1;«¦ b: 2; m(): void» } export declare function f(): Promise<R>; export function on(cb: (r: R) => void) {}",
  ],
  fluent: [
    "export interface Money { plus(other: Money): Money;«¦ minus(other: Money): Money» } export declare function f(): Money;",
  ],
  "new-event": [
    "export interface Events { a: 1; «¦b: 2» } export function on<K extends keyof Events>(k: K, cb: (e: Events[K]) => void) {}",
  ],
  "constant-list": ["export const ALL = ['a', 'b'«¦, 'c'»] as const;"],
  "class-as-input": ["export class C { a() {} «¦b() {}» } export function f(c: C) {}"],
  "partial-input": ["export interface O { a: 1;«¦ b: 2» } export function f(o: Partial<O>) {}"],
  "private-changes": ["export class C { private «a = 1¦b = ''»; #«c¦d» = 1; «_e() {}¦» m(o: C): C { return o; } }"],
  internal: ["export class C { m() {} «/** @internal */ x() {}¦» } «/** @internal */ export const y = 1;¦»"],
  renames: ["interface «A¦B» { a: 1 } export function f<«T¦U»>(«x¦y»: «A¦B», t: «T¦U»): «A¦B» { throw 1; }"],
  nominal: [
    "export declare const tag: unique symbol; export type Id = string & { [tag]: 1 }; enum E { A } class H { private p = 1 } export function f(e: E, h: H, id: Id): [E, H, Id] { throw «1¦2»; }",
  ],
  constants: ["export const VERSION = '«1¦2»'; export const LIMITS = { max: «1¦2» } as const;"],
  "callback-gains": ["export function on(cb: (a: string« | null¦»«¦, b: 2») => void) {}"],
  "overloads-merged": [
    "«export declare function f(a: string): 1; export declare function f(a: number): 1;¦export declare function f(a: string | number): 1;»",
  ],
  "now-generic": ["export declare function f«¦<T extends string>»(a: «string¦T»): «string¦T»;"],
  "optional-type-parameter": ["export interface Box<T«¦, U = string»> { a: T; b: «string¦U» }"],
  "function-to-const": ["export «function f(a: 1): void {}¦const f = (a: 1): void => {};»"],
  "interface-to-alias": ["export «interface I¦type I =» { a: 1 }; export function f(i: I): I { return i; }"],
  "moved-to-base": ["«¦class B { a() {} }» export class C «{ a() {} }¦extends B {}»"],
  recursive: ["interface N<T> { next: N<T[]>; value: T } export declare function f(«a¦b»: N<1>): N<1>;"],
};
