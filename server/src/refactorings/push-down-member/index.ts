// Moves a member that some subclass refuses from the base to a new class, which only the able subclasses extend.
//
// Hazards: callers that may hold a refusing object are refused, unless a test keeps it away (callers.ts, guards.ts); the
// base's own users of the member move with it (family.ts); private state moves too or becomes protected
// (private-state.ts); in a deep hierarchy each level with able subclasses gets a class (intermediates.ts); `in`
// tests and calls by a computed name (transforms/classes/shape.ts); mixins (class-uses.ts);
// fields that a base constructor comes to (set-up.ts).
import { ancestorsOfClass, lineageOf } from "../../analysis/classes/class-reach";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor, Site } from "../../edits/editor";
import { removeImplements } from "../../edits/declarations/heritage";
import { nameOf } from "../../edits/imports/imports";
import { removeModifiers } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import { removeStubs } from "../../transforms/classes/remove-stubs";
import { angled } from "../../edits/text/text";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { inPlaceOf } from "../../edits/types/type-operands";
import { stubOf } from "../../facts/queries/stubs";
import { heritageOf } from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { touches } from "../../syntax/place";
import { isWithin, nodeAt } from "../../syntax/tree";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { checkMembersMayGo } from "../../transforms/classes/shape";
import { originTracer } from "../../analysis/flow/origins";
import { type Callers, callersOf } from "./callers";
import { checkMixins, checkOwnName } from "./class-uses";
import { type Class, declaredIn, type Family, familyOf, inheritedAt, refuses } from "./family";
import { declareIntermediates, intermediateNamesFor } from "./intermediates";
import { companionsOf, openUp } from "./private-state";
import { checkSetUpOrder } from "./set-up";
import { writeIntermediate } from "./write";

export const pushDownMember: Refactoring = {
  id: "push-down-member",
  summary: "Moves a refused member from the base to a new class that only the able subclasses extend.",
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
  if (!target || !refusesInherited(context, target.owner, target.part.name)) return undefined;
  const { part, base } = target;
  return {
    title: `Push ${part.name} down to the subclasses that support it`,
    defaults: () => ({ name: intermediateNamesFor(base.getLastToken()?.getText() ?? base.getText(), [part.name])[0] }),
    canChooseFile: true,
  };
}

/** Whether the member is a stub, and a class above has one of its name. */
function refusesInherited({ source, model }: OfferContext, owner: Class, name: string): boolean {
  const declaration = model.declarationsIn(source.fileName).find((it) => it.name === nameOfClass(owner));
  const isStub = declaration?.members.some((it) => it.name === name && stubOf(it, model.types) !== undefined);
  const above = declaration && isStub ? model.hierarchy.ancestorsOf(declaration) : [];
  return above.some((it) => it.kind === "class" && it.members.some((member) => member.name === name));
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const target = targetAt(context);
  if (!target) throw new Refusal("There is no member of a subclass here");
  const family = familyOf(editor.code, target.owner, target.part, choices.members);
  const { code, mixed, unable } = family;
  const overrides = unable.flatMap((it) => declaredIn(family, it));
  const stubs = overrides.filter((it) => refuses(code, it, it.name === target.part.name));
  const moving = mixed.flatMap((it) => declaredIn(family, it));
  const callers = callersOf(
    family,
    [...moving, ...stubs].flatMap((it) => it.declarations),
  );
  // `callersOf` has weighed the untyped uses that can be traced, and has the base's own objects built from the new class.
  const originsOf = originTracer(code, []);
  checkMembersMayGo(
    editor,
    [...mixed, ...unable],
    family.members,
    ({ receiver }, loser) => mixed.some((it) => it === loser) || originsOf(receiver).instances.length > 0,
  );
  checkMixins(editor, family);
  checkOwnName(editor, callers);
  checkSetUpOrder(editor, family, moving);

  const intermediates = declareIntermediates(editor, family, callers, choices);
  const retyped = retypingOf(editor, family, callers, intermediates);
  moveMembers(editor, family, intermediates, retyped);
  for (const heir of family.able) {
    const declared = intermediates.get(baseClassOf(code, heir) ?? heir);
    const [base] = heritageOf(heir, ts.SyntaxKind.ExtendsKeyword);
    if (declared && base) editor.replace(base.expression, nameOf(editor, declared, heir, "value"));
  }
  for (const [node, textAt] of retyped) editor.replace(node, textAt(node));
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
  );
  for (const kept of overrides.filter((it) => !stubs.includes(it)).flatMap((it) => it.declarations)) {
    removeModifiers(editor, kept, "override");
  }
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
      const refusers = family.refusers.map(
        (it) => nameOf(editor, it, site, "type") + angled(it.typeParameters ? given : []),
      );
      const either = [nameBelow(owner, site, "type") + angled(given), ...refusers].join(" | ");
      return inPlaceOf(node, either);
    });
  }
  for (const { node, owner } of callers.constructions) {
    texts.set(node.expression, (site) => nameBelow(owner, site, "value"));
  }
  for (const { condition, subject, passesAble } of callers.guards) {
    const test = (site: Site): string => `${subject.getText()} instanceof ${nameBelow(family.base, site, "value")}`;
    texts.set(condition, (site) => (passesAble ? test(site) : `!(${test(site)})`));
  }
  return texts;
}

function moveMembers(
  editor: Editor,
  family: Family,
  intermediates: ReadonlyMap<Class, NewDeclaration>,
  retyped: Retyping,
): void {
  const { code, mixed, members } = family;
  // Two classes with private members of their own could not stand in for each other.
  const companions =
    intermediates.size > 1 ? [] : mixed.flatMap((it) => companionsOf(family, it, declaredIn(family, it)));
  const leaving = [...mixed.flatMap((it) => declaredIn(family, it)), ...companions].flatMap((it) => it.declarations);
  const opened = new Map(
    mixed.flatMap((owner) => [
      ...openUp(
        editor,
        family,
        owner,
        leaving.filter((it) => isWithin(it, owner)),
      ),
    ]),
  );
  const demands = (type: ts.Node): boolean =>
    members.some((it) => code.checker.getTypeAtLocation(type).getProperty(it));
  const interfaces = mixed.flatMap((it) => heritageOf(it, ts.SyntaxKind.ImplementsKeyword).filter(demands));
  for (const [parent, declared] of intermediates) {
    const line = lineageOf(code, parent);
    writeIntermediate(editor, family, parent, declared, {
      parts: [...inheritedAt(family, parent), ...companions],
      interfaces: interfaces.filter((it) => line.some((owner) => isWithin(it, owner))),
      rewrite: (node) => opened.get(node) ?? retyped.get(node)?.(declared.site),
    });
  }
  for (const member of leaving) editor.remove(member, "go");
  removeImplements(editor, ...interfaces);
}
