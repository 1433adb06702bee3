// A module that reads an environment variable as it loads must keep loading before, or after, a module that sets
// variables.
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, isWritten, runsInPlace } from "../../syntax/tree";

const LOADS_VARIABLES =
  /^(import ["']dotenv\/config|require\(["']dotenv|dotenv\w*\.(config|load)\(|process\.loadEnvFile\()/;

/** A read of an environment variable that comes before a write in one load order, and after it in the other. */
export function reorderedEnvironmentRead(
  code: Compilation,
  was: readonly FilePath[],
  is: readonly FilePath[],
): ts.Node | undefined {
  const sources = was.filter((file) => is.includes(file)).flatMap((file) => code.program.getSourceFile(file) ?? []);
  const writers = sources.filter(setsVariables).map((it) => it.fileName);
  const changesSide = ({ fileName }: ts.SourceFile): boolean =>
    writers.some((it) => was.indexOf(it) < was.indexOf(fileName) !== is.indexOf(it) < is.indexOf(fileName));
  return sources
    .filter(changesSide)
    .flatMap(variablesIn)
    .find((it) => !isWritten(it));
}

function setsVariables(source: ts.SourceFile): boolean {
  const isLoader = (node: ts.Node): node is ts.Node =>
    (ts.isImportDeclaration(node) || ts.isCallExpression(node)) && LOADS_VARIABLES.test(node.getText());
  const mayLoad = /dotenv|loadEnvFile/.test(source.text);
  return variablesIn(source).some(isWritten) || (mayLoad && findAll(source, isLoader, runsInPlace).length > 0);
}

/** Each `process.env.NAME` that is evaluated as the module loads. */
function variablesIn(source: ts.SourceFile): ts.Node[] {
  if (!source.text.includes("process.env")) return [];
  return findAll(source, ts.isPropertyAccessExpression, runsInPlace)
    .filter((it) => it.getText() === "process.env")
    .map(({ parent }) => parent);
}
