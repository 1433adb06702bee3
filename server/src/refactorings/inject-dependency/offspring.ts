// A method that hands out its own class, as a fluent builder's does, would tie the new interface to that class.
import type { Compilation } from "../../analysis/compilation";
import { classNamedBy, referencesToType } from "../../analysis/classes/hierarchy";
import { propertyNamed } from "../../analysis/flow/stand-in";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { type Flow, flowOf } from "./flow";
import type { Use } from "./target";

/** The flow of the objects and of their offspring, if an interface that names itself for the class can serve them all. */
export function flowWithOffspring(code: Compilation, uses: readonly [Use, ...Use[]], own: Flow): Flow | undefined {
  const built = classNamedBy(code, uses[0].expression);
  if (!built || built.typeParameters) return undefined;
  const type = code.checker.getTypeAtLocation(uses[0]);
  const declarationsIn = ({ members }: Flow): ts.Declaration[] =>
    [...members.keys()].flatMap((name) => propertyNamed(code, type, name)?.declarations ?? []);
  const mentionsIn = (flow: Flow): ts.Node[] =>
    referencesToType(code, built).filter((it) => declarationsIn(flow).some((member) => isInSignature(it, member)));
  if (mentionsIn(own).length === 0) return undefined;
  const flow = flowOf(code, uses, true);
  return !flow.needsClass && declarationsIn(flow).every(isPublic) && mentionsIn(flow).every(isHandedOut)
    ? flow
    : undefined;
}

/** The text of an interface's members, with its own name in the place of the class's. */
export function namingItself(body: string, className: string, name: string): string {
  return body.replace(/\/\*[^]*?\*\/|(["'`]).*?\1|[\w$.]+/g, (token) => (token === className ? name : token));
}

function isInSignature(mention: ts.Node, member: ts.Declaration): boolean {
  return isWithin(mention, member) && !ts.findAncestor(mention, (it) => (it === member ? "quit" : ts.isBlock(it)));
}

/** It is a method's result, or what the method passes to a callback. */
function isHandedOut(mention: ts.Node): boolean {
  const parameter = ts.findAncestor(mention, ts.isParameter);
  const member = ts.findAncestor(mention, ts.isClassElement);
  return (
    member !== undefined && ts.isMethodDeclaration(member) && (!parameter || ts.isFunctionTypeNode(parameter.parent))
  );
}
