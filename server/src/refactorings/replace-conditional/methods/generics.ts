import { ancestorsOfClass } from "../../../analysis/classes/class-reach";
import { declarationOfType, supertypeNodesOf } from "../../../analysis/classes/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { angled } from "../../../edits/text/text";
import { typeText } from "../../../edits/types/type-text";
import { mentionsAny } from "../../../edits/types/without-any";
import { heritageOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { type Course, nodesOf } from "../dispatch";
import { typedAs } from "../operation/input-types";
import type { Manner } from "../operation/signature";
import { spellTypeAsIs } from "../../../edits/types/spelling";
import { mentionsOf } from "../stability";
import type { Family } from "./family";
import type { Placement } from "./placement";

/**
 * How the method keeps what the host knew of a generic subject, such as that it is a `Box<T>` for the host's own `T`.
 * Where all use one name for it, that is the class's parameter. Otherwise the method declares the type of its `this`.
 * `course` is that of the class at the site, and is left out for a signature that stands for the whole family.
 */
export function genericMannerOf(editor: Editor, placement: Placement, site: Site, course?: Course): Manner {
  const { code } = editor;
  const { family, bodies } = placement;
  const usesIn = (own: Course | "abstract"): ts.Expression[] =>
    own === "abstract" ? [] : mentionsOf(family.receiver, nodesOf(own));
  if (![...bodies].some(([owner, own]) => owner.typeParameters && usesIn(own).length > 0)) return {};
  const shared = sharedTypeParametersOf(editor, placement);
  if (shared) return { classTypeParameters: shared };
  if (family.kind === "union" && bodies.size > 1) {
    if (editor.tries("leave the classes' type parameters out of the method")) return {};
    const reason =
      "The arms rely on type arguments, which a call on a union cannot pass on; give the classes a common base";
    throw new Refusal(reason, family.receiver);
  }
  const [use] = course ? usesIn(course) : [];
  if (course ? !use : family.kind === "open") return {};
  const type = use ? code.checker.getTypeAtLocation(use) : family.type;
  const narrowed = spellTypeAsIs(editor, typedAs(code, family.receiver, type), site);
  const thisType = mentionsAny(narrowed) ? subclassTypeAt(editor, family, site) : narrowed;
  return thisType === undefined || mentionsAny(thisType) ? {} : { thisType };
}

/** `instanceof` leaves a `Crate<any>` of a `Box<T>`, but what the class at the site passes to its base shows it to be a `Crate<T>`. */
function subclassTypeAt(editor: Editor, { root, type, receiver }: Family, site: Site): string | undefined {
  if (typeof site === "string" || !ts.isClassLike(site) || !site.typeParameters) return undefined;
  const given = (type as Partial<ts.TypeReference>).typeArguments ?? [];
  const passed = supertypeNodesOf(site)
    .filter(ts.isExpressionWithTypeArguments)
    .find((it) => declarationOfType(editor.code.checker.getTypeAtLocation(it)) === root)?.typeArguments;
  const types = site.typeParameters.flatMap(
    ({ name }) => given[passed?.findIndex((it) => it.getText() === name.text) ?? -1] ?? [],
  );
  if (types.length < site.typeParameters.length) return undefined;
  return nameOf(editor, site, site, "type") + angled(types.map((it) => typeText(editor, it, site, receiver)));
}

/** The names in `Box<T>`, if the subject's type, the root and each class with a body all spell them alike. */
function sharedTypeParametersOf({ code }: Editor, { family: { root, type }, bodies }: Placement): string[] | undefined {
  const names = root?.typeParameters?.map((it) => it.name.text);
  const isSame = (texts: readonly string[] | undefined): boolean => texts?.join() === names?.join();
  const given = (type as Partial<ts.TypeReference>).typeArguments?.slice(0, names?.length);
  if (!root || !names || !isSame(given?.map((it) => (it.isTypeParameter() ? it.symbol.name : "")))) return undefined;
  const passesThemOn = (owner: ts.ClassLikeDeclaration): boolean => {
    const { ExtendsKeyword, ImplementsKeyword } = ts.SyntaxKind;
    const [above] = [...heritageOf(owner, ExtendsKeyword), ...heritageOf(owner, ImplementsKeyword)];
    const isDirect = ancestorsOfClass(code, owner).every((it) => it === root);
    const own = owner.typeParameters?.map((it) => it.name.text);
    return isDirect && isSame(own) && isSame(above?.typeArguments?.map((it) => it.getText()));
  };
  return [...bodies.keys()].every((it) => it === root || passesThemOn(it)) ? names : undefined;
}
