import { isSuperUse } from "../../../analysis/classes/class-reach";
import { declaredTypeOf } from "../../../analysis/classes/hierarchy";
import type { Compilation } from "../../../analysis/compilation";
import { mayRunLater } from "../../../analysis/flow/data-flow";
import { effectsOf } from "../../../analysis/flow/effects";
import { findInPlace } from "../../../analysis/flow/exits";
import { thisOwnerOf, type ThisUse } from "../../../analysis/flow/this-uses";
import { referencesTo } from "../../../analysis/references";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { firstFree } from "../../../edits/declarations/names";
import { groupBy } from "../../../facts/lists";
import { classNameOf, isPublic, isStatic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { callOf, findAll, hasModifier, isSuper, isThis, isWithin } from "../../../syntax/tree";
import { UNTELLING_CLASS_ENDING } from "../../../vocabulary/filler-words";
import { camelCased, capitalised, pascalCased, wordsOf } from "../../../vocabulary/words";
import { letsOtherCodeRun, mayReach, staysTheSame } from "../stability";
import type { ContextMember, Input, Variable } from "./input";
import { typeForUses } from "./input-types";

export interface HostRequest {
  readonly nodes: readonly ts.Node[];
  readonly uses: readonly ThisUse[];
  readonly freeName: (suggestions: readonly string[]) => string;
}

interface HostUse extends HostRequest {
  /** The new code is in the host's file. From another one, naming the host's class would make a cycle of imports. */
  readonly canNameHost: boolean;
  /** The arms hand the host on to functions that were its private methods, so it has to be one argument. */
  readonly isPassedOn: boolean;
}

/** How many members are passed as separate arguments before they go into one object. */
const MOST_SINGLE_MEMBERS = 3;

/** What stands for `this` in the arms: a few of its members, the host itself, or an object with the members that they use. */
export function hostInputsOf(code: Compilation, request: HostUse): Input[] {
  const inherited = request.uses.filter(isSuperUse);
  const other = inherited.find((use) => use.kind !== "call" || use.member === undefined);
  if (other) {
    throw new Refusal(
      `An arm uses ${quoteCode(other.node)}, and only calls of a \`super\` method can be passed to the moved code. Put it into a constant before the conditional first`,
      other.node,
    );
  }
  const own = ownInputsOf(code, { ...request, uses: request.uses.filter((use) => !inherited.includes(use)) });
  const baseName: HostRequest["freeName"] = ([name = ""]) => request.freeName([`base${capitalised(name)}`]);
  const methods = byMember(inherited).map((alike) => memberInput(code, alike, ".bind(this)", baseName));
  return [...own, ...methods];
}

function byMember(uses: readonly ThisUse[]): ThisUse[][] {
  return [...new Set(uses.map((use) => use.member))].map((name) => uses.filter((it) => it.member === name));
}

function ownInputsOf(code: Compilation, request: HostUse): Input[] {
  const { nodes, uses, freeName, canNameHost, isPassedOn } = request;
  if (uses.length === 0) return [];
  const isWhole = ({ kind }: ThisUse): boolean => kind === "whole" || kind === "destructure";
  const needsHost = uses.some(isWhole);
  const members = byMember(uses.filter((use) => !isWhole(use)));
  const isValue = (alike: readonly ThisUse[]): boolean =>
    alike.every(({ kind }) => kind === "read") && isSteady(code, alike, nodes);
  const areFew = (some: readonly unknown[]): boolean => !isPassedOn && some.length <= MOST_SINGLE_MEMBERS;
  if (!needsHost && areFew(members) && members.every(isValue)) {
    return members.map((alike) => memberInput(code, alike, "", freeName));
  }
  const hidden = uses.filter((use) => isNonPublic(code, use));
  if (hidden.length === 0 && (canNameHost || needsHost)) return [hostInput(code, uses, freeName)];
  if (hidden.length === 0) {
    const open = members.map((alike): ContextMember => {
      const member = memberInput(code, alike, "", () => alike[0]?.member ?? "");
      return { ...member, access: alike.some(({ kind }) => kind === "write") ? "written" : "fixed" };
    });
    return [{ ...hostInput(code, uses, freeName), members: open }];
  }
  const taken = hidden.find(isWhole) ?? (isPassedOn ? uses.find(isWhole) : undefined);
  if (taken) {
    throw new Refusal(
      `The code that moves takes \`this\` as a whole and uses its private members, which it could not reach outside the class. Name each member as \`this.${taken.member ?? hidden[0]?.member}\` first`,
      taken.node,
    );
  }

  const passed = needsHost ? byMember(hidden) : members;
  const host = needsHost
    ? [
        hostInput(
          code,
          uses.filter((use) => !hidden.includes(use)),
          freeName,
        ),
      ]
    : [];
  const context = passed.map((alike) => contextMemberOf(code, alike, nodes));
  if (areFew(context) && context.every(({ access }) => access === "fixed")) {
    return [
      ...host,
      ...context.map(({ name, argument, typed, uses: own }) => ({
        name: freeName([name, `${name}Value`]),
        argument,
        typed,
        uses: own,
      })),
    ];
  }
  const names = new Set<string>();
  const distinct = context.map((member) => {
    const name = firstFree([member.name, `own${capitalised(member.name)}`], (it) => names.has(it));
    names.add(name);
    return { ...member, name };
  });
  return [
    ...host,
    { ...hostInput(code, passed.flat(), () => freeName(["context", "host"])), members: distinct, isWrapped: true },
  ];
}

function isSteady(code: Compilation, [first]: readonly ThisUse[], nodes: readonly ts.Node[]): boolean {
  return first !== undefined && ts.isExpression(first.node) && staysTheSame(code, first.node, nodes);
}

function contextMemberOf(code: Compilation, alike: readonly ThisUse[], nodes: readonly ts.Node[]): ContextMember {
  const ownName: HostRequest["freeName"] = ([name = ""]) => name;
  const call = alike.find(({ kind }) => kind === "call");
  if (!call) {
    const isWritten = alike.some(({ kind }) => kind === "write");
    const access = isWritten ? "written" : isSteady(code, alike, nodes) ? "fixed" : "changing";
    return { ...memberInput(code, alike, "", ownName), access };
  }
  const isMethod = declarationsAt(code, call.node).every(ts.isMethodDeclaration);
  if (alike.some(({ kind }) => kind !== "call") || !(isMethod || isSteady(code, alike, nodes))) {
    throw new Refusal(
      `The arms call \`${call.member}\`, which is also read or replaced, so it cannot be passed to them as one function. Put it into a constant before the conditional`,
      call.node,
    );
  }
  const mayBeUnset = alike.some(({ node }) => ts.isCallChain(node.parent));
  return { ...memberInput(code, alike, `${mayBeUnset ? "?" : ""}.bind(this)`, ownName), access: "fixed" };
}

/**
 * The fields that the arms assign but the new methods may not. They are passed in and returned like variables, provided
 * that no other code can read them meanwhile.
 */
export function assignedFieldsOf(code: Compilation, { nodes, uses, freeName }: HostRequest): Variable[] {
  const isInaccessible = (use: ThisUse): boolean =>
    isNonPublic(code, use) ||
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
 * The non-public members that the nodes use on something else than `this`. Static ones are passed as arguments. One of
 * another object, as in `other.balance`, cannot be.
 */
export function hiddenStaticInputsOf(
  code: Compilation,
  { nodes, freeName }: Omit<HostRequest, "uses">,
  isUnclaimed: (node: ts.Node) => boolean,
): Input[] {
  const accesses = nodes
    .flatMap((node) => findAll(node, ts.isPropertyAccessExpression))
    .filter((it) => !isThis(it.expression) && !isSuper(it.expression) && isUnclaimed(it))
    .filter((it) => !declarationsAt(code, it).every(isPublic));
  return [...groupBy(accesses, (it) => it.getText()).values()].flatMap((uses) =>
    uses.slice(0, 1).map((first) => {
      const declarations = declarationsAt(code, first);
      const isCalled = uses.every((it) => callOf(it)) && declarations.every(ts.isMethodDeclaration);
      const isValue = !uses.some((it) => callOf(it)) && staysTheSame(code, first, nodes);
      if (!declarations.every(isStatic) || !(isCalled || isValue)) {
        throw new Refusal(
          `\`${first.getText()}\` is not public, so the arm could not use it outside the class. Give the class a public method for that step first`,
          first,
        );
      }
      const name = camelCased(pascalCased(wordsOf(first.name.text)));
      const argument = first.getText() + (isCalled ? `.bind(${first.expression.getText()})` : "");
      return { name: freeName([name, `${name}Value`]), argument, typed: typeForUses(code, first, uses), uses };
    }),
  );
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
  return {
    name: freeName([...noun, "host", "owner"]),
    argument: "this",
    typed: { type, origin },
    uses: keywords,
    isHost: true,
  };
}
