import { ts } from "../syntax/compiler";
import { spanOf } from "../syntax/place";
import type { FileFacts } from "./data/file";
import type { ImportFact } from "./data/modules";
import { mentionedModule } from "./extract/mentions";

export function extractFacts(source: ts.SourceFile): FileFacts {
  const imports: ImportFact[] = [];
  const visit = (node: ts.Node): void => {
    const mention = mentionedModule(node);
    if (mention) imports.push({ ...mention, span: spanOf(node) });
    ts.forEachChild(node, visit);
  };
  visit(source);
  return { imports };
}
