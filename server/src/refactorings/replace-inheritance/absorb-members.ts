import { hiddenAccessesIn, isSuperUse, refusalOfHiddenAccess } from "../../analysis/classes/class-reach";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { print } from "../../edits/declarations/print";
import type { Editor } from "../../edits/editor";
import { constructorOf, isParameterProperty, isStatic } from "../../syntax/class-members";
import { elementsOfPart, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { copyWithoutValue, insertFields } from "../../transforms/classes/fields";
import { forwardedParameters } from "../../transforms/signatures/forwarders";
import { oneOf } from "../../vocabulary/words";
import type { Class, Pair, Rewrite } from "./pair";
import { checkRedeclarations } from "./redeclarations";
import { replaceSuperUses } from "./super-uses";

/** What the subclass takes over from its base. */
interface Absorbed {
  /** New text for its uses of `super`. */
  readonly texts: ReadonlyMap<ts.Node, string>;
  /** The names of the members that the copied code uses. */
  readonly used: ReadonlySet<string>;
}

/** Gives the subclass its own copy of what it inherited from the base itself. */
export function absorbMembers(editor: Editor, pair: Pair, base: Class, rewrite: Rewrite): Absorbed {
  const { subclass, own } = pair;
  const parts = partsOf(base);
  const superUses = thisUsesIn(subclass.members.filter((it) => !isStatic(it))).filter(
    (it) => isSuperUse(it) && parts.has(it.member ?? ""),
  );
  const { texts, helpers } = replaceSuperUses(editor, pair, parts, superUses, rewrite);
  const copied = new Set(
    [...parts.values()].filter((it) => !own.has(it.name) && (it.visibility !== "private" || !isRoutine(it))),
  );
  const roots = new Set(
    [...copied, ...superUses.flatMap((it) => parts.get(it.member ?? "") ?? [])].flatMap(elementsOfPart) as ts.Node[],
  );
  for (const statement of constructorOf(base)?.body?.statements ?? []) roots.add(statement);
  const used = new Set<string>();
  for (const root of roots) {
    for (const { member = "" } of thisUsesIn([root])) {
      used.add(member);
      const part = parts.get(member);
      if (part && member.startsWith("#") && own.has(member)) {
        throw new Refusal(
          `\`${pair.subclassName}\` and \`${pair.baseName}\` both have ${oneOf(member)}, and the copied code would mix them up. Rename one of the two first`,
          part.place,
        );
      }
      if (part && !own.has(member)) elementsOfPart(part).forEach((it) => roots.add(it));
      if (part && !own.has(member)) copied.add(part);
    }
  }
  const [hidden] = hiddenAccessesIn(pair.code, [...roots, ...subclass.members], [base]);
  if (hidden) throw refusalOfHiddenAccess(hidden, pair.baseName);
  checkRedeclarations(pair, thisUsesIn([...roots]));
  const members = [...copied].flatMap((it) => it.declarations).sort((a, b) => a.pos - b.pos);
  const isField = (it: ts.Node): boolean => ts.isPropertyDeclaration(it) || ts.isParameter(it);
  const fields = members.filter(isField).map((it) => memberText(editor, pair, it, rewrite));
  if (fields.length > 0) insertFields(editor, subclass, fields.join("\n"), "first");
  const routines = members.filter((it) => !isField(it)).map((it) => memberText(editor, pair, it, rewrite));
  for (const text of [...routines, ...helpers]) editor.insertAt(subclass, Infinity, text, "spaced");
  for (const name of used) addOmittedParameters(editor, own.get(name), parts.get(name), rewrite);
  return { texts, used };
}

/**
 * Adds the parameters that an override left out, since the base's code that passes them now calls the override
 * directly.
 */
function addOmittedParameters(
  editor: Editor,
  override: Part | undefined,
  original: Part | undefined,
  rewrite: Rewrite,
): void {
  const [method, inherited] = [override, original].map((it) => it?.declarations.findLast(ts.isMethodDeclaration));
  if (!method || !inherited || isJavaScript(method) || method.parameters.some((it) => it.dotDotDotToken)) return;
  if (method.parameters.length >= inherited.parameters.length) return;
  const { parameters } = forwardedParameters(editor, inherited, { site: method, rewrite });
  for (const text of parameters.slice(method.parameters.length)) {
    editor.insertAt(method, Infinity, text.replace(/^(\.\.\.)?_?/, "$1_"));
  }
}

function memberText(editor: Editor, { subclass }: Pair, member: ts.Declaration, rewrite: Rewrite): string {
  const options = { modifiers: modifiersOf(member), rewrite };
  if (!isParameterProperty(member)) return copyMember(editor, member, subclass, options);
  return print(editor.style(subclass), copyWithoutValue(editor, member, subclass, options));
}
