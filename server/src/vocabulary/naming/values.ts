// Suggestions for the names of new variables, fields, parameters and functions, the best first.
import { NO_VERB, TRAILING_FILLER } from "../filler-words";
import { HTTP_METHOD } from "../io";
import { EMPTY_VERB } from "../type-codes";
import { IMPLEMENTATION_ENDING } from "../type-names";
import { camelCased, capitalised, pascalCased, singular, withoutInterfacePrefix, wordsOf } from "../words";

const GENERAL_RESULT = /^(result|res|ret|out|output|value|val|total|sum|acc|tmp|temp|.)$/;
const OVER_MANY = /^(total|sum|all|every|each)$/;
/** What is left of `tryRequest` or `isRequest` once the subject's name has gone. */
const NO_NAME_ALONE =
  /^(try|do|is|has|can|should|on|to|as|new|in|if|default|case|switch|catch|return|throw|number|string|boolean|date|type)$/;

/** `mailer` for `IMailer` and for `MailerLike`. */
function variableNameFor(typeName: string): string {
  return camelCased(withoutInterfacePrefix(typeName).replace(/(?<=.)(Like|Interface)$/, "")) || "dependency";
}

/** For the field in which `Employee` holds an `EmployeePrinter`: `printer`. */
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
  const words = wordsOf(oldName.replace(IMPLEMENTATION_ENDING, ""));
  const names = [camelCased(words.join(" ")), words.at(-1) ?? ""];
  return [...(words.length > 2 ? names.toReversed() : names), "owner"];
}

/** For a parameter that takes the place of `new`. `holder` is the variable or field that the object went into. */
export function instanceNamesFor(holder: string | undefined, typeName: string | undefined): string[] {
  const plain = [holder, typeName && variableNameFor(typeName)].filter((it) => it !== undefined);
  return [...plain, ...plain.map((name) => `given${capitalised(name)}`)];
}

/** `createMailer`. A holder such as `cached` or `primary` is not used, as it does not say what is built. */
export function factoryNamesFor(holder: string | undefined, typeNames: readonly string[]): string[] {
  const words = typeNames.flatMap(wordsOf);
  const isTelling = holder !== undefined && wordsOf(holder).some((word) => words.includes(word));
  const stems = [
    ...(isTelling ? [holder.replace(/^(new|the|my)(?=\p{Lu})/u, "")] : []),
    ...typeNames.map(variableNameFor),
  ];
  return ["create", "make"].flatMap((verb) => stems.map((stem) => verb + capitalised(stem)));
}

/**
 * For a parameter that cannot have the name of the import that it replaces: `service` for `userService`, `readFile` for
 * `readFileSync`, `userModel` for the model `User`. The last one is a makeshift.
 */
export function parameterNamesForValue(name: string, kind: "function" | "model" | "object"): string[] {
  const plain = /^\p{Lu}/u.test(name) ? camelCased(name) : name;
  const ofModel = kind === "model" && !/model$/i.test(name) ? [`${plain}Model`] : [];
  const shorter = kind === "function" ? [plain.replace(/Sync$/, "")] : wordsOf(name).slice(1).slice(-1);
  return [...ofModel, plain, ...shorter, `given${capitalised(name)}`].filter((it) => it !== name);
}

/** For a parameter that takes a function whose own name is not free: `send` for `sendMail`, `loadUser` for `getUser`. */
export function actionNamesFor(name: string): string[] {
  const [verb = "", ...rest] = wordsOf(name);
  if (rest.length === 0) return [];
  if (/^(get|fetch|find|read|load|query)$/.test(verb)) {
    return ["load", "find"].filter((it) => it !== verb).map((it) => it + pascalCased(rest));
  }
  return [NO_VERB, NO_NAME_ALONE, EMPTY_VERB].some((it) => it.test(verb)) ? [] : [verb];
}

/** `createOrderService` for `order.service.ts`. An `index` file is named after its folder. */
export function factoryNamesForModule(file: string, folder: string): string[] {
  const words = wordsOf(/^(index|mod|main)$/.test(file) ? folder : file).filter((it) => it !== "create");
  // `createUser` would seem to make a user.
  const isThing = words.length === 1 && singular(words[0] ?? "") === words[0];
  return [...(isThing ? [] : [""]), "Service", "Module"].map((ending) => `create${pascalCased(words)}${ending}`);
}

/** `createGetOrdersHandler`, for the function that makes the handler of `app.get("/orders/:id", …)`. */
export function handlerFactoryNameFor(method: string | undefined, route = ""): string {
  const verb = method && HTTP_METHOD.test(method) ? method : "";
  return `create${pascalCased(wordsOf(`${verb} ${route.replace(/:\w+/g, "")}`).slice(0, 4))}Handler`;
}

