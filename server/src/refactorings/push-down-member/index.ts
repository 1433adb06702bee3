// Moves a member that some subclass refuses from the base to a new class, which only the subclasses that support the
// member extend.
//
// family.ts sorts the classes, callers.ts finds the code that has to name the new class, and intermediates.ts and
// write.ts declare it. In a deep hierarchy, each level with supporting subclasses gets a class of its own.
import { ancestorsOfClass, lineageOf } from "../../analysis/classes/class-reach";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import { originTracer } from "../../analysis/flow/origins";
import { Refusal } from "../../analysis/refusal";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { removeImplements } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { inPlaceOf } from "../../edits/types/type-operands";
import type { Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isUsedByOwnClass } from "../../facts/queries/base-calls";
import { isHookName } from "../../facts/queries/member-families";
import { isTooLargeToCopy } from "../../facts/queries/overrides";
import { stubOf } from "../../facts/queries/stubs";
import { heritageOf } from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { touches } from "../../syntax/place";
import { isWithin, nodeAt } from "../../syntax/tree";
import { removeStubs } from "../../transforms/classes/remove-stubs";
import { checkMembersMayGo } from "../../transforms/classes/shape";
import { guardCalls } from "../../transforms/guards/guard-calls";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { type Callers, callersOf } from "./callers";
import { checkMixins, checkOwnName } from "./class-uses";
import { checkConstructionOrder } from "./construction-order";
import { type Class, declaredIn, type Family, familyOf, inheritedAt, refuses } from "./family";
import { declareIntermediates, intermediateNamesFor } from "./intermediates";
import { makeProtected, privateHelpersOf } from "./private-state";
import { writeIntermediate } from "./write";

export const pushDownMember: Refactoring = {
  id: "push-down-member",
  summary: "Moves a refused member from the base to a new class that only the supporting subclasses extend.",
  group: "move",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

/** The member of a subclass whose name or modifiers the cursor is on. */
function targetAt({ source, selection }: OfferContext): { owner: Class; part: Part; base: ts.Expression } | undefined {
  const owner = ts.findAncestor(nodeAt(source, selection.start), ts.isClassLike);
  const [base] = owner ? heritageOf(owner, ts.SyntaxKind.ExtendsKeyword) : [];
  const part = [...(owner ? partsOf(owner).values() : [])].find(({ declarations }) =>
    declarations.some((it) => it.name && touches({ start: it.getStart(), end: it.name.end }, selection.start)),
  );
  return owner && base && part && { owner, part, base: base.expression };
}

function offer(context: OfferContext): Offer | undefined {
  const target = targetAt(context);
  const override = target && stubbedOverrideOf(context, target.owner, target.part.name);
  if (!target || !override) return undefined;
  const { part, base } = target;
  return {
    title: `Push ${part.name} down to the subclasses that support it`,
    isUnlisted: !isRefusal(override, context.model),
    defaults: () => ({ name: intermediateNamesFor(base.getLastToken()?.getText() ?? base.getText(), [part.name])[0] }),
    canChooseFile: true,
  };
}

interface StubbedOverride {
  readonly stub: Member;
  readonly base: Member;
}

/** The member, if it is a stub, and the one of its name in the nearest class above. */
function stubbedOverrideOf({ source, model }: OfferContext, owner: Class, name: string): StubbedOverride | undefined {
  const declaration = model.declarationsIn(source.fileName).find((it) => it.name === nameOfClass(owner));
  const stub = declaration?.members.find((it) => it.name === name && stubOf(it, model.types) !== undefined);
  const above = stub ? model.hierarchy.ancestorsOf(stub.owner).filter((it) => it.kind === "class") : [];
  const base = above.flatMap((it) => it.members).find((it) => it.name === name);
  return stub && base && { stub, base };
}

/**
 * A constant is an answer, and so is an empty hook or an empty step that the base class calls. A large base cannot part
 * with any of its steps.
 */
function isRefusal({ stub, base }: StubbedOverride, model: Model): boolean {
  const kind = stubOf(stub, model.types);
  if (kind === "empty") return !isHookName(stub.name) && !isUsedByOwnClass(base);
  return kind !== "constant" && !(isUsedByOwnClass(base) && isTooLargeToCopy(base.owner));
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const target = targetAt(context);
  if (!target) {
    throw new Refusal(
      "There is no member of a subclass at the cursor. Put the cursor on an override that throws or does nothing",
    );
  }
  const family = familyOf(editor.code, target.owner, target.part, choices.members);
  const { code, bases, refusing } = family;
  const overrides = refusing.flatMap((it) => declaredIn(family, it));
  const stubs = overrides.filter((it) => refuses(code, it, it.name === target.part.name));
  const moving = bases.flatMap((it) => declaredIn(family, it));
  const callers = callersOf(
    family,
    [...moving, ...stubs].flatMap((it) => it.declarations),
  );
  // Two kinds of untyped use need no further check. `callersOf` has refused those that it traced to a refusing object,
  // and objects of the bases are now built from the new class.
  const originsOf = originTracer(code, []);
  checkMembersMayGo(
    editor,
    [...bases, ...refusing],
    family.members,
    ({ receiver }, loser) => bases.some((it) => it === loser) || originsOf(receiver).instances.length > 0,
  );
  checkMixins(editor, family);
  checkOwnName(editor, callers);
  checkConstructionOrder(editor, family, moving);

  const intermediates = declareIntermediates(editor, family, callers, choices);
  const retyped = retypingOf(editor, family, callers, intermediates);
  moveMembers(editor, family, intermediates, retyped);
  for (const subclass of family.supporting) {
    const declared = intermediates.get(baseClassOf(code, subclass) ?? subclass);
    const [base] = heritageOf(subclass, ts.SyntaxKind.ExtendsKeyword);
    if (declared && base) editor.replace(base.expression, nameOf(editor, declared, subclass, "value"));
  }
  for (const [node, textAt] of retyped) editor.replace(node, textAt(node));
  guardReachableCalls(editor, family, callers, intermediates);
  const repeated = stubs.filter(({ name }) => callers.unguarded.some(({ member }) => member === name));
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
    repeated.flatMap((it) => it.declarations),
  );
  for (const kept of overrides.filter((it) => !stubs.includes(it)).flatMap((it) => it.declarations)) {
    removeModifiers(editor, kept, "override");
  }
}

