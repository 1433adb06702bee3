import { lineageOf } from "../../analysis/classes/class-reach";
import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { declarationOfType, declaredTypeOf, referencesToType, supertypesOf } from "../../analysis/classes/hierarchy";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { type MemberUse, originTracer } from "../../analysis/flow/origins";
import { allOccurrencesOf, expressionOf } from "../../analysis/references";
import { declarationsAt, implementationCalledBy } from "../../analysis/symbols";
import { losesItsType, untypedUsesOf } from "../../analysis/hazards/untyped-uses";
import type { Editor } from "../../edits/editor";
import { nameOfClass } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, findAll } from "../../syntax/tree";
import { type Callers, directConstructionsOf } from "./callers";
import type { Class, Family } from "./family";

/** The compiler does not notice when `"fly" in bird`, `pet.fly?.()` or `bird[action]()` no longer finds the member. */
export function checkDynamicUses(editor: Editor, family: Family): void {
  const { code, mixed, unable, members } = family;
  checkUntypedUses(editor, family);
  const { checker } = code;
  const losers = [...mixed, ...unable];
  const originsOf = originTracer(code, mixed);
  const loserIn = (object: ts.Expression): Class | undefined => {
    const own = checker.getTypeAtLocation(innermost(object)).getNonNullableType();
    const type = checker.getBaseConstraintOfType(own) ?? own;
    const isOpen = type.flags & ts.TypeFlags.TypeParameter;
    if (!isOpen && !losers.some((it) => checker.isTypeAssignableTo(declaredTypeOf(code, it), type))) return undefined;
    const traced = originsOf(object).instances.map((it) => it.owner);
    return losers.find((it) => (traced.length > 0 ? traced.includes(it) : it === declarationOfType(type)));
  };
  // Uses through what the base implements are followed like those of the base itself.
  const isContract = ({ parent }: ts.Node): boolean =>
    mixed.some((it) => supertypesOf(code, it).some((type) => type === parent));
  const calls = [...code.sources]
    .flatMap((source) => findAll(source, ts.isElementAccessExpression))
    .filter((it) => !ts.isLiteralExpression(it.argumentExpression) && isCalled(code, it));
  for (const member of members) {
    for (const { parent: test } of allOccurrencesOf(code, member).filter(ts.isStringLiteralLike)) {
      const asks = ts.isBinaryExpression(test) && test.operatorToken.kind === ts.SyntaxKind.InKeyword;
      const loser = asks && loserIn(test.right);
      if (loser) editor.risk(`This test finds \`${member}\` on \`${nameOfClass(loser)}\`, which would lose it`, test);
    }
    for (const use of allOccurrencesOf(code, member)
      .map(({ parent }) => parent)
      .filter(ts.isPropertyAccessExpression)) {
      const isOptional = declarationsAt(code, use.name).some(
        (it) => ts.isTypeElement(it) && it.questionToken && !isContract(it),
      );
      const loser = isOptional && loserIn(use.expression);
      if (loser) {
        editor.risk(`This uses \`${member}\` if it is there, and \`${nameOfClass(loser)}\` would lose it`, use);
      }
    }
    for (const call of calls.filter((it) => maySpell(code, it.argumentExpression, member))) {
      const loser = loserIn(call.expression);
      if (loser) {
        editor.risk(`This may call \`${member}\` by name on \`${nameOfClass(loser)}\`, which would lose it`, call);
      }
    }
  }
}

/** An object that is now built from the new class answers with that one's name. */
export function checkOwnName(editor: Editor, { constructions }: Callers): void {
  for (const owner of new Set(constructions.map((it) => it.owner))) {
    const read = lineageOf(editor.code, owner)
      .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
      .find((it) => /^(this\.constructor|new\.target)\.name$/.test(it.getText()));
    if (read) {
      editor.risk(`This would no longer give \`${nameOfClass(owner)}\` for the objects that keep the member`, read);
    }
  }
}

/** A subclass that a mixin makes is not in the family, so it would stay below the class that loses the members. */
export function checkMixins(editor: Editor, { code, mixed, members }: Family): void {
  const isExtended = (value: ts.Node): boolean => ts.isHeritageClause(outermost(value).parent.parent);
  for (const owner of mixed) {
    for (const value of referencesToType(code, owner).map(expressionOf)) {
      const call = value.parent;
      if (!ts.isCallExpression(call)) continue;
      const mixin = implementationCalledBy(code, call);
      const parameter = mixin && valueParametersOf(mixin)[call.arguments.findIndex((it) => it === value)];
      if ([call, ...(parameter ? usesOfVariable(code, parameter) : [])].some(isExtended)) {
        editor.risk(`What extends \`${nameOfClass(owner)}\` through this mixin would lose \`${members[0]}\``, call);
      }
    }
  }
}

function checkUntypedUses(editor: Editor, family: Family): void {
  const { code, unable, members } = family;
  const stray = directConstructionsOf(family, unable).find(({ node }) => losesItsType(code, node));
  if (!stray) return;
  const originsOf = originTracer(code, []);
  const isTraced = ({ receiver }: MemberUse): boolean => originsOf(receiver).instances.length > 0;
  for (const member of members) {
    // `callersOf` has weighed those that can be traced, and the tests that guard them.
    const use = untypedUsesOf(code, member, []).find((it) => !isTraced(it));
    if (use) {
      editor.risk(
        `This untyped code may use \`${member}\` on \`${nameOfClass(stray.owner)}\`, which would lose it`,
        use.name,
      );
    }
  }
}

/** At once, through `call`, `apply` or `bind`, or from a variable. Other lookups are after data. */
function isCalled(code: Compilation, value: ts.Node): boolean {
  const isCallee = (node: ts.Node): boolean => {
    const { parent } = outermost(node);
    const isIndirect = ts.isPropertyAccessExpression(parent) && /^(call|apply|bind)$/.test(parent.name.text);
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
