// A site is a position in a package's types, together with the client code that gets there. At a site that a client
// reads, that code is an expression. At a site that a client writes, it is a statement with a hole for the value.
import type { ts } from "../syntax/compiler";
import type { Both } from "./declarations";

/** A value of type `never`, which a witness passes wherever the value does not matter. */
export const ANYTHING = "anything";

const RESERVED =
  /^(?:anything|client|api\d*|arguments|this|default|function|class|new|in|var|let|await|yield|static|package|interface|public|private|protected|implements|delete|enum|export|import|super|switch|case|catch|const|continue|break|do|else|extends|false|true|null|finally|for|if|instanceof|return|throw|try|typeof|void|while|with|debugger|eval|undefined)$/;

export interface Export {
  /** The name under which the module exports it, or exports the namespace that holds it. */
  readonly subject: string;
  /** The name with its namespaces. */
  readonly name: string;
  /** How a witness refers to it. */
  readonly code: string;
  readonly specifier: string;
  readonly symbols: Both<ts.Symbol>;
}

/** The type parameters and parameters of the function that a witness consists of. */
export class Scope {
  constructor(
    /** The names of the type parameters of both versions. */
    readonly typeNames: ReadonlyMap<ts.Type, string> = new Map(),
    private readonly typeParameters: readonly string[] = [],
    private readonly parameters: readonly { name: string; type: string | undefined }[] = [],
  ) {}

  /** Adds a parameter, or without a type reserves the name for a variable. */
  declare(wanted: string, type?: string): [Scope, string] {
    const name = freeName(wanted, (it) => RESERVED.test(it) || this.parameters.some((taken) => taken.name === it));
    return [new Scope(this.typeNames, this.typeParameters, [...this.parameters, { name, type }]), name];
  }

  /** Adds the type parameters of the old version. Those of the new version get the same names, by position. */
  declareTypes(
    { before, after }: Both<readonly ts.TypeParameter[]>,
    constraintIn: (parameter: ts.TypeParameter, scope: Scope) => string | undefined,
  ): [Scope, typeArguments: string] {
    if (before.length === 0) return [this, ""];
    const typeNames = new Map(this.typeNames);
    const taken = new Set(this.typeParameters.map((text) => text.split(" ")[0]));
    const names = before.map((parameter, index) => {
      const name = freeName(parameter.symbol.name, (it) => taken.has(it));
      taken.add(name);
      typeNames.set(parameter, name).set(after[index] ?? parameter, name);
      return name;
    });
    const declared = before.map((parameter, index) =>
      [names[index], constraintIn(parameter, new Scope(typeNames))].filter(Boolean).join(" extends "),
    );
    return [new Scope(typeNames, [...this.typeParameters, ...declared], this.parameters), `<${names.join(", ")}>`];
  }

  /** Each body as a module. All get the same head, so that the positions of their errors can be compared. */
  modulesOf(bodies: readonly string[]): string[] {
    const words = new Set(bodies.join("\n").match(/[\p{ID_Continue}$]+/gu));
    const parameters = [...this.parameters, { name: ANYTHING, type: "never" }]
      .filter(({ name, type }) => type !== undefined && words.has(name))
      .map(({ name, type }) => `${name}: ${type}`);
    const generics = this.typeParameters.length > 0 ? `<${this.typeParameters.join(", ")}>` : "";
    const head = `export function client${generics}(${parameters.join(", ")})`;
    const imports = [...new Set([head, ...bodies].join("\n").match(IMPORT))];
    const aliasOf = (marker: string): string =>
      `api${imports.indexOf(marker) === 0 ? "" : imports.indexOf(marker) + 1}`;
    const lines = imports.map((marker) => marker.slice(1, -1).replace("%", aliasOf(marker)));
    return bodies.map((body) => [...lines, `${head} ${block(body)}`.replace(IMPORT, aliasOf), ""].join("\n"));
  }
}

/** Code refers to a module by its whole import statement between these marks, until the witness is written out. */
const IMPORT = /\uE000[^\uE001]*\uE001/g;
const IMPORT_FORMS = { namespace: "* as % from @", default: "% from @", require: "% = require(@)" };

export function moduleCode(specifier: string, form: keyof typeof IMPORT_FORMS): string {
  return `\uE000import ${IMPORT_FORMS[form].replace("@", () => JSON.stringify(specifier))};\uE001`;
}

export function block(statements: string): string {
  return statements === "" ? "{}" : `{\n  ${statements.replaceAll("\n", "\n  ")}\n}`;
}

function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  const stem = /^api\d*$/.test(wanted) ? "value" : wanted;
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem}${number}`;
  return name;
}

/** Client code that may show a break. */
export interface Trial {
  readonly scope: Scope;
  readonly body: string;
  /** The same code without the step under test. An error that it has too comes from another change. */
  readonly control?: string;
}

export interface Site {
  readonly root: Export;
  /** What a message calls the position, such as "parameter `id` of `find`". */
  readonly label: string;
  readonly scope: Scope;
  /** The declarations on the way here, outermost first. */
  readonly path: readonly Both<ts.Node | undefined>[];
  readonly depth: number;
  /** All that is found below this site has this one cause. */
  readonly cause?: string;
  /** A client cannot get at this position on its own, as with a type argument, so the code that uses the whole stands in. */
  readonly standIn?: Trial;
}

export interface ReadSite extends Site {
  readonly expression: string;
  /** Puts statements where the expression is in scope. */
  readonly around: (statements: string) => string;
  /** The value is a constant of the package, so a literal type only repeats its value. */
  readonly isConstant?: boolean;
}

export interface WriteSite extends Site {
  readonly pass: (expression: string) => string;
}

export function reading(site: ReadSite, statements: string, scope = site.scope): Trial {
  return { scope, body: site.around(statements), control: site.around(`${site.expression};`) };
}

export function writing(site: WriteSite, expression: string, scope = site.scope): Trial {
  return { scope, body: site.pass(expression), control: site.pass(ANYTHING) };
}

/** The site one step further in, without the code that gets there. */
export function below(site: Site, label: string, declarations?: Both<ts.Node | undefined>): Site {
  const { root, scope, cause, standIn } = site;
  const path = declarations ? [...site.path, declarations] : site.path;
  return { root, label, scope, path, depth: site.depth + 1, cause, standIn };
}
