// The file of a large class that also holds a library of functions, which other files use without the class.
import { placeAt } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { clientsOfModule } from "../../facts/queries/module-clients";
import type { FilePath } from "../../syntax/place";
import { counted, listOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { Report } from "../rule";
import { exportedAmong, linesOf, linkedGroupsIn, namesOf } from "./modules";

const MIN_LINES_OF_CLASS = 200;
const MIN_FUNCTIONS = 4;
const MIN_LINES_OF_FUNCTIONS = 60;
const MIN_CLIENTS = 2;

export function reportOnFunctionsBesideClass(file: FilePath, model: Model): Report | undefined {
  const declared = model.topLevelNamesIn(file);
  const [owner, another] = declared.filter(({ kind, isExported }) => kind === "class" && isExported);
  if (!owner || another || owner.lines < MIN_LINES_OF_CLASS) return undefined;
  // The class may call the functions. Those that name the class, such as its factories, belong with it.
  const members = linkedGroupsIn(declared.filter((it) => it !== owner))
    .filter((group) => exportedAmong(group).length > 0 && !group.some(({ uses }) => uses.includes(owner.name)))
    .flat();
  const functions = exportedAmong(declared).filter((it) => members.includes(it));
  const [first] = functions;
  if (!first || functions.length < MIN_FUNCTIONS || linesOf(members) < MIN_LINES_OF_FUNCTIONS) return undefined;
  const names = namesOf(functions);
  const usersOfClass = new Set(model.filesWith("imported", [owner.name]));
  const clients = new Set(clientsOfModule(model, file, names).map((it) => it.file));
  const { length } = [...clients].filter((it) => !usersOfClass.has(it));
  if (length < MIN_CLIENTS) return undefined;
  return {
    span: first.span,
    message: `\`${basename(file)}\` holds the class \`${owner.name}\` and also ${counted(names.length, "function")} (${listOf(names)}) that ${counted(length, "file")} use without it, so it changes for unrelated reasons.`,
    basis: "pattern",
    patternAt: functions.map(({ span }) => placeAt(file, span)),
    related: [{ ...placeAt(file, owner.span), message: `none of the functions needs \`${owner.name}\`` }],
    fixes: [{ refactoring: "extract-module", members: names }],
    subject: basename(file),
    groups: [{ name: "functions", members: namesOf(members) }],
  };
}
