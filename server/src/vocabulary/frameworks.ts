// What we know of frameworks and tools, as data.

/** Files whose exports a framework finds by their path, with no import that leads there. */
export interface FileConvention {
  readonly framework: string;
  /** The convention holds in a package that depends on one of these. Without this, it holds in any package. */
  readonly packages?: RegExp;
  /** Paths from the package's folder or from its `src`, without the extension. */
  readonly files: RegExp;
  /** The exports that it finds, where the others are the project's own. Without this, it may use any. */
  readonly exports?: RegExp;
  /** It `calls` them with arguments of its own, `checks` their types as well, or `imports` them into other files. */
  readonly use: "calls" | "checks" | "imports";
  /** The framework rejects a file that exports a value which it does not know. */
  readonly restrictsExports?: boolean;
}

export const FILE_CONVENTIONS: readonly FileConvention[] = [
  {
    framework: "Next.js",
    packages: /^next$/,
    files:
      /^app\/(.*\/)?(page|layout|template|default|route|loading|(global-)?(error|not-found)|forbidden|unauthorized|sitemap|robots|manifest|(apple-)?icon\d*|(opengraph|twitter)-image\d*)$/,
    use: "checks",
    restrictsExports: true,
  },
  {
    framework: "Next.js",
    packages: /^next$/,
    files: /^(pages\/.*|proxy|middleware|instrumentation(-client)?|mdx-components)$/,
    exports:
      /^(default|proxy|middleware|register|on[A-Z]\w*|useMDXComponents|reportWebVitals|get(ServerSide|Static|Initial)(Props|Paths))$/,
    use: "calls",
  },
  {
    framework: "SvelteKit",
    packages: /^@sveltejs\/kit$/,
    files: /^(routes\/(.*\/)?\+[^/]+|hooks(\.server|\.client)?|params\/[^/]+|.*\.remote)$/,
    exports: /^[^_]/,
    use: "calls",
    restrictsExports: true,
  },
  {
    framework: "React Router",
    packages: /^(@remix-run|@react-router)\/(dev|node|react|serve|cloudflare)$/,
    files: /^app\//,
    exports:
      /^((client)?([lL]oader|[aA]ction|[mM]iddleware)|meta|links|headers|shouldRevalidate|ErrorBoundary|HydrateFallback|Layout|handleError)$/,
    use: "calls",
  },
  {
    framework: "React Router",
    packages: /^(@remix-run|@react-router)\/(dev|node|react|serve|cloudflare)$/,
    files: /^app\/(root|entry\.\w+|routes\/.*)$/,
    exports: /^default$/,
    use: "calls",
  },
  {
    framework: "Nuxt or Nitro",
    packages: /^(nuxt|nitro|nitropack)$/,
    files: /^(app\/|server\/)?(api|routes|middleware|plugins|tasks)\//,
    exports: /^default$/,
    use: "calls",
  },
  {
    framework: "Nuxt or Nitro",
    packages: /^(nuxt|nitro|nitropack)$/,
    files: /^((app\/|shared\/)?(composables|utils|stores)\/[^/]+|server\/utils\/.*)$/,
    use: "imports",
  },
  {
    framework: "Astro",
    packages: /^astro$/,
    files: /^(pages\/(?!(.*\/)?_).*|middleware(\/index)?)$/,
    exports: /^([A-Z]+|getStaticPaths|onRequest)$/,
    use: "calls",
  },
  { framework: "Gatsby", packages: /^gatsby$/, files: /^gatsby-\w+$/, use: "calls", restrictsExports: true },
  { framework: "Gatsby", packages: /^gatsby$/, files: /^(api|pages)\//, use: "calls" },
  {
    framework: "a file-based router",
    packages: /^(expo-router|@solidjs\/start|@builder\.io\/qwik-city)$/,
    files: /^(app|routes)\//,
    exports: /^(default|[A-Z]+|on[A-Z]\w*|ErrorBoundary|generateStaticParams)$/,
    use: "calls",
  },
  { framework: "a database tool", files: /(^|\/)(migrations?|seeds|seeders)\/[^/]+$/, use: "calls" },
  {
    framework: "a database tool",
    files: /(^|\/)(migrations?|seeds|seeders)\//,
    exports: /^(default|up|down|seed)$/,
    use: "calls",
  },
  { framework: "Netlify", files: /^netlify\/(edge-)?functions\//, exports: /^(default|handler)$/, use: "calls" },
  {
    framework: "Vercel",
    packages: /^(vercel|@vercel\/node)$/,
    files: /^api\//,
    exports: /^(default|[A-Z]+)$/,
    use: "calls",
  },
  {
    framework: "a task runner",
    files: /(^|\/)(gulp|grunt|jake|plop)file(\.(babel|esm)|\.[cm]?[jt]s\/index)?$|(^|\/)(Herebyfile|just-task)$/i,
    use: "calls",
  },
  {
    framework: "the tool that reads the file",
    files: /(^|\/)(knexfile|dangerfile|\.pnpmfile|karma\.conf|wallaby|\.eleventy)$/,
    use: "calls",
  },
  { framework: "hardhat-deploy", packages: /^hardhat-deploy$/, files: /^deploy\//, exports: /^default$/, use: "calls" },
  { framework: "a test runner", files: /(^|\/)__mocks__\//, use: "imports" },
];

/** Exports that many frameworks and hosts call by name, with arguments of their own. */
export const ENTRY_POINT_NAMES =
  /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|handler|middleware|loader|action|load|onRequest(Get|Post|Put|Patch|Delete)?|get(ServerSide|Static)Props)$/;

/** Packages whose class decorators never build the class with arguments. */
export const PLAIN_DECORATOR_PACKAGES =
  /^(lit|lit-element|@lit\/[^/]+|@stencil\/core|@microsoft\/fast-element|typeorm|@mikro-orm\/[^/]+|mobx(-react)?|class-(validator|transformer)|type-graphql|typedi|tsoa|routing-controllers|@nestjs\/[^/]+)(\/|$)/;

/** Functions that return the module at a path. */
export const MODULE_LOADERS = /^(import|_*require|(require|import)(Actual|Mock)|proxyquire|rewire|esmock|jiti)$/;

/** Functions that name a module's path and do nothing with its exports. */
export const MODULE_MOCKERS = /^(mock|unmock|doMock|doUnmock|dontMock|unstable_mockModule|describe|it|test)$/;

/** Decorators of classes whose objects a database library builds and stores. */
export const ENTITY_DECORATORS = /^(Entity|ChildEntity|ViewEntity|Table|Schema)$/;

/** Functions of build tools that read or watch files as text, and call nothing in them. */
export const SOURCE_READERS = /^gulp\.(src|watch)$/;

/** Functions of bundlers that load every module that matches a pattern, or lies in a folder. */
export const PATTERN_LOADERS = /^(import\.meta\.(glob|globEager|webpackContext)|require\.context|Astro\.glob)$/;

/** Folders that tools fill with copies, caches and other people's code. */
export const TOOL_FOLDERS =
  /^(\.(git|hg|svn|jj|next|output|svelte-kit|astro|angular|nx|turbo|vercel|netlify|wrangler|serverless|docusaurus|expo|cache|parcel-cache|vite|yarn|pnpm-store|npm|history|idea|vscode-test|venv|tox|terraform|gradle|nyc_output|stryker-tmp)|cdk\.out|venv|__pycache__|Pods)$/;

/** Packages that compile TypeScript with Babel, which does not read the tsconfig. */
export const COMPILE_WITH_BABEL = [
  "@babel/preset-typescript",
  "@babel/plugin-transform-typescript",
  "react-scripts",
  "react-native",
];

/** The first parameter of a route handler. Routers pass such a function more than it declares, such as `next`. */
export const REQUEST_PARAMETER = /^_?(req|request|event|ctx|context)$/;

/** The methods by which Express is given a handler. */
export const ROUTE_REGISTRATION = /\.(get|post|put|patch|delete|all|use)$/;

/** React's functions that wrap a component, and take its props as a type argument. */
export const WRAPS_COMPONENT = /\b(memo|forwardRef)$/;

/** Angular's decorators whose argument may hold a template or host bindings. */
export const TEMPLATE_DECORATOR = /(^|\.)(Component|Directive)$/;

/** The text of a file that may use one of those decorators. */
export const MAY_HAVE_TEMPLATE = /\b(Component|Directive)\s*\(/;

/** What a framework marks its units of wiring with. */
export const WIRING_DECORATOR = /(Module|Plugin)$/;

/** The tools that turn a package into a desktop application. */
export const APPLICATION_PACKAGER = /^(electron-(builder|packager)|@electron\/packager|@electron-forge\/cli)$/;
