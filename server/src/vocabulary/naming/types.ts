// Suggestions for the names of new interfaces and types, the best first. edits/declarations/names.ts picks a free one.
import { LEADS_TO_ARGUMENT } from "../filler-words";
import { IMPLEMENTATION_ENDING } from "../type-names";
import { capitalised, interfacePrefixOf, pascalCased, withoutInterfacePrefix, wordsOf } from "../words";
import { objectAgentNameFor } from "./activities";
import { stemOfClass } from "./classes";
import { freeActivityNamesFor, haveOneTheme, kindNamesFor, type KnownTypes, LONGEST_NAME } from "./roles";
import { isVerb } from "./verbs";

/** How the project names its interfaces. */
export interface NamingContext extends KnownTypes {
  /** `I`, or nothing. */
  readonly prefix: string;
  readonly suffix: string | undefined;
}

/** Words that say how a class does its job, which its abstraction should not know. */
const TECHNOLOGY =
  /^(?:Default|Base|Abstract|Basic|Simple|Standard|Concrete|Real|Live|Local|Remote|Native|Legacy|Cached|Caching|InMemory|Memory|Node|Browser|Electron|Console|Disk|FileSystem|File|Fs|Json|Xml|Csv|Https?|HTTPS?|Rest|Grpc|GraphQL|WebSocket|Tcp|Udp|S?[Ff]tp|Smtp|SMTP|Imap|Ldap|Mqtt|Amqp|MySql|MySQL|Postgres(?:ql|QL)?|Pg|Sqlite|SQLite|Sql|SQL|Oracle|Mongo(?:Db|DB|ose)?|Redis|Dynamo(?:Db|DB)?|Elastic(?:search)?|Prisma|TypeOrm|TypeORM|Sequelize|Knex|Firebase|Firestore|Supabase|Kafka|RabbitMq|RabbitMQ|Aws|AWS|S3|Sqs|Sns|Ses|Azure|Gcp|Google|GitHub|Stripe|PayPal|Paypal|Twilio|SendGrid|Sendgrid|Mailgun|Slack|Axios|Fetch)+(?=[A-Z][a-z])/;

/** In these names, `File` is what the class is about and not how it does its job. */
const ABOUT_FILES = /^File(?:Repository|Controller|\w*(?:Dto|Entity))$/;

/** The name of a class that does things for others, as opposed to a value. */
const SERVES =
  /(?:Service|Repository|Repo|Client|Gateway|Store|Cache|Registry|Factory|Engine|UseCase|(?<!Ord|Us|Custom|Lett|Fold|Memb|Numb|Err|Col|Auth|Vect|Head)[eo]r)$/;

/** Replacements in a class name that leave what the class is to its consumer: `UserRepository` gives `UserStore`. */
const CONSUMER_VIEWS: readonly (readonly [RegExp, string])[] = [
  [/^(?:Sms|SMS|Email|Mail|Push|Ssh|Usb|Cloud)(?=[A-Z][a-z]{2})(?!Service|Client)/, ""],
  [/(?<=.)(?:Repository|Repo|Dao|DAO)$/, "Store"],
  [/(?<=.)(?:Api|API)$/, "Client"],
];
/** Props, options and the like follow conventions of their own. */
const DATA_INTERFACE = /(Props|State|Options|Config|Params|Args|Dto|DTO|Request|Response)$/;
const GENERAL_VERB =
  /^(get|set|calculate|calc|compute|process|handle|make|create|build|apply|do|run|render|send|on|to|is|of|for|by)$/;
const GENERAL_CLASS_WORD =
  /^(service|processor|manager|calculator|handler|controller|component|default|base|abstract|helper|dispatcher|sender|impl)$/;
const GENERAL_OBJECT = /^(props|options|opts|config|params|args|body|query|data|self|it|process|str)$/;
/** Words for a type code that say nothing of what it is the type of. */
const GENERAL_CODE =
  /^(type|kind|mode|method|tag|code|name|key|value|id|variant|category|op|length|string|str|opts|options|.)$/;
/** Names of what only fetches or converts a type code. */
const NO_SUBJECT = /^(charAt|charCodeAt|parseInt|argv|to[A-Z]\w*)$/;

/** The prefix and the suffix that most of these interface names have. */
export function conventionAmong(interfaces: readonly string[]): Pick<NamingContext, "prefix" | "suffix"> {
  const names = interfaces.filter((name) => interfacePrefixOf(name) || !DATA_INTERFACE.test(name));
  const holdsForMost = (test: (name: string) => unknown): boolean => names.filter(test).length * 2 > names.length;
  return {
    prefix: holdsForMost(interfacePrefixOf) ? "I" : "",
    suffix: ["Interface", "Port", "Contract"].find((suffix) => holdsForMost((name) => name.endsWith(suffix))),
  };
}

