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
export const MESSAGE = /^(msg|message|request|packet|frame|chunk)$/;
export const FIXED_SUBJECT =
  /^(direction|dir|side|position|placement|orientation|align|alignment|edge|axis|unit|order|result|state|phase|step|part)$/;
export const FIXED_CASE =
  /^(left|right|top|bottom|up|down|horizontal|vertical|before|after|next|previous|second|minute|hour|day|week|month|year|today|yesterday|tomorrow|quarter|half|[hm]\d+)s?$/;
export const STANDARD_CASE =
  /^(win32|darwin|linux|macos|windows|freebsd|(text|image|audio|video|application)\/.+|webp|avif|zlib|zstd|snappy|deflate|brotli|post|put|patch|(not )?in|is (not )?null)$/i;
export const COMPASS = /^([ns][ew]?|[ew]|north|south|east|west)$/;
export const STAGE = /^(status|stage|level|severity)$/;
export const KIND = /^(type|kind|variant|method|format|strategy|provider|adapter|channel)$/;
export const BUSINESS_KIND = /^(category|tier|plan|role)$/;
