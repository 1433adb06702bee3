import { commonest } from "../../edits/text/habits";
import { isRoutine, type Part } from "../../syntax/class-parts";
import { camelCased, capitalised, wordsOf } from "../../vocabulary/words";
import { NOT_A_SUBJECT } from "../../vocabulary/filler-words";

const ROLES: readonly (readonly [RegExp, string])[] = [
  [/^(save|load|store|persist|restore)$/, "Store"],
  [/^print$/, "Printer"],
  [/^(render|draw|display)$/, "Renderer"],
  [/^format$/, "Formatter"],
  [/^(send|notify|email|mail)$/, "Notifier"],
  [/^validate$/, "Validator"],
  [/^(calculate|compute)$/, "Calculator"],
  [/^parse$/, "Parser"],
  [/^export$/, "Exporter"],
];
/** What a class is called whose methods all start with one verb, other than those of the roles. */
const AGENTS = new Map(
  `apply:Applier build:Builder check:Checker clear:Cleaner clean:Cleaner collect:Collector compare:Comparer connect:Connector
  convert:Converter create:Factory decode:Decoder delete:Remover dispose:Disposer drop:Remover encode:Encoder execute:Executor
  fetch:Fetcher filter:Filter find:Finder generate:Generator handle:Handler iter:Iterator log:Logger make:Factory match:Matcher
  merge:Merger open:Opener prepare:Preparer process:Processor publish:Publisher read:Reader register:Registrar remove:Remover
  reset:Resetter resolve:Resolver run:Runner scan:Scanner schedule:Scheduler select:Selector serialize:Serializer sort:Sorter
  track:Tracker transform:Transformer update:Updater verify:Verifier watch:Watcher write:Writer`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);
/** They cannot be the subject that a class is named after. */
const isEmptyWord = (word: string): boolean => NOT_A_SUBJECT.has(word) || /^(.|\w{3,}[^e]ed)$/.test(word);

/** The kind of class that a method's verb belongs in. */
export function roleOfMethod(name: string): string | undefined {
  const [verb = ""] = wordsOf(name);
  return ROLES.find(([verbs]) => verbs.test(verb))?.[1];
}

/** Best first: after what the methods do, or else after what the members speak of. */
export function classNamesFor(oldName: string, group: readonly Part[]): string[] {
  const routines = group.filter(isRoutine);
  const [topic, role, agent] = [topicOf(oldName, group), roleOf(oldName, routines), agentOf(oldName, routines)];
  // State says more of a class than one verb does.
  const byVerb = agent && [agent, topic && topic + agent];
  const own = routines.length < group.length ? [topic, byVerb] : [byVerb, topic];
  const endings = [role, ...own.flat(), "Helper"].filter((it) => it !== undefined);
  const stem = oldName.replace(/(?<=.)(Service|Manager|Controller|Component|Impl)$/, "");
  return endings.flatMap((ending) => [stem + ending, oldName + ending]);
}

/** The role that most of the methods have. */
function roleOf(oldName: string, routines: readonly Part[]): string | undefined {
  const roles = routines.flatMap((it) => roleOfMethod(it.name) ?? []).filter((it) => !oldName.endsWith(it));
  return roles.length * 2 > routines.length ? commonest(roles) : undefined;
}

function agentOf(oldName: string, routines: readonly Part[]): string | undefined {
  const agents = routines.flatMap((it) => AGENTS.get(wordsOf(it.name)[0] ?? "") ?? []);
  const agent = commonest(agents);
  const isOfMost = agents.filter((it) => it === agent).length * 2 >= routines.length;
  return agent !== undefined && isOfMost && !oldName.endsWith(agent) ? agent : undefined;
}

/** The word that the members' names have most in common. */
function topicOf(oldName: string, group: readonly Part[]): string | undefined {
  const oldWords = wordsOf(oldName);
  const topic = commonest(
    [...group.filter((it) => !isRoutine(it)), ...group.filter(isRoutine)]
      .flatMap((it) => wordsOf(it.name).reverse())
      .filter(
        (word) => !isEmptyWord(word) && !AGENTS.has(word) && !oldWords.some((it) => it === word || `${it}s` === word),
      ),
  );
  return topic && capitalised(topic);
}

/** `EmployeePrinter` is just the `printer` of an `Employee`. */
export function fieldNamesFor(oldName: string, className: string): string[] {
  const oldWords = wordsOf(oldName);
  const words = wordsOf(className);
  const own = words.slice(
    Math.max(
      words.findIndex((word) => !oldWords.includes(word)),
      0,
    ),
  );
  return [camelCased(own.join(" ")), camelCased(className), `${camelCased(own.join(" "))}Delegate`];
}

/** What the new class calls the old object: an `employee`, but the `cursor` for a `ChangeStreamCursor`. */
export function ownerNamesFor(oldName: string): string[] {
  const words = wordsOf(oldName.replace(/(?<=.)Impl$/, ""));
  const names = [camelCased(words.join(" ")), words.at(-1) ?? ""];
  return [...(words.length > 2 ? names.toReversed() : names), "owner"];
}
