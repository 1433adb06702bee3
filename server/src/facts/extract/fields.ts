import { ts } from "../../syntax/compiler";
import { spanOf, type Span } from "../../syntax/place";
import { innermost } from "../../syntax/transparent";
import { isJavaScript } from "../../syntax/tree";
import type { TermId } from "../data/terms";
import type { WalkResult } from "./body";
import { comesFromParameter } from "./constructions";
import { expressionTerm } from "./expression-terms";
import { decoratorNamesOf, isThisMember, lastNameOf } from "./names";
import { typeTerm } from "./type-terms";

/** What the assignments to one member of `this` say of it. */
export interface AssignedField {
  readonly span: Span;
  readonly type: TermId;
  readonly isInjected: boolean;
}

export function fieldsOf(members: readonly ts.Node[], { tables, bodies }: WalkResult): Map<string, AssignedField> {
  const fields = new Map<string, AssignedField>();
  for (const assignment of members.flatMap((member) => bodies.get(member)?.fieldAssignments ?? [])) {
    const target = innermost(assignment.left);
    if (!isThisMember(target)) continue;
    const known = fields.get(target.name.text);
    const isTyped = known !== undefined && tables.terms[known.type]?.[0] !== "primitive";
    const annotation = isJavaScript(assignment) ? ts.getJSDocType(assignment.parent) : undefined;
    const assigned = annotation ? typeTerm(tables, annotation) : expressionTerm(tables, assignment.right);
    fields.set(target.name.text, {
      span: known?.span ?? spanOf(target.name),
      type: isTyped ? known.type : assigned,
      isInjected: known?.isInjected === true || comesFromParameter(assignment.right, tables),
    });
  }
  return fields;
}

/** A field that an injection framework fills. */
export function isSetByFramework(node: ts.Node & { readonly initializer?: ts.Expression }): boolean {
  const value = node.initializer;
  if (value) return ts.isCallExpression(value) && lastNameOf(value.expression) === "inject";
  return decoratorNamesOf(node)?.some((name) => /inject|autowired/i.test(name)) ?? false;
}
