// The calls with which test frameworks replace code. Each pattern matches a callee as it is written, such as `vi.mock`.

/** The text of a file that declares tests. */
export const DECLARES_TESTS = /(?<![\w$.])(describe|suite|it|test|Deno\.test)(\.\w+)*\s*[(`]/;

/** These take the specifier of a module, and optionally its replacement. */
export const MOCKS_MODULE =
  /^(jest|vi|vitest|rs)\.(mock|doMock|setMock|unstable_mockModule)$|(^|\.)mock\.module$|^(td|testdouble)\.replace(Esm)?$|^(mock|mockRequire|quibble(\.esm)?|mockery\.registerMock)$/;

/** A mock's factory that calls one of these keeps the exports that it does not name. */
export const LOADS_ORIGINAL = /^(requireActual|importActual|importOriginal)$/;

/** These load a module with some of its imports replaced, which they name as that module does. */
export const LOADS_WITH_STUBS = /^proxyquire\b/;

/** These do the same, but resolve the replaced imports from the test. */
export const LOADS_WITH_MOCKS = /^esmock\b|^(t|tap)\.mock(Require|Import)$/;

/** These take an object and the name of the member to replace. Sinon's `spy` calls the real member, and is left out. */
export const REPLACES_MEMBER =
  /(^|\.)(spyOn|spyOnProperty|replaceProperty|stub|replace|replaceGetter|mock\.(method|getter|property))$|^(Object|Reflect)\.(defineProperty|set)$/;

/** These replace every method of the object if they are given no name. */
export const REPLACES_OBJECT = /(^|\.)(stub|spyOnAllFunctions)$|^(sinon|sandbox)\.mock$/;

/** A spy of Jest or Vitest calls the real member, unless it is told what to do instead. */
export const CALLS_THROUGH = /^(jest|vi|vitest)\.spyOn$/;

export const REPLACES_GLOBAL = /^(vi|vitest)\.stubGlobal$/;

/** Jest replaces a package in every test with the file of its name in this folder, beside `package.json`. */
export const MANUAL_MOCKS = { runner: "jest", folder: "__mocks__", extensions: [".ts", ".js"] } as const;

/** The names that follow `expect(…)` in an assertion that a call fails, in the style of Jest or of Chai. */
export const EXPECTS_FAILURE = { jest: /^(rejects\b|toThrow)/, chai: /^to\.(throw|(be\.|eventually\.)*rejected)/ };

/** These take a function or a promise that is to fail. */
export const ASSERTS_FAILURE = /^assert\.(throws|rejects)$/;

/** With these, reading an export that the mock's factory leaves out is an error. */
export const REJECTS_MISSING_EXPORTS = /^(vi|vitest)\./;
