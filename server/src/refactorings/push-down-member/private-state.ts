import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { effectsOf } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { firstFree } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, initialiserOf, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin, isWritten, modifierNodesOf } from "../../syntax/tree";
import { observerOf } from "../../transforms/classes/shape";
import { forwardingAccessors, forwardingMethod } from "../../transforms/signatures/forwarders";
import { earlyUsesOf, isInstalledPerObject } from "./construction-order";
import type { Class, Family } from "./family";

/**
 * The private members that move too: only moved code uses them, and no code can tell that they are now initialised
 * later.
 */
export function privateHelpersOf(family: Family, owner: Class, moving: readonly Part[]): Part[] {
  const { code } = family;
  const parts = partsOf(owner);
  const early = earlyUsesOf(family);
  const isMovable = (part: Part): boolean => {
    if (part.visibility !== "private" || part.declarations.some(isParameterProperty)) return false;
    if (isInstalledPerObject(part) && early.some((it) => it.kind === "whole" || it.member === part.name)) return false;
    if (isRoutine(part)) return true;
    const value = initialiserOf(part);
    if (value && Object.keys(effectsOf(code, value)).length > 0) return false;
    return part.name.startsWith("#") || !observerOf(code, owner);
  };
  const reached = new Set(moving);
  for (const part of reached) {
    for (const { member = "" } of thisUsesIn(elementsOfPart(part))) {
      const used = parts.get(member);
      if (used && !reached.has(used) && isMovable(used)) reached.add(used);
    }
  }
  const isShared = (part: Part): boolean =>
    part.declarations
      .flatMap((it) => referencesTo(code, it))
      .some((use) => ![...reached].some((user) => user.declarations.some((it) => isWithin(use, it))));
  for (;;) {
    const shared = [...reached].find((it) => !moving.includes(it) && isShared(it));
    if (!shared) return [...reached].slice(moving.length);
    reached.delete(shared);
  }
}

/** Lets a subclass reach what the moving code uses of its old class. Returns new text for the `#` names in that code. */
export function makeProtected(
  editor: Editor,
  family: Family,
  owner: Class,
  moving: readonly ts.Node[],
): Map<ts.Node, string> {
  const { code } = family;
  const uses = new Map<ts.Declaration, ts.MemberName[]>();
  for (const { name } of moving.flatMap((it) => findAll(it, ts.isPropertyAccessExpression))) {
    for (const declaration of declarationsAt(code, name)) {
      const stays = ts.findAncestor(declaration, ts.isClassLike) === owner && !moving.includes(declaration);
      if (stays) uses.set(declaration, [...(uses.get(declaration) ?? []), name]);
    }
  }
  const relatives = [...family.bases, ...family.supporting, ...family.refusing];
  const isTaken = (name: string): boolean =>
    relatives.some((it) => partsOf(it).has(name) || declaredTypeOf(code, it).getProperty(name));
  const texts = new Map<ts.Node, string>();
  for (const [declaration, names] of uses) {
    const keyword = modifierNodesOf(declaration).find((it) => it.kind === ts.SyntaxKind.PrivateKeyword);
    if (keyword) editor.replace(keyword, "protected");
    const hidden = memberNameOf(declaration);
    if (!hidden.startsWith("#") || names.some((it) => texts.has(it))) continue;
    const name = firstFree([hidden.slice(1), `_${hidden.slice(1)}`], isTaken);
    for (const text of accessTo(editor, owner, hidden, name, names)) editor.insertAt(owner, Infinity, text, "spaced");
    for (const use of names) texts.set(use, name);
  }
  return texts;
}

function accessTo(editor: Editor, site: Class, hidden: string, name: string, uses: readonly ts.Node[]): string[] {
  const part = partsOf(site).get(hidden);
  if (!part) {
    throw new Refusal(
      `The member that would move uses \`${hidden}\`, which is private to its class, so a subclass cannot reach it. Make it protected first`,
      uses[0],
    );
  }
  const forwarder = { site, name, target: `this.${hidden}`, modifiers: isJavaScript(site) ? [] : ["protected"] };
  const method = part.declarations.findLast(ts.isMethodDeclaration);
  if (method) return [forwardingMethod(editor, method, forwarder)];
  const type = part.declarations.find(ts.isPropertyDeclaration)?.type?.getText();
  return forwardingAccessors(editor, {
    ...forwarder,
    type,
    isRead: true,
    isWritten: uses.some((it) => isWritten(it.parent)),
  });
}
