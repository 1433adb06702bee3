// Which code uses a member through a base type, and can be handed an object of one particular subtype.
import type { FilePath, Place } from "../../syntax/place";
import type { Construction, Use } from "../data/bodies";
import { placeAt, type Declaration, type Member, type Routine } from "../entities";
import { indexBy } from "../lists";
import type { Model } from "../model";
import { alternativesOf, instantiatedBy, type Instance } from "../resolve/type";
import { derived, remembered } from "../store/memo";
import { asksForCapability, mayTellSubtypesApart } from "./capabilities";

/** A use of a member, in source code outside the hierarchy, on a value whose type admits several subtypes. */
export interface BaseCall {
  readonly routine: Routine;
  readonly use: Use;
  /** The type through which the caller sees the object. */
  readonly through: Declaration;
  /** The call, or the first use of the value where the member is not called. */
  readonly place: Place;
}

/** Two files that lie further apart than this many imports may well belong to different programs. */
const MAX_IMPORT_STEPS = 3;

/** By the types of their receivers, since many unrelated types may have a member of one name. */
const usesOfName = derived((model: Model) =>
  remembered((name: string) => {
    const uses = model
      .filesUsingMember(name)
      .filter((file) => model.workspace.roleOf(file) === "source")
      .flatMap((file) => model.routinesIn(file))
      .flatMap((routine) =>
        routine.body.uses.filter(({ members }) => members.includes(name)).map((use) => ({ routine, use })),
      )
      .map(({ routine, use }, order) => ({ routine, use, order }));
    return indexBy(uses, ({ routine, use }) => instancesAt(routine, use, model).map((it) => it.of));
  }),
);

function instancesAt({ file }: Routine, { receiver }: Use, { types }: Model): Instance[] {
  return alternativesOf(types.of(file, receiver)).filter((it) => it.kind === "instance");
}

/** The uses that could run this member, going by their types alone. */
export function baseCallsOf(member: Member, model: Model): BaseCall[] {
  const { owner, name } = member;
  const bases = model.hierarchy.ancestorsOf(owner);
  const uses = new Set(bases.flatMap((base) => usesOfName(model)(name).get(base) ?? []));
  const inOrder = [...uses].sort((a, b) => a.order - b.order);
  return inOrder.flatMap(({ routine, use }) => {
    const held = instancesAt(routine, use, model);
    const through = held.find((it) => bases.includes(it.of) && fitsTypeArguments(owner, it, model))?.of;
    if (!through) return [];
    // A subtype that wraps another object of the type only passes its own callers' calls on.
    if (routine.owner && model.hierarchy.selfAndAncestorsOf(routine.owner).includes(through)) return [];
    const terms = model.termsIn(routine.file);
    const call = routine.body.calls.find(({ callee }) => {
      const term = terms[callee];
      return term?.[0] === "member" && term[1] === use.receiver && term[2] === name;
    });
    if (member.kind === "method" ? !call : member.kind === "setter" && !use.assigned?.includes(name)) return [];
    return [{ routine, use, through, place: placeAt(routine.file, call ?? use) }];
  });
}

/** Whether the other members of the class use this one, as a template method uses its steps. */
export function isUsedByOwnClass({ owner, name }: Member): boolean {
  return owner.routines.some(({ member, body }) => member?.name !== name && body.reads.includes(name));
}

/** The calls at which an object of the member's class can plausibly arrive, with no test that would turn it away. */
export function callsReaching(member: Member, model: Model): BaseCall[] {
  const calls = baseCallsOf(member, model).filter(
    (call) =>
      model.hierarchy.memberOf(call.through, member.name) &&
      !asksForCapability(call.routine, member, model) &&
      !mayTellSubtypesApart(call.routine, call.use, member, model) &&
      !holdsOtherClass(call, member.owner, model),
  );
  if (calls.length === 0) return [];
  const suppliers = runnersOf(member, model).flatMap((runner) => suppliersOf(runner, model));
  return calls.filter(({ routine }) => suppliers.some((file) => areInOneProgram(file, routine.file, model)));
}