/**
 * For the interface of a class: `SmtpMailer` gives `Mailer` or `IMailer`. Where the project marks no interfaces with a
 * prefix, `others` are tried before falling back on `MailerLike`.
 */
function interfaceNamesFor(
  { prefix, suffix }: NamingContext,
  className: string,
  others: readonly string[] = [],
): string[] {
  const own = withoutInterfacePrefix(className);
  const general = withoutTechnology(own);
  const stems = [...new Set([general, own])];
  if (prefix !== "") return [...stems.map((stem) => prefix + stem), `${prefix}${general}Api`];
  return [
    ...(suffix === undefined ? [] : stems.map((stem) => stem + suffix)),
    ...stems.filter((stem) => stem !== className),
    ...others,
    `${general}Like`,
    `${className}Like`,
    `${general}Api`,
  ];
}

/**
 * The same, where its operations are known. A `Lamp` that turns on and off is `Switchable`, a `UserService` has a
 * `UserServiceApi`, and a `UserDto` without operations is `UserData`. `Like` is left for values such as `Money`.
 */
export function abstractionNamesFor(
  context: NamingContext,
  className: string,
  operations: readonly string[] | "data",
): string[] {
  if (operations === "data") return interfaceNamesFor(context, className, [dataNameFor(className)]);
  const general = withoutTechnology(withoutInterfacePrefix(className));
  const byActivity = freeActivityNamesFor(context, className, operations, "");
  // A `BillingApiClient` has a `BillingApi`.
  const api = `${general.replace(/(?<=.)(?:Api|API)(?:Client|Service)$/, "")}Api`;
  return interfaceNamesFor(context, className, [...byActivity, ...(SERVES.test(general) ? [api] : [])]);
}

/** The same, for an interface that belongs to the one consumer of the class. */
export function dependencyNamesFor(context: NamingContext, className: string): string[] {
  const views = CONSUMER_VIEWS.filter(([pattern]) => pattern.test(className));
  return interfaceNamesFor(
    context,
    className,
    views.map(([pattern, word]) => className.replace(pattern, word)),
  );
}

/** The same, for an interface that a class and its former subclass share: `Shape` for a `Rectangle` and a `Square`. */
export function baseInterfaceNamesFor(context: NamingContext, baseName: string, members: readonly string[]): string[] {
  const isGeometric = members.some((name) => /^(get|calc(ulate)?|compute|surface)?(area|perimeter)$/i.test(name));
  return [...(isGeometric ? [`${context.prefix}Shape`] : []), ...interfaceNamesFor(context, baseName)];
}

/** The part of a type that one function or class uses. */
interface NarrowedType {
  readonly typeName: string;
  /** The name of the function, class or component that uses it. */
  readonly user: string;
  readonly members: readonly string[];
  /** The members that can be called. */
  readonly operations: readonly string[];
  readonly hasAllMembers: boolean;
}

/** A type whose operations are one activity is named after that, and any other after its user. */
export function narrowedTypeNamesFor(
  context: NamingContext,
  { typeName, user: userName, members, operations, hasAllMembers }: NarrowedType,
): string[] {
  const user = withoutInterfacePrefix(userName);
  if (typeName.endsWith("Props")) {
    return ["Props", "OwnProps"].map((ending) => interfacePrefixOf(typeName) + capitalised(user) + ending);
  }
  const prefix = interfacePrefixOf(typeName) || context.prefix;
  const stem = withoutTechnology(withoutInterfacePrefix(typeName));
  const agent = objectAgentNameFor(operations);
  const byActivity = [
    ...freeActivityNamesFor(context, stem, operations, prefix),
    ...(agent && !context.hasTypeNamed(prefix + agent) ? [prefix + agent] : []),
    ...(haveOneTheme(stem, operations) ? kindNamesFor(stem, operations).map((it) => prefix + it) : []),
  ];
  const [settings] = /(?:Options|Params|Settings|Config|Context)$/.exec(stem) ?? [];
  const byUser = /^\p{Lu}/u.test(user) ? user + stem : `${stem}For${capitalised(user)}`;
  const isClumsy = byUser.length > LONGEST_NAME || wordsOf(user).some((word) => wordsOf(stem).includes(word));
  // The options of one function are named after it alone, whatever the whole type is called.
  const ofSettings = settings && !user.endsWith(settings) ? [prefix + stemOfClass(typeStemOf(user)) + settings] : [];
  return [
    ...(hasAllMembers ? abstractionNamesFor(context, typeName, operations.length > 0 ? operations : "data") : []),
    ...(operations.length * 2 > members.length ? byActivity : []),
    ...ofSettings.filter((it) => it !== typeName),
    ...(isClumsy ? [`${prefix}${stem}View`] : []),
    prefix + byUser,
  ];
}

