import { hasOwnSource, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { isInstanceTest } from "../../analysis/classes/class-values";
import { setUpCodeOf } from "../../analysis/classes/construction";
import { classNamedBy, declarationOfType, supertypesOf } from "../../analysis/classes/hierarchy";
import { isOwn } from "../../analysis/compilation";
import { constructionsOf } from "../../analysis/flow/callers";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { takesReceiver, type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import { membersDemandedBy, propertyNameOf } from "../../analysis/flow/uses";
import { expressionOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { constructorOf, heritageOf, isAbstract, isPublic } from "../../syntax/class-members";
import { partsOf, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { callOf, decoratorsOf } from "../../syntax/tree";
import { isCalledImplicitly } from "../../transforms/classes/shape";
import { returnsThis } from "../../transforms/signatures/forwarders";
import { FILLS_COLLECTION, MARKS_OF_PLATFORM } from "../../vocabulary/standard-library";
import { oneOf } from "../../vocabulary/words";
import { newTargetIn } from "./inlining";
import { overridesOf, type Pair } from "./pair";
import type { Usage } from "./usage";

/** The members of the base that others need on the subclass, with the places that show it. */
export function forwardedMembersOf(pair: Pair, usage: Usage): Map<string, ts.Node[]> {
  const { code, subclass, inherited } = pair;
  const demanded = [
    ...heritageOf(subclass, ts.SyntaxKind.ImplementsKeyword).map((it) => code.checker.getTypeAtLocation(it)),
    ...usage.handoffs.flatMap(({ expected }) =>
      expected && !isAncestor(pair, expected) && !isFamily(pair, expected) ? [expected] : [],
    ),
    ...contractsWithFrameworks(pair),
  ].flatMap((it) => [...(membersDemandedBy(code, it) ?? []), ...optionalMembersOf(it)]);
  const isIterated = usage.handoffs.some(
    ({ node }) => ts.isSpreadElement(node.parent) || ts.isYieldExpression(node.parent),
  );
  const implicit = pair.ancestors
    .flatMap((it) => [...partsOf(it).keys()])
    .filter((it) => [subclass, ...pair.descendants].some((owner) => isCalledImplicitly(code, owner, it)));
  const neededAnyway = new Set([...demanded, ...implicit, ...(isIterated ? ["[Symbol.iterator]"] : [])]);
  const byDescendants = thisUsesIn(pair.descendants.flatMap((it) => it.members));
  const placesOf = (name: string): ts.Node[] => [
    ...(usage.members.get(name) ?? []),
    ...byDescendants.filter((it) => it.member === name).map((it) => it.node),
  ];
  return new Map(
    [...inherited.keys()]
      .filter((name) => neededAnyway.has(name) || placesOf(name).length > 0)
      .map((name) => [name, placesOf(name)]),
  );
}

/** Code uses an optional member if the object has it, and the compiler would not report that it is gone. */
function optionalMembersOf(expected: ts.Type): string[] {
  return membersOfUnion(expected)
    .flatMap((it) => it.getProperties())
    .flatMap((it) => (it.flags & ts.SymbolFlags.Optional ? propertyNameOf(it) : []));
}

/** A framework that builds the class calls the hooks of its own interfaces, such as `OnModuleInit`, by their names. */
function contractsWithFrameworks({ code, subclass, ancestors }: Pair): ts.Type[] {
  const contracts = ancestors
    .flatMap((it) => heritageOf(it, ts.SyntaxKind.ImplementsKeyword))
    .map((it) => code.checker.getTypeAtLocation(it))
    .filter((it) => it.getSymbol()?.declarations?.every((declaration) => !isOwn(code, declaration)));
  const isBuiltElsewhere = (): boolean =>
    decoratorsOf(subclass).length + constructionsOf(code, subclass).values.length > 0;
  return contracts.length > 0 && isBuiltElsewhere() ? contracts : [];
}

function isAncestor({ code, subclass }: Pair, type: ts.Type): boolean {
  const declaration = declarationOfType(type.getNonNullableType());
  const [direct] = code.checker.getTypeAtLocation(subclass).getBaseTypes() ?? [];
  const classes = [direct && declarationOfType(direct), ...supertypesOf(code, subclass).filter(ts.isClassLike)];
  return declaration !== undefined && classes.includes(declaration);
}

function isFamily({ subclass, descendants }: Pair, type: ts.Type): boolean {
  return [subclass, ...descendants].some((it) => it === declarationOfType(type.getNonNullableType()));
}

/**
 * Refuses a base that cannot be held. This looks at the two classes only, so it runs before the costly search for uses.
 */
export function checkHoldable(editor: Editor, pair: Pair): void {
  const { code, base, baseName, subclassName, heritage, inherited } = pair;
  const constructor = base && constructorOf(base);
  if (base && (isAbstract(base) || (constructor && !isPublic(constructor)))) {
    throw new Refusal(
      `\`${baseName}\` is abstract or has no public constructor, so \`${subclassName}\` cannot build one to hold. Try the variant \`siblings\`, or push-down-member`,
      heritage,
    );
  }
  const foreignDeclarationsOf = (name: string): ts.Declaration[] =>
    inherited.get(name)?.declarations?.filter((it) => !hasOwnSource(code, it)) ?? [];
  if (MARKS_OF_PLATFORM.flatMap(foreignDeclarationsOf).length > 0) {
    const reason = `The platform treats \`${baseName}\` specially, and would not do so for an object that holds one. Keep the inheritance`;
    throw new Refusal(reason, heritage);
  }
  checkNoHookIn(pair, reachedInBase(pair, []));
  const [target] = pair.ancestors.flatMap((it) => newTargetIn(it) ?? []);
  if (target) {
    editor.risk(
      {
        problem: `\`${baseName}\` reads \`new.target\``,
        effect: `\`new.target\` will be \`${baseName}\`, and no longer \`${subclassName}\``,
        advice: "Pass what it needs as a parameter first",
      },
      target,
    );
  }
  const mayBeCalled = (name: string): boolean =>
    foreignDeclarationsOf(name).some(
      (it) => !code.program.isSourceFileDefaultLibrary(it.getSourceFile()) || isFilledThrough(pair, name),
    );
  const hook = overridesOf(pair).find(({ name }) => mayBeCalled(name));
  if (hook) {
    editor.risk(
      {
        problem: `\`${baseName}\` may call \`${hook.name}\`, which \`${subclassName}\` overrides`,
        effect: "those calls will no longer reach the override",
        advice: `Check that \`${baseName}\` never calls it on itself`,
      },
      hook.place,
    );
  }
}

/** Whether the constructor of a `Map` or `Set` is given entries, which it adds through the method `set` or `add`. */
function isFilledThrough({ code, subclass, baseName }: Pair, method: string): boolean {
  if (!FILLS_COLLECTION.test(`${baseName}.${method}`)) return false;
  const superCall = superCallIn(constructorOf(subclass));
  const { calls, values, unseen } = superCall
    ? { calls: [superCall], values: [], unseen: undefined }
    : constructionsOf(code, subclass);
  return unseen !== undefined || values.length > 0 || calls.some((call) => call.arguments?.length);
}

/** Refuses where the base and the subclass have to be one object. `innerUses` are the subclass's own uses of the base. */
export function checkDelegable(
  editor: Editor,
  pair: Pair,
  usage: Usage,
  innerUses: readonly ThisUse[],
  forwarded: readonly string[],
): void {
  const used = [...innerUses.map((it) => it.member ?? ""), ...forwarded];
  const reached = reachedInBase(pair, used);
  checkNoHookIn(pair, reached);
  checkThisStaysIn(editor, pair, reached);
  checkListeners(editor, pair, [...innerUses.map((it) => it.node), ...[...usage.members.values()].flat()]);
  checkHandoffs(pair, usage, innerUses);
}

/** What the base does with `this` as it is built, and when these members of it are used. */
function reachedInBase({ code, ancestors, inherited }: Pair, used: readonly string[]): ThisUse[] {
  const entries = used
    .flatMap((name) => inherited.get(name)?.declarations ?? [])
    .filter((it) => hasOwnSource(code, it));
  return thisUsesReachedFrom([...setUpCodeOf(code, ancestors), ...entries], ancestors);
}

function checkNoHookIn(
  { own, descendants, inherited, baseName, subclassName }: Pair,
  reached: readonly ThisUse[],
): void {
  const declared = [...own.values(), ...descendants.flatMap((it) => [...partsOf(it).values()])];
  const overridden = new Set(
    declared.filter((it) => it.declarations.length > 0 || !inherited.has(it.name)).map((it) => it.name),
  );
  const hook = reached.find(({ member = "#" }) => !member.startsWith("#") && overridden.has(member));
  if (!hook) return;
  const reason = `\`${baseName}\` uses \`${hook.member}\`, and would no longer reach the version of \`${subclassName}\`. Try the variant \`siblings\`, or pass that behaviour to \`${baseName}\` as a parameter first`;
  throw new Refusal(reason, hook.node);
}

function checkThisStaysIn(editor: Editor, { baseName, subclassName }: Pair, reached: readonly ThisUse[]): void {
  const isFluentResult = ({ node }: ThisUse): boolean => {
    const method = ts.findAncestor(node, ts.isMethodDeclaration);
    return ts.isReturnStatement(node.parent) && method !== undefined && returnsThis(method);
  };
  const escape = reached.find((it) => (it.kind === "whole" && !isFluentResult(it)) || it.member === "constructor");
  if (escape) {
    editor.risk(
      {
        problem: `${describeHost(escape.node)} passes \`this\` on, or reads its constructor`,
        effect: `\`this\` will be the inner \`${baseName}\` there, and no longer the \`${subclassName}\``,
        advice: "Check that nothing relies on it, or try the variant `siblings`",
      },
      escape.node,
    );
  }
}

/** An emitter calls its listeners with itself as `this`. */
function checkListeners(
  editor: Editor,
  { code, inherited, baseName, subclassName }: Pair,
  uses: readonly ts.Node[],
): void {
  const listener = uses
    .map(expressionOf)
    .filter((it) => ts.isPropertyAccessExpression(it) && inherited.has(it.name.text))
    .flatMap((it) => callOf(it)?.arguments ?? [])
    .find((it) => takesReceiver(code, it));
  if (listener) {
    editor.risk(
      {
        problem: `A function in ${describeHost(listener)} is passed to \`${baseName}\` and uses \`this\``,
        effect: `it will get the inner \`${baseName}\` as \`this\`, and no longer the \`${subclassName}\``,
        advice: "Make it an arrow function that names its object first",
      },
      listener,
    );
  }
}

/**
 * Refuses where a library needs the subclass to be its base. Only the workspace's own types can be widened to take
 * both.
 */
function checkHandoffs(pair: Pair, { handoffs }: Usage, innerUses: readonly ThisUse[]): void {
  const { code, baseName, subclassName } = pair;
  const isIndexed = pair.inherited.has("length") && !pair.base;
  for (const { node, expected } of handoffs) {
    const { parent } = node;
    if (innerUses.some((it) => it.node === node)) continue;
    if (isIndexed && ts.isElementAccessExpression(parent)) {
      throw new Refusal(
        `${quoteCode(parent)} reads ${oneOf(subclassName)} by position, which no method can forward. Use a method such as \`at\` there first`,
        parent,
      );
    }
    const declaration = expected && declarationOfType(expected.getNonNullableType());
    const isTested = isInstanceTest(parent);
    const tested = isTested ? classNamedBy(code, parent.right) : undefined;
    const isForeignTest = isTested && !(tested && hasOwnSource(code, tested));
    if (isForeignTest || (declaration && isAncestor(pair, expected) && !hasOwnSource(code, declaration))) {
      throw new Refusal(
        `${describeHost(node)} needs the \`${subclassName}\` to be ${oneOf(baseName)}, which it would no longer be. Give that code a real \`${baseName}\` first, or keep the inheritance`,
        node,
      );
    }
  }
}
