import { hasOwnSource, thisUsesReachedFrom } from "../../analysis/class-reach";
import { clientsOf, holdersContentWith } from "../../analysis/clients";
import { declaredTypeOf } from "../../analysis/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { symbolOf } from "../../analysis/symbols";
import { thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import { NewDeclaration } from "../../edits/declarations";
import type { Editor, Site } from "../../edits/editor";
import { addImplements, replaceBase } from "../../edits/heritage";
import { nameOf } from "../../edits/imports";
import { interfaceNamesFor, interfacePrefixIn } from "../../edits/interface-names";
import { removeModifiers } from "../../edits/members";
import { removeStubs } from "../../edits/remove-stubs";
import { interfaceBody, typeParameterList, typeParametersIn } from "../../edits/signatures";
import { angled } from "../../edits/text";
import { braced } from "../../edits/style";
import { typeArgumentsOf } from "../../edits/supertypes";
import { checkUnseenUsers } from "../../edits/unseen-users";
import { heritageOf, isPublic } from "../../syntax/class-members";
import { elementsOfPart, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { hasModifier, isJavaScript, isWithin } from "../../syntax/tree";
import { wordsOf } from "../../syntax/words";
import type { WorkspaceView } from "../../workspace/view";
import type { Choices } from "../refactoring";
import { absorbConstructor } from "./absorb-constructor";
import { absorbMembers } from "./absorb-members";
import { type Class, overridesOf, type Pair, refusedIn, type Rewrite, typeArgumentRewrite } from "./pair";
import { applyRetyping, nameOwnersOfStatics, type Retyping, widenTest, widenToEither } from "./retyping";
import { type Usage, usageOf } from "./usage";

/** The subclass gets its own copy of the base's code, and both implement an interface of what they agree on. */
export function siblings(editor: Editor, pair: Pair, choices: Choices): void {
  const { code, heir } = pair;
  const base = copyableBaseOf(pair);
  const usage = usageOf(pair, [base]);
  const retyping: Retyping = new Map();
  for (const test of usage.tests) widenTest(editor, pair, test, retyping);
  nameOwnersOfStatics(editor, usage, retyping);
  const shared = isJavaScript(heir) ? [] : (choices.members ?? sharedMembersOf(pair, base));
  const contract = shared.length > 0 ? declareContract(editor, pair, base, shared, choices) : undefined;
  retypeClients(editor, pair, base, usage, contract, retyping);
  const typeArguments = typeArgumentRewrite(editor, pair);
  const rewrite: Rewrite = (node) => retyping.get(node)?.(heir) ?? typeArguments(node);

  const { texts, used } = absorbMembers(editor, pair, base, rewrite);
  const moved = absorbConstructor(editor, pair, base, (node) => texts.get(node) ?? rewrite(node));
  for (const [node, text] of texts) if (!moved.some((it) => isWithin(node, it))) editor.replace(node, text);
  applyRetyping(editor, retyping);
  const inside = thisUsesIn([heir, ...pair.descendants].flatMap((it) => it.members)).map((it) => it.member);
  const [above] = heritageOf(base, ts.SyntaxKind.ExtendsKeyword);
  const isStillInherited = (name: string): boolean =>
    above !== undefined && code.checker.getTypeAtLocation(above).getProperty(name) !== undefined;
  const stubs = refusedIn(pair).filter(
    ({ name }) => !usage.members.has(name) && !used.has(name) && !inside.includes(name) && !isStillInherited(name),
  );
  checkUnseenUsers(
    editor,
    heir,
    stubs.map((it) => it.name),
  );
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
  );
  for (const part of overridesOf(pair).filter((it) => !isStillInherited(it.name))) {
    for (const member of part.declarations) removeModifiers(editor, member, "override", "declare");
  }
  replaceBase(editor, heir, above && copy(editor, above, heir, { rewrite }));
  const isKept = (type: ts.Node): boolean =>
    stubs.every(({ name }) => !code.checker.getTypeAtLocation(type).getProperty(name));
  const written = heritageOf(heir, ts.SyntaxKind.ImplementsKeyword).map((it) => it.getText());
  const interfaces = heritageOf(base, ts.SyntaxKind.ImplementsKeyword)
    .filter(isKept)
    .map((it) => copy(editor, it, heir, { rewrite }));
  if (contract) interfaces.push(contract.nameAt(heir, typeArgumentsOf(pair.heritage)));
  const added = interfaces.filter((it) => !written.includes(it));
  if (added.length > 0 && !isJavaScript(heir)) addImplements(editor, heir, added.join(", "));
}

function copyableBaseOf({ code, base, baseName, heritage }: Pair): Class {
  if (!base || !hasOwnSource(code, base))
    throw new Refusal(`The code of \`${baseName}\` is not in this workspace`, heritage);
  if (hasModifier(base, ts.SyntaxKind.AbstractKeyword)) {
    throw new Refusal(
      `\`${baseName}\` is abstract, so it is what its subclasses share; use push-down-member`,
      heritage,
    );
  }
  const merged = symbolOf(code, base)
    ?.declarations?.filter(ts.isInterfaceDeclaration)
    .find((it) => it.members.length > 0);
  if (merged)
    throw new Refusal(
      `\`${baseName}\` takes members from an interface of its name, which cannot be copied`,
      merged.name,
    );
  if (isJavaScript(base) !== isJavaScript(heritage))
    throw new Refusal("The two classes are in different languages", heritage);
  return base;
}

/** The public members, but for those that the subclass refuses, and those by which it changes state in its own way. */
function sharedMembersOf(pair: Pair, base: Class): string[] {
  const { code, heir, inherited } = pair;
  const refused = refusedIn(pair).map((it) => it.name);
  const changesState = (part: Part): boolean =>
    [partsOf(base).get(part.name), part].some(
      (it) =>
        it?.kind === "method" &&
        thisUsesReachedFrom(elementsOfPart(it), [heir, ...pair.ancestors]).some((use) => use.kind === "write"),
    );
  const differing = [
    ...refused,
    ...overridesOf(pair)
      .filter(changesState)
      .map((it) => it.name),
  ];
  return [...inherited]
    .filter(
      ([name, { declarations = [] }]) =>
        !differing.includes(name) && declarations.some((it) => isPublic(it) && hasOwnSource(code, it)),
    )
    .map(([name]) => name);
}

interface Contract {
  readonly members: ReadonlySet<string>;
  /** Takes the type arguments of the base. */
  nameAt(site: Site, typeArguments: readonly string[]): string;
}

/** Its properties are read-only, since what a write does is where the two classes differ. */
function declareContract(
  editor: Editor,
  pair: Pair,
  base: Class,
  members: readonly string[],
  choices: Choices,
): Contract {
  const { code } = pair;
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: contractNamesFor(code.workspace, base.getSourceFile().fileName, pair.baseName, members),
    origin: base,
    to: choices.to,
  });
  const request = { type: declaredTypeOf(code, base), site: declared.site, isConsumed: true, isReadOnly: true };
  const body = interfaceBody(editor, request, members);
  const generics = typeParametersIn(body, base.typeParameters ?? []);
  declared.write(
    braced(
      editor.style(declared.site),
      `interface ${declared.name}${typeParameterList(editor, generics, declared.site)}`,
      body,
    ),
  );
  const nameAt: Contract["nameAt"] = (site, typeArguments) =>
    nameOf(editor, declared, site, "type") +
    angled(typeArguments.filter((_, index) => generics.some((it) => it === base.typeParameters?.[index])));
  addImplements(editor, base, nameAt(base, base.typeParameters?.map((it) => it.name.text) ?? []));
  return { members: new Set(members), nameAt };
}

