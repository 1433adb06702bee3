// What well-known functions, decorators and base classes do with an object. Whatever is not listed may do anything.

/** They read or write all own properties, and cannot tell whether an object has a `#` field. */
export const LISTS_PROPERTIES =
  /^(JSON\.stringify|Object\.(keys|values|entries|assign|freeze|seal|preventExtensions|hasOwn|getOwnProperty\w+)|Reflect\.ownKeys|structuredClone|console\.\w+|(util\.)?(inspect|format|isDeepStrictEqual)|.*\b(json|postMessage|hasOwnProperty\.call))$/;

/** They test, describe, redefine or delete the own property of their first argument that the second one names. */
export const REFLECTS_ON_PROPERTY =
  /^(Object|Reflect)\.(defineProperty|deleteProperty|getOwnPropertyDescriptor)$|\b(hasOwn\w*|propertyIsEnumerable)\.call$/;

/** They redefine the own properties of their first argument that are the keys of the second. */
export const REDEFINES_PROPERTIES = /^Object\.defineProperties$/;

/** The methods of every object that ask about the own property which their argument names. */
export const ASKS_FOR_OWN_PROPERTY = /^(hasOwnProperty|propertyIsEnumerable|__(define|lookup)[GS]etter__)$/;

/** They make an object that stands in for the given one, and through which no method can reach a `#` field. */
export const WRAPS_OBJECT = /^(Proxy(\.revocable)?|Object\.create)$/;

/** They copy the properties of their other arguments to their first. */
export const COPIES_PROPERTIES = /^(Object\.(assign|defineProperties)|(_|lodash)\.(assign|extend|merge|defaults)\w*)$/;

/** They set the property of their first argument that the second one names. */
export const SETS_PROPERTY = /^(Object\.defineProperty|Reflect\.(set|defineProperty))$/;

/** They are given a function, and run its source text in a browser page or a worker. */
export const RUNS_FUNCTION_ELSEWHERE =
  /\.(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|waitForFunction|addInitScript|execute(Async)?Script)$|\b(browser|driver|client)\.execute(Async)?$|pool\.exec$|^(useWebWorkerFn|useWorker|greenlet)$/i;

/** They look a member up by the name in their second argument. */
export const LOOKS_UP_MEMBER = /^Reflect\.(has|get)$/;

/** The start of an assertion in a test. */
export const ASSERTS = /^(chai\.|t\.)?(expect|assert)\b|^t\.\w+$|^(deep|notDeep)(Strict)?Equal$/;

/** Assertions that compare or print an object property by property. */
export const COMPARES_PROPERTIES =
  /deep|\beqls?\b|to(Strict|Contain)?Equal|Match(Object|\w*Snapshot)|snapshot|(Called|Returned)\w*With|Containing|(own|Have)Property|\bkeys\b|\b(like|same)\b/i;

/** Spies replace one member, which they are given by name. */
export const SPIES = /(^|\.)(spyOn|mocked)$|^(sinon|sandbox)\.(spy|stub)$|\bmock\.method$/;

/** Methods of the language's collections whose result holds what their callback returns. */
export const MAPS_ELEMENTS = /^(map|flatMap|from|then|catch|reduce|reduceRight)$/;

/** Functions of libraries that keep a value as it is, and give it back. */
export const KEEPS_VALUE = /(^|\.)(useMemo|useRef|useState|useCallback|createContext|markRaw|shallowRef)$/;

/** Functions of containers and of the platform that build a class or hand out its object, without looking into it. */
export const PROVIDES_OBJECT =
  /(^|\.)(bind|rebind|to|toConstantValue|toDynamicValue|register(Singleton|Instance)|resolve|[iI]nject|forwardRef|as(Class|Value|Function)|bootstrap\w*)$|(container|injector|app|module\w*)\.(get|set|register)$|^(customElements\.define|NestFactory\.create)$/i;

/** Properties of a library's objects, or globals, in which an application keeps its own objects for itself. */
export const ATTACHES_OBJECT = /(^|\.)(locals|req|request|globalThis|global|window|exports)\.|\.current$/;

/** The keys under which a container is given an object or its factory. */
export const PROVIDER_KEYS = /^use(Value|Factory)$/;

/** Base classes of libraries that do not look at the fields of a subclass. */
export const INDIFFERENT_BASES =
  /^(Object|Array|(Weak)?(Map|Set)|Promise|EventEmitter\d?|EventTarget|Readable|Writable|Duplex|Transform|(Pure)?Component|HTML\w*Element|LitElement)$/;

/** React's hooks that give back the value which they are given, or which their callback makes. */
export const RETURNS_ITS_VALUE = /^(?:React\.)?(useMemo|useState|useRef)$/;
/** Functions of libraries that take a class to test against: matchers, validators and exception filters. */
export const TESTS_FOR_CLASS =
  /(instance_?of|throws?|throwError|reject(s|edWith)|catch|\b(any|is|isInstance|ofType))$/i;

/** They give an object the prototype of a class without running its constructor. */
export const BYPASSES_CONSTRUCTOR = /^Object\.(create|setPrototypeOf)$/;

/** Unless a program calls one of these, the only properties that reject a write are getters without a setter. */
export const LOCKS_OBJECTS = ["freeze", "seal", "preventExtensions", "defineProperty", "defineProperties"];

/** Of the functions that list properties, these do not look into the objects that the properties hold. */
export const LISTS_ONE_LEVEL = /^(Object|Reflect)\.|hasOwnProperty/;

/** They return the prototype of their argument. */
export const GETS_PROTOTYPE = /^(Object|Reflect)\.getPrototypeOf$/;

/** They give an object a prototype or further properties. */
export const BUILDS_ON_OBJECT = /^Object\.(create|setPrototypeOf|assign|define\w+)$/;

/** They may be given a prototype, and do not change it. */
export const LEAVES_PROTOTYPE_ALONE = /^Object\.(create|get\w+)$/;

/** They go through the enumerable properties of their arguments, which for a class are its static fields. */
export const ENUMERATES_PROPERTIES = /^Object\.(keys|values|entries|assign)$/;

/** The methods that containers and the frameworks around them call by name: lifecycle hooks, guards, pipes and handlers. */
export const FRAMEWORK_HOOKS =
  /^((ng|ionView|\$(on|before|after))[A-Z]\w*|(on|before)(Module|Application)\w+|afterInit|handle(Connection|Disconnect|Request)|can(Activate(Child)?|Deactivate|Match|Load)|intercept|transform|use|catch|validate|configure|resolve|handle|execute|dispose|writeValue|registerOn\w+|setDisabledState|create\w+Options)$/;

/** Functions that make an element from a component and its props, as JSX does. */
export const CREATES_ELEMENT = /(^|\.)(createElement|cloneElement|h)$/;

/** Tags that show their children without looking at them: those of the platform, and React's own. */
export const ONLY_RENDERS_CHILDREN = /^[a-z][\w-]*$|(^|\.)(Fragment|StrictMode|Suspense|Profiler)$|(Provider|Context)$/;

/** Classes whose listeners get the very objects that the same program emits. */
export const EMITS_IN_PROCESS = /^EventEmitter\d?$/;

/** Methods of collections that pass the collection itself to their callback, as its third argument. */
export const PASSES_COLLECTION = /^(forEach|map|flatMap|filter|some|every|find\w*)$/;

/** They tell an `async` function or a generator from a plain function. */
export const TESTS_FUNCTION_KIND = /(^|\.)(is(Async|Generator)+(Function|Fn)|getPrototypeOf|toString\.call)$/;