/** A `Store<User>` is never a class that implements `Store<Order>`. */
function fitsTypeArguments({ file, bases }: Declaration, held: Instance, { types }: Model): boolean {
  const own = bases.map(({ type }) => types.of(file, type)).find((it) => it.kind === "instance" && it.of === held.of);
  return held.typeArguments.every((wanted, index) => {
    const given = own?.kind === "instance" ? own.typeArguments[index] : undefined;
    return given?.kind !== "instance" || wanted.kind !== "instance" || given.of === wanted.of;
  });
}

/** The caller fills the variable or field itself, and only with objects of other classes. */
function holdsOtherClass({ routine, use }: BaseCall, subtype: Declaration, model: Model): boolean {
  const built = constructionsIn(routine.file, model).filter(({ holder }) => holder === use.receiver);
  const isOther = ({ target, isFallback }: Construction): boolean => {
    const type = model.types.of(routine.file, target);
    return !isFallback && type.kind === "declaration" && !model.hierarchy.selfAndAncestorsOf(type.of).includes(subtype);
  };
  const isAlsoGiven = model
    .routinesIn(routine.file)
    .some(({ body }) => body.uses.some(({ storedIn }) => storedIn === use.receiver));
  return built.length > 0 && built.every(isOther) && !isAlsoGiven;
}

/** The member's own class, and the subclasses that inherit the member. */
function runnersOf({ owner, name }: Member, { hierarchy }: Model): Declaration[] {
  const inheriting = hierarchy.implementersOf(owner).filter((it) => hierarchy.memberOf(it, name)?.owner === owner);
  return owner.isAbstract ? inheriting : [owner, ...inheriting];
}

/** The source files that hand objects of the class to other code. Dependency injection builds a decorated class. */
function suppliersOf(runner: Declaration, model: Model): FilePath[] {
  if (runner.kind === "object") return [runner.file];
  const builders = model.filesWith("built", model.names.aliasesOf(runner.name));
  const registrars = runner.decorators ? model.exposure.importersOf(runner) : [];
  return [...new Set([...builders, ...registrars])]
    .filter((file) => model.workspace.roleOf(file) === "source")
    .filter((file) => {
      if (registrars.includes(file)) return true;
      return constructionsIn(file, model).some((construction) => {
        const type = model.types.of(file, construction.target);
        return type.kind === "declaration" && type.of === runner && isHandedOn(construction, runner, file, model);
      });
    });
}

/** An object that stays in a variable of its own class, and is only called there, meets no other caller. */
function isHandedOn({ usage, holder }: Construction, runner: Declaration, file: FilePath, model: Model): boolean {
  if (usage === "accessed" || usage === "dropped") return false;
  if (holder === undefined || instantiatedBy(model.types.of(file, holder)) !== runner) return true;
  const uses = model.routinesIn(file).flatMap(({ body }) => body.uses.filter(({ receiver }) => receiver === holder));
  return uses.some(({ escapes }) => escapes !== undefined);
}

function constructionsIn(file: FilePath, model: Model): Construction[] {
  return model.routinesIn(file).flatMap(({ body }) => body.constructions);
}

function areInOneProgram(supplier: FilePath, caller: FilePath, model: Model): boolean {
  const near = importedFrom(model);
  if (near(supplier).has(caller) || near(caller).has(supplier)) return true;
  // A third file may take the object from the one and give it to the other.
  const users = model.declarationsIn(supplier).flatMap((it) => (it.name ? model.exposure.importersOf(it) : []));
  return users.some(
    (file) => model.workspace.roleOf(file) === "source" && near(file).has(supplier) && near(file).has(caller),
  );
}

/** The file itself, and the files that are a few imports away from it. */
const importedFrom = derived(({ imports }: Model) =>
  remembered((start: FilePath): ReadonlyMap<FilePath, number> => {
    const steps = new Map([[start, 0]]);
    for (const [file, step] of steps) {
      if (step === MAX_IMPORT_STEPS) break;
      for (const { target } of imports.of(file)) {
        if (target.kind === "file" && !steps.has(target.file)) steps.set(target.file, step + 1);
      }
    }
    return steps;
  }),
);
