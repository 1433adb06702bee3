// The compiler does not notice when `"fly" in bird`, `pet.fly?.()` or `bird[action]()` finds something else than before.
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, findAll } from "../../syntax/tree";
import { LOOKS_UP_MEMBER } from "../../vocabulary/object-handling";
import { PASSES_THIS } from "../../vocabulary/standard-library";
import { ancestorsOfClass } from "../classes/class-reach";
import { declarationOfType, declaredTypeOf, supertypesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { usesOfVariable } from "../flow/data-flow";
import { membersOfUnion } from "../flow/narrowing";
import { originTracer } from "../flow/origins";
import { allOccurrencesOf } from "../references";
import { declarationsAt } from "../symbols";

/** A place that looks for a member on an object at run time. */
export interface DynamicUse {
  readonly kind: "test" | "optional" | "computed";
  readonly member: string;
  readonly node: ts.Node;
  readonly object: ts.Expression;
}

/** The places that may look for one of the members on an instance of one of the classes, each with that class. */
export function dynamicUsesOf(
  code: Compilation,
  classes: readonly ts.ClassLikeDeclaration[],
  members: readonly string[],
): (DynamicUse & { readonly owner: ts.ClassLikeDeclaration })[] {
  const { checker } = code;
  const originsOf = originTracer(
    code,
    classes.flatMap((it) => ancestorsOfClass(code, it)),
  );
  const ownerOf = (object: ts.Expression): ts.ClassLikeDeclaration | undefined => {
    const own = checker.getTypeAtLocation(innermost(object)).getNonNullableType();
    const type = checker.getBaseConstraintOfType(own) ?? own;
    const isOpen = type.flags & ts.TypeFlags.TypeParameter;
    if (!isOpen && !classes.some((it) => fits(code, it, type))) return undefined;
    const traced = originsOf(object).instances.map((it) => it.owner);
    return classes.find((it) => (traced.length > 0 ? traced.includes(it) : it === declarationOfType(type)));
  };
  // The compiler already checks the uses of an optional member through an interface that the class implements.
  const contracts = new Set<ts.Node>(classes.flatMap((it) => supertypesOf(code, it)));
  return members
    .flatMap((member) => [...lookupsOf(code, member), ...optionalUsesOf(code, member, contracts)])
    .flatMap((use) => {
      const owner = ownerOf(use.object);
      return owner ? [{ ...use, owner }] : [];
    });
}

function fits(code: Compilation, owner: ts.ClassLikeDeclaration, type: ts.Type): boolean {
  const isRecord = type.getStringIndexType() !== undefined;
  const isAbove = [owner, ...supertypesOf(code, owner)].some((it) => it === declarationOfType(type));
  return isRecord || isAbove || code.checker.isTypeAssignableTo(declaredTypeOf(code, owner), type);
}

function lookupsOf(code: Compilation, member: string): DynamicUse[] {
  return lookupsIn(code)
    .filter(({ key }) => maySpell(code, key, member))
    .map(({ key, node, object }) => ({
      kind: ts.isStringLiteralLike(key) ? "test" : "computed",
      member,
      node,
      object,
    }));
}

interface Lookup {
  readonly node: ts.Node;
  readonly key: ts.Expression;
  readonly object: ts.Expression;
}

const lookupsIn = derived((code: Compilation): Lookup[] => {
  const mayLookUp = (it: ts.Node): it is ts.Expression =>
    ts.isElementAccessExpression(it) || ts.isBinaryExpression(it) || ts.isCallExpression(it);
  return [...code.sources]
    .flatMap((source) => findAll(source, mayLookUp))
    .flatMap((node): Lookup[] => {
      if (ts.isBinaryExpression(node)) {
        return node.operatorToken.kind === ts.SyntaxKind.InKeyword && !ts.isPrivateIdentifier(node.left)
          ? [{ node, key: node.left, object: node.right }]
          : [];
      }
      if (ts.isElementAccessExpression(node)) {
        const { argumentExpression: key, expression: object } = node;
        return !ts.isLiteralExpression(key) && isCalled(code, node) ? [{ node, key, object }] : [];
      }
      if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
      const [object, key] = node.arguments;
      return object && key && LOOKS_UP_MEMBER.test(node.expression.getText()) ? [{ node, key, object }] : [];
    });
});

function optionalUsesOf(code: Compilation, member: string, contracts: ReadonlySet<ts.Node>): DynamicUse[] {
  const isOptional = (it: ts.Node): boolean => ts.isTypeElement(it) && !!it.questionToken && !contracts.has(it.parent);
  return allOccurrencesOf(code, member)
    .map(({ parent }) => parent)
    .filter(ts.isPropertyAccessExpression)
    .filter((it) => it.name.text === member && declarationsAt(code, it.name).some(isOptional))
    .map((node) => ({ kind: "optional", member, node, object: node.expression }));
}

/** Whether the value is called: directly, through `call`, `apply` or `bind`, or from a variable. If not, it is data. */
function isCalled(code: Compilation, value: ts.Node): boolean {
  const isCallee = (node: ts.Node): boolean => {
    const { parent } = outermost(node);
    const isIndirect = ts.isPropertyAccessExpression(parent) && PASSES_THIS.test(parent.name.text);
    return isIndirect || callOf(outermost(node)) !== undefined;
  };
  const { parent } = outermost(value);
  return ts.isVariableDeclaration(parent) ? usesOfVariable(code, parent).some(isCallee) : isCallee(value);
}

function maySpell({ checker }: Compilation, key: ts.Expression, member: string): boolean {
  const node = innermost(key);
  if (ts.isTemplateExpression(node)) {
    return member.startsWith(node.head.text) && member.endsWith(node.templateSpans.at(-1)?.literal.text ?? "");
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    if (ts.isStringLiteralLike(node.left)) return member.startsWith(node.left.text);
    if (ts.isStringLiteralLike(node.right)) return member.endsWith(node.right.text);
  }
  const type = checker.getTypeAtLocation(node);
  return membersOfUnion(checker.getBaseConstraintOfType(type) ?? type).some((it) =>
    it.isStringLiteral() ? it.value === member : it.flags & (ts.TypeFlags.Any | ts.TypeFlags.StringLike),
  );
}
