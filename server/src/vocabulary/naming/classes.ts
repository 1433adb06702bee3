// Names for a class that is split off another.
import { SERVICE_ENDING } from "../concerns";
import { NOT_A_SUBJECT, NOT_AN_OBJECT, PAST_PARTICIPLE } from "../filler-words";
import { byFrequency, commonest } from "../frequency";
import { capitalised, pascalCased, plural, wordsOf } from "../words";
import { agentNounOfMethod, objectAgentNameFor, roleOfMethod } from "./activities";
import { isVerb } from "./verbs";

/** For a class that takes members out of the class `oldName`: after what the methods do, or the word that they share. */
export function classNamesFor<Member extends { readonly name: string }>(
  oldName: string,
  members: readonly Member[],
  isMethod: (member: Member) => boolean,
): string[] {
  const methods = members.filter(isMethod).map((it) => it.name);
  const fields = members.filter((it) => !isMethod(it)).map((it) => it.name);
  const roles = methods.flatMap((it) => roleOfMethod(it) ?? []).filter((it) => !oldName.endsWith(it));
  const role = roles.length * 2 > methods.length ? commonest(roles) : undefined;
  const [agent, count = 0] = byFrequency(methods.flatMap((it) => agentNounOfMethod(it) ?? []))[0] ?? [];
  const topic = commonestWord(oldName, [
    ...fields.map(wordsOf),
    ...methods
      .map(wordsOf)
      .map((words) => words.slice(isVerb(words[0] ?? "") || agentNounOfMethod(words[0] ?? "") ? 1 : 0)),
  ]);
  const byVerb = agent && count * 2 > methods.length && !oldName.endsWith(agent) ? [agent, topic && topic + agent] : [];
  // The fields of a class say more about it than one verb does.
  const endings = [role, ...(fields.length > 0 ? [topic, ...byVerb] : [...byVerb, topic]), "Helper"];
  const stem = stemOfClass(oldName);
  // What removes releases is a `ReleaseRemover`, whichever class it came from.
  const byObject = role === undefined && fields.length === 0 ? objectAgentNameFor(methods) : undefined;
  return [
    ...(byObject === undefined || oldName.endsWith(byObject) ? [] : [byObject]),
    ...endings.flatMap((ending) => (ending === undefined ? [] : [stem + ending, oldName + ending])),
  ];
}

/** For a class of the members that are about one topic: `PlayerVolume`, `EditorBookmarks`, `OrderRefundRepository`. */
export function topicClassNameFor<Member extends { readonly name: string }>(
  oldName: string,
  topic: string,
  members: readonly Member[],
  isMethod: (member: Member) => boolean,
): string {
  if (isVerb(topic) || NOT_AN_OBJECT.has(topic)) return classNamesFor(oldName, members, isMethod)[0] ?? oldName;
  const [, subject, ending] = /^(.+)(Repository|Gateway|Client|Api)$/.exec(oldName) ?? [];
  if (subject) return subject + capitalised(topic) + ending;
  const holdsMany = members.some((it) => !isMethod(it) && wordsOf(it.name).at(-1) === plural(topic));
  return stemOfClass(oldName) + capitalised(holdsMany ? plural(topic) : topic);
}

/** What a class is about, without the words that tell its kind or its place in a hierarchy. */
export function stemOfClass(name: string): string {
  return name.replace(SERVICE_ENDING, "").replace(/^(?:Abstract|Base|Default|Core)(?=\p{Lu})|(?<=.)Base$/u, "");
}

/** What is split off a service or a component is a service too, unless its name already says what it does. */
export function providerNameFor(name: string, oldName: string): string {
  const [ending] = /(Service|Component|Controller|Repository)$/.exec(oldName) ?? [];
  if (!ending || /(er|or|Store|Cache|Service|Repository)$/.test(name)) return name;
  return name.replace(ending, "") + (ending === "Repository" ? ending : "Service");
}

/** `EditorMosaic` for `editor-mosaic.ts`, and `MailService` for `mail.service.ts`. One plain word only names a topic. */
export function typeNamesForFile(fileName: string): string[] {
  const stem = fileName.replace(/\.\w+$/, "");
  const words = wordsOf(stem);
  return /^\p{L}/u.test(stem) && (words.length > 1 || /^\p{Lu}/u.test(stem)) ? [pascalCased(words)] : [];
}

/** Leaves out the words of the old class's name, filler words, single letters and past participles. */
function commonestWord(oldName: string, phrases: readonly string[][]): string | undefined {
  const known = wordsOf(oldName.replace(/\d+/g, "")).flatMap((it) => [it, `${it}s`]);
  const isTelling = (word: string): boolean =>
    !NOT_A_SUBJECT.has(word) &&
    !NOT_AN_OBJECT.has(word) &&
    !/^..?$/.test(word) &&
    !PAST_PARTICIPLE.test(word) &&
    !known.some((it) => it === word || it === `${word}r` || it === `${word}er` || it === `${word}or`);
  const word = commonest(phrases.flatMap((it) => it.toReversed()).filter(isTelling));
  return word && capitalised(word);
}
