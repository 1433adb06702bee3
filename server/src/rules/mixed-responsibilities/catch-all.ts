// A large `utils` or `helpers` file, which has no topic and so gathers the functions of many.
import type { TopLevelName } from "../../facts/data/modules";
import { indexBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import type { FilePath } from "../../syntax/place";
import { namesCatchAll, topicsOfFunction } from "../../vocabulary/naming/modules";
import { counted, singular, wordsOf } from "../../vocabulary/words";
import { basename, dirname } from "../../workspace/paths";
import type { Report } from "../rule";
import { describeGroups, exportedAmong, type FunctionGroup, linesOf, ownTopicsOf, reportOfGroups } from "./modules";

const MIN_LINES_OF_MODULE = 300;
const MIN_FUNCTIONS_OF_MODULE = 15;
const MIN_FUNCTIONS_OF_GROUP = 3;
const MIN_LINES_OF_GROUP = 30;

export function reportOnCatchAll(file: FilePath, model: Model): Report | undefined {
  const declared = model.topLevelNamesIn(file);
  const functions = exportedAmong(declared);
  if (functions.length < MIN_FUNCTIONS_OF_MODULE || linesOf(declared) < MIN_LINES_OF_MODULE) return undefined;
  if (!namesCatchAll(ownTopicsOf(file))) return undefined;
  const groups = topicsAmong(functions, wordsOf(basename(dirname(file))).map(singular));
  if (groups.length < 2) return undefined;
  const message = `\`${basename(file)}\` gathers ${counted(functions.length, "function")} on several topics, ${describeGroups(groups)}, so it changes for unrelated reasons.`;
  return reportOfGroups(file, groups, { message, isWeak: true });
}

/** The folder's topic is the file's own, and so is one that most of its functions have. */
function topicsAmong(functions: readonly TopLevelName[], own: readonly string[]): FunctionGroup[] {
  const topics = [...indexBy(functions, ({ name }) => [...new Set(topicsOfFunction(name))])]
    .filter(([topic, named]) => !own.includes(topic) && named.length * 2 <= functions.length)
    .sort(([, a], [, b]) => linesOf(b) - linesOf(a));
  const groups: FunctionGroup[] = [];
  for (const [topic, named] of topics) {
    const members = named.filter((it) => !groups.some((group) => group.members.includes(it)));
    if (members.length >= MIN_FUNCTIONS_OF_GROUP && linesOf(members) >= MIN_LINES_OF_GROUP) {
      groups.push({ topic, members });
    }
  }
  return groups;
}
