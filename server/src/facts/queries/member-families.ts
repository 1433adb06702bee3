import { LOG_LEVEL, HOOK_PREFIXES, HOOK_SUFFIXES, LIFECYCLE_HOOKS, OPPOSITES } from "../../vocabulary/member-names";
import { wordsOf } from "../../vocabulary/words";
import { isPublicInstanceMember, type Declaration, type Member } from "../entities";

/** Whether the name is that of a hook or event handler, for which an empty body is a valid implementation. */
export function isHookName(name: string): boolean {
  const words = wordsOf(name);
  if (LIFECYCLE_HOOKS.has(words.join("")) || name.startsWith("[") || /(Listener|Observer)s?$/.test(name)) return true;
  const isEvent = /[a-z]{3}ed$/.test(words.at(-1) ?? "") && !/^(is|has|get|set|mark)$/.test(words[0] ?? "");
  return words.length > 1 && (HOOK_PREFIXES.has(words[0] ?? "") || HOOK_SUFFIXES.has(words.at(-1) ?? "") || isEvent);
}

/** A visitor's method may rightly throw, since an earlier pass may have ruled out its kind of node. */
export function isCaseOfVisitor({ name, owner }: Member): boolean {
  return /^visit[A-Z]/.test(name) || owner.name.endsWith("Visitor");
}

/** Whether the methods are variants of one job, and so cannot be split into roles: log levels, hooks or visitor cases. */
export function isFamily(typeName: string, methods: readonly string[]): boolean {
  if (/Logger|(Listener|Observer|Visitor|Hooks|Callbacks|Events|EventMap|Handlers|Lifecycle)$/.test(typeName)) {
    return true;
  }
  // `handleCard` and `handleCash` can as well be jobs that not every handler does.
  const hooks = methods.filter((name) => isHookName(name) && !name.startsWith("handle"));
  const levels = methods.filter((name) => wordsOf(name).some((word) => LOG_LEVEL.test(word)));
  return (levels.length >= 3 && levels.length * 2 >= methods.length) || hooks.length * 3 >= methods.length * 2;
}

const MAX_MEMBERS_OF_DEVICE = 5;

/** A small class that is there to be switched, such as a lamp or an engine: any other could take its place. */
export function isDevice({ members }: Declaration): boolean {
  const offered = members.filter(isPublicInstanceMember);
  const commands = offered
    .filter(({ kind, callable }) => kind === "method" && callable?.parameters.length === 0)
    .map(({ name }) =>
      wordsOf(name)
        .filter((word) => !/^(turn|switch|power)$/.test(word))
        .join(" "),
    );
  return (
    offered.length <= MAX_MEMBERS_OF_DEVICE &&
    OPPOSITES.some((pair) => pair.split("/").every((word) => commands.includes(word)))
  );
}