function guardReachableCalls(
  editor: Editor,
  { base, refusing, members }: Family,
  { unguarded }: Callers,
  intermediates: ReadonlyMap<Class, NewDeclaration>,
): void {
  const test = (subject: string, site: Site): string =>
    `${subject} instanceof ${nameOf(editor, intermediates.get(base) ?? base, site, "value")}`;
  guardCalls(editor, {
    owner: base,
    ownerName: nameOfClass(base),
    members: members.map((name) => ({
      declarations: partsOf(base).get(name)?.declarations ?? [],
      stubs: refusing.flatMap((it) => partsOf(it).get(name)?.declarations ?? []),
      uses: unguarded.filter(({ member }) => member === name).map((it) => it.name),
    })),
    test,
    negation: (subject, site) => `!(${test(subject, site)})`,
  });
}

type Retyping = ReadonlyMap<ts.Node, (site: Site) => string>;

function retypingOf(
  editor: Editor,
  family: Family,
  callers: Callers,
  intermediates: ReadonlyMap<Class, NewDeclaration>,
): Retyping {
  const nameBelow = (owner: Class, site: Site, usage: "type" | "value"): string => {
    const found = [...intermediates].find(([it]) => it === owner || ancestorsOfClass(family.code, it).includes(owner));
    return nameOf(editor, found?.[1] ?? owner, site, usage);
  };
  const texts = new Map<ts.Node, (site: Site) => string>();
  for (const { node, owner } of callers.annotations) texts.set(node.typeName, (site) => nameBelow(owner, site, "type"));
  for (const { node, owner } of callers.unions.filter((it) => !texts.has(it.node.typeName))) {
    const given = typeArgumentsOf(node);
    texts.set(node, (site) => {
      const highestRefusing = family.highestRefusing.map(
        (it) => nameOf(editor, it, site, "type") + angled(it.typeParameters ? given : []),
      );
      const either = [nameBelow(owner, site, "type") + angled(given), ...highestRefusing].join(" | ");
      return inPlaceOf(node, either);
    });
  }
  for (const { node, owner } of callers.constructions) {
    texts.set(node.expression, (site) => nameBelow(owner, site, "value"));
  }
  for (const { condition, subject, holdsForSupporting } of callers.guards) {
    const test = (site: Site): string => `${subject.getText()} instanceof ${nameBelow(family.base, site, "value")}`;
    texts.set(condition, (site) => (holdsForSupporting ? test(site) : `!(${test(site)})`));
  }
  return texts;
}

function moveMembers(
  editor: Editor,
  family: Family,
  intermediates: ReadonlyMap<Class, NewDeclaration>,
  retyped: Retyping,
): void {
  const { code, bases, members } = family;
  // Private helpers only move into a single new class. Two classes with their own copies would not be assignable to
  // each other.
  const privateHelpers =
    intermediates.size > 1 ? [] : bases.flatMap((it) => privateHelpersOf(family, it, declaredIn(family, it)));
  const leaving = [...bases.flatMap((it) => declaredIn(family, it)), ...privateHelpers].flatMap(
    (it) => it.declarations,
  );
  const opened = new Map(
    bases.flatMap((owner) => [
      ...makeProtected(
        editor,
        family,
        owner,
        leaving.filter((it) => isWithin(it, owner)),
      ),
    ]),
  );
  const demands = (type: ts.Node): boolean =>
    members.some((it) => code.checker.getTypeAtLocation(type).getProperty(it));
  const interfaces = bases.flatMap((it) => heritageOf(it, ts.SyntaxKind.ImplementsKeyword).filter(demands));
  for (const [parent, declared] of intermediates) {
    const lineage = lineageOf(code, parent);
    writeIntermediate(editor, family, parent, declared, {
      parts: [...inheritedAt(family, parent), ...privateHelpers],
      interfaces: interfaces.filter((it) => lineage.some((owner) => isWithin(it, owner))),
      rewrite: (node) => opened.get(node) ?? retyped.get(node)?.(declared.site),
    });
  }
  for (const member of leaving) editor.remove(member, "go");
  removeImplements(editor, ...interfaces);
}
