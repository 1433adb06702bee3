// JavaScript needs no `implements`: a class can stand in for another just by having methods of the same names.
import { isPublicInstanceMember, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { standsIn, stubOf } from "../../facts/queries/stubs";
import { isJavaScriptFile } from "../../workspace/paths";
import { relatedAt } from "../override-reports";
import type { Evidence } from "../rule";
import { listOf } from "../../vocabulary/words";

/** An unrelated class of the same file has all the methods of this one, does some, and only throws in the others. */
export function evidenceOfLookalike(type: Declaration, model: Model): Evidence | undefined {
  if (!isJavaScriptFile(type.file) || type.bases.length > 0) return undefined;
  const throws = (member: Member): boolean => stubOf(member, model.types) === "throws";
  const methods = methodsOf(type);
  if (methods.length < 2 || methods.some(throws)) return undefined;
  for (const other of model.declarationsIn(type.file)) {
    if (other.kind !== "class" || other.bases.length > 0 || standsIn(other, model.types)) continue;
    const copied = methodsOf(other).filter(({ name }) => methods.some((it) => it.name === name));
    const stubs = copied.filter(throws);
    if (copied.length < methods.length || stubs.length === 0 || stubs.length === copied.length) continue;
    return {
      message: `\`${other.name}\` has all ${methods.length} methods of \`${type.name}\` in order to stand in for it, but cannot do ${listOf(stubs.map(({ name }) => name))}.`,
      basis: "pattern",
      related: stubs.map((stub) => relatedAt(stub, "only throws")),
    };
  }
  return undefined;
}

function methodsOf({ members }: Declaration): Member[] {
  return members.filter((member) => member.kind === "method" && isPublicInstanceMember(member));
}
