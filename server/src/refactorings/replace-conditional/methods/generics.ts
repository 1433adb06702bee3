import { ancestorsOfClass } from "../../../analysis/classes/class-reach";
import { declarationOfType, supertypeNodesOf } from "../../../analysis/classes/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { angled } from "../../../edits/text/text";
import { spellTypeAsIs } from "../../../edits/types/spelling";
import { typeText } from "../../../edits/types/type-text";
import { mentionsAny } from "../../../edits/types/without-any";
import { heritageOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import { type MatchedBranches, nodesOf } from "../dispatch";
import { typedAs } from "../operation/input-types";
import type { SignatureOptions } from "../operation/signature";
import { mentionsOf } from "../stability";
import type { Hierarchy } from "./hierarchy";
import type { MethodPlacement } from "./placement";

/**
 * How the method keeps what the host knew of a generic subject, such as that it is a `Box<T>` for the host's own `T`.
 * Where all use one name for it, that is the class's parameter. Otherwise the method declares the type of its `this`.
 * `matched` has the branches of the class at the site, and is left out for a signature that stands for the whole hierarchy.
 */
export function genericOptionsOf(
  editor: Editor,
  placement: MethodPlacement,
  site: Site,
  matched?: MatchedBranches,
): SignatureOptions {
  const { code } = editor;
  const { hierarchy, bodies } = placement;
  const usesIn = (own: MatchedBranches | "abstract"): ts.Expression[] =>
    own === "abstract" ? [] : mentionsOf(hierarchy.receiver, nodesOf(own));
  if (![...bodies].some(([owner, own]) => owner.typeParameters && usesIn(own).length > 0)) return {};
  const shared = sharedTypeParametersOf(editor, placement);
  if (shared) return { classTypeParameters: shared };
  if (hierarchy.kind === "union" && bodies.size > 1) {
    if (editor.tries("leave the classes' type parameters out of the method")) return {};
    const reason = `The arms in ${describeHost(hierarchy.receiver)} rely on type arguments, which a call on a union cannot pass on. Give the classes a common base first`;
    throw new Refusal(reason, hierarchy.receiver);
  }
  const [use] = matched ? usesIn(matched) : [];
  if (matched ? !use : hierarchy.kind === "open") return {};
  const type = use ? code.checker.getTypeAtLocation(use) : hierarchy.type;
  const narrowed = spellTypeAsIs(editor, typedAs(code, hierarchy.receiver, type), site);
  const thisType = mentionsAny(narrowed) ? subclassTypeAt(editor, hierarchy, site) : narrowed;
  return thisType === undefined || mentionsAny(thisType) ? {} : { thisType };
}

/** `instanceof` leaves a `Crate<any>` of a `Box<T>`, but what the class at the site passes to its base shows it to be a `Crate<T>`. */
function subclassTypeAt(editor: Editor, { root, type, receiver }: Hierarchy, site: Site): string | undefined {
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

/**
 * The names of the type parameters in `Box<T>`, if the subject's type, the root and each class that gets a body all use
 * the same names.
 */
function sharedTypeParametersOf(
  { code }: Editor,
  { hierarchy: { root, type }, bodies }: MethodPlacement,
): string[] | undefined {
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
