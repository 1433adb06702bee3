export type Files = Readonly<Record<string, string>>;

/** Something in a program that a careless edit would break. Each part is added to a subject's program. */
export interface Hazard {
  readonly name: string;
  /** Text at the start and at the end of `src/subject.ts`. */
  readonly top?: string;
  readonly bottom?: string;
  /** Further members of the class `Subject`. */
  readonly members?: string;
  /** A number, evaluated inside the code that the refactoring moves. */
  readonly moved?: string;
  /** Statements for `main.ts`, which has `Subject`, `compute` and `attempt` in scope. */
  readonly main?: string;
  readonly files?: Files;
  readonly compilerOptions?: object;
  /** Changes the whole project before the refactoring sees it. */
  readonly rewrite?: (files: Files) => Files;
  /**
   * Plays the bundler, framework or other package that the product cannot see. It gets the project's files, and
   * returns further ones. If `outside.js` is among them, it runs after `main.ts`.
   */
  readonly outside?: (files: Files) => Files;
}

/** Prints the result or the error, so that a stub that throws is told from a member that is gone. */
export const ATTEMPT = `function attempt(run) {
  try {
    console.log(run());
  } catch (error) {
    console.log(String(error));
  }
}`;

/** A package with types and code, which the product treats as a library. */
export function library(name: string, declarations: string, code: string): Files {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: "index.js", types: "index.d.ts" }),
    [`node_modules/${name}/index.d.ts`]: `${declarations}\n`,
    [`node_modules/${name}/index.js`]: `${code}\n`,
  };
}
