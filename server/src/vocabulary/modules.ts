// What code calls its own module, and the names of the files and folders that it loads.

/** Expressions whose value depends on the folder that the code is in. */
export const DEPENDS_ON_FOLDER =
  /^(__dirname|import\.meta\.(dir|dirname|glob|resolve)|require\.(context|resolve)|module\.paths?)$/;

/** Expressions whose value depends on the file that the code is in. */
export const DEPENDS_ON_FILE =
  /^(__filename|import\.meta(\.(filename|hot|main|path|url))?|module(\.\w+)?|exports(\.[\w$]+)?)$/;

/** Expressions that have no value in an ES module. */
export const NEEDS_COMMON_JS = /^(require|__dirname)\b/;

/** The callees by which the language and Node load a module. */
export const IMPORT_CALLEE = /^(import|require)$/;

/** The end of a quoted specifier that names no TypeScript or JavaScript module. */
export const ASSET_SPECIFIER = /\.(json|css|svg|png|md|html|vue|svelte)["'`]/;

/** Folders through which a script may import the compiled form of a source file. */
export const BUILT_FOLDER = /^(dist|build|out|lib)$/;

/** The start of code that loads environment variables from a file. */
export const LOADS_VARIABLES =
  /^(import ["']dotenv\/config|require\(["']dotenv|dotenv\w*\.(config|load)\(|process\.loadEnvFile\()/;

/** A file without one of these words has no such code. */
export const MAY_LOAD_VARIABLES = /dotenv|loadEnvFile/;

/** Calls that put a mock in the place of a module, or take it away again. */
export const MOCKS_MODULE =
  /^(vi|vitest|jest)\.(mock|doMock|setMock|unstable_mockModule|unmock|doUnmock|dontMock)$|^mock\.module$/;

/** Calls that give a test the real module or its automatic mock. */
export const LOADS_FOR_TEST = /^(vi|vitest|jest)\.((require|import)(Actual|Mock)|createMockFromModule)$/;

/** Functions that replace the member of their first argument which their second argument names. */
export const REPLACES_MEMBER = /(^|\.)(spyOn|stub|spy|replace|replaceProperty|method)$/;

/** The folder, beside a module, that holds the mock which tests get for it. */
export const MOCKS_FOLDER = "__mocks__";

/** Functions that return their argument, with the type of a mock. */
export const TYPES_AS_MOCK = /^(vi|vitest|jest)\.mocked$/;

/** The start of a call that loads the module at a path with other imports or private variables than its own. */
export const LOADS_WITH_STUBS = /\b(?:proxyquire|rewire|esmock)(?:\.\w+(?:\(\))?)*\(\s*["'`]([^"'`]+)/g;
