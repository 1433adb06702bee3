export const CURSOR = "/*@*/";

/** For each refactoring, a file with the cursor in it, and something that only the result has. */
export const EXAMPLES: Readonly<Record<string, { before: string; result: RegExp }>> = {
  "extract-hook": {
    before: `declare function useState<T>(initial: T): [T, (next: T) => void];

export function /*@*/Pager(): string {
  const [page, setPage] = useState(1);
  const next = () => setPage(page + 1);
  return [page, next.name].join();
}
`,
    result: /const \{ page, next \} = usePage\(\)/,
  },
  "introduce-specification": {
    before: `interface Shirt {
  colour: string;
  size: number;
}

export class /*@*/ShirtFilter {
  byColour(shirts: Shirt[], colour: string): Shirt[] {
    return shirts.filter((shirt) => shirt.colour === colour);
  }

  bySize(shirts: Shirt[], size: number): Shirt[] {
    return shirts.filter((shirt) => shirt.size === size);
  }
}
`,
    result: /filterShirts\(shirts, hasColour\(colour\)\)/,
  },
  "extract-interface": {
    before: `export class /*@*/MemoryCounter {
  next(): number {
    return 1;
  }
}
`,
    result: /class MemoryCounter implements \w+/,
  },
  "extract-module": {
    before: `export function /*@*/slugOf(title: string): string {
  return title.toLowerCase().replaceAll(" ", "-");
}

export function linkTo(title: string): string {
  return "/posts/" + slugOf(title);
}
`,
    result: /import \{ slugOf \} from/,
  },
  "make-exhaustive": {
    before: `type Size = "small" | "medium" | "large";

export function cents(size: Size, count: number): number {
  /*@*/switch (size) {
    case "small":
      return count * 200;
    case "medium":
      return count * 300 + 20;
    default:
      return count * 450;
  }
}
`,
    result: /size satisfies never/,
  },
  "inject-dependency": {
    before: `class HttpRates {
  async load(): Promise<number> {
    return Number(await (await fetch("/rate")).text());
  }
}

class Prices {
  private readonly rates = /*@*/new HttpRates();

  async convert(amount: number): Promise<number> {
    return amount * (await this.rates.load());
  }
}

export const prices = new Prices();
`,
    result: /new Prices\(new HttpRates\(\)\)/,
  },
  "split-interface": {
    before: `export interface /*@*/Shelf {
  read(): string;
  write(text: string): void;
}

export class Notebook implements Shelf {
  private text = "";

  read(): string {
    return this.text;
  }

  write(text: string): void {
    this.text = text;
  }
}

export class Plaque implements Shelf {
  read(): string {
    return "1897";
  }

  write(): void {
    throw new Error("It is set in stone.");
  }
}
`,
    result: /class Plaque implements (?!Shelf\b)/,
  },
  "replace-conditional": {
    before: `class Circle {
  constructor(readonly radius: number) {}
}

class Square {
  constructor(readonly side: number) {}
}

export function area(shape: Circle | Square): number {
  /*@*/if (shape instanceof Circle) {
    return Math.PI * shape.radius ** 2;
  } else {
    return shape.side ** 2;
  }
}
`,
    result: /this\.radius \*\* 2/,
  },
  "extract-class": {
    before: `export class /*@*/Shop {
  private readonly prices: number[] = [];
  private readonly visitors: string[] = [];

  add(price: number): void {
    this.prices.push(price);
  }

  total(): number {
    return this.prices.reduce((sum, price) => sum + price, 0);
  }

  greet(name: string): void {
    this.visitors.push(name);
  }

  countVisitors(): number {
    return this.visitors.length;
  }
}
`,
    result: /class \w+[^]*class \w+/,
  },
  "push-down-member": {
    before: `class Bird {
  eat(): string {
    return "peck";
  }

  fly(): string {
    return "flap";
  }
}

export class Swift extends Bird {}

export class Kiwi extends Bird {
  /*@*/fly(): string {
    throw new Error("A kiwi stays on the ground.");
  }
}
`,
    result: /class Swift extends (?!Bird\b)/,
  },
  "replace-inheritance": {
    before: `class List {
  private readonly items: number[] = [];

  append(item: number): void {
    this.items.push(item);
  }

  clear(): void {
    this.items.length = 0;
  }
}

export class /*@*/Journal extends List {
  record(entry: number): void {
    this.append(entry);
  }
}
`,
    result: /class Journal (?!extends List)/,
  },
  "narrow-type": {
    before: `interface Named {
  name(): string;
}

export class Account implements Named {
  name(): string {
    return "cash";
  }

  close(): void {}
}

export function title(account: /*@*/Account): string {
  return account.name();
}
`,
    result: /title\(account: Named\)/,
  },
  "align-parameter": {
    before: `interface Printer {
  print(value: string | number): string;
}

export class Plain implements Printer {
  /*@*/print(value: string): string {
    return String(value);
  }
}
`,
    result: /print\(value: string \| number\): string \{/,
  },
  "inline-interface": {
    before: `interface /*@*/Adder {
  add(a: number, b: number): number;
}

class PlainAdder implements Adder {
  add(a: number, b: number): number {
    return a + b;
  }
}

function double(adder: Adder, n: number): number {
  return adder.add(n, n);
}

export const four = double(new PlainAdder(), 2);
`,
    result: /double\(adder: PlainAdder/,
  },
};
