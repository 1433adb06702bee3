// Takes statements out of the component, and gives their text for the new place.
import { copy, copySpan } from "../../edits/declarations/copy";
import type { Editor, Site } from "../../edits/editor";
import { inBraces } from "../../edits/text/style";
import { headingOf, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { usedBy } from "./boundary";
import type { Extraction } from "./extraction";
import { copyHandler } from "./handlers";
import type { HookParameter } from "./parameters";
import { dependencyListOf, isHandler, isStable, type Local, type Part } from "./parts";
import { destructuring, type Result } from "./results";

type Rewrite = (node: ts.Node) => string | undefined;

interface Destination {
  readonly site: Site;
  readonly parameters: readonly HookParameter[];
  readonly results: readonly Result[];
}

/** Returns the body of the hook without its `return`. */
export function moveIntoHook(
  editor: Editor,
  extraction: Extraction,
  { site, parameters, results }: Destination,
): string {
  const { body, group, repeated, inputs } = extraction;
  const renamed: Rewrite = (node) => parameters.find(({ replaces }) => replaces.includes(node))?.name;
  const texts = new Map<Part, string>();
  for (const [index, part] of body.parts.entries()) {
    const { node } = part;
    if (repeated.has(part)) texts.set(part, repeat(editor, part, extraction, site));
    if (!group.has(part)) continue;
    const newName = results.find(({ unnamedIn }) => unnamedIn === part)?.name;
    if (isHandler(node)) {
      const value = copyHandler(editor, node, site, { rewrite: renamed });
      texts.set(part, `const ${newName} = ${value}${editor.style(site).semicolon}`);
      editor.replace(node, newName ?? "");
      continue;
    }
    const named: Rewrite = (it) => (it === part.declares[0]?.parent ? newName : undefined) ?? renamed(it);
    const followsMoved = index > 0 && group.has(body.parts[index - 1] ?? part);
    const text = take(
      editor,
      part,
      site,
      withDependencies(editor, part, inputs, extraction, site, named),
      followsMoved,
    );
    const stillUsed = part.declares.filter((it) => usedBy([...group]).has(it));
    texts.set(
      part,
      newName && stillUsed.length > 0 ? `${text}\n${destructuring(editor, stillUsed, newName, site)}` : text,
    );
  }
  return joined(texts, extraction);
}

/** Updates the parts that stay, and returns the text of those that have to go below the call. */
export function updateStayingParts(editor: Editor, extraction: Extraction): string {
  const { body, group, displaced, outputs } = extraction;
  const site = body.component.body;
  const texts = new Map<Part, string>();
  for (const part of body.parts.filter((it) => !group.has(it))) {
    const list = dependencyListOf(part);
    if (displaced.includes(part) && !isHandler(part.node)) {
      const rewrite = withDependencies(editor, part, outputs, extraction, site, () => undefined);
      texts.set(part, take(editor, part, site, rewrite));
    } else if (list) {
      for (const name of missingDependenciesOf(part, outputs, extraction)) editor.insertAt(list, Infinity, name);
    }
  }
  return joined(texts, extraction);
}

/** A comment that a blank line sets apart heads a section, so it moves only if the statement above it moves too. */
function take(editor: Editor, { node }: Part, site: Site, rewrite: Rewrite, followsMoved = false): string {
  const text = copy(editor, node, site, { withComments: true, rewrite: (it) => editor.carryAlong(it) ?? rewrite(it) });
  const heading = followsMoved ? headingOf(node) : undefined;
  editor.remove(node, heading ? "go-with-heading" : "go");
  return heading ? `${copySpan(node.getSourceFile(), heading)}\n\n${text}` : text;
}

/** Neighbours keep the spacing that they had. Others get a blank line, unless both are short declarations. */
function joined(texts: ReadonlyMap<Part, string>, { body }: Extraction): string {
  let result = "";
  let previous: Part | undefined;
  for (const [part, text] of texts) {
    if (previous) {
      const isNext = body.parts.indexOf(part) === body.parts.indexOf(previous) + 1 && !isHandler(part.node);
      const gap = part.node.getSourceFile().text.slice(previous.node.end, spanWithComments(part.node).start);
      const isShort = (it: Part): boolean => /^(state|ref|hook)$/.test(it.kind) && !texts.get(it)?.includes("\n");
      result += (isNext ? !/\n\s*\n/.test(gap) : isShort(previous) && isShort(part)) ? "\n" : "\n\n";
    }
    result += text;
    previous = part;
  }
  return result;
}

/** The read of a context for the hook. Each side keeps only the names that it uses. */
function repeat(editor: Editor, part: Part, { body, group }: Extraction, site: Site): string {
  const needed = usedBy([...group]);
  const kept = usedBy(body.parts.filter((it) => !group.has(it)));
  for (const local of part.declares) {
    if (ts.isBindingElement(local) && needed.has(local) && !kept.has(local)) editor.remove(local);
  }
  const names = part.declares.filter((it) => needed.has(it)).map((it) => it.getText());
  const rewrite: Rewrite = (node) =>
    ts.isObjectBindingPattern(node) ? inBraces(editor.style(site), names) : undefined;
  return copy(editor, part.node, site, { rewrite });
}

/**
 * React's lint rule knows that a setter or a ref never changes only in the function that calls its hook, and asks to have
 * it listed elsewhere. Listing it changes nothing at run time. Where the author has turned that rule off, nothing is added.
 */
function missingDependenciesOf(part: Part, crossing: readonly Local[], { body }: Extraction): string[] {
  const list = dependencyListOf(part);
  if (!list || part.node.getFullText().includes("exhaustive-deps")) return [];
  return crossing
    .filter((local) => isStable(local, body) && part.uses.some((it) => it.local === local))
    .map(({ name }) => name.text)
    .filter((name) => !list.elements.some((it) => it.getText() === name));
}

function withDependencies(
  editor: Editor,
  part: Part,
  crossing: readonly Local[],
  extraction: Extraction,
  site: Site,
  rewrite: Rewrite,
): Rewrite {
  const [list, missing] = [dependencyListOf(part), missingDependenciesOf(part, crossing, extraction)];
  if (!list || missing.length === 0) return rewrite;
  const last = list.elements.at(-1);
  const separator = list.getText().includes("\n") ? ",\n" : ", ";
  return (node) => {
    if (node === last) return [copy(editor, last, site, { rewrite }), ...missing].join(separator);
    return node === list && !last ? list.getText().replace("[", `[${missing.join(", ")}`) : rewrite(node);
  };
}
