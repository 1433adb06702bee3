// One small program for each way in which a refactoring changes code. They all have the same outline, so that any
// hazard can be added to any of them:
//
// - `src/subject.ts` exports the class `Subject`, with `label`, `work(n)` and `spare()`, and the function `compute(n)`.
// - `work` or `compute` runs the code that is refactored, and `spare` is the member that a class would lose.
// - `MOVED` is a number inside the code that moves, and `MEMBERS` is the place for further members of `Subject`.

export interface Subject {
  readonly name: string;
  /** The refactoring's id and flags. */
  readonly argv: readonly string[];
  readonly source: string;
  readonly files?: Readonly<Record<string, string>>;
}

const COMPUTE = `export function compute(n: number): number {
  return new Subject().work(n);
}`;

const SPARE = `spare(): string {
    return "spare";
  }`;

const METER = {
  "src/meter.ts": `export class Meter {
  constructor(readonly scale: number) {}

  read(n: number): number {
    console.log("read", n);
    return n * this.scale;
  }
}
`,
};

function subjectClass(work: string, fields = "", heritage = ""): string {
  return `export class Subject${heritage} {
  label = "first";
  ${fields}
  MEMBERS

  work(n: number): number {
    ${work}
  }

  ${SPARE}
}`;
}

const TALLY = `${subjectClass(
  "this.history.push(n);\n    this.count += MOVED;\n    return this.count + this.history.length;",
  "count = 0;\n  private history: number[] = [];",
).replace("class Subject", "class /*@*/Subject")}

${COMPUTE}`;

const PRINTER = `${subjectClass("return this.label.length * n + MOVED;").replace("class Subject", "class /*@*/Subject")}

export function use(subject: Subject, n: number): number {
  return subject.work(n);
}

export function compute(n: number): number {
  return use(new Subject(), n);
}`;

const FARES = `export type Fare = "child" | "student" | "adult";

export function price(fare: Fare, n: number): number {
  /*@*/switch (fare) {
    case "child":
      return n / 2 + MOVED;
    case "student":
      return n - 3;
    default:
      return n;
  }
}

${subjectClass('return price("child", n) + price("student", n) + price("adult", n);')}

${COMPUTE}`;

const INHERITED = `export class Base {
  total = 0;

  add(n: number): number {
    this.total += n + MOVED;
    return this.total;
  }

  ${SPARE}
}

export class /*@*/Subject extends Base {
  label = "first";
  MEMBERS

  work(n: number): number {
    return this.add(n) * 2;
  }
}

${COMPUTE}`;

