import { sourcesOf } from "../../analysis/classes/implementers";
import type { Subject } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { passesOnlyByShape } from "../../analysis/flow/demands";
import { usesOf } from "../../analysis/flow/uses";
import { ts } from "../../syntax/compiler";

/**
 * The variables that have the type of one implementer and are also assigned another, which only happens to fit, as in
 * `let cell = new Plain(); cell = new Merged()`. Those that use nothing beyond `members` can be given a role instead.
 */
export function sharedVariablesOf(
  code: Compilation,
  subject: Subject,
  classes: readonly ts.ClassLikeDeclaration[],
  members: readonly string[],
): ts.VariableDeclaration[] {
  const variables = classes
    .flatMap((it) => sourcesOf(code, it).filter(ts.isNewExpression))
    .flatMap((it) => usesOf(code, it).handoffs)
    .filter(
      ({ node, expected }) =>
        expected && passesOnlyByShape(code, subject, code.checker.getTypeAtLocation(node), expected),
    )
    .flatMap(({ receiver }) => (receiver && ts.isVariableDeclaration(receiver) ? [receiver] : []));
  const isPlain = ({ name, type }: ts.VariableDeclaration): boolean =>
    ts.isIdentifier(name) && (!type || ts.isTypeReferenceNode(type));
  const needsNoClass = (variable: ts.VariableDeclaration): boolean => {
    const uses = usesOf(code, variable);
    return (
      [...uses.members.keys()].every((name) => members.includes(name)) &&
      uses.handoffs.every(({ expected }) => expected && !subject.isImplementation(expected))
    );
  };
  return [...new Set(variables)].filter((it) => isPlain(it) && needsNoClass(it));
}
