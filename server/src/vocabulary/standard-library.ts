// The names of the standard library that the analysis knows.

/** The methods of a generator that may throw, and members with a computed name such as `[Symbol.dispose]`. */
export const CALLED_BY_LANGUAGE = /^(throw|return|\[.*)$/;
/** The generator protocol, and the members that the language calls through a symbol. */
export const WELL_KNOWN_PROTOCOL = /^(throw|return|\[Symbol\..*)$/;
export const NORMALISES_TEXT = /^(to(Locale)?(Lower|Upper)Case|trim(Start|End)?|normalize)$/;
export const YIELD_AN_ELEMENT = new Set(["at", "find", "findLast", "get", "pop", "shift"]);
export const YIELD_THE_ELEMENTS = new Set(
  "concat filter reverse slice sort splice toReversed toSorted values".split(" "),
);
/** The methods that put their arguments into an array, a set or a map. */
export const ADDS_TO_COLLECTION = /^(push|unshift|splice|fill|add|set)$/;
export const GLOBAL_OBJECTS: ReadonlySet<string | undefined> = new Set(["window", "globalThis", "self", "global"]);
/** React's types of a function component, whose type argument is its props. */
export const COMPONENT_TYPES: ReadonlySet<string | undefined> = new Set(["FC", "FunctionComponent", "VFC"]);
/** The standard generics that leave a type's members as they are. */
export const SAME_MEMBERS: ReadonlySet<string> = new Set(["Readonly", "Required", "NonNullable"]);
/** The standard generics that keep some of a type's members, or make them optional. */
export const SOME_MEMBERS: ReadonlySet<string | undefined> = new Set(["Partial", "Pick", "Omit"]);
/** The methods that ask an array, a set or a map about one key. */
export const LOOKS_UP_KEY = /^(get|has|includes|indexOf)$/;
/** The standard generics that keep only some alternatives of a union. */
export const NARROWS_UNION: ReadonlySet<string | undefined> = new Set(["Exclude", "Extract"]);
/** The methods of a function that take its `this` as their first argument. */
export const PASSES_THIS = /^(bind|call|apply)$/;
/** The language or the platform calls these members if an object has them, and does something else if it has not. */
export const CALLED_IMPLICITLY =
  /^(to(Locale)?String|valueOf|toJSON|then|handleEvent|((dis)?connected|adopted|attributeChanged)Callback|\[Symbol\.(toPrimitive|toStringTag|isConcatSpreadable|dispose|asyncDispose)\]|\[.*inspect.*\])$/;
/** The members that turning an object into a string or a number uses. */
export const CONVERTS_OBJECT = /^(to(Locale)?String|valueOf|\[Symbol\.(toPrimitive|toStringTag)\])$/;
export const ITERATES_OBJECT = /^\[Symbol\.(asyncI|i)terator\]$/;
/** The functions that turn their argument into a string or a number. */
export const CONVERTS_ARGUMENT = /^(String|Number|parse(Int|Float)|encodeURI\w*|Math\.\w+|.*\.toString\.call)$/;
/** The functions that treat an array differently from an object with the same methods. */
export const TESTS_FOR_ARRAY = /^(Array\.isArray|ArrayBuffer\.isView|.*\.(concat|toString\.call))$/;
/** The members by which an error, a DOM node and a promise are recognised. The platform accepts no wrapper for them. */
export const MARKS_OF_PLATFORM = ["stack", "nodeType", "then"];
/** The methods through which the constructor of a map or set adds the entries that it is given. */
export const FILLS_COLLECTION = /^(Weak)?(Map\.set|Set\.add)$/;

/** Calls that look for the very object that an earlier call was given. */
export const FINDS_BY_IDENTITY = /\b(off|remove\w*|unsubscribe|delete|has)$/;

/** Generics whose type parameters have no constraint, so that `unknown` is a valid argument. */
export const UNCONSTRAINED =
  /^(Promise|PromiseLike|(Readonly)?(Array|Map|Set)|(Async)?(Iterable|Iterator|IterableIterator|Generator)|Observable)$/;
/** These types take the kind of their buffer as a type argument since TypeScript 5.7. */
export const OVER_BUFFER = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|DataView|ArrayBufferView|Buffer)$/;
/** Before TypeScript 5.6, each of these was an `IterableIterator`. */
export const BUILT_IN_ITERATOR = /^(Array|Map|Set|String|RegExpString|Headers|FormData|URLSearchParams)Iterator$/;
/** Where nothing has a type, these tell a string, number or array from a collaborator. */
export const BUILT_IN_METHODS = new Set(
  `map filter reduce forEach every some includes indexOf join slice concat push toFixed toString toUpperCase toLowerCase
  toISOString toLocaleString toLocaleDateString trim split replace match test startsWith endsWith padStart padEnd repeat`.split(
    /\s+/,
  ),
);

/** Generic types that only hold values, and ask nothing of them. */
export const HOLDS_VALUES =
  /^(Readonly|(Readonly|Weak)?(Array|Set|Map)|Record|Promise(Like)?|(Async)?(Iterable|Iterator|IterableIterator|Generator)|WeakRef|Observable)$/;

/** Functions whose result has data only, and no class or methods. */
export const YIELDS_PLAIN_DATA = /^(JSON\.parse|structuredClone|.*\.json)$/s;

/** Functions that read all the data of their argument. */
export const SERIALISES = /^(JSON\.stringify|structuredClone|.*\.json)$/;

/** The methods of collections whose argument must have the type of an element, although they do not store it. */
export const TAKES_AN_ELEMENT = ["concat", "includes", "indexOf", "lastIndexOf", "has", "delete"];

/** Generic types whose one type argument is that of their elements. */
export const LIST_TYPES = /^((Readonly)?(Array|Set)|Iterable)$/;

/** Methods whose result holds only what their callback returns. */
export const RETURNS_CALLBACK_RESULTS = /^(map|flatMap|then)$/;

/** The methods that chain onto a promise. */
export const PROMISE_METHODS = /^(then|catch|finally)$/;

/** The functions whose result holds none of the objects that they are given. */
export const RETURNS_NO_VALUES = /^(JSON|Object\.(keys|getOwn|getPrototypeOf))/;

/** The methods that put all their arguments into an array. */
export const ADDS_TO_ARRAY = /^(push|unshift)$/;

/** The generics whose values are followed as if they had the type of the type argument. */
export const STANDS_FOR_ARGUMENT = /^(Promise|Readonly)$/;

/** The methods that turn each element of an array into a string. */
export const CONVERTS_ELEMENTS = /^(join|toString)$/;

/** The functions and classes that iterate over their argument. */
export const ITERATES_ARGUMENT = /^(Array\.from\w*|Object\.fromEntries|Promise\.all\w*|Map|Set)$/;

/** Words that cannot be the name of a variable or a type. */
export const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield
  any bigint boolean never number object string symbol unknown`.split(/\s+/),
);

/** The methods that turn data into text. */
export const BUILDS_TEXT = /^(join|stringify)$/;

/** The files that declare the language itself, as opposed to the DOM or Node. */
export const LANGUAGE_TYPINGS = /\blib\.es[^/]*\.d\.ts$/;

export const SORTS = /^(sort|toSorted)$/;

/** Classes of the platform that are extended for their code, and work as well when an object holds one. */
export const EXTENDED_FOR_REUSE = /^(Array|(Weak)?(Map|Set)|EventEmitter|EventTarget)$/;

/** Methods of an array that give each element to their callback, and whose result holds none of them. */
export const VISITS_ELEMENTS = /^(map|flatMap|forEach|some|every|findIndex)$/;
/** Methods of an array that return some of its elements as an array. */
export const KEEPS_ELEMENTS = /^(filter|slice)$/;
export const PICKS_ELEMENT = /^(at|find|findLast)$/;

/** Methods that mark their receiver as a string, a number, a pattern or an array. */
export const METHOD_OF_PLAIN_VALUE =
  /^(includes|indexOf|map|flatMap|filter|forEach|some|every|reduce|slice|concat|startsWith|endsWith|test|trim|to(String|Fixed|LowerCase|UpperCase))$/;

/** Classes whose objects are data or plumbing of the language, so that no test needs to replace them. */
export const PLAIN_VALUE_CLASS =
  /^((Weak)?(Map|Set)|WeakRef|\w*Array|ArrayBuffer|DataView|Buffer|Object|String|Number|Boolean|RegExp|Date|Promise|Proxy|Function|URL|URLSearchParams|Headers|Request|Response|FormData|Blob|File|Text(En|De)coder|AbortController|(Custom)?Event|Intl\.\w+|[\w.]*(Error|Exception))$/;
