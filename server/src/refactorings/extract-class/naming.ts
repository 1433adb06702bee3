import { commonest } from "../../edits/habits";
import { isRoutine, type Part } from "../../syntax/class-parts";
import { camelCased, capitalised, wordsOf } from "../../syntax/words";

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
const EMPTY_WORDS =
  /^(get|set|is|has|on|to|of|for|from|by|add|remove|update|handle|do|create|make|render|all|last|current)$/;

/** The kind of class that a method's verb belongs in. */
export function roleOfMethod(name: string): string | undefined {
  const [verb = ""] = wordsOf(name);
  return ROLES.find(([verbs]) => verbs.test(verb))?.[1];
}

/** Best first: after what the methods do, or else after what the members speak of. */
export function classNamesFor(host: string, group: readonly Part[]): string[] {
  const hostWords = wordsOf(host);
  const routines = group.filter(isRoutine);
  const roles = routines.flatMap((it) => roleOfMethod(it.name) ?? []).filter((it) => !host.endsWith(it));
  const role = roles.length * 2 > routines.length ? commonest(roles) : undefined;
  const topic = commonest(
    [...group.filter((it) => !isRoutine(it)), ...routines]
      .flatMap((it) => wordsOf(it.name).reverse())
      .filter((word) => !EMPTY_WORDS.test(word) && !hostWords.includes(word)),
  );
  const stem = host.replace(/(?<=.)(Service|Manager|Controller|Component|Impl)$/, "");
  const endings = [role, topic && capitalised(topic), "Part"].filter((it) => it !== undefined);
  return endings.flatMap((ending) => [stem + ending, host + ending]);
}

/** `EmployeePrinter` is just the `printer` of an `Employee`. */
export function fieldNamesFor(host: string, className: string): string[] {
  const hostWords = wordsOf(host);
  const words = wordsOf(className);
  const own = words.slice(
    Math.max(
      words.findIndex((word) => !hostWords.includes(word)),
      0,
    ),
  );
  return [camelCased(own.join(" ")), camelCased(className), `${camelCased(own.join(" "))}Delegate`];
}