/** The names in and around a conditional on a type code such as `order.payment.type`. */
interface TypeCodeNames {
  readonly code: string;
  readonly codeType?: string | undefined;
  /** The object that has the code. */
  readonly holder: string | undefined;
  readonly holderType?: string | undefined;
  readonly className: string | undefined;
  readonly functionName: string;
}

/** `PaymentStrategy` for a `type` in `processPayment`. */
export function strategyInterfaceNamesFor(names: TypeCodeNames): string[] {
  const without = (general: RegExp, name = ""): string[] => wordsOf(name).filter((word) => !general.test(word));
  const own = NO_SUBJECT.test(names.code) ? [] : without(/^(current|selected|new)$/, names.code);
  const ofSubject = [
    wordsOf(withoutInterfacePrefix(names.codeType ?? "")),
    own,
    without(GENERAL_OBJECT, names.holder),
    wordsOf(withoutInterfacePrefix(names.holderType ?? "")),
  ];
  const stems = [
    ...ofSubject.map((words) => (GENERAL_CODE.test(words.at(-1) ?? "") ? words.slice(0, -1) : words)),
    without(GENERAL_CLASS_WORD, names.className),
    without(GENERAL_VERB, names.functionName),
    own,
    ["case"],
  ];
  return [...new Set(stems.filter((words) => words.length > 0).map(pascalCased))].flatMap((stem) => [
    `${stem.replace(/Strategy$/, "")}Strategy`,
    `${stem}Handler`,
  ]);
}

function dataNameFor(className: string): string {
  const subject = className.replace(/(?<=.)(?:Dto|DTO|Entity|Model)$/, "");
  return subject + (/(?:Data|Info|Options|Props|State|Config)$/.test(subject) ? "Shape" : "Data");
}

function withoutTechnology(className: string): string {
  const bare = className.replace(IMPLEMENTATION_ENDING, "").replace(/(?<=.)Adapter$/, "");
  // A `MailerAdapter` is a mailer, but a `StringAdapter` is no string.
  const plain = className.endsWith("Adapter") && !SERVES.test(bare) ? className : bare;
  const general = plain.replace(TECHNOLOGY, "");
  return /^(?:Api|Service|Client|Adapter)$/.test(general) || ABOUT_FILES.test(plain) ? plain : general;
}

/** For the interface of the classes that have a method: `ErrorHandler` for `handleError`, and `HasArea` for `area`. */
export function methodInterfaceNamesFor(context: NamingContext, method: string): string[] {
  const [first = "", ...rest] = wordsOf(method);
  const noun = /^(get|has|calculate|compute)$/.test(first) && rest.length > 0 ? pascalCased(rest) : undefined;
  const byAction = [...freeActivityNamesFor(context, "", [method], ""), objectAgentNameFor([method]) ?? []].flat();
  const plain = noun
    ? `Has${noun}`
    : `${isVerb(first) && !/^(is|can|should|to|on)$/.test(first) ? "Can" : "Has"}${capitalised(method)}`;
  return [...(noun ? [] : byAction), plain].map((name) => context.prefix + name);
}

/** What `MySqlStore` and `FileStore` have in common is a `Store`. Otherwise the type is named after what holds them. */
export function commonTypeNamesFor(classNames: readonly string[], holderName: string): string[] {
  const [first = [], ...others] = classNames.map(wordsOf);
  const ending = first.filter((_, index) =>
    others.every((words) => words.slice(index - first.length).join() === first.slice(index).join()),
  );
  const names = [ending, wordsOf(holderName)].map(pascalCased).filter(Boolean);
  return [...names, ...names.map((name) => `${name}Provider`)];
}

/** `Discount` for `discountFor`, whose last word only leads to its argument. */
export function typeStemOf(functionName: string): string {
  const [, stem = "", last = ""] = /^(.+)(\p{Lu}\p{Ll}+)$/u.exec(functionName) ?? [];
  return capitalised(LEADS_TO_ARGUMENT.has(last.toLowerCase()) ? stem : functionName);
}
