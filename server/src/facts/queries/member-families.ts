import { wordsOf } from "../../vocabulary/words";
import type { Member } from "../entities";
import { LOG_LEVEL, HOOK_PREFIXES, HOOK_SUFFIXES, LIFECYCLE_HOOKS } from "../../vocabulary/member-names";

/** A member that is called to tell of something, so that doing nothing in it is a fair answer. */
export function isHookName(name: string): boolean {
  const words = wordsOf(name);
  if (LIFECYCLE_HOOKS.has(words.join("")) || name.startsWith("[") || /(Listener|Observer)s?$/.test(name)) return true;
  const isEvent = /[a-z]{3}ed$/.test(words.at(-1) ?? "") && !/^(is|has|get|set|mark)$/.test(words[0] ?? "");
  return words.length > 1 && (HOOK_PREFIXES.has(words[0] ?? "") || HOOK_SUFFIXES.has(words.at(-1) ?? "") || isEvent);
}

/** Only the node that it is named for calls it, and an earlier pass may have ruled that node out. */
export function isCaseOfVisitor({ name, owner }: Member): boolean {
  return /^visit[A-Z]/.test(name) || owner.name.endsWith("Visitor");
}

/** Members that are one thing many times over, and so no roles: log levels, hooks, or the cases of a visitor. */
export function isFamily(typeName: string, methods: readonly string[]): boolean {
  if (/Logger|(Listener|Observer|Visitor|Hooks|Callbacks|Events|EventMap|Handlers|Lifecycle)$/.test(typeName)) {
    return true;
  }
  // `handleCard` and `handleCash` can as well be jobs that not every handler does.
  const hooks = methods.filter((name) => isHookName(name) && !name.startsWith("handle"));
  const levels = methods.filter((name) => wordsOf(name).some((word) => LOG_LEVEL.test(word)));
  return (levels.length >= 3 && levels.length * 2 >= methods.length) || hooks.length * 3 >= methods.length * 2;
}
