// Finding and offering need only TypeScript's parser, a sixth of the compiler, and loading the rest would be most of
// the time of a short run. TypeScript ships as one function body, which no bundler can shake, so it is cut here.
import ts from "typescript";

/** The first public function of module resolution. All that the compiler defines before it is syntax or configuration. */
const END_OF_PARSER = "getEffectiveTypeRoots";
/** Reading a tsconfig needs these too. */
const FOR_TSCONFIGS = [
  "flattenDiagnosticMessageText",
  "getConfigFileParsingDiagnostics",
  "resolveProjectReferencePath",
];
/** Only a checker makes these, and their methods lead to all the language services. */
const NEVER_BUILT = ["SymbolObject", "TypeObject", "SignatureObject"];
/** Gives nodes their methods, such as `getText`. */
const SETS_UP_NODES = "setObjectAllocator(getServicesObjectAllocator());";

/** A module with those of the `wanted` exports that belong to the parser. */
export function cutParserFrom(text, wanted) {
  const source = ts.createSourceFile("typescript.js", text, ts.ScriptTarget.Latest);
  const statements = bodyOf(source);
  const end = statements.find((statement) => statement.name?.text === END_OF_PARSER)?.pos;
  const setUp = statements.find((statement) => statement.getText(source) === SETS_UP_NODES);
  if (!end || !setUp) throw new Error("This TypeScript is laid out differently; adapt parser-bundle.mjs.");

  const byName = new Map();
  for (const statement of statements) {
    for (const name of namesDefinedBy(statement)) byName.set(name, [...(byName.get(name) ?? []), statement]);
  }
  for (const name of NEVER_BUILT) byName.delete(name);
  const own = exportsAmong(statements).filter(
    ({ name, local }) => wanted.includes(name) && (byName.get(local)[0].end < end || FOR_TSCONFIGS.includes(name)),
  );

  const kept = new Set([setUp, ...own.flatMap(({ local }) => byName.get(local))]);
  for (const statement of kept) {
    for (const name of namesUsedBy(statement)) for (const other of byName.get(name) ?? []) kept.add(other);
  }
  const code = withoutUnusedMessages(
    statements
      .filter((it) => kept.has(it))
      .map((it) => it.getText(source))
      .join("\n"),
  );
  const exported = own.map(({ name, local }) => `${name}: ${local}`);
  return `"use strict";\n${code}\nmodule.exports = { ${exported.join(", ")} };\n`;
}

/** Most of the two thousand are the checker's. */
function withoutUnusedMessages(code) {
  const used = new Set(code.match(/(?<=\bDiagnostics\.)\w+/g));
  return code.replace(/^ {2}(\w+): diag\((?:.+|(?:\n {4}.*)+\n.*)\n/gm, (line, name) => (used.has(name) ? line : ""));
}

/** `((module) => { BODY })(...)` */
function bodyOf(source) {
  return [...source.statements.at(-1).expression.expression.expression.body.statements];
}

/** `__export(typescript_exports, { name: () => local })` */
function exportsAmong(statements) {
  const call = statements.find((it) => namesDefinedBy(it)[0] === "typescript_exports" && ts.isExpressionStatement(it));
  return call.expression.arguments[1].properties.map((it) => ({ name: it.name.text, local: it.initializer.body.text }));
}

/** A statement such as `__export(X, ...)`, `(...)(X || (X = {}))` or `X.y = ...` goes on defining `X`. */
function namesDefinedBy(statement) {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => [...namesUsedBy(name)]);
  }
  if (!ts.isExpressionStatement(statement)) return statement.name ? [statement.name.text] : [];
  const { expression } = statement;
  let subject = ts.isCallExpression(expression) ? expression.arguments[0] : expression;
  while (subject && (ts.isBinaryExpression(subject) || ts.isPropertyAccessExpression(subject))) {
    subject = subject.left ?? subject.expression;
  }
  return subject && ts.isIdentifier(subject) ? [subject.text] : [];
}

/** No inner name shadows a top-level one: the bundler that TypeScript was built with has renamed those. */
function namesUsedBy(root) {
  const names = new Set();
  const visit = (node) => {
    if (ts.isIdentifier(node)) names.add(node.text);
    const hasKey = ts.isPropertyAccessExpression(node) || ts.isPropertyAssignment(node) || ts.isClassElement(node);
    const key = hasKey && node.name && ts.isIdentifier(node.name) ? node.name : undefined;
    ts.forEachChild(node, (child) => void (child === key || visit(child)));
  };
  visit(root);
  return names;
}
