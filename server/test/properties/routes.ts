/**
 * Ways for a value to travel. Each declares `function NAME(it: TYPE)`, which runs `use` on it somewhere further on,
 * where `use` is given the expression that the value has become.
 */
export type Route = (name: string, type: string, use: (value: string) => string) => string;

export const ROUTES: readonly Route[] = [
  (name, type, use) => `function ${name}(it: ${type}) { ${use("it")} }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const copy = it; const typed: ${type} | undefined = copy; if (typed) { ${use("typed")} } }`,
  (name, type, use) => `function ${name}(it: ${type}) { for (const one of [it]) { ${use("one")} } }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const all: ${type}[] = []; all.push(it); all.filter((one) => one !== undefined).forEach((one) => { ${use("one")} }); }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const all = new Map<string, ${type}>([["a", it]]); for (const [, one] of all) { ${use("one")} } }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const all: Record<string, ${type}> = {}; all["k"] = it; Object.values(all).map((one) => { ${use("one")} }); }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { void Promise.resolve(it).then((one) => attempt(() => { ${use("one")} })); }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const get = () => it; const [first] = [get()]; ${use("first")} }`,
  (name, type, use) =>
    `function ${name}(it: ${type}) { const bag = { it, size: 1 }; const { it: again } = bag; ${use("again")} }`,
  (name, type, use) => `function ${name}(it: ${type}) { const loose: any = it; ${use("loose")} }`,
  (name, type, use) => `function ${name}(it: ${type}) { ${name}Rest(it, it); }
    function ${name}Rest(...all: ${type}[]) { ${use("all[1]")} }`,
  (name, type, use) => `function ${name}(it: ${type}) { ${name}Options({ part: it }); }
    function ${name}Options({ part }: { part: ${type} }) { ${use("part")} }`,
  (name, type, use) => `function ${name}(it: ${type}) { new Of${name}(it).run(); }
    class Of${name} { private readonly kept: ${type}; constructor(given: ${type}) { this.kept = given; } run() { ${use("this.kept")} } }`,
  (name, type, use) => `function ${name}(it: ${type}) { const step: Base${name} = new Of${name}(); step.run(it); }
    class Base${name} { run(_given: ${type}): void {} }
    class Of${name} extends Base${name} { override run(given: ${type}) { ${use("given")} } }`,
  (name, type, use) => `function ${name}(it: ${type}) { ${name}Apply(it, (one) => { ${use("one")} }); }
    function ${name}Apply<T>(value: T, then: (value: T) => void) { then(value); }`,
];

export const ATTEMPT = `function attempt(run: () => unknown) { try { run(); } catch (error) { console.log(String(error)); } }`;
