// `__dirname`, `import.meta.url` and their like tell code where it stands, so they change when it moves.
import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { isScopeReference } from "../../syntax/tree";
import { basename, dirname } from "../../workspace/paths";

const OF_FOLDER = /^(__dirname|import\.meta\.(dir|dirname|glob|resolve)|require\.(context|resolve)|module\.paths?)$/;
const OF_FILE = /^(__filename|import\.meta\.(filename|hot|main|path|url)|module\.(filename|hot|id|parent))$/;

/** Refuses to copy such a node to a file in which it would mean something else. */
export function checkMeansTheSameIn({ checker }: Compilation, node: ts.Node, file: FilePath): void {
  const source = node.getSourceFile();
  const root = ts.isPropertyAccessExpression(node) ? node.expression : node;
  const isName = ts.isIdentifier(root) && isScopeReference(root);
  if (source.fileName === file || !(isName || (root !== node && ts.isMetaProperty(root)))) return;
  const text = node.getText();
  if (!OF_FOLDER.test(text) && !OF_FILE.test(text)) return;
  const declarations = isName ? checker.getSymbolAtLocation(root)?.declarations : undefined;
  const isOwnVariable = declarations?.some((it) => it.getSourceFile() === source && !ts.isSourceFile(it));
  const needsOnlyFolder = OF_FOLDER.test(text) || isBaseOfUrl(node);
  if (isOwnVariable || (needsOnlyFolder && dirname(source.fileName) === dirname(file))) return;
  throw new Refusal(`\`${text}\` would mean something else in ${basename(file)}`, node);
}

function isBaseOfUrl(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isNewExpression(parent) && parent.expression.getText() === "URL" && parent.arguments?.[1] === node;
}
