import type { Compilation } from "../../../analysis/compilation";
import { classNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { innermost } from "../../../syntax/transparent";
import { camelCased, pascalCased, wordsOf } from "../../../vocabulary/words";
import type { Dispatch } from "../dispatch";
import { hostNameOf, namesIn, VAGUE_CODE } from "../naming";
import type { Code } from "./codes";

const VERB =
  /^(get|set|calculate|calc|compute|process|handle|make|create|build|apply|do|run|render|send|on|to|is|of|for|by)$/;
const ROLE_OF_CLASS = /^(service|processor|manager|calculator|handler|controller|helper|dispatcher|sender|impl)$/;

/** What the compiler can add to the syntax: the type of the code, the object that has it, and that object's type. */
interface Known {
  readonly typeName?: string;
  readonly holder?: ts.Expression;
  readonly holderTypeName?: string;
}

/** Names for the interface, best first: `PaymentStrategy` for a `type` in `processPayment`. */
export function strategyNamesFor(
  { subject, nodes }: Dispatch,
  { typeName, holder, holderTypeName }: Known = {},
): string[] {
  const path = namesIn(subject).map(wordsOf);
  const own = path.at(-1) ?? [];
  const owner = ts.findAncestor(nodes[0], ts.isClassLike);
  const ofClass = wordsOf((owner && classNameOf(owner)?.text) ?? "").filter((word) => !ROLE_OF_CLASS.test(word));
  const ofHost = wordsOf(hostNameOf(nodes[0])).filter((word) => !VERB.test(word));
  const telling = (words: readonly string[]): readonly string[] =>
    VAGUE_CODE.test(words.at(-1) ?? "") ? words.slice(0, -1) : words;
  const ofHolder = (holder ? wordsOf(namesIn(holder).at(-1) ?? "") : (path.at(-2) ?? [])).filter(
    (word) => !/^(props|options|opts|config|params|args|body|query|data|self|it)$/.test(word),
  );
  const ofSubject = [wordsOf(typeName ?? ""), own, ofHolder, wordsOf(holderTypeName ?? "")].map(telling);
  const stems = [...ofSubject, ofClass, ofHost, own, ["case"]];
  const names = stems.filter((words) => words.length > 0).map(pascalCased);
  return [...new Set(names)].flatMap((stem) => [`${stem.replace(/Strategy$/, "")}Strategy`, `${stem}Handler`]);
}

/** `csvExporter`, for the code `"csv"` and the interface `Exporter`. */
export function namesOfStrategy({ checker }: Compilation, codes: readonly Code[], noun: string): string[] {
  const spelled = codes.map(({ label, type }) => {
    const node = label && innermost(label);
    const text =
      node && namesIn(node).length > 0
        ? namesIn(node).at(-1)
        : checker.typeToString(type).split(".").at(-1)?.replace(/^-/, "minus");
    return wordsOf(text ?? "");
  });
  const usable = spelled.filter((it) => /^\p{L}/u.test(it.join("")));
  // Of `md` and `markdown`, the one that is no abbreviation.
  const words = usable.find((it) => it.join("").length > 2) ?? usable[0];
  const nouns = wordsOf(noun);
  if (!words) return [camelCased(noun) + (spelled[0]?.join("") ?? "")];
  return [nouns.slice(-1), nouns].map((tail) => camelCased(pascalCased([...words, ...tail])));
}