/** `MAILER` or `SESSION_FACTORY` for the container token of a parameter, or `Mailer` if the example is cased so. */
export function tokenNamesFor(parameter: string, isFactory: boolean, className: string, example = "TOKEN"): string[] {
  const own = wordsOf(parameter);
  // `createSession` and `givenMailer` each start with a word that says nothing of the token.
  const stem = isFactory || own[0] === "given" ? own.slice(1) : own;
  const words = isFactory ? [...stem, "factory"] : stem;
  const phrases = [words, [...words, "token"], [...wordsOf(className), ...words]];
  return phrases.map((phrase) => (/\p{Ll}/u.test(example) ? pascalCased(phrase) : phrase.join("_").toUpperCase()));
}

/** `csvExporter`, for the strategy that serves the code `"csv"` and has the interface `Exporter`. */
export function strategyObjectNamesFor(codes: readonly string[], interfaceName: string): string[] {
  const phrases = codes.map(wordsOf);
  const usable = phrases.filter((it) => /^\p{L}/u.test(it.join("")));
  // Of `md` and `markdown`, the one that is no abbreviation.
  const words = usable.find((it) => it.join("").length > 2) ?? usable[0];
  if (!words) return [camelCased(interfaceName) + (phrases[0]?.join("") ?? "")];
  const nouns = wordsOf(interfaceName);
  return [nouns.slice(-1), nouns].map((tail) => camelCased(pascalCased([...words, ...tail])));
}

/** The names in and around code that is going to become a method. */
interface MovedCodeNames {
  /** The variable that the code computes. */
  readonly result: string | undefined;
  /** A method that the code calls for all types but one, as it does `fly` for all birds but the penguin. */
  readonly guardedCall: string | undefined;
  readonly functionName: string;
  readonly className: string | undefined;
  readonly isComponent: boolean;
  /** The words for the method's receiver, which its name need not repeat. */
  readonly receiver: readonly string[];
}

/** After what the code computes, or else after the function that it was in: `area` for `totalAreaOfShapes`. */
export function movedCodeNamesFor(names: MovedCodeNames): string[] {
  const { result = "", guardedCall, receiver } = names;
  const whole = wordsOf(names.functionName);
  const isImplied = (word: string): boolean => receiver.includes(singular(word)) || receiver.includes(word);
  // Of `urlFromProtocolAndHost`, nothing after `url` makes sense without the protocol.
  const end = whole.findIndex((word, index) => index > 0 && word === "and" && isImplied(whole[index - 1] ?? ""));
  const isInPhrase = end > 1 && TRAILING_FILLER.test(whole[end - 2] ?? "");
  const own = (isInPhrase ? whole.slice(0, end) : whole).filter((word) => !isImplied(word));
  const isOverMany = own.some((word) => OVER_MANY.test(word));
  const words = own.filter((word) => !OVER_MANY.test(word)).map((word) => (isOverMany ? singular(word) : word));
  while (TRAILING_FILLER.test(words.at(-1) ?? "")) words.pop();
  const isNoun = isOverMany || words.length > 1;
  const core = isNoun && /^(calculate|calc|compute|of)$/.test(words[0] ?? "") ? words.slice(1) : words;
  const saysNothing = core.every((word) => TRAILING_FILLER.test(word) && !word.startsWith("c"));
  const classWords = wordsOf(names.className ?? "");
  // The method of an `AreaCalculator` is `area`.
  const ofClass = classWords.at(-1) === "calculator" ? classWords.slice(0, -1) : [];
  const candidates = [
    GENERAL_RESULT.test(result) ? [] : wordsOf(result),
    guardedCall === undefined ? [] : ["try", ...wordsOf(guardedCall)],
    ...(names.isComponent ? [["render"], ["render", ...whole]] : [saysNothing ? ofClass : core, whole]),
    whole.length > 0 ? ["do", ...whole] : [],
    ["handle"],
    ["run"],
  ];
  return candidates.flatMap(([first, ...rest]) =>
    first === undefined || /^(main|constructor)$/.test(first) || (rest.length === 0 && NO_NAME_ALONE.test(first))
      ? []
      : first + pascalCased(rest),
  );
}

/** The names around a conditional that is going to become a lookup table. */
interface TableNames {
  /** What its arms compute or do, best first. */
  readonly results: readonly string[];
  readonly code: string;
  /** The file's other constant objects, whose case the table follows. */
  readonly otherTables: readonly string[];
}

/** `icon` for what `getIcon` returns. */
export function resultNameFor(routine: string): string {
  const [verb = "", ...noun] = wordsOf(routine);
  return noun.length > 0 && PRODUCES_RESULT.test(verb) ? camelCased(pascalCased(noun)) : routine;
}

const PRODUCES_RESULT = /^(get|to|calculate|calc|compute|determine|parse|resolve|find|pick|select|map)$/;

/** `iconByStatus` for the table behind `getIcon(status)`. */
export function tableNamesFor({ results, code, otherTables }: TableNames): string[] {
  const isUpperCase = otherTables.length > 0 && otherTables.every((name) => name === name.toUpperCase());
  return results.map((result) => {
    const words = [...wordsOf(resultNameFor(result)), "by", ...wordsOf(code)];
    return isUpperCase ? words.join("_").toUpperCase() : camelCased(pascalCased(words));
  });
}
