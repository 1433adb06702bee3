import { declaredTypeOf, subtypesOf, supertypesOf } from "../../analysis/classes/hierarchy";
import {
  type Implementation,
  isTypedLiteral,
  lookalikesOf,
  sourcesOf,
  typeOfImplementation,
} from "../../analysis/classes/implementers";
import { type Support, supportOf } from "../../analysis/classes/stub-kinds";
import { Subject } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { Flow, type Reach } from "../../analysis/flow/flow";
import { mentionsBySlot, type Slot, typeReferencesTo, whySlotIsFixed } from "../../analysis/flow/slots";
import { propertyNameOf } from "../../analysis/flow/uses";
import { symbolOf } from "../../analysis/symbols";
import type { Container } from "../../edits/text/containers";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { idlenessIn } from "../../facts/queries/idle-members";
import { classNameOf, isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { sharedVariablesOf } from "./shared-variables";
import { tokensAmong } from "./tokens";

export interface Implementer {
  /** The declarations of each of its members, inherited ones included. */
  readonly members: ReadonlyMap<string, readonly ts.Declaration[]>;
  readonly supportOf: (member: string) => Support;
  readonly node: Implementation;
  /** In words, for a message. */
  readonly label: string;
  readonly isTest: boolean;
  /** Tracing is slow, and few implementers need it. */
  readonly travels: () => Travels;
}

export interface Travels {
  readonly reach: Reach;
  /** Where the class is handed to something, such as a container, whose instances we cannot follow. */
  readonly handedOver: ts.Node | undefined;
}

/** The type to be split, with all that implements it. */
export interface Whole {
  readonly code: Compilation;
  readonly owner: (ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration) & {
    readonly name: ts.Identifier;
  };
  /** The owner, and the interfaces in its file that merge with it. */
  readonly declarations: readonly Whole["owner"][];
  /** Its public members, inherited ones included. */
  readonly members: ReadonlyMap<string, ts.Symbol>;
  readonly references: readonly ts.TypeReferenceNode[];
  readonly flow: Flow;
  readonly implementers: readonly Implementer[];
  /** The parameters that may take a role if a decorator then names the class as their token. */
  readonly tokens: ReadonlyMap<Slot, Container>;
}

export function wholeOf(
  code: Compilation,
  owner: Whole["owner"],
  chosen: readonly string[] = [],
  spellsOutTokens = false,
): Whole {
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
  // The roles copy the signatures of the type's own members, which must go on agreeing with them.
  const mayChange = (slot: Slot): boolean =>
    !declarations.some((it) => isWithin(slot, it)) && !whySlotIsFixed(code, slot, tokens.has(slot));
  const subject = new Subject(code.checker, owner, [...subtypes, ...lookalikes]);
  const mentions = mentionsBySlot(references, mayChange);
  // Such a variable would not say what type arguments its role takes.
  const classes = owner.typeParameters ? [] : subtypes.filter(ts.isClassLike);
  for (const variable of sharedVariablesOf(code, subject, classes, properties.map(propertyNameOf)).filter(mayChange)) {
    mentions.set(variable, variable.type ? [variable.type] : []);
  }
  const flow = new Flow(code, subject, mentions);

  const hasStub = (it: Implementer): boolean => properties.some((one) => it.supportOf(propertyNameOf(one)) === "stub");
  const isUsedAsOne = ({ travels }: Implementer): boolean =>
    [...travels().reach.slots].some((it) => flow.mentions.has(it));
  const structural = lookalikes
    .map((it) => implementerOf(flow, it))
    .filter((it) => isTypedLiteral(code, flow.subject, it.node) || (hasStub(it) && isUsedAsOne(it)));
  const heirs = structural.flatMap(({ node }) => (ts.isClassLike(node) ? subtypesOf(code, node) : []));
  const nominal = [...new Set([...subtypes, ...heirs])]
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
      ...nominal.map((it) => implementerOf(flow, it, idleAmong(chosen, it, owner, code.model))),
      ...structural,
    ],
  };
}

export function declarationOf(model: Model, owner: Whole["owner"]): Declaration | undefined {
  return model.declarationsIn(owner.getSourceFile().fileName).find(({ span }) => span.start === owner.name.getStart());
}

/** The chosen members, if they are just those that the class was found to have no use for. */
function idleAmong(
  chosen: readonly string[],
  node: ts.Node,
  owner: Whole["owner"],
  model: Model,
): readonly string[] | undefined {
  const type = chosen.length > 0 ? declarationOf(model, owner) : undefined;
  const found = type && idlenessIn(type, model);
  if (found?.owner.file !== node.getSourceFile().fileName || found.owner.extent.end !== node.end) return undefined;
  const isSame = found.members.length === chosen.length && found.members.every(({ name }) => chosen.includes(name));
  return isSame ? chosen : undefined;
}

/** `idle` names the members that count as stubs, whatever their bodies look like. */
function implementerOf(flow: Flow, node: Implementation, idle?: readonly string[]): Implementer {
  const { code } = flow;
  const name = ts.isClassLike(node)
    ? classNameOf(node)
    : ts.isVariableDeclaration(node.parent)
      ? node.parent.name
      : undefined;
  let travels: Travels | undefined;
  const properties = typeOfImplementation(code, node).getProperties();
  const members = new Map(properties.map((it) => [propertyNameOf(it), it.declarations ?? []]));
  return {
    node,
    label: name ? `\`${name.getText()}\`` : ts.isClassLike(node) ? "A class" : "An object literal",
    isTest: code.workspace.roleOf(node.getSourceFile().fileName) === "test",
    members,
    supportOf: (member) => (idle ? (idle.includes(member) ? "stub" : "implemented") : supportOf(code, members, member)),
    travels: () => (travels ??= travelsOf(flow, node)),
  };
}

function travelsOf(flow: Flow, node: Implementation): Travels {
  const { code } = flow;
  const sources = sourcesOf(code, node);
  const handedOver = sources.filter((source) => {
    const isTheClass =
      ts.isExpression(source) && code.checker.getTypeAtLocation(source).getConstructSignatures().length > 0;
    return isTheClass && flow.reachOf([source]).slots.size === 0;
  });
  return { reach: flow.reachOf(sources.filter((it) => !handedOver.includes(it))), handedOver: handedOver[0] };
}
