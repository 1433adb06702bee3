import { isSuperUse } from "../../../analysis/classes/class-reach";
import type { Compilation } from "../../../analysis/compilation";
import { mayRunLater } from "../../../analysis/flow/data-flow";
import { effectsOf } from "../../../analysis/flow/effects";
import { findInPlace } from "../../../analysis/flow/exits";
import { declaredTypeOf } from "../../../analysis/classes/hierarchy";
import { referencesTo } from "../../../analysis/references";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { thisOwnerOf, type ThisUse } from "../../../analysis/flow/this-uses";
import { classNameOf, isPublic, isStatic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { findAll, hasModifier, isThis, isWithin } from "../../../syntax/tree";
import { UNTELLING_CLASS_ENDING } from "../../../vocabulary/filler-words";
import { capitalised, wordsOf } from "../../../vocabulary/words";
import { letsOtherCodeRun, mayReach, staysTheSame } from "../stability";
import type { Input, Variable } from "./input";
import { typeForUses } from "./input-types";

interface HostInputs {
  readonly inputs: readonly Input[];
  /** The class whose private or protected members the arms use, so that the methods must be declared inside it. */
  readonly requiredClass: ts.ClassLikeDeclaration | undefined;
}

export interface HostRequest {
  readonly nodes: readonly ts.Node[];
  readonly uses: readonly ThisUse[];
  /** Whether the new methods stand inside the host's class. */
  readonly inside: "cannot" | "can" | "will";
  readonly freeName: (suggestions: readonly string[]) => string;
}

/** How many fields are passed as separate arguments before `this` is passed instead, for each value of `inside`. */
const MOST_FIELDS = { cannot: 3, can: 2, will: 0 };

/** What stands for `this` in the arms: the values of a few fields if that will do, or else the host itself. */
export function hostInputsOf(code: Compilation, request: HostRequest): HostInputs {
  const inherited = request.uses.filter(isSuperUse);
  const other = inherited.find((use) => use.kind !== "call" || use.member === undefined);
  if (other) {
    throw new Refusal("An arm uses `super` other than to call a method, which cannot be passed on", other.node);
  }
  const own = ownInputsOf(code, { ...request, uses: request.uses.filter((use) => !inherited.includes(use)) });
  const baseName: HostRequest["freeName"] = ([name = ""]) => request.freeName([`base${capitalised(name)}`]);
  const methods = byMember(inherited).map((alike) => memberInput(code, alike, ".bind(this)", baseName));
  return { ...own, inputs: [...own.inputs, ...methods] };
}

function byMember(uses: readonly ThisUse[]): ThisUse[][] {
  return [...new Set(uses.map((use) => use.member))].map((name) => uses.filter((it) => it.member === name));
}

function ownInputsOf(code: Compilation, request: HostRequest): HostInputs {
  const { nodes, uses, freeName } = request;
  const [first] = uses;
  if (!first) return { inputs: [], requiredClass: undefined };

  const members = byMember(uses);
  const isValue = (alike: readonly ThisUse[]): boolean =>
    alike.every(({ kind, node }) => kind === "read" && ts.isExpression(node)) &&
    alike.slice(0, 1).every(({ node }) => ts.isExpression(node) && staysTheSame(code, node, nodes));
  const valueOf = (alike: readonly ThisUse[]): Input => memberInput(code, alike, "", freeName);
  if (members.length <= MOST_FIELDS[request.inside] && members.every(isValue)) {
    return { inputs: members.map(valueOf), requiredClass: undefined };
  }

  const owner = classOf(first.keyword);
  const nonPublic = members.filter((alike) => alike.some((use) => isNonPublic(code, use)));
  if (nonPublic.length === 0) return { inputs: [hostInput(code, uses, freeName)], requiredClass: undefined };
  if (request.inside !== "cannot" && owner && classNameOf(owner)) {
    return { inputs: [hostInput(code, uses, freeName)], requiredClass: owner };
  }

  const inputs = nonPublic.map((alike) => {
    if (isValue(alike)) return valueOf(alike);
    const other = alike.find((use) => use.kind !== "call");
    if (!other) return memberInput(code, alike, ".bind(this)", freeName);
    throw new Refusal(`\`${other.member}\` is not public, and changes while the arms that use it run`, other.node);
  });
  const open = uses.filter((use) => !nonPublic.some((alike) => alike.includes(use)));
  return { inputs: open.length > 0 ? [hostInput(code, open, freeName), ...inputs] : inputs, requiredClass: undefined };
}

/**
 * The fields that the arms assign but the new methods may not. They are passed in and returned like variables, provided
 * that no other code can read them meanwhile.
 */
export function assignedFieldsOf(code: Compilation, { nodes, uses, freeName, inside }: HostRequest): Variable[] {
  const isInaccessible = (use: ThisUse): boolean =>
    (inside === "cannot" && isNonPublic(code, use)) ||
    declarationsAt(code, use.node).some((it) => hasModifier(it, ts.SyntaxKind.ReadonlyKeyword));
  const writes = uses.filter((use) => use.kind === "write" && isInaccessible(use));
  if (writes.length === 0 || !areWritesUnobserved(code, nodes, writes)) return [];
  if (writes.some((write) => uses.some((use) => use.member === write.member && mayRunLater(use.node, nodes)))) {
    return [];
  }
  const isAccessor = ({ node }: ThisUse): boolean => declarationsAt(code, node).some(ts.isAccessor);
  if (uses.some((use) => use.kind === "whole" || use.kind === "destructure" || isAccessor(use))) return [];
  return [...new Map(writes.map((use) => [use.member, use.node]))].flatMap(([member = "", node]) => {
    const references = uses
      .filter((use) => use.member === member)
      .map((use) => use.node)
      .filter(ts.isExpression);
    const name = freeName([member.replace(/^[#_]+/, "")]);
    return declarationsAt(code, node)
      .slice(0, 1)
      .map((declaration) => ({ name, declaration, references, isLocal: false, field: node.getText() }));
  });
}

/** Whether the nodes run to their end, without a pause, and call nothing that touches the written fields. */
function areWritesUnobserved(code: Compilation, nodes: readonly ts.Node[], writes: readonly ThisUse[]): boolean {
  if (!letsOtherCodeRun(code, nodes)) return findInPlace(nodes, ts.isThrowStatement).length === 0;
  const { throws, opaque } = effectsOf(code, nodes);
  if (throws ?? opaque) return false;
  const elsewhere = writes
    .flatMap(({ node }) => declarationsAt(code, node))
    .flatMap((declaration) => referencesTo(code, declaration))
    .filter((reference) => !nodes.some((node) => isWithin(reference, node)));
  return !mayReach(code, nodes, elsewhere);
}

/**
 * The class around the nodes, if they use one of its non-public members on another object than `this`, as in
 * `other.balance`.
 */
export function classWithNonPublicMemberIn(
  code: Compilation,
  nodes: readonly ts.Node[],
  isUnclaimed: (node: ts.Node) => boolean,
): ts.ClassLikeDeclaration | undefined {
  const access = nodes
    .flatMap((node) => findAll(node, ts.isPropertyAccessExpression))
    .find((it) => !isThis(it.expression) && isUnclaimed(it) && !declarationsAt(code, it).every(isPublic));
  return access && ts.findAncestor(nodes[0], ts.isClassLike);
}

function classOf(keyword: ts.Node): ts.ClassLikeDeclaration | undefined {
  const parent = thisOwnerOf(keyword)?.parent;
  return parent && ts.isClassLike(parent) ? parent : undefined;
}

function isNonPublic(code: Compilation, { keyword, node, member }: ThisUse): boolean {
  const declarations = ts.isBindingElement(node)
    ? code.checker.getTypeAtLocation(keyword).getProperty(member ?? "")?.declarations
    : member !== undefined && declarationsAt(code, node);
  return member?.startsWith("#") === true || (!!declarations && !declarations.every(isPublic));
}

function memberInput(
  code: Compilation,
  alike: readonly ThisUse[],
  suffix: string,
  freeName: HostRequest["freeName"],
): Input {
  const uses = alike.map((use) => use.node).filter(ts.isExpression);
  const [node] = uses;
  if (!node) throw new Error("A member has at least one use.");
  const name = (alike[0]?.member ?? "").replace(/^[#_]+/, "");
  return {
    name: freeName([name, `${name}Value`]),
    argument: node.getText() + suffix,
    typed: typeForUses(code, node, uses),
    uses,
  };
}

function hostInput(code: Compilation, uses: readonly ThisUse[], freeName: HostRequest["freeName"]): Input {
  const keywords = [...new Set(uses.map((use) => use.keyword))];
  const [origin] = keywords;
  if (!origin) throw new Error("The host has at least one use.");
  const owner = classOf(origin);
  const isInstance = owner && !isStatic(thisOwnerOf(origin) ?? origin);
  const type = isInstance ? declaredTypeOf(code, owner) : code.checker.getTypeAtLocation(origin);
  const noun = wordsOf((owner && classNameOf(owner)?.text) ?? "")
    .slice(-1)
    .filter((word) => !UNTELLING_CLASS_ENDING.test(word));
  return { name: freeName([...noun, "host", "owner"]), argument: "this", typed: { type, origin }, uses: keywords };
}
