import { declaredTypeOf, subtypesOf } from "../../../analysis/classes/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { firstFree } from "../../../edits/declarations/names";
import { braced, bracketed, type Style } from "../../../edits/text/style";
import { classNameOf, isStatic, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { findAll, isWithin } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { declarationsOfLabels, type Placement } from "./placement";

interface Signature {
  readonly generics?: string;
  readonly parameter: string;
  readonly result: string;
  /** The result that callers see, where the body's own is wider. */
  readonly overloadResult?: string;
  readonly comment?: string;
}

/** A new constant or function, which gets its name before its text. */
export interface Resident {
  nameAt(site: Site): string;
  /** `rest` follows the name: `: Type = value`. */
  writeConstant(rest: string): void;
  writeFunction(signature: Signature, body: string): void;
}

/** Where the strategies and their registry stand. */
export interface Home {
  readonly site: Site;
  admit(suggestions: readonly string[], reach: "exported" | "internal"): Resident;
}

/** The top level of a file. */
export function moduleHome(editor: Editor, placement: Placement): Home {
  const isAtHome = (placement.to ?? fileOf(placement.origin)) === fileOf(placement.origin);
  const site = (isAtHome ? placement.beside?.parent : placement.to) ?? fileOf(placement.origin);
  const style = editor.style(site);
  return {
    site,
    admit: (suggestions, reach) => {
      const declared = new NewDeclaration(editor, { ...placement, suggestions, isInternal: reach === "internal" });
      return {
        nameAt: (at) => nameOf(editor, declared, at, "value"),
        writeConstant: (rest) => declared.write(`const ${declared.name}${rest}${style.semicolon}`),
        writeFunction: (signature, body) =>
          declared.write(functionText(style, `function ${declared.name}`, signature, body)),
      };
    },
  };
}

/** Static members of the host's class, from where strategies can reach its private and protected members. */
export function classHome(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  head: ts.Node,
  labels: readonly ts.Expression[],
): Home {
  const { code } = editor;
  const mayRunHost = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (isStatic(member) && ts.isPropertyDeclaration(member) && findAll(member, ts.isCallOrNewExpression).length > 0);
  const firstOfName = (member: ts.ClassElement): boolean =>
    owner.members.some(
      (it) => isWithin(head, it) && memberNameOf(it) === memberNameOf(member) && it.kind === member.kind,
    );
  const anchor = owner.members.find((member) => mayRunHost(member) || firstOfName(member)) ?? owner;
  const late = declarationsOfLabels(code, labels, owner).find((it) => it.pos >= anchor.pos);
  if (late) throw new Refusal("This is declared too late for a registry inside the class to use it as a key", late);

  const style = editor.style(owner);
  const isJavaScript = isJavaScriptFile(fileOf(owner));
  const names = new Set(
    [owner, ...subtypesOf(code, owner)].flatMap((it) => {
      const symbol = declaredTypeOf(code, it).getSymbol();
      return symbol
        ? code.checker
            .getTypeOfSymbol(symbol)
            .getProperties()
            .map((property) => property.name)
        : [];
    }),
  );
  const insert = (text: string): void => editor.insertBefore(anchor, text, "spaced");
  return {
    site: owner,
    admit: (suggestions) => {
      const free = firstFree(suggestions, (it) => names.has(it));
      names.add(free);
      const name = isJavaScript ? `#${free}` : free;
      const [field, method] = isJavaScript ? ["static", "static"] : ["private static readonly", "private static"];
      return {
        nameAt: () => `${classNameOf(owner)?.text}.${name}`,
        writeConstant: (rest) => insert(`${field} ${name}${rest}${style.semicolon}`),
        writeFunction: (signature, body) => insert(functionText(style, `${method} ${name}`, signature, body)),
      };
    },
  };
}

function functionText(
  style: Style,
  start: string,
  { generics = "", parameter, result, overloadResult, comment }: Signature,
  body: string,
): string {
  const headWith = (type: string): string =>
    bracketed(style, `${start}${generics}(`, parameter ? [parameter] : [], type ? `): ${type}` : ")", 2);
  const overload = overloadResult === undefined ? "" : `${headWith(overloadResult)}${style.semicolon}\n`;
  return overload + braced(style, headWith(result), comment === undefined ? body : `// ${comment}\n${body}`);
}
