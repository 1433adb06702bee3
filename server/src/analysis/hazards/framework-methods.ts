// A framework that builds a class, or is given it, calls some of its methods by name.
import { isPublic, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import { FRAMEWORK_HOOKS } from "../../vocabulary/object-handling";
import { hasOwnSource } from "../classes/class-reach";
import { declaredTypeOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { propertyNamed } from "../flow/substitution";
import { allOccurrencesOf } from "../references";
import { frameworkOf } from "./reflection";

/**
 * The place that gives the class to a framework which may call this method. The hooks of the containers are known.
 * Another framework may call any method, and one that our own code never calls is most likely there for it.
 */
export function frameworkCallOf(code: Compilation, owner: ts.ClassLikeDeclaration, name: string): ts.Node | undefined {
  const member = propertyNamed(code, declaredTypeOf(code, owner), name)?.declarations?.[0];
  if (!member || !hasOwnSource(code, member) || isStatic(member) || name.startsWith("#")) return undefined;
  if (code.checker.getTypeAtLocation(member).getCallSignatures().length === 0) return undefined;
  const framework = frameworkOf(code, owner);
  if (!framework) return undefined;
  const isUnused = !allOccurrencesOf(code, name).some(({ parent }) => ts.isPropertyAccessExpression(parent));
  const isStub = ts.isMethodDeclaration(member) && member.body?.statements.every(ts.isThrowStatement);
  const mayBeCalled =
    decoratorsOf(member).length > 0 ||
    (FRAMEWORK_HOOKS.test(name) && (isUnused || isPublic(member))) ||
    (!framework.isContainer && isUnused && isPublic(member) && !isStub);
  return mayBeCalled ? framework.where : undefined;
}
