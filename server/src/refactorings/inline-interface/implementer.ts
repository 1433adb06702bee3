import { declarationOfType, declaredTypeOf, referencesToType, subtypesOf } from "../../analysis/classes/hierarchy";
import { isTypedLiteral, lookalikesOf, sourcesOf } from "../../analysis/classes/implementers";
import { Subject } from "../../analysis/classes/subject";
import { type Compilation, isInTest, isOwn } from "../../analysis/compilation";
import { Flow } from "../../analysis/flow/flow";
import { mentionsBySlot, typeReferencesTo } from "../../analysis/flow/slots";
import { sourcesOf as valuesGivenTo } from "../../analysis/flow/sources";
import { propertyNamed, suitsUse } from "../../analysis/flow/substitution";
import { propertyNameOf } from "../../analysis/flow/uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { symbolOf } from "../../analysis/symbols";
import { classNameOf, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import type { Inlining } from "./inlining";
import { methodsWithFewerParametersOf } from "./parameters";

type Candidates = Pick<Inlining, "owner" | "implementer">;

export function inliningOf(code: Compilation, owner: ts.InterfaceDeclaration): Inlining {
  const name = `\`${owner.name.text}\``;
  const merged = symbolOf(code, owner)?.declarations?.find(
    (it) => it !== owner && (ts.isInterfaceDeclaration(it) || ts.isClassLike(it)),
  );
  if (merged) {
    throw new Refusal(
      `${name} is merged with another declaration of that name, whose members would be lost. Join the declarations first`,
      merged,
    );
  }
  const clauses = referencesToType(code, owner)
    .map((it) => expressionOf(it).parent)
    .filter(ts.isExpressionWithTypeArguments)
    .filter((it) => ts.isHeritageClause(it.parent));
  const extension = clauses.find((it) => ts.isInterfaceDeclaration(it.parent.parent));
  if (extension) {
    throw new Refusal(
      `Another interface extends ${name}, and would have to extend the class. Inline ${describeHost(extension)} first`,
      extension,
    );
  }

  const classAndSubclassesOf = (clause: ts.Node): ts.Node[] => [
    clause.parent.parent,
    ...subtypesOf(code, clause.parent.parent as ts.ClassLikeDeclaration),
  ];
  const main = clauses.find((it) => clauses.every((other) => classAndSubclassesOf(it).includes(other.parent.parent)));
  if (!main) {
    throw new Refusal(
      clauses.length > 0
        ? `${name} has more than one implementer, so no single class can replace it. Keep the interface`
        : `No class implements ${name}, so there is none to replace it with. Add an \`implements\` clause to the class first`,
      clauses[1] ?? owner.name,
    );
  }
  const implementer = main.parent.parent;
  if (!ts.isClassDeclaration(implementer) || !implementer.name) {
    throw new Refusal(
      `The class that implements ${name} has no name that could be used as a type. Make it a named class declaration first`,
      implementer,
    );
  }
  if (isInTest(code, implementer) && !isInTest(code, owner)) {
    throw new Refusal(
      `The only class that implements ${name} is in a test, and other code should not depend on it. Keep the interface`,
      implementer.name,
    );
  }
  checkNoOtherImplementer(code, { owner, implementer }, classAndSubclassesOf(main));
  const methodsWithFewerParameters = methodsWithFewerParametersOf(code, owner, implementer);
  const inlining: Inlining = {
    owner,
    implementer,
    clauses: [main, ...clauses.filter((it) => it !== main)],
    methodsWithFewerParameters,
  };
  checkMembers(code, inlining);
  return inlining;
}

function checkNoOtherImplementer(code: Compilation, candidates: Candidates, family: readonly ts.Node[]): void {
  const { owner } = candidates;
  const others = lookalikesOf(code, declaredTypeOf(code, owner)).filter((it) => !family.includes(it));
  const subject = new Subject(code.checker, owner, others);
  const flow = new Flow(
    code,
    subject,
    mentionsBySlot(typeReferencesTo(code, owner), () => true),
  );
  const other = others.find((it) => {
    if (isTypedLiteral(code, subject, it)) return !isDoublyAsserted(it);
    const isBase = ts.isClassLike(it) && subtypesOf(code, it).some((subclass) => family.includes(subclass));
    return !isBase && [...flow.reachOf(sourcesOf(code, it)).slots].some((slot) => flow.mentions.has(slot));
  });
  if (!other) return checkNoOtherValue(flow, candidates);
  const who = ts.isClassLike(other) ? `\`${classNameOf(other)?.text ?? "class"}\`` : "an object literal";
  throw new Refusal(
    `\`${owner.name.text}\` has a second implementer: ${who} is used as one, and the class could not stand for it. Keep the interface, or use the class there first`,
    other,
  );
}

/**
 * Refuses if a value of another type is passed as the interface, such as an object from a library or one of a similar
 * interface.
 */
function checkNoOtherValue({ code, subject, mentions }: Flow, { owner, implementer }: Candidates): void {
  const { checker } = code;
  const addsNothing = owner.members.every((it) => it.questionToken);
  const isComparable = !owner.typeParameters && !implementer.typeParameters;
  for (const value of [...mentions.keys()].flatMap((slot) => valuesGivenTo(code, slot))) {
    const expected = ts.isExpression(value) ? checker.getContextualType(value) : undefined;
    const type = checker.getTypeAtLocation(value).getNonNullableType();
    const declaration = declarationOfType(type);
    if (!expected || !subject.is(expected) || !declaration || declaration === owner) continue;
    const isForeign = addsNothing && !isOwn(code, declaration);
    const misfits =
      isComparable &&
      checker.isTypeAssignableTo(type, declaredTypeOf(code, owner)) &&
      !checker.isTypeAssignableTo(type, declaredTypeOf(code, implementer));
    if (!isForeign && !misfits) continue;
    const who = isForeign ? "a library's object" : `a value of another type, \`${checker.typeToString(type)}\`,`;
    throw new Refusal(
      `\`${owner.name.text}\` has a second implementer: ${who} is used as one, and the class could not stand for it. Keep the interface, or use the class there first`,
      value,
    );
  }
}

/** `{ … } as unknown as Mailer` fits any type. */
function isDoublyAsserted({ parent }: ts.Node): boolean {
  return ts.isAssertionExpression(parent) && ts.isAssertionExpression(parent.parent);
}

/** A class may leave out an optional member, or declare one in a way that does not suit a caller. */
function checkMembers(code: Compilation, { owner, implementer, methodsWithFewerParameters }: Inlining): void {
  const unnamed = owner.members.find((it) => !it.name);
  if (unnamed && !implementer.members.some(ts.isIndexSignatureDeclaration)) {
    throw new Refusal(
      `\`${owner.name.text}\` has the signature ${quoteCode(unnamed)}, which \`${implementer.name?.text}\` lacks, so its uses would have type errors. Keep the interface, or remove that signature first`,
      unnamed,
    );
  }
  const type = declaredTypeOf(code, implementer);
  const inlined = (it: ts.Type): ts.Type => (declarationOfType(it) === owner ? type : it);
  for (const original of declaredTypeOf(code, owner).getProperties()) {
    const name = propertyNameOf(original);
    if (methodsWithFewerParameters.some(({ method }) => memberNameOf(method) === name)) continue;
    const substitute = propertyNamed(code, type, name);
    const [declaration] = (original.declarations ?? []).filter((it) => it.parent === owner);
    const isComparable = !owner.typeParameters && !implementer.typeParameters;
    const misfit = (declaration ? referencesTo(code, declaration) : [])
      .map(expressionOf)
      .find((use) => !substitute || !suitsUse(code, use, substitute, isComparable ? original : undefined, inlined));
    if (!misfit) continue;
    const fault = substitute
      ? `declares \`${name}\` in a way that does not allow its use in ${describeHost(misfit)}`
      : `has no \`${name}\`, which ${describeHost(misfit)} uses`;
    throw new Refusal(
      `\`${implementer.name?.text}\` ${fault}. Declare that member in the class as \`${owner.name.text}\` does first`,
      misfit,
    );
  }
}
