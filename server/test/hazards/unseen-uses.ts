// Code that uses a declaration where the compiler does not connect the two.
import { ATTEMPT, type Hazard, library } from "./hazard";

const USES = `${ATTEMPT}
attempt(() => new Subject().work(2));
attempt(() => new Subject().spare());
attempt(() => compute(3));
`;

/** The project has a file that loads the subject with `load`, which its own tools resolve to the real module. */
function loadedBy(name: string, file: string, load: string, wrap = (code: string) => code): Hazard {
  const code = `const { Subject, compute } = ${load};\n${USES}`;
  // A refactoring that moves an export may rewrite the load, so the file as it then reads is what runs.
  const resolved = (text = ""): string =>
    text
      .replace(/^#!.*/, "")
      .replace(
        / = (?:jest\.)?require\w*\((?:.*\/src\/(\w+))?.*/g,
        (_, name = "subject") => ` = require("./src/${name}");`,
      );
  return { name, files: { [file]: wrap(code) }, outside: (files) => ({ "outside.js": resolved(files[file]) }) };
}

function usedFromOutside(uses = USES): string {
  return `const { Subject, compute } = require("./src/subject");\n${uses}`;
}

const importing = (specifier: string): string => `import { Subject, compute } from "${specifier}";\n${USES}`;
const outside = () => ({ "outside.js": usedFromOutside() });
const namedIn = (name: string, file: string, text: string): Hazard => ({ name, files: { [file]: text }, outside });
const published = (manifest: object): Pick<Hazard, "files" | "outside"> => ({
  files: { "package.json": JSON.stringify({ name: "subject", version: "1.0.0", ...manifest }) },
  outside,
});

export const UNSEEN_USES: readonly Hazard[] = [
  loadedBy("a require in a test", "test/subject.test.js", 'require("../src/subject")'),
  loadedBy("jest.requireActual", "test/subject.test.js", 'jest.requireActual("../src/subject")'),
  loadedBy("a computed path", "src/load.js", "require(`./${process.argv[2]}`)"),
  loadedBy("a hidden folder", ".storybook/preview.js", 'require("../src/subject")'),
  loadedBy("built output", "scripts/nightly.cjs", 'require("../out/src/subject.js")'),
  loadedBy(
    "a script without an extension",
    "bin/run",
    'require("../src/subject")',
    (it) => `#!/usr/bin/env node\n${it}`,
  ),
  { name: "an alias of a bundler", files: { "src/page.js": importing("@/subject") }, outside },
  { name: "another letter case", files: { "src/page.js": importing("./Subject") }, outside },
  {
    name: "a component that imports the default export",
    bottom: "export default Subject;",
    files: {
      "src/App.vue":
        '<script setup>\nimport Job from "./subject";\nnew Job().work(2);\nnew Job().spare();\n</script>\n',
    },
    outside: () => ({ "outside.js": usedFromOutside(USES.replace(/.*compute.*\n/, "")) }),
  },
  {
    name: "auto-imports",
    files: {
      "auto-imports.d.ts": `export {};
declare global {
  const Subject: typeof import("./src/subject").Subject;
  const compute: typeof import("./src/subject").compute;
}
`,
      "src/page.js": USES,
    },
    outside,
  },
  namedIn(
    "a script of the package",
    "package.json",
    JSON.stringify({ scripts: { job: `node -e "require('./out/src/subject')"` } }),
  ),
  namedIn("a path in settings", ".runnerrc.json", '{ "plugins": ["./out/src/subject.js"] }'),
  namedIn("a path in a string", "src/pool.ts", "export const worker = `${process.cwd()}/subject.js`;"),
  {
    name: "a template that reads the members",
    files: { "views/row.hbs": "{{#with job}}{{work 2}} {{spare}}{{/with}}" },
    main: 'attempt(() => new Function("job", "return job.wo" + "rk(2) + job.sp" + "are()")(new Subject()));',
  },
  {
    name: "a static method that hands on its class",
    members: "static build(): Subject { return Reflect.construct(this, []); }",
    main: "attempt(() => Subject.build().work(2));",
  },
  { name: "a published package", ...published({ main: "out/src/subject.js" }) },
  { name: "a package that is published as a bundle", ...published({ main: "dist/all.bundle.js" }) },
  {
    name: "a module that is handed to a library",
    files: library(
      "plugins",
      "export declare function start(plugin: object): void;",
      `exports.start = ({ Subject, compute }) => {\n${USES}};`,
    ),
    main: 'import { start } from "plugins";\nimport * as plugin from "./src/subject";\nstart(plugin);',
  },
  {
    name: "a class that a library builds with arguments of its own",
    files: library(
      "container",
      "export declare function build(type: new (...args: never[]) => object): void;",
      `${ATTEMPT}\nexports.build = (type) => attempt(() => new type({ context: 1 }).work(2));`,
    ),
    main: 'import { build } from "container";\nbuild(Subject);',
  },
  {
    name: "a decorator that builds the class",
    files: library(
      "jobs",
      "export declare function Job(): ClassDecorator;\nexport declare function runJobs(): void;",
      `${ATTEMPT}
const jobs = [];
exports.Job = () => (type) => void jobs.push(type);
exports.runJobs = () => jobs.forEach((type) => attempt(() => new type({ context: 1 }).work(2)));`,
    ),
    compilerOptions: { experimentalDecorators: true },
    top: 'import { Job } from "jobs";',
    rewrite: (files) => ({
      ...files,
      "src/subject.ts": files["src/subject.ts"]!.replace(/export class (\/\*@\*\/)?Subject/, "@Job()\n$&"),
    }),
    main: 'import { runJobs } from "jobs";\nrunJobs();',
  },
  { name: "a callback that gets further arguments", main: "attempt(() => [4, 5].map(compute));" },
  { name: "a call through apply", main: "attempt(() => Reflect.apply(compute, undefined, [4, 5]));" },
  {
    name: "a class in an untyped table",
    main: "const types: any = { Subject };\nattempt(() => new types.Subject().work(2));",
  },
];
