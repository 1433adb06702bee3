// Forms that need no project of their own. Each must behave as before, and read as `expected` says.
import { expect, test } from "vitest";
import { refactorAndCompare } from "./fixtures/refactor-in-memory";

const DB = `export class SqlDb {
  private calls = 0;
  constructor(readonly url = "local") { console.log("open", url); }
  ask(): number { return ++this.calls; }
  tag(label: string): this { console.log(label); return this; }
}
export class SqlTable<T> {
  private rows: T[] = [];
  add(row: T): T[] { return (this.rows = [...this.rows, row]); }
}`;
const IMPORT = `import { SqlDb, SqlTable } from "./db";\n`;

interface Form {
  readonly code: string;
  readonly expected: RegExp;
  readonly flags?: string;
  readonly options?: object;
}

const APPLIED: Record<string, Form> = {
  "a new without parentheses": {
    code: `class A { db = /*@*/new SqlDb; }\nconsole.log(new A().db.ask(), (new A).db.ask());`,
    expected: /constructor\(public db: Db\)[^]*new A\(new SqlDb\)/,
  },
  "a part of a field's initialiser": {
    code: `class Repo { constructor(readonly db: { ask(): number }) {} }
class A { repo = new Repo(/*@*/new SqlDb()); }\nconsole.log(new A().repo.db.ask());`,
    expected: /this\.repo = new Repo\(db\)/,
  },
  "a local of the constructor": {
    code: `class A { n: number; constructor() {\n const db = /*@*/new SqlDb();\n this.n = db.ask(); } }\nconsole.log(new A().n);`,
    expected: /constructor\(db: Db\) \{\s+this\.n = db\.ask/,
  },
  "a field whose name the constructor already uses": {
    code: `class A { private db = /*@*/new SqlDb(); constructor(db: string) { console.log(db, this.db.ask()); } }\nnew A("x");`,
    expected: /this\.db = givenDb/,
  },
  "the constructor's own argument, repeated by callers": {
    code: `class A { db: SqlDb; constructor(url: string) { this.db = /*@*/new SqlDb(url); } }\nconsole.log(new A("x").db.ask());`,
    flags: "--variant required",
    expected: /new A\("x", new SqlDb\("x"\)\)/,
  },
  "a generic owner": {
    code: `class A<T> { private table = /*@*/new SqlTable<T>(); put(row: T) { return this.table.add(row); } }\nconsole.log(new A<number>().put(1));`,
    expected: /interface Table<T>[^]*table: Table<T>/,
  },
  "a generic function": {
    code: `function put<T>(row: T) { const table = /*@*/new SqlTable<T>(); return table.add(row); }\nconsole.log(put("a")[0]?.length);`,
    expected: /table: Table<T>/,
  },
  "a type that differs from call to call": {
    code: `class A { put<T>(row: T) { return /*@*/new SqlTable<T>().add(row); } }\nconsole.log(new A().put(1));`,
    expected: /createTable: <T>\(\) => Table<T>[^]*this\.createTable<T>\(\)/,
  },
  "a chain through a member that returns this": {
    code: `function f() { return /*@*/new SqlDb().tag("a").ask(); }\nconsole.log(f());`,
    expected: /ask\(\): number;\s+tag\(label: string\): this/,
  },
  "a value that goes into a list of its class": {
    code: `const all: SqlDb[] = [];\nclass A { private db = /*@*/new SqlDb(); keep() { all.push(this.db); } }\nnew A().keep();`,
    expected: /const all: Db\[\][^]*private db: Db\)/,
  },
  "a value that goes where only the class will do": {
    code: `type Kept = SqlDb;\nconst all: Kept[] = [];\nclass A { private db = /*@*/new SqlDb(); keep() { all.push(this.db); } }\nnew A().keep();`,
    expected: /private db: SqlDb/,
  },
  "a variable that is assigned again": {
    code: `function f(again: boolean) { let db = /*@*/new SqlDb("a"); if (again) db = new SqlDb("b"); return db.ask(); }\nconsole.log(f(false), f(true));`,
    expected: /let db = createDb\("a"\);\s+if \(again\) db = createDb\("b"\)/,
  },
  "a lazy getter method": {
    code: `class A { private db: SqlDb | null = null;
private open(): SqlDb { if (!this.db) this.db = /*@*/new SqlDb(); return this.db; }
ask() { return this.open().ask(); } }\nconst a = new A();\nconsole.log("built");\nconsole.log(a.ask(), a.ask());`,
    expected: /db: Db \| null[^]*open\(\): Db/,
  },
  "a singleton with a private constructor": {
    code: `class A { static readonly one = new A(); private db = /*@*/new SqlDb(); private constructor() {} ask() { return this.db.ask(); } }\nconsole.log(A.one.ask());`,
    expected: /one = new A\(new SqlDb\(\)\)/,
  },
  "an abstract class and an heir of an heir": {
    code: `abstract class A { protected db = /*@*/new SqlDb(); }\nclass B extends A {}\nclass C extends B { constructor(n: number) { super(); console.log(n, this.db.ask()); } }\nnew C(1); new B();`,
    expected: /super\(new SqlDb\(\)\)[^]*new B\(new SqlDb\(\)\)/,
  },
  "a subclass that spreads its arguments": {
    code: `class A { db = /*@*/new SqlDb(); constructor(n?: number) { console.log(n); } }
class B extends A { constructor(...all: number[]) { super(...(all as [number?])); } }\nnew B(1).db.ask();`,
    expected: /constructor\(public db: Db, n\?: number\)[^]*super\(new SqlDb\(\), \.\.\./,
  },
  "a class that lists its own fields": {
    code: `class A { ask() { return Object.keys(this).length + /*@*/new SqlDb().ask(); } }\nconsole.log(new A().ask());`,
    flags: "--variant factory",
    expected: /readonly #createDb/,
  },
  "a class expression": {
    code: `const A = class { db = /*@*/new SqlDb(); };\nconsole.log(new A().db.ask());`,
    expected: /new A\(new SqlDb\(\)\)/,
  },
  "a class in a namespace": {
    code: `namespace Shop { export class A { private db = /*@*/new SqlDb(); ask() { return this.db.ask(); } } }\nconsole.log(new Shop.A().ask());`,
    expected: /new Shop\.A\(new SqlDb\(\)\)/,
  },
  "a base class from the standard library": {
    code: `class A extends Error { db = /*@*/new SqlDb(); }\nconsole.log(new A("boom").message, new A("x").db.ask());`,
    expected: /constructor\(.*message\?: string\) \{\s+super\(message\)/,
  },
  "an arrow function in a field": {
    code: `class A { ask = () => /*@*/new SqlDb().ask(); }\nconst { ask } = new A();\nconsole.log(ask(), ask());`,
    expected: /this\.createDb\(\)\.ask/,
  },
  "an arrow function with a bare parameter": {
    code: `const f = (n: number) => n + /*@*/new SqlDb().ask();\nconsole.log([1, 2].map(f));`,
    expected: /map\(\(n\) => f\(n, new SqlDb\(\)\)\)/,
  },
  "an overloaded function": {
    code: `function f(a: string): string;\nfunction f(a: number, b: number): string;\nfunction f(a: unknown, b = 0) { return \`\${a}\${b}\${/*@*/new SqlDb().ask()}\`; }\nconsole.log(f("a"), f(1, 2));`,
    expected: /f\(a: number, db: Db, b: number\)/,
  },
  "a generator, which starts only when it is asked": {
    code: `function* f() { const db = /*@*/new SqlDb(); yield db.ask(); }\nconst it = f();\nconsole.log("made");\nconsole.log(it.next());`,
    expected: /createDb\(\)/,
  },
  "a construction after an await": {
    code: `async function f() { await null; const db = /*@*/new SqlDb(); console.log(db.ask()); }\nvoid f();\nconsole.log("started");`,
    expected: /createDb\(\)/,
  },
  "a closure that a function returns": {
    code: `function make() { const db = /*@*/new SqlDb(); return { ask() { return db.ask(); } }; }\nconsole.log(make().ask());`,
    expected: /function make\(db: Db\)/,
  },
  "a method of an object": {
    code: `const jobs = { run(n: number) { return n + /*@*/new SqlDb().ask(); } };\nconsole.log(jobs.run(1));`,
    expected: /jobs\.run\(1, new SqlDb\(\)\)/,
  },
  "a method of an object with a type": {
    code: `interface Job { run(n: number): number }\nconst job: Job = { run(n) { return n + /*@*/new SqlDb().ask(); } };\nconsole.log(job.run(1));`,
    expected: /function createJob\(createDb: \(\) => Db\): Job/,
  },
  "a function with a this parameter": {
    code: `function f(this: void, n = 1) { return n + /*@*/new SqlDb().ask(); }\nconsole.log(f(), f(2));`,
    expected: /f\(this: void, db: Db, n = 1\)[^]*f\(new SqlDb\(\), 2\)/,
  },
  "a function that is bound": {
    code: `function f(n: number) { return n + /*@*/new SqlDb().ask(); }\nconsole.log(f.bind(null, 1)(), f.call(null, 2));`,
    expected: /db: Db = new SqlDb\(\)/,
  },
  "a parameter's default, made required": {
    code: `class A { constructor(n: number, private db = /*@*/new SqlDb()) { console.log(n, db.ask()); } }\nnew A(1); new A(2, new SqlDb("own"));`,
    expected: /private db: Db\)[^]*new A\(1, new SqlDb\(\)\)/,
  },
  "a module's variable that changes": {
    code: `let url = "a";\nfunction f() { url += "!"; return /*@*/new SqlDb(url).ask(); }\nconsole.log(f(), f());`,
    expected: /createDb\(url\)/,
  },
  "spread arguments": {
    code: `function f(...parts: [string]) { return /*@*/new SqlDb(...parts).ask(); }\nconsole.log(f("x"));`,
    expected: /\(\.\.\.args\) => new SqlDb\(\.\.\.args\)/,
  },
  "a caller with another value under the class's name": {
    code: `function f() { return /*@*/new SqlDb().ask(); }\nfunction g(SqlDb: number) { return SqlDb + f(); }\nconsole.log(g(1));`,
    expected: /SqlDb \+ f\(/,
  },
  "no parameter properties": {
    code: `class A { private db = /*@*/new SqlDb(); n = this.db.ask(); }\nconsole.log(new A().n);`,
    options: { erasableSyntaxOnly: true },
    expected: /private db: Db;[^]*this\.db = db;\s+this\.n = this\.db\.ask\(\)/,
  },
  "fields that are assigned after parameter properties": {
    code: `class A { private db = /*@*/new SqlDb(); n = this.db.ask(); }\nconsole.log(new A().n);`,
    options: { useDefineForClassFields: false },
    expected: /n = this\.db\.ask\(\);[^]*constructor\(private db: Db\) \{\}/,
  },
  "many callers": {
    code: `class A { db = /*@*/new SqlDb(); }\n${"new A().db.ask();\n".repeat(13)}`,
    expected: /db: Db = new SqlDb\(\)/,
  },
  "a function whose type is declared": {
    code: `type Ask = (n: number) => number;\nconst ask: Ask = (n) => n + /*@*/new SqlDb().ask();\nconsole.log(ask(1), ask(2));`,
    expected: /const ask: Ask = createAsk\(\(\) => new SqlDb\(\)\)/,
  },
  "a function in a table, whose callers may pass more": {
    code: `function ask() { return /*@*/new SqlDb().ask(); }\nconst table = { ask };\nconsole.log(Reflect.apply(table.ask, undefined, ["extra"]));`,
    flags: "--variant default",
    expected: /\{ ask: \(\) => ask\(\) \}/,
  },
  "a default export that nothing imports": {
    code: `const migrate = (n: number) => n + /*@*/new SqlDb().ask();\nexport default migrate;\nconsole.log("loaded");`,
    expected: /db: Db = new SqlDb\(\)/,
  },
  "a function that calls itself by an inner name": {
    code: `const f = function down(n: number): number { return n > 0 ? down(n - 1) : /*@*/new SqlDb().ask(); };\nconsole.log(f(2));`,
    expected: /down\(n - 1, createDb\)/,
  },
  "the clock": {
    code: `function isLate() { return /*@*/Date.now() > 5; }\nconsole.log(isLate());`,
    expected: /now: \(\) => number = \(\) => Date\.now\(\)/,
  },
};

const REFUSED: Record<string, Form> = {
  "a static field": { code: `class A { static db = /*@*/new SqlDb(); }`, expected: /belongs to the class itself/ },
  "the top level": { code: `const db = /*@*/new SqlDb();`, expected: /as the module loads/ },
  "a class that is chosen at run time": {
    code: `function f(Db: typeof SqlDb) { return /*@*/new Db().ask(); }`,
    expected: /chosen at run time/,
  },
  "a default after a rest parameter": {
    code: `function f(...all: number[]) { return all.length + /*@*/new SqlDb().ask(); }`,
    flags: "--variant default",
    expected: /rest parameter/,
  },
  "a function that counts its arguments": {
    code: `function f() { return arguments.length + /*@*/new SqlDb().ask(); }\nf();`,
    flags: "--variant factory",
    expected: /`arguments`/,
  },
  "a class whose instances are revived without the constructor": {
    code: `class A { ask() { return /*@*/new SqlDb().ask(); } }\nObject.setPrototypeOf({}, A.prototype);`,
    flags: "--variant factory",
    expected: /without the constructor/,
  },
  "a class that lists its own fields, and cannot hide one from its proxy": {
    code: `class A { ask() { return Object.keys(this).length + /*@*/new SqlDb().ask(); } }\nnew Proxy(new A(), {}).ask();`,
    flags: "--variant factory",
    expected: /will appear among the properties/,
  },
  "a second way to replace what has a seam": {
    code: `function f(given?: SqlDb) { return (given ?? /*@*/new SqlDb()).ask(); }`,
    flags: "--variant default",
    expected: /can already replace `SqlDb`/,
  },
  "an overridden static method": {
    code: `class A { static f() { return /*@*/new SqlDb().ask(); } }\nclass B extends A { static override f() { return 1; } }`,
    expected: /signature that it shares/,
  },
  "an effect that would change places": {
    code: `function f() { console.log("first"); return /*@*/new SqlDb().ask(); }\nf();`,
    flags: "--variant required",
    expected: /side effects will happen in the opposite order[^]*--force/,
  },
};

function run({ code, flags, options }: Form): ReturnType<typeof refactorAndCompare> {
  const files = { "db.ts": DB, "main.ts": `${IMPORT}${code}\n` };
  return refactorAndCompare(files, ["inject-dependency", ...(flags?.split(" ") ?? [])], options);
}

test.each(Object.entries(APPLIED))("inject-dependency handles %s", async (_, form) => {
  const { files, refusal } = await run(form);
  expect(refusal).toBeUndefined();
  expect(files["main.ts"]).toMatch(form.expected);
});

test.each(Object.entries(REFUSED))("inject-dependency refuses %s", async (_, form) => {
  expect((await run(form)).refusal).toMatch(form.expected);
});
