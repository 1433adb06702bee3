// Replaces an interface with its one implementer, which takes over its docs and its bases.
//
// implementer.ts shows that there is only one, also counting object literals and classes that fit without saying so.
// mentions.ts rewrites the annotations, and refuses where the class would mean something else: under `keyof`, in a type
// guard, in decorator metadata, or in an inner layer.
import { ancestorsOfClass } from "../../analysis/classes/class-reach";
import { supertypeNodesOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { removeImplements } from "../../edits/declarations/heritage";
import type { Editor } from "../../edits/editor";
import { instantiated, typeArgumentsOf } from "../../edits/types/supertypes";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { heritageOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isWithin } from "../../syntax/tree";
import { typeNamedAt } from "../../syntax/type-at";
import { removeType } from "../../transforms/types/remove-type";
import { dirname } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { moveDocs } from "./docs";
import { inliningOf } from "./implementer";
import type { Inlining } from "./inlining";
import { retargetMentions } from "./mentions";
import { declareMissingParameters } from "./parameters";

export const inlineInterface: Refactoring = {
  id: "inline-interface",
  summary: "Replaces an interface with its one implementer, which takes over its docs.",
  group: "inline",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

function interfaceAt({ source, selection }: OfferContext): ts.InterfaceDeclaration | undefined {
  const owner = typeNamedAt(source, selection.start);
  return owner && ts.isInterfaceDeclaration(owner) && !source.isDeclarationFile ? owner : undefined;
}

function offer(context: OfferContext): Offer | undefined {
  const { model, source } = context;
  const owner = interfaceAt(context);
  if (!owner) return undefined;
  const name = owner.name.text;
  const declaration = model.declarationsIn(source.fileName).find(({ span }) => span.start === owner.name.getStart());
  const subtypes = declaration ? model.hierarchy.subtypesOf(declaration) : [];
  const classes = subtypes.filter(({ kind }) => kind === "class");
  const [only] = classes;
  const title = `Inline interface ${name}`;
  if (!declaration || !only) {
    return {
      title,
      isUnlisted: true,
      refusal: `No class implements \`${name}\`, so there is none to replace it with. Add an \`implements\` clause to the class first`,
    };
  }
  // Object literals supply plain data, and other packages may implement or name a published interface. A file of types
  // that uses the interface itself would come to import the class, which imports that file.
  const isUsedBeside =
    only.file !== source.fileName &&
    findAll(source, ts.isTypeReferenceNode).some((it) => it.typeName.getText() === name && !isWithin(it, owner));
  // An interface that lies in another folder than its class was put there to keep the two apart.
  const isPort = dirname(only.file) !== dirname(source.fileName);
  const isUnlisted =
    isPort ||
    isUsedBeside ||
    model.roles.operationsOf(declaration).length === 0 ||
    model.exposure.isPublished(declaration);
  const refusal = whyItMustStay(name, subtypes, model);
  return refusal ? { title, isUnlisted, refusal } : { title: `${title} into ${only.name}`, isUnlisted };
}

function whyItMustStay(name: string, subtypes: readonly Declaration[], { hierarchy }: Model): string | undefined {
  const extension = subtypes.find(({ kind }) => kind === "interface");
  if (extension) {
    return `Another interface extends \`${name}\`, and would have to extend the class. Inline \`${extension.name}\` first`;
  }
  const classes = subtypes.filter(({ kind }) => kind === "class");
  const [first, second] = classes;
  const isBaseOfAll = (base: Declaration): boolean =>
    classes.every((it) => hierarchy.selfAndAncestorsOf(it).includes(base));
  return first && second && !classes.some(isBaseOfAll)
    ? `\`${name}\` has more than one implementer: \`${first.name}\` and \`${second.name}\`. Keep the interface, since no single class can replace it`
    : undefined;
}

function plan(context: PlanContext): void {
  const { editor } = context;
  const owner = interfaceAt(context);
  if (!owner) throw new Refusal("There is no interface at the cursor. Put the cursor on the name of an interface");
  const inlining = inliningOf(editor.code, owner);
  removeType(editor, { owner, successor: inlining.implementer });
  retargetMentions(editor, inlining);
  inlining.clauses.forEach((clause) => takeOverBases(editor, inlining, clause));
  declareMissingParameters(editor, inlining);
  moveDocs(editor, inlining);
}

/** What the interface extended, the class now implements itself. */
function takeOverBases(editor: Editor, { owner, implementer }: Inlining, clause: ts.ExpressionWithTypeArguments): void {
  const { checker } = editor.code;
  const symbolOfClause = (it: ts.Node): ts.Symbol | undefined => checker.getTypeAtLocation(it).getSymbol();
  const others = supertypeNodesOf(implementer).filter((it) => it !== clause);
  const inherited = ancestorsOfClass(editor.code, implementer).flatMap(supertypeNodesOf);
  const declared = [...others, ...inherited].map(symbolOfClause);
  const bases =
    clause.parent.parent === implementer
      ? heritageOf(owner, ts.SyntaxKind.ExtendsKeyword).filter((it) => !declared.includes(symbolOfClause(it)))
      : [];
  if (bases.length === 0) return removeImplements(editor, clause);
  editor.replace(
    clause,
    bases.map((it) => instantiated(editor, it, { owner, typeArguments: typeArgumentsOf(clause) }, clause)).join(", "),
  );
}
