// Templates and settings that spell the name of a member. They get their objects at run time, and so need no import.
import { derived } from "../../facts/store/memo";
import type { Place } from "../../syntax/place";
import { OTHER_LANGUAGES, SETTINGS_FILES } from "../../vocabulary/text-files";
import { memoised } from "../../workspace/memo";
import { dirname, isSourceFile } from "../../workspace/paths";
import type { UncompiledFile } from "../../workspace/view";
import type { Compilation } from "../compilation";
import { mentionsOf } from "./module-loads";
import { searchedTextsOf, stringAt } from "./searched-texts";

/** An open tag of Handlebars, Liquid, EJS and their like. The `${{` of a CI workflow is none. */
const IN_TAG = /(?:(?<!\$)\{\{|\{%|<%|#\{)(?:(?!\}|%>)[^])*$/;
const TAG_LENGTH = 200;

/** `owners` are the names of the classes that have the member. A setting names one of them beside it. */
export function placeNamingMember(code: Compilation, name: string, owners: readonly string[]): Place | undefined {
  for (const { user, places } of mentionsIn(code)(name)) {
    const namesOwner = SETTINGS_FILES.test(user.file) && owners.some((it) => mentionsOf(it, user).length > 0);
    const place = places.find((it) => namesOwner || isRead(code, user, it));
    if (place) return place;
  }
  return undefined;
}

const mentionsIn = derived((code: Compilation) => {
  const users = searchedTextsOf(code).filter(({ file, text }) =>
    isSourceFile(file) ? /\{\{|\{%|<%|#\{/.test(text) : !OTHER_LANGUAGES.test(file),
  );
  return memoised((name: string) =>
    users.map((user) => ({ user, places: mentionsOf(name, user) })).filter(({ places }) => places.length > 0),
  );
});

function isRead(code: Compilation, { file, text }: UncompiledFile, place: Place): boolean {
  const before = text.slice(Math.max(0, place.start - TAG_LENGTH), place.start);
  const followsDot = /[\w$)\]][?!]?\.$/.test(before);
  // In a component, a name without a dot is one of the component's own.
  const isComponent =
    /\.(?:vue|svelte|astro|mdx)$/.test(file) || code.workspace.packageOf(file)?.dependencies.has("@angular/core");
  const isInTag = IN_TAG.test(before) && (followsDot || !isComponent);
  if (isSourceFile(file)) return isInTag && stringAt(code, place) !== undefined;
  if (isInTag) return true;
  const isTemplate =
    !SETTINGS_FILES.test(file) && file.slice(dirname(file).length).includes(".") && !file.endsWith(".sh");
  return followsDot && (isTemplate || text[place.end] === "(");
}
