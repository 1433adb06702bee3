// Nouns and adjectives for what a set of methods does, from the verbs with which their names start.
import { NOT_AN_OBJECT, PAST_PARTICIPLE } from "../filler-words";
import { pascalCased, wordsOf } from "../words";

/** The agent noun of each verb that has a natural one. A suffix rule would also coin `Getter` and `Faxer`. */
const AGENT_NOUNS = tableOf(`fly:Flyer swim:Swimmer walk:Walker eat:Eater sleep:Sleeper speak:Speaker climb:Climber
  dive:Diver jump:Jumper sing:Singer print:Printer scan:Scanner fax:Fax staple:Stapler send:Sender receive:Receiver
  notify:Notifier publish:Publisher subscribe:Subscriber dispatch:Dispatcher render:Renderer format:Formatter
  parse:Parser validate:Validator verify:Verifier calculate:Calculator convert:Converter translate:Translator
  encode:Encoder decode:Decoder serialize:Serializer compress:Compressor hash:Hasher sign:Signer export:Exporter
  import:Importer upload:Uploader download:Downloader record:Recorder schedule:Scheduler generate:Generator
  resolve:Resolver authenticate:Authenticator authorize:Authorizer log:Logger track:Tracker execute:Executor
  init,initialize,initialise,setup:Initializer deploy:Deployer install:Installer migrate:Migrator encrypt:Encryptor
  compile:Compiler evaluate:Evaluator extract:Extractor detect:Detector launch:Launcher normalize:Normalizer enforce:Enforcer`);

/** The same, for verbs so general that only their object makes a name: `UserProvider`, but not `Provider`. */
const AGENT_NOUNS_WITH_OBJECT =
  tableOf(`get,list,provide:Provider find,search,lookup:Finder load,fetch:Loader read:Reader
  write,save,store:Writer create,make:Factory build:Builder register,unregister:Registry handle:Handler
  process:Processor run:Runner open:Opener update:Updater remove,delete,drop:Remover check:Checker watch:Watcher
  apply:Applier clear,clean:Cleaner collect:Collector compare:Comparer connect:Connector dispose:Disposer filter:Filter
  iter:Iterator match:Matcher merge:Merger prepare:Preparer reset:Resetter select:Selector sort:Sorter transform:Transformer`);

/** The responsibilities that are commonly split off a class. Each takes in several verbs that belong together. */
const RESPONSIBILITIES = tableOf(`save,load,store,persist,restore:Store print:Printer render,draw,display:Renderer
  format:Formatter send,notify,email,mail:Notifier validate:Validator calculate,compute:Calculator parse:Parser export:Exporter`);

/** The adjective for a thing to which this can be done. Verbs that go together share one. */
const QUALITIES = tableOf(`start,stop,restart:Startable pause,resume:Pausable lock,unlock:Lockable
  connect,disconnect:Connectable play:Playable close:Closable dim:Dimmable ping:Pingable cancel:Cancellable
  resize:Resizable move:Movable rotate:Rotatable draw:Drawable refresh:Refreshable reset:Resettable seek:Seekable
  refund:Refundable clone:Cloneable flush:Flushable work:Workable print:Printable render:Renderable
  serialize:Serializable validate:Validatable export:Exportable execute:Executable download:Downloadable
  sign:Signable hash:Hashable init,initialize,initialise:Initializable`);

/** The adjective for a type whose methods start with these verbs. */
export const ABILITIES = tableOf(`get,is,has,exists,contains,list,load,fetch,read:Readable find,search,query:Searchable
  set,put,save,add,create,update,insert,store,write:Writable delete,remove,erase,purge:Removable with,configure:Configurable
  on,once,off,subscribe,unsubscribe,listen,watch,observe:Observable fly:Flying swim:Swimming walk:Walking run:Running eat:Eating sleep:Sleeping work:Working
  init,initialize,initialise:Initializable`);

const SWITCHES = /^(toggle|(turn|switch|power|is)(On|Off))$/;

/** The name of a type that acts on other things: a machine prints, whereas an invoice is printed. */
const ACTS = /(?<!Ord|Us|Custom|Lett|Fold|Lay)(er|or)$|(Machine|Device|Service|Client|Gateway|Engine|System|Api)$/;

/**
 * Names that stand without that of the type, for operations that are all one activity: `Printer`, `InvoiceSender`,
 * `Switchable`. There are none where the operations differ, or where no such word is natural.
 */
export function activityNamesFor(typeName: string, operations: readonly string[]): string[] {
  if (operations.length > 0 && operations.every((name) => SWITCHES.test(name))) return ["Switchable"];
  const phrases = operations.map(wordsOf);
  const agent = sharedBy(phrases.map(([verb = ""]) => AGENT_NOUNS.get(verb)));
  const quality = sharedBy(phrases.map(([verb = "", object]) => (object ? undefined : QUALITIES.get(verb))));
  if (quality && !(agent && ACTS.test(typeName))) return [quality];
  if (!agent) return [];
  const object = sharedBy(phrases.map(objectOf));
  return object ? [object + agent, agent] : [agent];
}

/** The kind of class in which a method belongs by its verb: `Store` for `saveOrder` and for `loadOrder`. */
export function roleOfMethod(name: string): string | undefined {
  return RESPONSIBILITIES.get(wordsOf(name)[0] ?? "");
}

/** `Sorter` for `sortByDate`. Undefined for getters, whose class is named after its data, and for methods with a role. */
export function agentNounOfMethod(name: string): string | undefined {
  const [verb = ""] = wordsOf(name);
  if (/^(get|list)$/.test(verb) || RESPONSIBILITIES.has(verb)) return undefined;
  return AGENT_NOUNS.get(verb) ?? AGENT_NOUNS_WITH_OBJECT.get(verb);
}

/** `ElementFactory` for `createElement`, and `UserFinder` for `findUser` and `findUserByName`. */
export function objectAgentNameFor(operations: readonly string[]): string | undefined {
  const phrases = operations.map((name) => wordsOf(name.replace(/(?<=[a-z])(By|For|From|In|At)(?![a-z]).*/, "")));
  const agent = sharedBy(phrases.map(([verb = ""]) => AGENT_NOUNS_WITH_OBJECT.get(verb)));
  const object = sharedBy(phrases.map(objectOf));
  return agent && object ? object + agent : undefined;
}

function objectOf([, ...words]: readonly string[]): string | undefined {
  // `findCompleted` does not say what it finds.
  const isParticiple = PAST_PARTICIPLE.test(words.at(-1) ?? "");
  const isNoun = words.length <= 2 && !isParticiple && !words.some((word) => NOT_AN_OBJECT.has(word));
  return isNoun ? pascalCased(words).replace(/(?<![su]|[isxh]e)s$/, "") : undefined;
}

function sharedBy(words: readonly (string | undefined)[]): string | undefined {
  return new Set(words).size === 1 ? words[0] : undefined;
}

/** Reads entries such as `lock,unlock:Lockable`. */
function tableOf(entries: string): ReadonlyMap<string, string> {
  return new Map(
    entries.split(/\s+/).flatMap((entry) => {
      const [verbs = "", word = ""] = entry.split(":");
      return verbs.split(",").map((verb) => [verb, word] as const);
    }),
  );
}
