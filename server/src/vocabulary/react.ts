// The functions and classes of React, as code spells them.

export const COMPONENT_WRAPPER = /^(React\.)?(memo|forwardRef)$/;
export const COMPONENT_BASE = /^(\w+\.)?(Pure)?Component$/;
/** The members of a class component that the type arguments of its base describe, in their order. */
export const COMPONENT_DATA: readonly string[] = ["props", "state"];
/** Which type argument of a wrapper is the type of the props. */
export const PROPS_ARGUMENT: ReadonlyMap<string, number> = new Map([
  ["memo", 0],
  ["forwardRef", 1],
]);
/** Calls that only a component or a hook makes. */
export const RENDER_CALL = /^(React\.)?(createElement|use[A-Z]\w*)$/;
/** Hooks whose last argument lists the values on which they depend. */
export const HOOK_WITH_DEPENDENCIES = /^(React\.)?use(\w*Effect|Memo|Callback|ImperativeHandle)$/;

/** Elements that hand their value to the components below them. */
export const CONTEXT_PROVIDER = /Provider$|Context$/;

// The patterns below match the name of a hook without `React.` before it.

/** Hooks that give a value and the function that changes it. That function is the same in every render. */
export const STATE_HOOK = /^use(State|Reducer)$/;
export const REF_HOOK = /^useRef$/;
export const EFFECT_HOOK = /^use(Layout|Insertion)?Effect$/;
/** Hooks that keep their first argument, and do not call it during the render. */
export const CALLBACK_HOOK = /^use(Callback|EffectEvent)$/;
export const MEMO_HOOK = /^useMemo$/;
/** Hooks of libraries that load or send data. */
export const DATA_HOOK = /^use(\w*Query|Queries|\w*Mutation|SWR\w*|Subscription)$/;
/** Hooks of libraries that only read a context, so that a second call gives what the first did. */
export const CONTEXT_HOOK =
  /^use(Context|Translations?|Intl|Theme|Dispatch|QueryClient|Router|Navigate|History|Location|Params|Pathname)$/;
/** Further hooks that run no effect whose order other code could notice. */
export const HOOK_WITHOUT_EFFECTS = /^use(Id|Transition|DeferredValue|DebugValue|Signal|Computed|(App)?Selector)?$/;
/** The words of state that tells how a piece of work is going, and not what it is about. */
export const PROGRESS_WORD = /^(loading|loaded|pending|busy|saving|fetching|submitting|errors?|err|failed|status)$/;
/** The props that take the handler of an event. */
export const EVENT_PROP = /^on[A-Z]/;
/** Names of state that say nothing without the name of their component. */
export const VAGUE_STATE = /^(data|state|value|result|response|open|show|visible|submit|change|click|\w)?$/;

/** The packages of UI frameworks, whose functions belong to rendering and are not replaced in tests. */
export const UI_PACKAGE = /^(react|react-dom|preact|vue|svelte|solid-js|@angular\/core)($|\/)/;
