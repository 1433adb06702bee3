import { classNamedBy, declarationOfType } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { isHolder, propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { namingContextOf } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { angled } from "../../edits/text/text";
import { namedAsType, trySpellType } from "../../edits/types/spelling";
import { typeText } from "../../edits/types/type-text";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { quoteCode, whereIs } from "../../syntax/describe";
import { outermost } from "../../syntax/transparent";
import { findAll, pathOf } from "../../syntax/tree";
import { declarationOf } from "../../transforms/signatures/callee";
import type { TypeText } from "../../transforms/signatures/new-parameter";
import { type Abstraction, declareRole } from "../../transforms/types/declare-abstraction";
import { findAbstraction, servesEveryUse } from "../../transforms/types/find-abstraction";
import { replaceAnnotations } from "../../transforms/types/retype";
import { dependencyNamesFor } from "../../vocabulary/naming/types";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Injection } from "./injection";
import { typedefFor, usesJsDocTypes } from "./jsdoc";
import { type Needs, needsOf, needsWithResults } from "./needs";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

export interface Dependency {
  /** Of its type and its class, for naming parameters. Best first. */
  readonly names: readonly string[];
  readonly type: TypeText | undefined;
}

/** The type by which the owner is going to know what it builds. Retypes the fields and variables that hold it. */
export function abstractionFor(injection: Injection, uses: readonly [Use, ...Use[]]): Dependency {
  const { editor, choices } = injection;
  const [use] = uses;
  const source = use.getSourceFile();
  const className = pathOf(use.expression)?.at(-1)?.text ?? "Dependency";
  const suggestions = dependencyNamesFor(namingContextOf(editor.code, source.fileName), className);
  const isJavaScript = isJavaScriptFile(source.fileName);
  if (isJavaScript && !usesJsDocTypes(source)) {
    return { names: [choices.name ?? suggestions[0] ?? className, className], type: undefined };
  }
  if (choices.name === undefined && needsNoAbstraction(injection, use)) {
    return { names: [className], type: classText(editor, use) };
  }

  const needs = needsOf(editor.code, uses);
  const members = membersFor(editor, use, needs);
  if (needs.needsClass) {
    editor.notes.push(
      `The dependency keeps the type \`${className}\`, since the code at ${whereIs(needs.needsClass)} needs the class itself.`,
    );
  }
  // A retyped field can break code that never names it, as where its owner is passed as an interface that lists it.
  const isChosen = choices.name !== undefined || choices.to !== undefined;
  const mayRetype = (): boolean =>
    needs.annotations.length === 0 || isChosen || editor.tries(`put an interface in the place of \`${className}\``);
  if (needs.needsClass || members.length === 0 || !mayRetype()) {
    return { names: [className], type: classText(editor, use) };
  }

  const existing = choices.name === undefined && !isJavaScript ? existingAbstraction(editor, use, needs) : undefined;
  const wider = existing || isJavaScript ? undefined : needsWithResults(editor.code, uses, needs);
  const served =
    wider && editor.tries(`have the new interface stand for \`${className}\` in its own members`) ? wider : needs;
  const { name, textAt } =
    existing ??
    (isJavaScript
      ? typedefFor(injection, use, members, suggestions)
      : newAbstraction(injection, use, served, suggestions));
  // A typedef is not imported, so only its own file can name it.
  const annotations = served.annotations.filter((it) => !isJavaScript || it.getSourceFile() === source);
  replaceAnnotations(editor, annotations, textAt);
  return { names: [name, className], type: textAt };
}

/** The used members, in the class's own order. Where none is used yet, the owner presumably wants them all. */
function membersFor({ code }: Editor, use: Use, { uses }: Needs): string[] {
  const instance = code.checker.getTypeAtLocation(use);
  if (instance.flags & ts.TypeFlags.Any) return [...uses.keys()];
  const isOffered = (it: ts.Symbol): boolean =>
    uses.size > 0
      ? uses.has(propertyNameOf(it))
      : (it.declarations?.every((part) => isOwn(code, part) && isPublic(part)) ?? false);
  return instance.getProperties().filter(isOffered).map(propertyNameOf);
}

