// What the functions of the language, the browser and Node do when they are called.

/** Globals whose use reaches the outside world. */
export const ACTING_GLOBALS =
  /^(console|process|fetch|document|window|localStorage|sessionStorage|navigator|alert|set(Timeout|Interval|Immediate)|queueMicrotask|customElements|XMLHttpRequest|WebSocket|Worker)$/;

/** Calls that may give another result each time. */
export const UNREPEATABLE = /^(Math\.random|Date(\.now)?|performance\.now|crypto\.\w+|process\.(cwd|hrtime|uptime))$/;

/** Methods that change the object that they are called on. */
export const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete|clear|append|next|then|catch|finally|on|once|off|emit)$/;

/** Functions that change their first argument. */
export const MUTATES_ITS_ARGUMENT =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|defineProperty|deleteProperty))$/;

/** Functions that parse text, and throw if it is malformed. */
export const PARSES = /^(URL|JSON\.parse|RegExp|BigInt|decodeURI\w*|Intl\.\w+)$/;

/** Functions that read the contents of their argument. */
export const READS_ITS_ARGUMENT = /^(Array\.from|Object\.(assign|entries|keys|values)|JSON\.stringify|Map|Set)$/;

/** The typings of Node's modules that do I/O. */
export const ACTING_MODULES = /\/@types\/node\/(fs|net|https?|child_process|dgram|tls)\b/;

/** The typings of Node's modules that do no I/O. */
export const HARMLESS_MODULES = /\/@types\/node\/(path|url|util|buffer|events|querystring|os)\.d\.ts$/;

/** Methods that call their callback before they return. */
export const CALLS_BACK_AT_ONCE =
  /^(forEach|map|flatMap|filter|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted|replace(All)?|from)$/;

/** Classes of the platform that do no I/O. */
export const HARMLESS_GLOBALS = /^(URL\w*|Text\w+coder|AbortController)$/;

/** Methods of the standard library that run a function which the call does not show. */
export const RUNS_UNKNOWN_CODE = /^(call|apply|construct|emit)$/;

/** Methods that keep a function for later, and do not call it. */
export const KEEPS_CALLBACK = /^(on|once|bind)$/;

/** Properties of collections that are declared `readonly`, and change all the same. */
export const CHANGES_THOUGH_READONLY = /^(length|size)$/;

/** Callees of the platform that run a function or a listener, which may be our own. */
export const CALLS_OTHER_CODE = /\.(call|apply|emit|dispatchEvent)$/;

/** The text of a read whose result differs from one moment to the next. */
export const MENTIONS_CHANCE_OR_TIME = /\b(random|now)\b/;

/** Methods of a string that give the same result each time, even where the string has no type. */
export const REPEATABLE_STRING_METHODS = /^(to\w+Case|trim|toString)$/;

/** A function or class that gives a module its logger. One whose name says where it writes, as `FileLogger` does, is not. */
export const MAKES_LOGGER = /(^|\.)(Logger|(get|create|make)Logger(For)?|loggerFor)$/;
