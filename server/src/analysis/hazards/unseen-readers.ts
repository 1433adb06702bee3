import { derived } from "../../facts/store/memo";
import { isParameterProperty, isPublic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { memoised } from "../../workspace/memo";
import { basename } from "../../workspace/paths";
import type { Compilation } from "../compilation";
import { exportRoutesOf } from "./export-routes";
import { isReadByTemplate } from "./templates";
import { unreadFileIn, untypedImportsOf } from "./untyped-imports";

/** Why a member of a class, or an exported variable or function, must keep its type for the sake of code that the compiler does not see. */
export function whyUnseenReadersNeedIt(code: Compilation, member: ts.NamedDeclaration): string | undefined {
  if (ts.isVariableDeclaration(member) || ts.isFunctionDeclaration(member)) {
    const isExported = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Export;
    return isExported
      ? (untypedImportsOf(code, exportRoutesOf(code, member))[0] ?? unreadFileIn(code))?.reason
      : undefined;
  }
  if (!ts.isClassElement(member) && !isParameterProperty(member)) return undefined;
  if (isReadByTemplate(code, member)) return "a template reads it";
  if (!member.name || !isPublic(member)) return undefined;
  const reader = uncompiledReaderIn(code)(memberNameOf(member));
  return reader ? `${basename(reader.file)}, which is not compiled, may read it` : unreadFileIn(code)?.reason;
}

/** Remembered, because each search reads every file that is not compiled. */
const uncompiledReaderIn = derived(({ workspace }: Compilation) =>
  memoised((name: string) => workspace.uncompiledFilesMentioning(name).find(({ text }) => text.includes(`.${name}`))),
);
