import type { FilePath, Place, Span } from "../syntax/place";
import type { Body } from "./data/bodies";
import type { Callable, DeclarationFact, MemberFact, ParameterFact } from "./data/declarations";
import type { FileFacts } from "./data/file";
import type { Term } from "./data/terms";

/** A declaration that knows its file. There is one object for each, so `===` compares them. */
export interface Declaration extends DeclarationFact {
  readonly file: FilePath;
  readonly members: readonly Member[];
  /** A function's one routine, or those of the members that have code. */
  readonly routines: readonly Routine[];
}

export interface Member extends MemberFact {
  readonly file: FilePath;
  readonly owner: Declaration;
}

/** A piece of code with a body of its own: a function, a member, or the top level of a file. */
export interface Routine {
  readonly file: FilePath;
  /** The function itself, or the class or object of the member. None at the top level. */
  readonly owner?: Declaration;
  readonly member?: Member;
  readonly callable?: Callable;
  readonly body: Body;
}

export interface FileEntities {
  readonly facts: FileFacts;
  readonly terms: readonly Term[];
  readonly declarations: readonly Declaration[];
  readonly routines: readonly Routine[];
}

export function entitiesOf(file: FilePath, facts: FileFacts): FileEntities {
  const declarations = facts.declarations.map((fact) => declarationOf(file, fact));
  const routines = [{ file, body: facts.topLevel }, ...declarations.flatMap((declaration) => declaration.routines)];
  return { facts, terms: facts.terms, declarations, routines };
}

/** An object that starts with a spread and then gains a key gets a hidden class of its own, which slows every reader. */
function declarationOf(file: FilePath, fact: DeclarationFact): Declaration {
  const members: Member[] = [];
  const routines: Routine[] = [];
  const owner: Declaration = { file, routines, ...fact, members };
  if (fact.body) routines.push({ file, owner, callable: fact.callable, body: fact.body });
  for (const memberFact of fact.members) {
    const member: Member = { file, owner, ...memberFact };
    members.push(member);
    if (member.body) routines.push({ file, owner, member, callable: member.callable, body: member.body });
  }
  return owner;
}

export function placeAt(file: FilePath, { start, end }: Span): Place {
  return { file, start, end };
}

/** Its name, or for the class of a mixin that of the function. Empty where it has neither. */
export function shownNameOf({ name, mixin }: Declaration): string {
  return name || (mixin?.name ?? "");
}

/** `Class.member`, the function's name, or empty for code that has none. */
export function nameOfRoutine({ owner, member }: Routine): string {
  return [owner?.name, member?.name].filter(Boolean).join(".");
}

/** Its one routine, or none where it has no code. */
export function routinesOf(member: Member): Routine[] {
  return member.owner.routines.filter((routine) => routine.member === member);
}

export function constructorParametersOf({ members }: Declaration): readonly ParameterFact[] {
  return members.find(({ kind }) => kind === "constructor")?.callable?.parameters ?? [];
}

/** Part of what an instance offers to others. */
export function isPublicInstanceMember(member: MemberFact): boolean {
  return !member.isStatic && !member.visibility && member.kind !== "constructor";
}

/** These members of a class, and all that their code uses of it, directly or through other members. */
export function namesReachedFrom({ routines }: Declaration, names: readonly string[]): Set<string> {
  const reached = new Set(names);
  for (const name of reached) {
    for (const { member, body } of routines) {
      if (member?.name !== name || member.kind === "property") continue;
      for (const used of [...body.reads, ...body.writes]) reached.add(used);
    }
  }
  return reached;
}
