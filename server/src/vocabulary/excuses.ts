// The words with which a text or a comment says that a method does not do its job.

export const NEGATION = /^(not|cannot|cant|dont|doesnt|never|no|n[aã]o|pas|nicht|keine?|non|tidak|не)$/;
/** Phrases that say so whatever the method is called. */
export const INABILITY_PHRASE =
  /\b(can ?not|can['’]?t|do(es)?( not|n['’]?t)|not (applicable|supported)|no (se )?(pued|soport|tien|aplic)\w+|n[aã]o (se )?(pod|suport|tem|possu|aplic|conseg)\w*|ne \w+ pas|kann nicht)\b/i;
/** A whole answer that is a refusal. */
export const BARE_REFUSAL = /^(\w+ )?(is )?not (supported|applicable)\W*$/i;
