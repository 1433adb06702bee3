import { isOwn } from "../../analysis/compilation";
import { classNamedBy, declarationOfType } from "../../analysis/classes/hierarchy";
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { propertyNameOf } from "../../analysis/flow/uses";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { namingContextOf } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { interfaceBody, typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import { braced } from "../../edits/text/style";
import { callsAmong } from "../../edits/declarations/subscriptions";
import { angled, quoted, whereIs } from "../../edits/text/text";
import { namedAsType, trySpellType } from "../../edits/types/spelling";
import { mentionsAny } from "../../edits/types/without-any";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, pathOf } from "../../syntax/tree";
import { declarationOf } from "../../transforms/signatures/callee";
import { dependencyNamesFor } from "../../vocabulary/naming/types";
import { isJavaScriptFile } from "../../workspace/paths";
import { type Abstraction, existingAbstraction } from "./existing-abstraction";
import { type Flow, flowOf } from "./flow";
import type { Injection, TypeText } from "./injection";
import { typedefFor, usesJsDocTypes } from "./jsdoc";
import { isInOuterLayer } from "../../facts/queries/layers";
import { flowWithOffspring, namingItself } from "./offspring";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

/** Beyond this, a package's signatures are harder to read than a `Pick` of them. */
const LONGEST_COPIED_BODY = 600;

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

  const flow = flowOf(editor.code, uses);
  const members = membersFor(editor, use, flow);
  if (flow.needsClass || members.length === 0) {
    if (flow.needsClass) {
      editor.notes.push(`The type stays \`${className}\`, since ${whereIs(flow.needsClass)} needs the class itself.`);
    }
    return { names: [className], type: classText(editor, use) };
  }
  // A retyped field can break code that never names it, as where its owner is passed as an interface that lists it.
  const isChosen = choices.name !== undefined || choices.to !== undefined;
  if (flow.annotations.size > 0 && !isChosen && !editor.tries(`put an interface in the place of \`${className}\``)) {
    return { names: [className], type: classText(editor, use) };
  }
  const existing = choices.name === undefined && !isJavaScript ? existingAbstraction(editor, use, flow) : undefined;
  const wider = existing || isJavaScript ? undefined : flowWithOffspring(editor.code, uses, flow);
  const served = wider && editor.tries(`have the interface name itself for \`${className}\``) ? wider : flow;
  const { name, text } =
    existing ??
    (isJavaScript
      ? typedefFor(injection, use, members, suggestions)
      : newAbstraction(injection, use, served, suggestions));
  for (const annotation of served.annotations) {
    if (!isJavaScript || annotation.getSourceFile() === source) editor.replace(annotation, text(annotation));
  }
  return { names: [name, className], type: text };
}

/** In the class's own order. Where none is used yet, the owner presumably wants them all. */
function membersFor({ code }: Editor, use: Use, flow: Flow): string[] {
  const instance = code.checker.getTypeAtLocation(use);
  if (instance.flags & ts.TypeFlags.Any) return [...flow.members.keys()];
  const properties = instance.getProperties();
  const used = properties.filter((it) => flow.members.has(propertyNameOf(it)));
  flow.needsClass ??= used.flatMap((it) => it.declarations ?? []).find((it) => !isPublic(it) && !ts.isSetAccessor(it));
  const isOffered = (it: ts.Symbol): boolean =>
    it.declarations?.every((part) => isOwn(code, part) && isPublic(part)) ?? false;
  return (used.length > 0 ? used : properties.filter(isOffered)).map(propertyNameOf);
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
    throw new Refusal(`The type of this \`${name}\` cannot be written without \`any\`; give it type arguments`, use);
  };
}

/** A `Map` or a `Date` is as general as any interface, and a class that builds its own kind already depends on it. */
function needsNoAbstraction({ editor: { code }, owner }: Injection, use: Use): boolean {
  const source = declarationOfType(code.checker.getTypeAtLocation(use))?.getSourceFile();
  const isOfLanguage = source && code.program.isSourceFileDefaultLibrary(source) && /\/lib\.es/.test(source.fileName);
  return isOfLanguage === true || classNamedBy(code, use.expression) === owner.node;
}

function newAbstraction(injection: Injection, use: Use, flow: Flow, suggestions: readonly string[]): Abstraction {
  const { editor, owner, choices } = injection;
  const members = membersFor(editor, use, flow);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions,
    origin: declarationOf(owner.node),
    to: choices.to,
  });
  const style = editor.style(declared.site);
  const written = spelledOut(editor, declared, use, flow, members);
  const body = written && flow.hasOffspring ? namingItself(written, use.expression.getText(), declared.name) : written;
  const keys = members.map((name) =>
    name.startsWith("[") ? `typeof ${name.slice(1, -1)}` : quoted(name, style.quote),
  );
  const picked = (): string => `Pick<${classText(editor, use)(declared.site)}, ${keys.join(" | ")}>`;
  const [ownType] = body === undefined ? (use.typeArguments ?? []).flatMap((it) => findAll(it, ts.isThisTypeNode)) : [];
  if (ownType) throw new Refusal("The dependency's type names `this`, which means nothing outside the class", ownType);
  const mentions = body ?? `picked: ${picked()}`;
  const parameters = typeParametersIn(mentions, [
    ...(owner.node.typeParameters ?? []),
    ...innerTypeParametersAt(use, owner),
  ]);
  const head = declared.name + typeParameterList(editor, parameters, declared.site);
  declared.write(
    body === undefined ? `type ${head} = ${picked()}${style.semicolon}` : braced(style, `interface ${head}`, body),
  );
  const typeArguments = angled(parameters.map((it) => it.name.text));
  return { name: declared.name, text: (site) => nameOf(editor, declared, site, "type") + typeArguments };
}

/** The members written out, unless that would take an `any` or a page of a package's types. */
function spelledOut(
  editor: Editor,
  declared: NewDeclaration,
  use: Use,
  flow: Flow,
  members: readonly string[],
): string | undefined {
  const { code } = editor;
  const type = code.checker.getTypeAtLocation(use);
  const calls = [...flow.members.values()]
    .flat()
    .map((it) => it.parent)
    .filter(ts.isCallExpression);
  const overloads = new Set(calls.flatMap((call) => code.checker.getResolvedSignature(call)?.declaration ?? []));
  const body = unlessRefused(() =>
    interfaceBody(
      editor,
      { type, site: declared.site, isConsumed: true, overloads, calls: callsAmong(flow.members) },
      members,
    ),
  );
  const built = classNamedBy(code, use.expression);
  // A `Pick` names the class, which is just what an inner layer must not do.
  if (body === undefined || (built && isInOuterLayer(code.workspace, built.getSourceFile().fileName, declared.file))) {
    return body;
  }
  const isLong = body.length > LONGEST_COPIED_BODY && !(built && isOwn(code, built));
  return isLong || mentionsAny(body) ? undefined : body;
}
