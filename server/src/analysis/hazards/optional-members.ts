// An object fits a type with an optional member whether it has that member or not, so the compiler misses the change.
import { ts } from "../../syntax/compiler";
import { hasOwnSource } from "../classes/class-reach";
import { supertypesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { ELEMENT, type Path, RESULT } from "../flow/instance-paths";
import { flowOfInstances, type InstanceFlow } from "../flow/instances";
import { membersOfUnion } from "../flow/narrowing";
import { referencesTo } from "../references";
import { reflectionOn } from "./reflection";

/** A place where an object of the class takes a type in which the member is optional, and through which it may be read. */
export function optionalViewOf(code: Compilation, owner: ts.ClassLikeDeclaration, name: string): ts.Node | undefined {
  const { checker } = code;
  // The uses through a type that the class extends or implements are found as references to the member.
  const contracts = new Set<ts.Node>([owner, ...supertypesOf(code, owner)]);
  const mayBeRead = (it: ts.Declaration): boolean =>
    !hasOwnSource(code, it) || (!contracts.has(it.parent) && referencesTo(code, it).length > 0);
  const isOptionalIn = (type: ts.Type): boolean => {
    const member = type.getProperty(name);
    return !!member && !!(member.flags & ts.SymbolFlags.Optional) && (member.declarations?.some(mayBeRead) ?? true);
  };
  const placeIn = ({ values, bindings, exits }: InstanceFlow): ts.Node | undefined => {
    const expected = [...values.filter((it) => it.path.length === 0), ...exits].find(({ node, path }) => {
      const type = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
      return type && typesAt(checker, type, path).some(isOptionalIn);
    });
    const declared = bindings.find(
      ({ node, path }) => path.length === 0 && typesAt(checker, checker.getTypeAtLocation(node), []).some(isOptionalIn),
    );
    return (expected ?? declared)?.node;
  };
  // The first flow is cached, but it also has the objects of subclasses, which may keep the member.
  return placeIn(reflectionOn(code, owner).flow) && placeIn(flowOfInstances(code, [owner]));
}

/** The types that a value of the type has at the end of the path. */
function typesAt(checker: ts.TypeChecker, type: ts.Type, [step, ...rest]: Path): ts.Type[] {
  return membersOfUnion(checker.getBaseConstraintOfType(type) ?? type).flatMap((it) => {
    if (step === undefined) return [it];
    const property = it.getProperty(step);
    const indexed = step === ELEMENT ? it.getNumberIndexType() : property && checker.getTypeOfSymbol(property);
    const part = step === RESULT ? it.getCallSignatures()[0]?.getReturnType() : (indexed ?? it.getStringIndexType());
    return part ? typesAt(checker, part, rest) : [];
  });
}
