import { isParameterProperty, isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { referencesToType, relativesOf, type TypeDeclaration } from "../classes/hierarchy";
import { isPublished } from "../hazards/published";
import { expressionOf } from "../references";
import { hasBody } from "../symbols";
import { whyUnseenReadersNeedIt } from "../hazards/unseen-readers";
import { type Holder, isHolder, membersDemandedBy, usesOf } from "./uses";

/** A parameter, field or variable that is declared with a type, alone or beside `null` and `undefined`. */
export interface Client {
  readonly holder: Holder;
  readonly type: ts.TypeReferenceNode;
}

export function clientsOf(code: Compilation, owner: TypeDeclaration): Client[] {
  return referencesToType(code, owner).flatMap((reference) => {
    const type = expressionOf(reference).parent;
    if (!ts.isTypeReferenceNode(type)) return [];
    const isNullable = ts.isUnionTypeNode(type.parent) && type.parent.types.every((it) => it === type || isNullish(it));
    const holder = isNullable ? type.parent.parent : type.parent;
    return isHolder(holder) ? [{ holder, type }] : [];
  });
}

function isNullish(type: ts.TypeNode): boolean {
  const kind = ts.isLiteralTypeNode(type) ? type.literal.kind : type.kind;
  return kind === ts.SyntaxKind.NullKeyword || kind === ts.SyntaxKind.UndefinedKeyword;
}

/**
 * The members that each holder needs, counting what it is handed on to. Where that is another of the holders, it needs
 * what that one needs and not all of its type, so that chains can be retyped together. A holder is left out if its
 * type is pinned, or if its value goes where no narrower type would do.
 */
export function needsOf(code: Compilation, holders: readonly Holder[]): Map<Holder, Set<string>> {
  const uses = new Map(holders.filter((it) => !whyTypeIsPinned(code, it)).map((it) => [it, usesOf(code, it)]));
  const needs = new Map([...uses].map(([holder, { members }]) => [holder, new Set(members.keys())]));
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const [holder, members] of needs) {
      const before = members.size;
      for (const { receiver, expected } of uses.get(holder)?.handoffs ?? []) {
        const demanded = (receiver && needs.get(receiver)) ?? membersDemandedBy(code, expected);
        if (!demanded) needs.delete(holder);
        for (const member of demanded ?? []) members.add(member);
      }
      hasGrown ||= members.size > before || !needs.has(holder);
    }
  }
  return needs;
}

/** Those of the holders that could all be given a type with just these members. */
export function holdersContentWith(
  code: Compilation,
  holders: readonly Holder[],
  members: ReadonlySet<string>,
): Holder[] {
  const isOffered = (name: string): boolean => members.has(name) || name in Object.prototype;
  // One that keeps its type demands all of it from those that hand it their value, so ask again without it.
  for (let candidates = holders; ;) {
    const content = [...needsOf(code, candidates)].filter(([, needs]) => [...needs].every(isOffered));
    if (content.length === candidates.length) return [...candidates];
    candidates = content.map(([holder]) => holder);
  }
}

export const READ_AT_RUN_TIME = "its type is read at run time, as the token of a container or as decorator metadata";

/** Whether the written type is a container's token, or emitted for a decorator. A token of its own outranks both. */
export function isReadAtRunTime(code: Compilation, holder: Holder): boolean {
  const owner = holder.parent;
  const hasOwnToken = decoratorsOf(holder).some(
    ({ expression: it }) =>
      ts.isCallExpression(it) && it.arguments.length > 0 && /inject/i.test(it.expression.getText()),
  );
  const isInjected = ts.isConstructorDeclaration(owner) && decoratorsOf(owner.parent).length > 0;
  const emitsMetadata = code.workspace.projectOf(holder.getSourceFile().fileName).options.emitDecoratorMetadata;
  const isDecorated = [holder, owner].some((node) => !ts.isClassLike(node) && decoratorsOf(node).length > 0);
  return !hasOwnToken && (isInjected || (isDecorated && emitsMetadata === true));
}

/** Why a holder must keep its declared type, whatever its own code does with it. */
export function whyTypeIsPinned(code: Compilation, holder: Holder): string | undefined {
  const owner = holder.parent;
  if (isReadAtRunTime(code, holder)) return READ_AT_RUN_TIME;
  const unseen = whyUnseenReadersNeedIt(code, holder);
  if (unseen) return unseen;
  if (ts.isParameter(holder)) {
    if (!hasBody(owner)) return "it belongs to a signature that other code implements";
    if (ts.isSetAccessor(owner)) return "it must agree with its getter";
    if (ts.isMethodDeclaration(owner) && relativesOf(code, owner).below.length > 0) return "its method is overridden";
    if (!isParameterProperty(holder)) return undefined;
  }
  if (ts.isVariableDeclaration(holder)) return isPublished(code, holder) ? "other packages can read it" : undefined;
  const { above, below } = relativesOf(code, holder);
  if (above.length + below.length > 0) return "it is also declared by a supertype or a subtype";
  const type = ts.findAncestor(holder, (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node));
  const isReadable = isPublic(holder) && !ts.isPropertySignature(holder);
  return type && isReadable && isPublished(code, type) ? "other packages can read it" : undefined;
}
