import { ancestorsOfClass, hasOwnSource } from "../../analysis/classes/class-reach";
import { declaredTypeOf, subtypesOf, supertypesOf } from "../../analysis/classes/hierarchy";
import {
  type Implementation,
  isTypedLiteral,
  lookalikesOf,
  typeOfImplementation,
} from "../../analysis/classes/implementers";
import { supportOf } from "../../analysis/classes/stub-kinds";
import { Subject } from "../../analysis/classes/subject";
import { type Compilation, isInTest } from "../../analysis/compilation";
import { type Slot, typeReferencesTo } from "../../analysis/flow/slots";
import { propertyNameOf } from "../../analysis/flow/uses";
import { symbolOf } from "../../analysis/symbols";
import type { Container } from "../../edits/text/containers";
import type { Model } from "../../facts/model";
import { idlenessIn } from "../../facts/queries/idle-members";
import { classNameOf, isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { PROMISES } from "../../transforms/types/annotations";
import { reachOfInstances } from "../../transforms/types/drop-stubs";
import { flowForRetyping } from "../../transforms/types/retype";
import { declarationOf, type Implementer, type Original } from "./model";
import { sharedVariablesOf } from "./shared-variables";
import { tokensAmong } from "./tokens";

export function originalOf(
  code: Compilation,
  owner: Original["owner"],
  chosen: readonly string[] = [],
  spellsOutTokens = false,
): Original {
  const merged = ts.isInterfaceDeclaration(owner) ? (symbolOf(code, owner)?.declarations ?? []) : [];
  const siblings = merged.filter(ts.isInterfaceDeclaration).filter((it) => it.parent === owner.parent);
  const declarations = siblings.length > 0 ? siblings : [owner];
  const properties = code.checker
    .getPropertiesOfType(declaredTypeOf(code, owner))
    .filter((it) => it.declarations?.every(isPublic));

  const subtypes = subtypesOf(code, owner);
  const related = new Set<ts.Node>([...subtypes, ...supertypesOf(code, owner)]);
  const lookalikes = lookalikesOf(code, declaredTypeOf(code, owner)).filter((it) => !related.has(it));
  const references = typeReferencesTo(code, owner);
  const tokens = spellsOutTokens ? tokensAmong(code, references) : new Map<Slot, Container>();
  const implementations = [...subtypes, ...lookalikes];
  // A variable without an annotation would not say what type arguments its role takes.
  const classes = owner.typeParameters ? [] : subtypes.filter(ts.isClassLike);
  const subject = new Subject(code.checker, owner, implementations);
  const shared = sharedVariablesOf(code, subject, classes, properties.map(propertyNameOf));
  const flow = flowForRetyping(code, owner, {
    // The roles copy the signatures of the type's own members, which must go on agreeing with them.
    only: (slot) => !declarations.some((it) => isWithin(slot, it)),
    // A slot has to change if an implementer that drops stubs arrives in it, whatever it promises to other code.
    waived: (slot) => [...PROMISES, "decorated", "redeclared", ...(tokens.has(slot) ? ["token" as const] : [])],
    implementations,
    inferred: new Map(shared.map((it) => [it, it.type ? [it.type] : []])),
  });

  const hasStub = (it: Implementer): boolean => properties.some((one) => it.supportOf(propertyNameOf(one)) === "stub");
  const isUsedAsOne = ({ node }: Implementer): boolean =>
    [...reachOfInstances(flow, node).slots].some((it) => flow.mentions.has(it));
  const structural = lookalikes
    .map((it) => implementerOf(code, it))
    .filter((it) => isTypedLiteral(code, flow.subject, it.node) || (hasStub(it) && isUsedAsOne(it)));
  // A stub can only go from the class that declares it, which may be a base that does not implement the type itself.
  const stubbingBases = subtypes
    .filter(ts.isClassLike)
    .flatMap((it) => ancestorsOfClass(code, it))
    .filter((it) => !related.has(it) && it !== owner && hasOwnSource(code, it) && hasStub(implementerOf(code, it)));
  const subclasses = [...structural.map(({ node }) => node), ...stubbingBases].flatMap((node) =>
    ts.isClassLike(node) ? subtypesOf(code, node) : [],
  );
  const nominal = [...new Set([...stubbingBases, ...subtypes, ...subclasses])]
    .filter(ts.isClassLike)
    .filter((it) => !structural.some(({ node }) => node === it));
  return {
    code,
    owner,
    declarations,
    members: new Map(properties.map((it) => [propertyNameOf(it), it])),
    references,
    flow,
    tokens,
    implementers: [
      ...nominal.map((it) => implementerOf(code, it, unusedMembersAmong(chosen, it, owner, code.model))),
      ...structural,
    ],
  };
}

/** The chosen members, if they are exactly those that fat-interface reports this class to have no use for. */
function unusedMembersAmong(
  chosen: readonly string[],
  node: ts.Node,
  owner: Original["owner"],
  model: Model,
): readonly string[] | undefined {
  const type = chosen.length > 0 ? declarationOf(model, owner) : undefined;
  const found = type && idlenessIn(type, model);
  if (found?.owner.file !== node.getSourceFile().fileName || found.owner.extent.end !== node.end) return undefined;
  const isSame = found.members.length === chosen.length && found.members.every(({ name }) => chosen.includes(name));
  return isSame ? chosen : undefined;
}

/** `idle` names the members that count as stubs, whatever their bodies look like. */
function implementerOf(code: Compilation, node: Implementation, idle?: readonly string[]): Implementer {
  const name = ts.isClassLike(node)
    ? classNameOf(node)
    : ts.isVariableDeclaration(node.parent)
      ? node.parent.name
      : undefined;

  const properties = typeOfImplementation(code, node).getProperties();
  const members = new Map(properties.map((it) => [propertyNameOf(it), it.declarations ?? []]));
  return {
    node,
    label: name
      ? `\`${name.getText()}\``
      : ts.isClassLike(node)
        ? `The class at ${whereIs(node)}`
        : `The object literal at ${whereIs(node)}`,
    isTest: isInTest(code, node),
    members,
    supportOf: (member) => (idle ? (idle.includes(member) ? "stub" : "implemented") : supportOf(code, members, member)),
  };
}
