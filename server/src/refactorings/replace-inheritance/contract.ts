import { hasOwnSource, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { type Client, clientsOf } from "../../analysis/flow/slots";
import { propertyNameOf, usesOf } from "../../analysis/flow/uses";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { namingContextOf } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { heritageOf, isPublic, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { declareInterfaceOfClass } from "../../transforms/types/declare-abstraction";
import { baseInterfaceNamesFor } from "../../vocabulary/naming/types";
import type { Choices } from "../refactoring";
import { type Class, overridesOf, type Pair, refusedIn } from "./pair";

/** More inherited members than these would bury what the two classes themselves have in common. */
const MOST_FROM_ABOVE = 5;

/** The interface that both classes implement. */
export interface Contract {
  readonly members: ReadonlySet<string>;
  /** Takes the type arguments of the base. */
  nameAt(site: Site, typeArguments: readonly string[]): string;
}

/**
 * None in JavaScript, where they share nothing, and where the interfaces that the base has between them say it all.
 * `results` are the result types that say the base and may be the subclass, so that the two will differ in them.
 */
export function contractOf(
  editor: Editor,
  pair: Pair,
  base: Class,
  choices: Choices,
  results: readonly ts.Node[],
): Contract | undefined {
  const { checker } = pair.code;
  const differing = results.map(({ parent }) => memberNameOf(parent as ts.MethodDeclaration));
  const shared = (): string[] => sharedMembersOf(pair, base).filter((it) => !differing.includes(it));
  const members = isJavaScript(base) ? [] : (choices.members ?? shared());
  if (members.length === 0) return undefined;
  const namesOf = (type: ts.Node): string[] => checker.getTypeAtLocation(type).getProperties().map(propertyNameOf);
  const isAskedFor = choices.name !== undefined || choices.members !== undefined || choices.to !== undefined;
  const existing = heritageOf(base, ts.SyntaxKind.ImplementsKeyword).filter(
    (type) => !isAskedFor && !refusedIn(pair).some(({ name }) => namesOf(type).includes(name)),
  );
  const covers = (types: readonly ts.Node[]): boolean => members.every((it) => types.flatMap(namesOf).includes(it));
  if (!covers(existing)) return declareContract(editor, pair, base, members, choices);
  const whole = base.typeParameters ? undefined : existing.find((type) => covers([type]));
  return whole && { members: new Set(members), nameAt: (site) => copy(editor, whole, site) };
}

/**
 * The public members, but for those that the subclass refuses, and those by which it changes state in its own way. Of a
 * large class further up, only what the base's clients use counts.
 */
function sharedMembersOf(pair: Pair, base: Class): string[] {
  const { code, subclass, inherited } = pair;
  const refused = refusedIn(pair).map((it) => it.name);
  const changesState = (part: Part): boolean =>
    [partsOf(base).get(part.name), part].some(
      (it) =>
        it?.kind === "method" &&
        thisUsesReachedFrom(elementsOfPart(it), [subclass, ...pair.ancestors]).some((use) => use.kind === "write"),
    );
  const differing = [
    ...refused,
    ...overridesOf(pair)
      .filter(changesState)
      .map((it) => it.name),
  ];
  const agreed = [...inherited]
    .filter(([, { declarations = [] }]) => declarations.some((it) => isPublic(it) && hasOwnSource(code, it)))
    .map(([name]) => name)
    .filter((name) => !differing.includes(name));
  const declared = partsOf(base);
  if (agreed.filter((name) => !declared.has(name)).length <= MOST_FROM_ABOVE) return agreed;
  const used = parametersTaking(pair, base).flatMap(({ holder }) => [...usesOf(code, holder).members.keys()]);
  return agreed.filter((name) => declared.has(name) || used.includes(name));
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
    suggestions: baseInterfaceNamesFor(
      namingContextOf(code, base.getSourceFile().fileName),
      pair.baseName.replace(/^.*\./, ""),
      members,
    ),
    origin: base,
    to: choices.to,
  });
  const { textAt } = declareInterfaceOfClass(editor, declared, base, { members, isConsumed: true, isReadOnly: true });
  return { members: new Set(members), nameAt: textAt };
}

/** The parameters outside the two classes that are declared as the base. */
export function parametersTaking({ code, subclass }: Pair, base: Class): Client[] {
  return clientsOf(code, base).filter(
    ({ holder }) => ts.isParameter(holder) && !isWithin(holder, base) && !isWithin(holder, subclass),
  );
}
