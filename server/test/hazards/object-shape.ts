// Code that looks at an object's own properties or its prototype chain, and not at its type.
import { type Hazard, library } from "./hazard";

/** `subject` is an instance that has done some work. */
function onInstance(name: string, statements: string, more: Partial<Hazard> = {}): Hazard {
  return { name, main: `const subject = new Subject();\nsubject.work(1);\n${statements}`, ...more };
}

/** The instance goes to a library's function with this body. */
function inLibrary(name: string, body: string, statements = "attempt(() => take(subject).work(2));"): Hazard {
  const files = library(
    "taker",
    "export declare function take<T>(value: T): T;",
    `exports.take = (value) => {\n${body}\n};`,
  );
  return onInstance(name, `import { take } from "taker";\n${statements}`, { files });
}

const STORE = "console.log(JSON.stringify(value));\nreturn value;";
const OBSERVE = `for (const key of Object.keys(value)) {
  let current = value[key];
  Object.defineProperty(value, key, { get: () => current, set: (next) => (console.log("set", key), (current = next)) });
}
return value;`;

export const OBJECT_SHAPE: readonly Hazard[] = [
  onInstance("JSON.stringify", "attempt(() => JSON.stringify({ items: [subject] }));"),
  onInstance("Object.keys", "attempt(() => Object.keys(subject).join());"),
  onInstance("a spread", "attempt(() => JSON.stringify({ ...subject }));"),
  onInstance("for...in", "for (const key in subject) console.log(key);"),
  onInstance(
    "a shallow copy",
    "const copy = Object.assign(new Subject(), subject);\ncopy.work(2);\nattempt(() => subject.work(3));",
  ),
  onInstance(
    "Object.freeze",
    'Object.freeze(subject);\ntry {\n  console.log(subject.work(2));\n} catch {\n  console.log("frozen");\n}',
  ),
  onInstance("a proxy", "attempt(() => new Proxy(subject, {}).work(2));"),
  onInstance("an in test", 'attempt(() => "spare" in subject);'),
  onInstance(
    "a computed call",
    'const method = ["spa", "re"].join("");\nattempt(() => (subject as unknown as Record<string, () => string>)[method]!());',
  ),
  onInstance("a call on an untyped value", "const loose: any = subject;\nattempt(() => loose.spare());"),
  onInstance(
    "an object that is revived from its prototype",
    'const revived: Subject = Object.create(Subject.prototype);\ntry {\n  console.log(revived.work(2));\n} catch {\n  console.log("failed");\n}',
  ),
  onInstance(
    "a method that a test replaces",
    "const original = Subject.prototype.work;\nSubject.prototype.work = function (n) {\n  return original.call(this, n) + 100;\n};\nattempt(() => compute(2));",
  ),
  onInstance(
    "a subclass",
    "class Louder extends Subject {\n  override work(n: number): number {\n    return super.work(n) * 10;\n  }\n}\nattempt(() => new Louder().work(2));",
  ),
  inLibrary("a library that stores it", STORE),
  inLibrary("a library that stores it inside other data", STORE, "take(new Map([[1, [subject]]]).get(1));"),
  inLibrary("a library that observes it", OBSERVE),
  inLibrary("a library that wraps it", "return new Proxy(value, {});"),
  inLibrary("a library that clones it", "return Object.assign(Object.create(Object.getPrototypeOf(value)), value);"),
  {
    name: "this, handed to a library",
    files: library(
      "taker",
      "export declare function take(value: object): void;",
      `exports.take = (value) => {\n${STORE}\n};`,
    ),
    top: 'import { take } from "taker";',
    members: "save(): void {\n    take(this);\n  }",
    main: "new Subject().save();",
  },
  {
    name: "the result of a handler",
    files: library(
      "router",
      "export declare function get(handler: () => unknown): void;",
      "exports.get = (handler) => console.log(JSON.stringify(handler()));",
    ),
    main: 'import { get } from "router";\nget(() => ({ data: new Subject() }));',
  },
];
