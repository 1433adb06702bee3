import { hasOwnSource } from "../../analysis/classes/class-reach";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { symbolOf } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { addImplements } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import type { Editor } from "../../edits/editor";
import { typeArgumentRewrite, typeArgumentsOf } from "../../edits/types/supertypes";
import { hasBase, heritageOf } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { checkKeyOrderAfterMerge, removeBase } from "../../transforms/classes/base";
import { returnsThis } from "../../transforms/signatures/forwarders";
import { annotationsNeedingOnly } from "../../transforms/types/retype";
import { CALLED_IMPLICITLY } from "../../vocabulary/standard-library";
import type { Choices } from "../refactoring";
import { absorbConstructor } from "./absorb-constructor";
import { absorbMembers } from "./absorb-members";
import { type Contract, contractOf, parametersTaking } from "./contract";
import { type Class, overridesOf, type Pair, refusedIn, type Rewrite } from "./pair";
import { isHidden } from "./protected-members";
import { nameOwnersOfStatics, type Retyping, widenTest, widenToEither } from "./retyping";
import { type Usage, usageOf } from "./usage";

/** The subclass gets its own copy of the base's code, and both implement an interface of what they agree on. */
export function siblings(editor: Editor, pair: Pair, choices: Choices): void {
  const { code, subclass } = pair;
  const base = copyableBaseOf(pair);
  // What comes from further up stays inherited, so its uses need no tracing.
  const members = [...partsOf(base).keys(), ...refusedIn(pair).map((it) => it.name)];
  const usage = usageOf(editor, pair, { general: [base], members, findsValues: refusedIn(pair).length > 0 });
  const retyping: Retyping = new Map();
  for (const test of usage.tests) widenTest(editor, pair, test, retyping);
  nameOwnersOfStatics(editor, usage, retyping);
  const results = usage.receiving.filter((it) => ts.isMethodDeclaration(it.parent) && it.parent.parent === base);
  const contract = contractOf(editor, pair, base, choices, results);
  const fluent = results.filter(({ parent }) => ts.isMethodDeclaration(parent) && returnsThis(parent));
  const receiving = usage.receiving.filter((it) => !fluent.includes(it));
  retypeClients(editor, pair, base, { ...usage, receiving }, contract, retyping);
  const typeArguments = typeArgumentRewrite(editor, pair.subclass);
  const rewrite: Rewrite = (node) =>
    fluent.some((it) => it === node) ? "this" : (retyping.get(node)?.(subclass) ?? typeArguments(node));

  const { texts, used } = absorbMembers(editor, pair, base, rewrite);
  const moved = absorbConstructor(editor, pair, base, (node) => texts.get(node) ?? rewrite(node));
  checkKeyOrderAfterMerge(
    editor,
    subclass,
    base,
    moved.map((it) => it.parent),
  );
  for (const [node, text] of texts) if (!moved.some((it) => isWithin(node, it))) editor.replace(node, text);
  for (const [node, textAt] of retyping) editor.replace(node, textAt(node));
  const inside = thisUsesIn([subclass, ...pair.descendants].flatMap((it) => it.members)).map((it) => it.member);
  const [above] = heritageOf(base, ts.SyntaxKind.ExtendsKeyword);
  const isStillInherited = (name: string): boolean =>
    above !== undefined && code.checker.getTypeAtLocation(above).getProperty(name) !== undefined;
  const stubs = refusedIn(pair).filter(
    ({ name }) =>
      !usage.members.has(name) &&
      !used.has(name) &&
      !inside.includes(name) &&
      !isStillInherited(name) &&
      !CALLED_IMPLICITLY.test(name),
  );
  const replacement = above && { type: above, text: copy(editor, above, subclass, { rewrite }) };
  removeBase(editor, subclass, { replacement, stubs });
  for (const part of overridesOf(pair).filter((it) => !isStillInherited(it.name))) {
    for (const member of part.declarations) removeModifiers(editor, member, "declare");
  }
  const isKept = (type: ts.Node): boolean =>
    stubs.every(({ name }) => !code.checker.getTypeAtLocation(type).getProperty(name));
  const written = heritageOf(subclass, ts.SyntaxKind.ImplementsKeyword).map((it) => it.getText());
  const interfaces = heritageOf(base, ts.SyntaxKind.ImplementsKeyword)
    .filter(isKept)
    .map((it) => copy(editor, it, subclass, { rewrite }));
  if (contract) interfaces.push(contract.nameAt(subclass, typeArgumentsOf(pair.heritage)));
  const added = [...new Set(interfaces)].filter((it) => !written.includes(it));
  if (added.length > 0 && !isJavaScript(subclass)) addImplements(editor, subclass, added.join(", "));
}

function copyableBaseOf({ code, base, baseName, heritage }: Pair): Class {
  if (!base || !hasOwnSource(code, base)) {
    throw new Refusal(
      `The code of \`${baseName}\` is not in this workspace, so it cannot be copied. Try the variant \`delegate\``,
      heritage,
    );
  }
  const merged = symbolOf(code, base)
    ?.declarations?.filter(ts.isInterfaceDeclaration)
    .find((it) => it.members.length > 0);
  if (merged) {
    throw new Refusal(
      `\`${baseName}\` takes members from an interface of its name, which cannot be copied. Declare those members in the class first`,
      merged.name,
    );
  }
  if (isJavaScript(base) !== isJavaScript(heritage)) {
    throw new Refusal(
      `Only one of \`${baseName}\` and its subclass is TypeScript, so code cannot be copied between them. Convert the other one first, or try the variant \`delegate\``,
      heritage,
    );
  }
  return base;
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
  const parameters = parametersTaking(pair, base).filter(({ type }) => isContent(type));
  const ready = annotationsNeedingOnly(code, base, [...(contract?.members ?? [])], (slot) =>
    parameters.some(({ holder }) => holder === slot),
  ).filter(ts.isTypeReferenceNode);
  // Where the base has a base, a value may be handed on as one of those, which the interface is not.
  const suited = [...new Set([...usage.receiving, ...ready])].filter(
    (type) => (!hasBase(base) || ready.includes(type)) && isContent(type),
  );
  // Nor can what takes the interface be handed on to what takes one of the two classes.
  const isMixed = suited.length > 0 && usage.receiving.some((type) => !suited.includes(type));
  const retyped = contract && (!isMixed || editor.tries("retype clients to the interface")) ? suited : [];
  for (const type of usage.receiving.filter((it) => !retyped.includes(it))) {
    const hidden = [...(usage.needs.get(type) ?? [])].find((it) => pair.inherited.has(it) && isHidden(pair, it));
    if (hidden !== undefined && usage.members.get(hidden)?.some(ts.isElementAccessExpression)) {
      throw new Refusal(
        `The non-public \`${hidden}\` is used on a value of the type at ${whereIs(type)}, which would have to take both classes. Make \`${hidden}\` public first`,
        type,
      );
    }
    widenToEither(editor, pair, type, texts);
  }
  if (contract) for (const type of retyped) texts.set(type, (site) => contract.nameAt(site, typeArgumentsOf(type)));
}