export const SUBJECTS: readonly Subject[] = [
  {
    name: "an exported function",
    argv: ["extract-module"],
    source: `${subjectClass("return this.label.length * n;")}

export function /*@*/compute(n: number): number {
  return new Subject().work(n) + MOVED;
}

export const VERSION = 1;`,
  },
  { name: "fields and a method", argv: ["extract-class", "--members", "count,history,work"], source: TALLY },
  {
    name: "to another file",
    argv: ["extract-class", "--members", "count,history,work", "--to", "src/tally.ts"],
    source: TALLY,
  },
  { name: "a method without state", argv: ["extract-class", "--members", "work"], source: PRINTER },
  { name: "of a class", argv: ["extract-interface", "--to", "src/worker.ts"], source: PRINTER },
  {
    name: "a field",
    argv: ["inject-dependency"],
    files: METER,
    source: `import { Meter } from "./meter";

${subjectClass("return this.meter.read(n);", "private readonly meter = /*@*/new Meter(MOVED);")}

${COMPUTE}`,
  },
  {
    name: "a new in a method",
    argv: ["inject-dependency"],
    files: METER,
    source: `import { Meter } from "./meter";

${subjectClass("const meter = /*@*/new Meter(n + MOVED);\n    return meter.read(n);")}

${COMPUTE}`,
  },
  {
    name: "a new in a function",
    argv: ["inject-dependency"],
    files: METER,
    source: `import { Meter } from "./meter";

export function compute(n: number): number {
  const meter = /*@*/new Meter(MOVED);
  return meter.read(n);
}

${subjectClass("return compute(n);")}`,
  },
  ...["required", "module"].map((variant) => ({
    name: `an imported object, as ${variant}`,
    argv: ["inject-dependency", "--variant", variant],
    files: { "src/gauge.ts": "export const gauge = { read: (n: number): number => n * 2 };" },
    source: `import { gauge } from "./gauge";

export function compute(n: number): number {
  return /*@*/gauge.read(n + MOVED);
}

${subjectClass("return compute(n);")}`,
  })),
  {
    name: "one implementer",
    argv: ["inline-interface"],
    source: `interface /*@*/Worker {
  work(n: number): number;
}

${subjectClass("return n + MOVED;", "", " implements Worker")}

export function compute(n: number): number {
  const worker: Worker = new Subject();
  return worker.work(n);
}`,
  },
  {
    name: "a narrowed parameter",
    argv: ["align-parameter"],
    source: `interface Worker {
  work(n: number | string): number;
}

${subjectClass("return Number(n) + MOVED;", "", " implements Worker").replace("work(", "/*@*/work(")}

${COMPUTE}`,
  },
  { name: "a switch", argv: ["make-exhaustive"], source: FARES },
  {
    name: "a parameter that callers fill",
    argv: ["narrow-type"],
    source: `interface Order {
  id: number;
  amount: number;
}

function amountOf(/*@*/order: Order): number {
  return order.amount + MOVED;
}

${subjectClass("return amountOf({ id: 1, amount: n });")}

${COMPUTE}`,
  },
  {
    name: "a refused method",
    argv: ["push-down-member"],
    source: `export class Base {
  spare(): string {
    return \`spare \${MOVED}\`;
  }
}

export class Able extends Base {}

export class Subject extends Base {
  label = "first";
  MEMBERS

  work(n: number): number {
    return n + new Able().spare().length;
  }

  override /*@*/spare(): string {
    throw new Error("A subject has no spare");
  }
}

${COMPUTE}`,
  },
  { name: "table", argv: ["replace-conditional", "--variant", "table"], source: FARES },
  { name: "strategies", argv: ["replace-conditional", "--variant", "strategies"], source: FARES },
  {
    name: "strategies in another file",
    argv: ["replace-conditional", "--variant", "strategies", "--to", "src/fares.ts"],
    source: FARES,
  },
  {
    name: "methods",
    argv: ["replace-conditional", "--variant", "methods"],
    source: `${subjectClass("return weigh(this, n) + weigh(new Parcel(), n);")}

export class Parcel {
  kilos = 3;
}

function weigh(item: Subject | Parcel, n: number): number {
  /*@*/if (item instanceof Subject) return item.label.length + n + MOVED;
  else if (item instanceof Parcel) return item.kilos * n;
  return 0;
}

${COMPUTE}`,
  },
  {
    name: "state and a handler",
    argv: ["extract-hook", "--to", "src/use-total.ts"],
    source: `import { useState } from "./hooks";

function /*@*/useMeter(n: number): number {
  const [total, setTotal] = useState(n);
  const add = (): number => setTotal(total + MOVED);
  return add();
}

${subjectClass("return useMeter(n);")}

${COMPUTE}`,
    files: {
      "src/hooks.ts": "export const useState = <T>(value: T): [T, (next: T) => T] => [value, (next) => next];\n",
    },
  },
  {
    name: "two filters",
    argv: ["introduce-specification"],
    source: `interface Item {
  size: number;
  rank: number;
}

const ITEMS: Item[] = [{ size: 1, rank: 2 }, { size: 4, rank: 1 }];

function /*@*/bySize(items: Item[], size: number): Item[] {
  return items.filter((item) => item.size < size + MOVED);
}

function byRank(items: Item[], rank: number): Item[] {
  return items.filter((item) => item.rank === rank);
}

${subjectClass("return bySize(ITEMS, n).length * 10 + byRank(ITEMS, n).length;")}

${COMPUTE}`,
  },
  { name: "delegate", argv: ["replace-inheritance", "--variant", "delegate"], source: INHERITED },
  { name: "siblings", argv: ["replace-inheritance", "--variant", "siblings"], source: INHERITED },
  {
    name: "a stub",
    argv: ["split-interface"],
    source: `export interface /*@*/Machine {
  work(n: number): number;
  spare(): string;
}

export class Able implements Machine {
  work(n: number): number {
    return n;
  }

  ${SPARE}
}

export class Subject implements Machine {
  label = "first";
  MEMBERS

  work(n: number): number {
    return n + MOVED;
  }

  spare(): string {
    throw new Error("A subject has no spare");
  }
}

${COMPUTE}`,
  },
  {
    name: "a stub that is called",
    argv: ["split-interface"],
    source: `export interface /*@*/Machine {
  work(n: number): number;
  spare(): string;
}

export class Subject implements Machine {
  label = "first";
  MEMBERS

  work(n: number): number {
    return n + MOVED;
  }

  spare(): string {
    throw new Error("A subject has no spare");
  }
}

export function compute(n: number): number {
  const machine: Machine = new Subject();
  try {
    machine.spare();
  } catch (error) {
    console.log(String(error));
  }
  return machine.work(n);
}`,
  },
];
