// JavaScript needs no `implements`: a class can stand in for another just by having methods of the same names.
import { isPublicInstanceMember, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isAnnouncedRefusal } from "../../facts/queries/refusals";
import { isThrowingByDesign, standsIn, stubOf } from "../../facts/queries/stubs";
import { listOf } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import { relatedAt } from "../override-reports";
import type { Evidence } from "../rule";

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

/** A base class is the only interface that JavaScript has, and its subclasses refuse several of its methods. */
export function evidenceOfRefusedBase(type: Declaration, model: Model): Evidence | undefined {
  if (!isJavaScriptFile(type.file) || type.kind !== "class") return undefined;
  const refuses = (member: Member): boolean => ["throws", "declines"].includes(stubOf(member, model.types) ?? "");
  const offered = methodsOf(type).filter((method) => !refuses(method));
  const stubs = model.hierarchy
    .subtypesOf(type)
    .filter((subclass) => model.workspace.roleOf(subclass.file) === "source" && !standsIn(subclass, model.types))
    .flatMap(methodsOf)
    .filter((method) => offered.some(({ name }) => name === method.name) && refuses(method))
    .filter((method) => !isThrowingByDesign(method, model.types) && !isAnnouncedRefusal(method, model));
  const names = [...new Set(stubs.map(({ name }) => name))];
  // One refusal of a working method is the subclass's fault. A base of only empty methods is there to be an interface.
  const isInterface = offered.length > 1 && offered.every((method) => stubOf(method, model.types) === "empty");
  if (names.length < (isInterface ? 1 : 2)) return undefined;
  return {
    message: `\`${type.name}\` gives ${listOf(names)} to all its subclasses, though some of them cannot do that.`,
    basis: "pattern",
    related: stubs.map((stub) => relatedAt(stub, "refuses it")),
  };
}

function methodsOf({ members }: Declaration): Member[] {
  return members.filter((member) => member.kind === "method" && isPublicInstanceMember(member));
}
