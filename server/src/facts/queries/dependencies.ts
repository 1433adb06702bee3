import type { Span } from "../../syntax/place";
import type { TermId } from "../data/terms";
import { constructorParametersOf, isPublicInstanceMember, type Declaration, type Member } from "../entities";
import type { Model } from "../model";
import { alternativesOf, instantiatedBy, type Type } from "../resolve/type";
import { fieldNameOf } from "./chains";
import { handlingOf, withSubclasses, type Handling } from "./collaborators";

/** An injected dependency that a class keeps in a field, with a type annotation. */
export interface Dependency {
  /** One type, or those of a union. */
  readonly types: readonly Type[];
  readonly typeSpan: Span;
  readonly handling: Handling;
  /** A decorator reads its type at run time. */
  readonly isDecorated: boolean;
}

const UNUSED: Handling = { field: undefined, members: [], calls: [], escapes: [] };

/** The dependencies of a class, each at its constructor parameter if there is one, or else at the field. */
export function dependenciesOf(model: Model, owner: Declaration): Dependency[] {
  const terms = model.termsIn(owner.file);
  const parameters = constructorParametersOf(owner);
  const fieldTermOf = (name: string): TermId | undefined => fieldTermIn(model, owner, name);
  const dependency = (type: TermId, typeSpan: Span, holder: TermId | undefined, isDecorated: boolean): Dependency[] => {
    const types = alternativesOf(model.types.of(owner.file, type));
    if (types.length === 0 || types.some(({ kind }) => kind !== "instance" && kind !== "external")) return [];
    return [
      {
        types,
        typeSpan,
        handling: holder === undefined ? UNUSED : withSubclasses(handlingOf(owner, [holder], terms), owner, model),
        isDecorated,
      },
    ];
  };
  const fromParameters = parameters.flatMap(({ name, term, typeSpan, isField, decorators }) =>
    typeSpan ? dependency(term, typeSpan, isField ? fieldTermOf(name) : term, decorators !== undefined) : [],
  );
  const fromFields = owner.members.flatMap((member) => {
    const { name, type, typeSpan, decorators } = member;
    const isInjected = member.isInjected ?? (isSetOnlyFromOutside(member) || isSetByEmptyMethod(member, model));
    const isCovered =
      parameters.some((it) => it.isField && it.name === name) ||
      fromParameters.some(({ handling }) => handling.field === name);
    return typeSpan && isInjected && !isCovered
      ? dependency(type, typeSpan, fieldTermOf(name), decorators !== undefined)
      : [];
  });
  return [...fromParameters, ...fromFields];
}

/** A public field that the class never sets can only be set from outside. */
function isSetOnlyFromOutside(member: Member): boolean {
  if (member.kind !== "property" || !isPublicInstanceMember(member) || member.isAbstract || member.body) return false;
  return !member.owner.routines.some(({ body }) => body.writes.includes(member.name));
}

/** In a class whose methods are all empty, a method that takes the field's class counts as the field's setter. */
function isSetByEmptyMethod({ owner, file, type, body }: Member, { types }: Model): boolean {
  const held = !body && isSkeletonClass(owner) ? instantiatedBy(types.of(file, type)) : undefined;
  if (!held) return false;
  const parameters = owner.members.flatMap(({ kind, callable }) => (kind === "method" && callable?.parameters) || []);
  return parameters.some(({ term }) => instantiatedBy(types.of(file, term)) === held);
}

function fieldTermIn(model: Model, owner: Declaration, name: string): TermId | undefined {
  const terms = model.termsIn(owner.file);
  for (const { body } of owner.routines) {
    const use = body.uses.find(({ receiver }) => fieldNameOf(terms, receiver) === name);
    if (use) return use.receiver;
  }
  return undefined;
}

/** Whether a decorator suggests that a DI container builds the class, and so injects by the parameters' types. */
export function isBuiltByContainer({ decorators = [] }: Declaration): boolean {
  return decorators.some((name) =>
    /injectable|service|controller|component|directive|pipe|resolver|handler|singleton|scoped|gateway|module|provide|inject|processor|catch/i.test(
      name,
    ),
  );
}

/**
 * Whether all methods of the class are still empty, and it has no public field. Rules assume that such a class is going
 * to call the objects in its fields, since no other code can.
 */
export function isSkeletonClass({ members }: Declaration): boolean {
  return members.every(({ kind, visibility, body }) =>
    kind === "property" ? visibility : kind === "constructor" || (body?.statements === 0 && body.calls.length === 0),
  );
}
