// The names by which a method or class is taken to serve one concern.
import { englishWordsOf, leadingNounOf } from "./translations";
import { wordsOf } from "./words";

/** A reason for a class to change. */
export type Concern = "rules" | "persistence" | "messaging" | "presentation" | "logging";

/** Tried in order on the words of a method's name, joined by spaces: `sendReport` is messaging. */
const STATED: readonly (readonly [Concern, RegExp])[] = [
  ["messaging", /^(notify|email|mail|sms)( |$)(?!.*\b(address|exists|is|taken)\b)/],
  ["messaging", /^(send|resend)\b(?!.*\b(request|command|data|event|response|printer|database|db)$)/],
  [
    "persistence",
    /^(save|persist)\b|^(store|load|insert)( |$)|\b(to|from|in|into) (the )?(db|database|disk|file|storage)$/,
  ],
  ["persistence", /^(update|delete|query|write|read|connect) (db|database|file)$/],
  ["presentation", /^(print|render|display|format|export|show|output)\b|\b(html|pdf|csv|xml|markdown)$/],
  [
    "presentation",
    /^report\b|^(generate|create|build|make|get|to|write)\b.*\b(report|receipt|summary|payslip|slip|statement|invoice)$/,
  ],
  ["presentation", /^(calculate|calc|compute)\b.*\b(height|width|position|layout|offset|bounds|style|colou?r)$/],
  ["rules", /^(validate|verify|calculate|calc|compute|authenticate|authorize)\b|^is\b.*\b(valid|eligible)\b/],
  [
    "rules",
    /\b(total|subtotal|tax|discount|price|salary|pay|payment|interest|bonus|fee|password)$|^(get )?(area|sum)$/,
  ],
];

/** The concern that a method's name states, if it states one. */
export function concernStatedBy(name: string): Concern | undefined {
  const words = englishWordsOf(name).join(" ");
  return STATED.find(([, pattern]) => pattern.test(words))?.[0];
}

/** `createUser` may mean anything, but where it only logs or is yet to be written it stands for work on a database. */
export function isRecordKeeping(name: string): boolean {
  return /^(create|delete)( |$)|^(update|search|register) /.test(englishWordsOf(name).join(" "));
}

const ROLES: readonly (readonly [Concern, RegExp])[] = [
  [
    "persistence",
    /^(store|storage|repository|repo|dao|db|database|cache|persistence|persister|saver|loader|file|migration)$/,
  ],
  ["messaging", /^(mailer|notifier|sender|messenger|agent|transport|notification|email|sms)$/],
  [
    "presentation",
    /^(printer|renderer|formatter|presenter|view|widget|component|dialog|exporter|reporter|writer|page)$/,
  ],
  ["rules", /^(rules|validator|calculator|policy)$/],
  ["logging", /^(logger|log)$/],
];

/** The concern that a class is named for: `UserStore`, `InvoicePrinter`. */
export function concernOfClassNamed(name: string): Concern | undefined {
  const last = englishWordsOf(name).findLast((word) => word !== "impl") ?? "";
  return ROLES.find(([, pattern]) => pattern.test(last) || pattern.test(leadingNounOf(name) ?? ""))?.[0];
}

/** Whether any word of a class's name is about the concern, as in `EmailService`. */
export function mentionsConcern(name: string, concern: Concern): boolean {
  return ROLES.some(([role, pattern]) => role === concern && englishWordsOf(name).some((word) => pattern.test(word)));
}

/** `sendWelcomeEmail`, unlike `send` or `notify`, cannot mean a call to another object of the program. */
export function sendsToPerson(name: string): boolean {
  return /^send\b.*\b(e?mail|notification|confirmation)\b/.test(englishWordsOf(name).join(" "));
}

const ENDINGS: Readonly<Record<Concern, string>> = {
  rules: "Rules",
  persistence: "Store",
  messaging: "Notifier",
  presentation: "Presenter",
  logging: "Logger",
};

const ENDING_OF_VERB: ReadonlyMap<string, string> = new Map(
  Object.entries({
    validate: "Validator",
    calculate: "Calculator",
    compute: "Calculator",
    print: "Printer",
    render: "Renderer",
    format: "Formatter",
    export: "Exporter",
  }),
);

/** The last word for a class of these methods: what they all do, or else their concern. */
export function classEndingFor(concern: Concern, methods: readonly { readonly name: string }[]): string {
  const endings = new Set(methods.map(({ name }) => ENDING_OF_VERB.get(wordsOf(name)[0] ?? "")));
  return (endings.size === 1 ? [...endings][0] : undefined) ?? ENDINGS[concern];
}

/** The last words of class names that say nothing but "this one does things". */
export const SERVICE_ENDING = /(?<=.)(Service|Manager|Controller|Component|Impl)$/;
export const LOGS_EVENT = /^#?_?log(?![a-z]|In$|Out$)/;
export const WORDS_ERROR = /^#?_?format\w*Error/;
export const PRINTS = /^(print|imprim)/;
export const FILLS_ITSELF = /^load|From[A-Z]/;
/** Names that promise a rule whatever the form of the code, unlike `getPrice`, which may only hand out a field. */
export const PROMISES_RULE = /^(is|validate|calc|compute)/;
export const STORES_OR_SENDS = /^(save|insert|query|execute|put|write|store|persist|send|deliver)/;
export const SENDS_CHANGE = /\.(post|put|patch|delete)$/;
export const SELECTS_DATA = /^(filter|sort|toSorted|reduce)$/;

/** Jobs that a class of data often takes on although they need none of its data. */
export const SIDE_JOBS = [
  { name: /^validate[A-Z]/, job: "validation", ending: "Validator" },
  { name: /^(verify|authenticate)[A-Z]/, job: "verification", ending: "Verifier" },
  { name: LOGS_EVENT, job: "logging", ending: "Logger" },
];

/** What a log line says where it stands in for saving, or for sending a message. */
export const TELLS_OF_SAVING =
  /\b(sav(e|ed|ing)|stor(ed|ing)|insert(ed|ing)|(guard|salv)a(n?do|da))\b|\b(to|in|into) (the )?(database|db)\b/i;
export const TELLS_OF_SENDING =
  /^(?=.*\b(send|sending|sent|envia\w+)\b).*\b(e-?mail|correo|sms|notifica\w+|confirmation)/is;
