// The names by which a method or function is taken to have a certain job.

export const LOG_LEVEL = /^(log|trace|debug|verbose|info|notice|warn|warning|error|fatal|critical|silly)$/;
export const WAITS = /^(setTimeout|setInterval|(sleep|delay|wait)(Async|Ms)?)$/;
export const HOOK_PREFIXES = new Set(
  "on before after will did pre post ng component visit enter exit leave handle".split(" "),
);
export const HOOK_SUFFIXES = new Set("start begin end done ready hook".split(" "));
export const LIFECYCLE_HOOKS = new Set(
  `init initialize initialise setup teardown dispose destroy cleanup close activate deactivate mount unmount attach detach shutdown
  flush reset next error complete unsubscribe`.split(/\s+/),
);
/** A hook is told what happens, and throwing is how it vetoes that or calls it a failure. */
export const EVENT_HANDLER =
  /^_?((on|before|after|will|did)[A-Z]|handle(Pre|Post)[A-Z]|handle\w*(Ok|Error|Failure|Response|Result)$)/;
export const VALIDATES = /^_?(validate|assert|verify|ensure|authori[sz]e|can[A-Z]|check(?!out|Out|in$|In$))/;
/** Methods that use every part of an object, whatever its responsibilities are. */
export const TOUCHES_WHOLE_OBJECT =
  /^_?(init|initiali[sz]e|configure|set[uU]p|dispose|destroy|reset|close|start|stop|on(Start|Stop|Init|Destroy|Before\w+|After\w+)|ngOn\w+|component\w+|clear|toJSON|toString)$/;
export const ACCESSOR = /^_?(get|set|is|has|with)[A-Z]/;
export const PLUMBING = /emitter|^_?on[A-Z]|dispos|logger/i;
/** Methods that initialise an object, and so run before a caller has set anything. */
export const STARTS_UP = /^(start|init|initiali[sz]e|set[uU]p|boot|bootstrap)$/;
export const TEARING_DOWN = /^(close|dispose|destroy)$/;
export const OPENS_OR_CLOSES = /^(open|connect|disconnect|close|dispose|destroy)$/;
export const ADDS_LISTENER = /^(on|once|on[A-Z]\w*|add\w*Listener)$/;
export const TAKES_LISTENER = /^(on|once|subscribe\w*|listen(To\w*)?|add\w*Listener|on[A-Z]\w*)$/;
export const FLAG_OF_WHOLE = /^(is)?(enabled|supported|available)$/i;
export const FLAG_OF_MEMBER = /^(can|supports?|is|has)[A-Z]/;
/** Members that say what an object can do, without naming one operation. */
export const CAPABILITY =
  /^(can|supports?|allows?)([A-Z]|$)|[cC]apabilit|[fF]eatures$|[rR]ead[oO]nly$|[wW]rit(e)?able$/;
/** `tryFly` and `maybeFlush` tell their callers that nothing may happen. */
export const ATTEMPT = /^(try|maybe)[A-Z]/;
/** Steps that an implementer may have no work for, although its type is not made of hooks. */
export const OPTIONAL_STEP = /^(start|stop|connect|disconnect|enter|exit|(mouse|key|pointer|touch)[A-Z][a-z]+)$/;
/** Methods that hand a visitor their object. */
export const TAKES_VISITOR = /^(accept|traverse)$/;
/** Most parts of a repository have a finder, and most parts of a factory have a maker. */
export const VERBS_OF_ONE_JOB = ["find", "create"];
/** Methods that start with these verbs may rightly return `false`, `0` or `null`. */
export const QUERY_VERB =
  /^(is|has|can|should|needs|supports|allows|matches|equals|contains|get|find|try|size|length|count)$/;
export const THROWING_WORDS = new Set(["throw", "throws", "rethrow", "raise", "fail", "panic", "unreachable"]);
export const COMPARES = /^(eq|(is|deep)?[eE]quals?(To)?|isSame(As)?|same(As)?|compare(To)?)$/;
export const ASSERTS = /^(assert|assert\.(ok|strict)|ok|invariant|precondition|checkArgument)$/;
export const MAY_THROW = /throw|fail|raise|reject|refuse|panic|unsupported|invalid|error|abort|bail/i;
export const MAKING = /^(create|make|build|new|import|require)$/;
export const OPPOSITES = "on/off start/stop open/close lock/unlock activate/deactivate".split(" ");
export const GETS_SINGLETON = /^(get(Shared)?Instance|instance|shared(Instance)?|singleton)$/;
export const REACT_HOOK = /^use[A-Z]/;
/** A function or object that records what happens, and that no result depends on. */
export const TELEMETRY =
  /^(log(?!In|Out|On|Off)[A-Z]\w*|track(Event|Error|Exception)?|(capture|report)(Event|Error|Exception)|analytics|telemetry|metrics)$/;

/** First words of a method's name that would read badly after `can`. */
export const NAMES_NO_ACTION = /^(is|has|can|should|get|to|on)$/;

/** The verb at the start of a factory's name. */
export const FACTORY_PREFIX = /^(create|make)/;

/** Commands, which have no reason to answer with a fixed text, unlike `getName` or `describe`. */
export const OPERATES = /^(start|stop|connect|turn|switch|save|send|write|pay|run)(?![a-z])/;
/** Collaborators that any job may use, and that therefore tie no two jobs together. */
export const SERVES_EVERY_JOB = /logg|^_?log$|config|^_?(clock|metrics|tracer)/i;
/** The end of a collaborator's name that says what kind of object it is, and not what it is about. */
export const COLLABORATOR_ENDING = /(Service|Repository|Repo|Client|Api|Store|Gateway|Manager|Provider)$/;

/** The name of a parameter, or of its type, by which a function takes its dependencies as one object. */
export const DEPENDENCIES_NAME = /^(deps|dependencies)$|^\w*(Deps|Dependencies)$/;
