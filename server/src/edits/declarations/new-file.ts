import type { FilePath } from "../../syntax/place";
import { commonest } from "../../vocabulary/frequency";
import { capitalised, wordsOf } from "../../vocabulary/words";
import { basename, dirname, extensionOf, join } from "../../workspace/paths";
import type { WorkspaceView } from "../../workspace/view";
import { neighboursOf } from "../text/conventions";

/** The naming styles of files, each with a pattern that recognises it. The first is the default. */
const SPELLINGS = [
  { pattern: /^[a-z\d]+-/, spell: (name: string) => wordsOf(name).join("-") },
  { pattern: /^[a-z\d]+_/, spell: (name: string) => wordsOf(name).join("_") },
  { pattern: /^[a-z\d]+[A-Z]/, spell: (name: string) => name.replace(/^\p{Lu}/u, (first) => first.toLowerCase()) },
  { pattern: /^[A-Z]/, spell: capitalised },
] as const;

/** A file for a declaration, in the folder of `beside` and spelled as the files around it are. */
export function newFileFor(name: string, beside: FilePath, workspace: WorkspaceView): FilePath {
  const seen = neighboursOf(workspace, beside).flatMap((file) =>
    SPELLINGS.filter(({ pattern }) => pattern.test(basename(file))),
  );
  const { spell } = commonest(seen) ?? SPELLINGS[0];
  // Beside `zoo.service.ts`, the file of a `VetService` is `vet.service.ts`.
  const [, stem, kind] = /^(.+)(\p{Lu}\p{Ll}+)$/u.exec(name) ?? [];
  const suffix = `.${kind?.toLowerCase()}${extensionOf(beside)}`;
  const hasSuffix =
    stem &&
    [beside, ...neighboursOf(workspace, beside)].some((it) => it.replace(".component.", ".service.").endsWith(suffix));
  return join(dirname(beside), hasSuffix ? spell(stem) + suffix : spell(name) + extensionOf(beside));
}
