// The names of subjects and cases that show what a conditional chooses between.

export const SIGNAL_SUBJECT =
  /^(k|key|keycode|opcode|op|char|ch|tag|prop|property|attr|attribute|field|arg|flag|errno|reason)$/;
export const SIGNAL_NAME = /^((key|char|op|status|error|exit|response|result)_?)?code$|^(option|className)$/i;
export const SIGNAL_SOURCE =
  /^(e|ev|evt|event|action|token|node|ast|instruction|err|error|exception|failure|command|cmd)$/;
export const KIND_OF_SIGNAL = /^(event|action|token|node|error)(Type|Kind|Name)$/;
export const SIGNAL_CASE =
  /^(Arrow\w+|Enter|Escape|Tab|Backspace|GET|POST|PUT|PATCH|DELETE|click|(key|mouse|pointer|touch)[a-z]+|string|number|bool|boolean|bytes|object|bigint|u?int|\w+(Statement|Expression|Declaration|Literal))$/;
export const OPCODE = /^(push|pop|dup|swap|jmp|jump|load|store|sub|mul|div|nop|halt|ret)$/i;
export const MESSAGE = /^(msg|message|packet|frame|chunk)$/;
export const FIXED_CASE =
  /^(left|right|top|bottom|north|south|east|west|up|down|horizontal|vertical|before|after|next|previous|second|minute|hour|day|week|month|year|today|yesterday|tomorrow|quarter|half|[hm]\d+)s?$/;
export const STANDARD_CASE =
  /^(win32|darwin|linux|macos|windows|freebsd|(text|image|audio|video|application)\/.+|webp|avif|zlib|zstd|snappy|deflate|brotli|post|put|patch|(not )?in|is (not )?null)$/i;
export const KIND = /^(type|kind|variant|method|format|strategy|provider|adapter|channel|category|tier|plan|role)$/;
/** Verbs that any code may start with, and that so show no common purpose. */
export const EMPTY_VERB = /^(handle|on|visit|parse|read|emit|fire|dispatch|set|get|is|)$/;
/** A word in the name of a member that stands for the absence of a case. */
export const NO_CASE = /^(none|no|not|nothing|noop|unknown|unspecified|undefined|unset|null|default|other|idle)$/;
/** The first word in the name of a list that is meant to be complete. */
export const MEANS_ALL = /^(all|every)$/;

export const SCHEMA_PACKAGE = /^zod(\/|$)/;
/** The methods of a schema after which it allows the same cases. */
export const KEEPS_SCHEMA_VALUES = /^(optional|nullable|nullish|default|catch|describe|strict|passthrough|refine)$/;
/** The generics that yield the type of a schema's values. */
export const INFERS_FROM_SCHEMA = /^(infer|input|output|TypeOf)$/;