/** The type that the receiving field or variable is declared with, or else the narrowest abstraction that suffices. */
function existingAbstraction(
  editor: Editor,
  use: Use,
  { uses }: Needs,
): Pick<Abstraction, "name" | "textAt"> | undefined {
  const { code } = editor;
  const usage = { type: code.checker.getTypeAtLocation(use), uses, site: use };
  const owner = classNamedBy(code, use.expression);
  const written = annotationOfReceiver(code, use);
  const type = written && code.checker.getTypeAtLocation(written);
  const declared = type && declarationOfType(type);
  if (
    written &&
    declared?.name &&
    declared !== declarationOfType(usage.type) &&
    servesEveryUse(code, usage, declared, type)
  ) {
    return { name: declared.name.text, textAt: (site) => copy(editor, written, site) };
  }
  const found = findAbstraction(editor, { ...usage, owner, scope: "file" });
  if (!found) return undefined;
  const typeArguments =
    found.isGeneric && owner?.typeParameters ? code.checker.getTypeArguments(usage.type as ts.TypeReference) : [];
  return {
    name: found.name,
    textAt: (site) =>
      found.textAt(
        site,
        typeArguments.map((it) => typeText(editor, it, site, use)),
      ),
  };
}

/** The one named type in the annotation of what is initialised or assigned with the new object. */
function annotationOfReceiver(code: Compilation, use: Use): ts.TypeReferenceNode | undefined {
  const { parent } = outermost(use);
  const holder = ts.isBinaryExpression(parent) ? declarationsAt(code, parent.left).find(isHolder) : parent;
  const written = holder && isHolder(holder) ? holder.type : undefined;
  const alternatives = written && ts.isUnionTypeNode(written) ? [...written.types] : written ? [written] : [];
  const [only, second] = alternatives.filter(ts.isTypeReferenceNode);
  return second ? undefined : only;
}

function newAbstraction(
  { editor, owner, choices }: Injection,
  use: Use,
  needs: Needs,
  suggestions: readonly string[],
): Abstraction {
  const origin = declarationOf(owner.node);
  const declared = new NewDeclaration(editor, { chosenName: choices.name, suggestions, origin, to: choices.to });
  const originalAt: TypeText = (site) => {
    const [ownType] = (use.typeArguments ?? []).flatMap((it) => findAll(it, ts.isThisTypeNode));
    if (ownType) {
      throw new Refusal(
        `The type arguments of ${quoteCode(use)} include \`this\`, which means nothing outside the class. Write the name of the class there first`,
        ownType,
      );
    }
    return classText(editor, use)(site);
  };
  return declareRole(editor, declared, {
    type: editor.code.checker.getTypeAtLocation(use),
    members: membersFor(editor, use, needs),
    uses: needs.uses,
    originalAt,
    outerTypeParameters: [...(owner.node.typeParameters ?? []), ...innerTypeParametersAt(use, owner)],
    refersToItself: needs.coversResults,
  });
}

function classText(editor: Editor, use: Use): TypeText {
  const { code } = editor;
  const instance = code.checker.getTypeAtLocation(use);
  const isType = (symbolAt(code, use.expression)?.flags ?? 0) & (ts.SymbolFlags.Type | ts.SymbolFlags.Alias);
  const generics = declarationOfType(instance)?.typeParameters ?? [];
  return (site) => {
    const name = namedAsType(editor, use.expression, site);
    if (!isType) return `InstanceType<typeof ${name}>`;
    if (use.typeArguments) return name + angled(use.typeArguments.map((it) => copy(editor, it, site)));
    if (generics.length === 0) return name;
    // A bare `new Map()` is a map of anything, and only its place tells of what.
    const printed = [instance, code.checker.getContextualType(use)?.getNonNullableType()]
      .filter((type) => type?.getSymbol() === instance.getSymbol())
      .flatMap((type) => (type && trySpellType(editor, type, site, use)) ?? [])[0];
    if (printed !== undefined || generics.every((it) => it.default)) return printed ?? name;
    throw new Refusal(
      `The type of ${quoteCode(use)} cannot be written without \`any\`. Give it type arguments first`,
      use,
    );
  };
}

/** A `Map` or a `Date` is as general as any interface, and a class that builds its own kind already depends on it. */
function needsNoAbstraction({ editor: { code }, owner }: Injection, use: Use): boolean {
  const source = declarationOfType(code.checker.getTypeAtLocation(use))?.getSourceFile();
  const isOfLanguage = source && code.program.isSourceFileDefaultLibrary(source) && /\/lib\.es/.test(source.fileName);
  return isOfLanguage === true || classNamedBy(code, use.expression) === owner.node;
}
