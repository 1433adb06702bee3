// The names by which a class or type is taken to be of a certain kind.

/** The last words of the names of collections, emitters, disposables and other plain machinery. */
export const MACHINERY = new Set(
  `map set list array stack heap tree trie deque buffer collection emitter signal subject observable event disposable disposables
  subscription deferred promise lock mutex semaphore token iterator builder`.split(/\s+/),
);
export const PLATFORM_NAMES = /^(FileReader|IDB)/;
export const ERROR_FOR_USER =
  /^(Http|TRPC|(BadRequest|Forbidden|Unprocessable\w*)(Http)?|\w*Configuration)(Error|Exception)$/i;
export const STAND_IN = /\b(dummy|fake|mock|stub|null|no ?op|failing|throw(ing)?|not implemented|unsupported)\b/;
/** The unhappy half of a result type. */
export const FAILURE = /(Failure|Fault)$|^(Err|Left|None|Nothing)$/;
/** Types that are passed whole by convention, however little of them a function reads. */
export const CONVENTIONAL =
  /(Context|Ctx|Event|State|Node|Request|Response|Action|Error|Token|Dto|DTO|Uri|URI|DisposableStore|DisposableCollection)$/;

/** Types that belong to one component or function, and that other code should not borrow. */
export const SINGLE_CLIENT_SUFFIX = /(Props|State|Options)$/;
/** Types that only bundle the inputs of one component or function. */
export const BUNDLES_INPUTS = /(Props|Options|Params|Args|Deps|Dependencies)$/;
/** Errors that say that an operation is missing, and not that a request is wrong. */
export const ERROR_OF_STUB =
  /Unsupported|NotSupported|NotImplemented|Unimplemented|Read[oO]nly|(Invalid|Illegal)Operation/;
/** The generic types with which tests describe a fake of their type argument. */
export const WRAPS_FAKE = /(Partial|Mocked|StubbedInstance|MockProxy)\w*$/;
/** A class or variable that logs. */
export const LOGGER = /^_?log$|logger$/i;
/** A logger whose name does not say where it writes. Every class of a program may build one. */
export const PLAIN_LOGGER = /^Log(ger)?$/;
/** An object that stands for one operation. */
export const COMMAND = /(Command|Job|Task|Action)$/;

/** The usual names of a parameter that bundles several inputs. */
export const OPTIONS_PARAMETER = /^(props|options|deps)$/;

/** Types whose values are only ever used whole, so that a part of them means nothing. */
export const NEVER_NARROWED = /^(Function|RegExp|(React\.)?ReactNode)$/;

/** The ending that marks the interface of a set of strategies. */
export const STRATEGY_ENDING = /(?<=.)(Strategy|Handler)$/;

/** The prefix that marks a base class. */
export const BASE_PREFIX = /^(Abstract|Base)(?=\p{Lu})/u;

/** Classes whose one job is to bring the work of others together. */
export const GATHERS_OTHERS = /(Controller|Resolver|Gateway|Facade|Component|Directive|Page|Effects|Router)$/;

/** Says that a class implements the interface of the rest of its name. */
export const IMPLEMENTATION_ENDING = /(?<=.)Impl(?:ement(?:ation)?)?$/;

/** Objects of which a program has just one on purpose, and that tests have no need to replace. */
export const SHARED_BY_DESIGN =
  /(analytics|telemetry|metrics?|tracer|tracker|profiler|monitor|i18n|locali[sz]er|translator|emitter|bus|dispatcher|registry|container|injector|cache)(service|manager)?$/i;
