// Words in names that carry little meaning.

const PREPOSITIONS = "by to of for from with in on at";
const GENERAL_VERBS = "get set has can add remove update handle did will create should";
const QUALIFIERS = "all and last current new next";
const wordSet = (...lists: string[]): ReadonlySet<string> => new Set(lists.join(" ").split(/\s+/));

/** Words that join the parts of a member's name, and are never the noun that it is about. */
export const LINKING_WORDS = wordSet(PREPOSITIONS, "all and id");
/** Words with which the name of a function can end before its argument. `logIn` and `turnOn` end in part of their verb. */
export const LEADS_TO_ARGUMENT = wordSet("by of for from with at");
/** `completed`, but not `feed` or `bed`. */
export const PAST_PARTICIPLE = /^\w{3,}[^e]ed$/;
/** Words after a verb that are not its object, as in `findAll` and `loadSync`. */
export const NOT_AN_OBJECT = wordSet(PREPOSITIONS, "all and as up out async sync many now");
/** Words that cannot be the subject that a class is named after. */
export const NOT_A_SUBJECT = wordSet(
  PREPOSITIONS,
  GENERAL_VERBS,
  QUALIFIERS,
  "is as or up do make render more ok not if string",
);
/** Words so common that two members which share one need not be related. */
export const COMMON_WORDS = wordSet(
  PREPOSITIONS,
  GENERAL_VERBS,
  QUALIFIERS,
  "find select toggle change changed event index state value list map item data service count size element many",
);
/** Words that say nothing at the end of a name, as in `priceFor`. */
export const TRAILING_FILLER = /^(of|for|by|from|to|with|on|get|calculate|calc|compute)$/;
export const PARTICLES = new Set("de re un to as do did will try can should".split(" "));
export const ADJECTIVE = /^(full|short|long|first|last|net|gross|average|raw|own)$/;
export const NO_VERB =
  /^(info|debug|error|event|title|url|path|text|length|area|total|status|json|type|name|size|key|value|data|current|next|all|new|before|after|max|min|..)$|(tion|ment|ness|ity|[^e]ed|[^s]s)$/;

/** A comment that only says that a method does nothing, or that is an instruction to a tool. */
export const STUB_BOILERPLATE =
  /^(?:(?:intentionally |left )*(?:no-?op|empty|blank|stub|unused|ignored?|n\/a|(?:do(?:es)? )?nothing(?: to do)?(?: here)?|(?:not |un)(?:supported|implemented|applicable|needed|used))\W*|\{?@(?:inheritdoc|override)\}?|(?:@ts-|eslint-|tslint:|biome-ignore|(?:istanbul|c8|v8) ignore).*|)$/i;

/** Methods whose result is better named after the object that they are called on. */
export const UNTELLING_METHOD = /^(to\w+|trim|shift|pop|at|next)$/;

/** Last words of a class's name that would make a poor name for one of its objects. */
export const UNTELLING_CLASS_ENDING = /^(strategy|impl|base)$/;

/** Words in a variable's name that would make a poor name for its type. */
export const UNTELLING_VARIABLE = /^(.|item|obj|object|value|it|el|element|x)$/;
