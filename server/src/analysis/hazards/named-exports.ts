// Settings, scripts and other texts that spell the name of an export, for a host or a tool to look it up.
import type { Place } from "../../syntax/place";
import { LABEL_KEYS, OTHER_LANGUAGES, PAGE_FILES } from "../../vocabulary/text-files";
import { basename, isSourceFile, withoutExtension } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import type { ExportRoute } from "./export-routes";
import { mentionsOf } from "./module-loads";
import { uncompiledTextsOf } from "./searched-texts";

export interface NamedExport extends Place {
  /** The name follows that of its module, as in `orders.create`, or is the whole value of a setting or an option. */
  readonly form: "qualified" | "value" | "word";
}

/** How far the line around a name is read. */
const CONTEXT_LENGTH = 300;

export function placesNamingExport(code: Compilation, { file, names }: ExportRoute): NamedExport[] {
  const module = withoutExtension(basename(file));
  return uncompiledTextsOf(code)
    .filter((user) => !isSourceFile(user.file) && !PAGE_FILES.test(user.file))
    .flatMap((user) =>
      [...names].flatMap((name) =>
        mentionsOf(name, user).flatMap((place) => {
          const form = formOf(place, user.text, module);
          return form === "qualified" || (form && name !== "default") ? { ...place, form } : [];
        }),
      ),
    );
}

/** Undefined where the word cannot mean the export. */
function formOf({ file, start, end }: Place, text: string, module: string): NamedExport["form"] | undefined {
  const before =
    text
      .slice(Math.max(0, start - CONTEXT_LENGTH), start)
      .split("\n")
      .at(-1) ?? "";
  const after = text.slice(end, end + CONTEXT_LENGTH).split("\n")[0] ?? "";
  const isComment = /^\s*(?:#|\/\/)/.test(before);
  const isPartOfPath = /[/@-]$/.test(before) || /^(?:\/|-\w|\.[cm]?[jt]sx?\b)/.test(after);
  if (isComment || isPartOfPath) return undefined;
  if (/([\w-]+)(?:\.[cm]?[jt]sx?)?(?:[.#]|::?)$/.exec(before)?.[1] === module.split(".").at(-1)) return "qualified";
  const key = [...before.matchAll(/([\w-]+)["']?\s*[:=]/g)].at(-1)?.[1] ?? "";
  const isScriptName = /\b(?:npm|pnpm|yarn|bun)(?: run)? $/.test(before);
  const isManifestKey = basename(file) === "package.json" && /^"\s*:/.test(after);
  const isForeignName = OTHER_LANGUAGES.test(file) && !/["'`]/.test(before);
  if (LABEL_KEYS.test(key) || isScriptName || isManifestKey || isForeignName) return undefined;
  return /(?:[:=]|\s--[\w-]+\s)\s*\\?["']?$/.test(before) && /^(?:\\?["']|\s*$|\s+[-&|#\\])/.test(after)
    ? "value"
    : "word";
}