function contractNamesFor(
  workspace: WorkspaceView,
  file: FilePath,
  baseName: string,
  members: readonly string[],
): string[] {
  const isGeometric = members.some((name) => wordsOf(name).some((word) => word === "area" || word === "perimeter"));
  return [
    ...(isGeometric ? [`${interfacePrefixIn(workspace, file)}Shape`] : []),
    ...interfaceNamesFor(workspace, file, baseName),
  ];
}

/** What is given the subclass takes the interface if that is enough, and so does each parameter that could. */
function retypeClients(
  editor: Editor,
  pair: Pair,
  base: Class,
  usage: Usage,
  contract: Contract | undefined,
  texts: Retyping,
): void {
  const { code } = pair;
  const isContent = (type: ts.TypeReferenceNode): boolean =>
    [...(usage.needs.get(type) ?? [])].every((it) => contract?.members.has(it));
  const parameters = clientsOf(code, base).filter(
    ({ holder, type }) =>
      ts.isParameter(holder) && !isWithin(holder, base) && !isWithin(holder, pair.heir) && isContent(type),
  );
  const hasBase = heritageOf(base, ts.SyntaxKind.ExtendsKeyword).length > 0;
  const willing = holdersContentWith(
    code,
    parameters.map((it) => it.holder),
    contract?.members ?? new Set(),
  );
  for (const type of new Set([
    ...usage.receiving,
    ...parameters.filter((it) => willing.includes(it.holder)).map((it) => it.type),
  ])) {
    // Where the base has a base, a value may be handed on as one of those, which the interface is not.
    const isSafe = !hasBase || parameters.some((it) => it.type === type && willing.includes(it.holder));
    if (contract && isSafe && isContent(type)) texts.set(type, (site) => contract.nameAt(site, typeArgumentsOf(type)));
    else if (usage.receiving.includes(type)) widenToEither(editor, pair, type, texts);
  }
}
