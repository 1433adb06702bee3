import { caseFactsOf } from "../../facts/queries/case-sites";
import { alternativesOf, GLOBAL } from "../../facts/resolve/type";
import { ts } from "../../syntax/compiler";
import { type Conditional, headAt, readConditional } from "../../syntax/conditional";
import { touches } from "../../syntax/place";
import { nodeAt } from "../../syntax/tree";
import type { OfferContext } from "../refactoring";

export type Collection = (ts.VariableDeclaration | ts.PropertyDeclaration) & { readonly initializer: ts.Expression };

/** The unchecked conditional, or the named table or list, at the cursor, if its type may be closed. */
export function targetAt({ source, selection, model }: OfferContext): Conditional | Collection | undefined {
  const name = nodeAt(source, selection.start);
  const head = headAt(source, selection.start);
  const start = head?.getStart() ?? selection.start;
  const file = source.fileName;
  for (const routine of model.routinesIn(file)) {
    for (const fact of caseFactsOf(routine).filter((it) => touches(it, start))) {
      const isClosed = model.cases.of(routine, fact) !== undefined;
      if ("form" in fact) {
        const isChecked =
          fact.keys === "required" && fact.subject !== undefined && model.cases.typeAt(file, fact.subject);
        const isCollection = (fact.form === "table" || fact.form === "list") && !isChecked;
        if (isClosed && isCollection && isNameOfCollection(name)) return name.parent as Collection;
      } else if (head && fact.check !== "never" && fact.check !== "result") {
        // Facts do not read packages, so the enum of a generated client is only known once the compiler is asked.
        const type = model.types.of(file, fact.subject);
        const mayBeClosed = type.kind === "unknown" || (type.kind === "external" && type.origin !== GLOBAL);
        // The labels may be the members of an enum while the subject is any string or number.
        const isOpen = alternativesOf(type).some(
          (it) => it.kind === "untyped" || (it.kind === "primitive" && /^(string|number)$/.test(it.name)),
        );
        if ((isClosed && !isOpen) || mayBeClosed || (fact.by === "class" && type.kind === "union")) {
          return readConditional(head);
        }
      }
    }
  }
  return undefined;
}

/** Under half of the members, or two `if`s on a type whose members the facts do not know, are special cases. */
export function singlesOutFew({ source, model }: OfferContext, { form, arms, nodes: [head] }: Conditional): boolean {
  const site = model
    .routinesIn(source.fileName)
    .flatMap((routine) =>
      routine.body.dispatches.filter((it) => touches(it, head.getStart())).map((it) => model.cases.of(routine, it)),
    )
    .at(-1);
  return site ? site.missing.length > site.named.size : form !== "switch" && arms.length <= 2;
}

function isNameOfCollection(node: ts.Node): boolean {
  const { parent } = node;
  const isHolder = !ts.isSourceFile(node) && (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent));
  return isHolder && parent.name === node && parent.initializer !== undefined;
}
