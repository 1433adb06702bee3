import { hasOwnSource, setUpCodeOf, thisUsesReachedFrom } from "../../analysis/class-reach";
import { classNamedBy, declarationOfType, supertypesOf } from "../../analysis/hierarchy";
import { reflectionOn } from "../../analysis/reflection";
import { Refusal } from "../../analysis/refusal";
import { type ThisUse, thisUsesIn } from "../../analysis/this-uses";
import { membersDemandedBy } from "../../analysis/uses";
import type { Editor } from "../../edits/editor";
import { returnsThis } from "../../edits/forwarders";
import { constructorOf, heritageOf, isPublic } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { overridesOf, type Pair } from "./pair";
import type { Usage } from "./usage";

/** The language calls these without any code naming them. */
const IMPLICIT = [
  "toString",
  "valueOf",
  "toJSON",
  "then",
  "[Symbol.toPrimitive]",
  "[Symbol.dispose]",
  "[Symbol.asyncDispose]",
];

/** The members of the base that others need on the subclass, with the places that show it. */
export function forwardedMembersOf(pair: Pair, usage: Usage): Map<string, ts.Node[]> {
  const { code, heir, inherited } = pair;
  const demanded = [
    ...heritageOf(heir, ts.SyntaxKind.ImplementsKeyword).map((it) => code.checker.getTypeAtLocation(it)),
    ...usage.handoffs.flatMap(({ expected }) =>
      expected && !isAncestor(pair, expected) && !isFamily(pair, expected) ? [expected] : [],
    ),
  ].flatMap((it) => membersDemandedBy(code, it) ?? []);
  const isIterated = usage.handoffs.some(
    ({ node }) => ts.isSpreadElement(node.parent) || ts.isYieldExpression(node.parent),
  );
  const implicit = IMPLICIT.filter((name) => pair.ancestors.some((it) => partsOf(it).has(name)));
  const unplaced = new Set([...demanded, ...implicit, ...(isIterated ? ["[Symbol.iterator]"] : [])]);
  const byHeirs = thisUsesIn(pair.descendants.flatMap((it) => it.members));
  const placesOf = (name: string): ts.Node[] => [
    ...(usage.members.get(name) ?? []),
    ...byHeirs.filter((it) => it.member === name).map((it) => it.node),
  ];
  return new Map(
    [...inherited.keys()]
      .filter((name) => unplaced.has(name) || placesOf(name).length > 0)
      .map((name) => [name, placesOf(name)]),
  );
}

function isAncestor({ code, heir }: Pair, type: ts.Type): boolean {
  const declaration = declarationOfType(type.getNonNullableType());
  const [direct] = code.checker.getTypeAtLocation(heir).getBaseTypes() ?? [];
  const classes = [direct && declarationOfType(direct), ...supertypesOf(code, heir).filter(ts.isClassLike)];
  return declaration !== undefined && classes.includes(declaration);
}

function isFamily({ heir, descendants }: Pair, type: ts.Type): boolean {
  return [heir, ...descendants].some((it) => it === declarationOfType(type.getNonNullableType()));
}

/** Refuses where the base and the subclass have to be one object. `inward` is the subclass's own use of the base. */
export function checkDelegable(
  editor: Editor,
  pair: Pair,
  usage: Usage,
  inward: readonly ThisUse[],
  forwarded: readonly string[],
): void {
  const { code, heir, base, baseName, heirName, inherited } = pair;
  const constructor = base && constructorOf(base);
  if (base && (hasModifier(base, ts.SyntaxKind.AbstractKeyword) || (constructor && !isPublic(constructor)))) {
    throw new Refusal(
      `\`${baseName}\` is only meant to be extended, so \`${heirName}\` cannot build one`,
      pair.heritage,
    );
  }
  if (
    ["stack", "nodeType", "then"].some((name) =>
      inherited.get(name)?.declarations?.some((it) => !hasOwnSource(code, it)),
    )
  ) {
    throw new Refusal(
      `The platform treats \`${baseName}\` specially, and would not do so for an object that holds one`,
      pair.heritage,
    );
  }
  const used = [...inward.map((it) => it.member ?? ""), ...forwarded];
  checkBaseCode(editor, pair, used);
  checkHandoffs(pair, usage, inward);
  const { certain } = reflectionOn(code, [heir, ...pair.descendants]);
  if (certain)
    editor.risk(`This lists the properties of the object, and those of \`${baseName}\` would be nested`, certain);
}

function checkBaseCode(editor: Editor, pair: Pair, used: readonly string[]): void {
  const { code, ancestors, baseName, heirName, inherited } = pair;
  const entries = used
    .flatMap((name) => inherited.get(name)?.declarations ?? [])
    .filter((it) => hasOwnSource(code, it));
  const reached = thisUsesReachedFrom([...ancestors.flatMap(setUpCodeOf), ...entries], ancestors);
  const declared = [...pair.own.values(), ...pair.descendants.flatMap((it) => [...partsOf(it).values()])];
  const overridden = new Set(
    declared.filter((it) => it.declarations.length > 0 || !inherited.has(it.name)).map((it) => it.name),
  );
  const hook = reached.find(({ member = "#" }) => !member.startsWith("#") && overridden.has(member));
  if (hook)
    throw new Refusal(
      `\`${baseName}\` uses \`${hook.member}\`, and would no longer reach the version of \`${heirName}\``,
      hook.node,
    );
  const isFluentResult = ({ node }: ThisUse): boolean => {
    const method = ts.findAncestor(node, ts.isMethodDeclaration);
    return ts.isReturnStatement(node.parent) && method !== undefined && returnsThis(method);
  };
  const escape = reached.find((it) => (it.kind === "whole" && !isFluentResult(it)) || it.member === "constructor");
  if (escape)
    editor.risk(`\`this\` would be the inner \`${baseName}\` here, and no longer the \`${heirName}\``, escape.node);
  const foreign = overridesOf(pair).find(({ name }) =>
    inherited
      .get(name)
      ?.declarations?.some(
        (it) => !hasOwnSource(code, it) && !code.program.isSourceFileDefaultLibrary(it.getSourceFile()),
      ),
  );
  if (foreign)
    editor.risk(`\`${baseName}\` may call \`${foreign.name}\`, and would no longer reach this version`, foreign.place);
}

/** Our own types can be widened to take both classes. A library's cannot. */
function checkHandoffs(pair: Pair, { handoffs }: Usage, inward: readonly ThisUse[]): void {
  const { code, baseName, heirName } = pair;
  const isIndexed = pair.inherited.has("length") && !pair.base;
  for (const { node, expected } of handoffs) {
    const { parent } = node;
    if (inward.some((it) => it.node === node)) continue;
    if (isIndexed && ts.isElementAccessExpression(parent)) {
      throw new Refusal(`This reads a \`${heirName}\` by position, which no method can forward`, parent);
    }
    const declaration = expected && declarationOfType(expected.getNonNullableType());
    const isTested = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    const tested = isTested ? classNamedBy(code, parent.right) : undefined;
    const isForeignTest = isTested && !(tested && hasOwnSource(code, tested));
    if (isForeignTest || (declaration && isAncestor(pair, expected) && !hasOwnSource(code, declaration))) {
      throw new Refusal(`This needs the \`${heirName}\` to be a \`${baseName}\``, node);
    }
  }
}
