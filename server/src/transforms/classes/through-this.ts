// Has the members of a class read a dependency from a new field.
import { ancestorsOfClass } from "../../analysis/classes/class-reach";
import { mayReach, setUpCodeOf } from "../../analysis/classes/construction";
import { supertypesOf } from "../../analysis/classes/hierarchy";
import { thisOwnerOf, thisUsesIn } from "../../analysis/flow/this-uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { firstFree, isTakenInScope, nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { outermost } from "../../syntax/transparent";
import { callOf, isWithin } from "../../syntax/tree";

export function memberAround(node: ts.Node, owner: ts.ClassLikeDeclaration): ts.ClassElement | undefined {
  return owner.members.find((member) => isWithin(node, member));
}

/** Refuses unless the code at `uses` runs with the object as `this`, and only after the constructor has set the field. */
export function checkThisIsReady(editor: Editor, owner: ts.ClassLikeDeclaration, uses: readonly ts.Node[]): void {
  const { code } = editor;
  const classes = [owner, ...supertypesOf(code, owner).filter(ts.isClassLike)];
  const early = setUpCodeOf(code, ancestorsOfClass(code, owner)).find((it) => mayReach([it], uses, classes, true));
  if (early) {
    throw new Refusal(
      `The constructor of a base class of \`${nameOfClass(owner)}\` runs the code that uses the dependency, before the field could be set. Move that call out of the base class's constructor first`,
      early,
    );
  }
  for (const method of new Set(uses.map((use) => memberAround(use, owner)))) {
    if (!method || !ts.isMethodDeclaration(method) || !method.body || thisUsesIn([method.body]).length > 0) continue;
    const isUnbound = (reference: ts.Node): boolean => {
      const access = outermost(expressionOf(reference));
      const { parent } = access;
      const isCalled = callOf(access) !== undefined && !/\.prototype\./.test(access.getText());
      return (
        !isCalled &&
        !ts.isLiteralTypeNode(parent) &&
        !(ts.isPropertyAccessExpression(parent) && parent.name.text === "bind")
      );
    };
    const unbound = referencesTo(code, method).find(isUnbound);
    if (unbound) {
      editor.risk(
        {
          problem: `\`${memberNameOf(method)}\` is passed on without its object in ${describeHost(unbound)}`,
          effect: "it will have no `this` to read the dependency from, and will throw",
          advice: "Bind it, or wrap it in an arrow function first",
        },
        unbound,
      );
    }
  }
}

/**
 * The text by which code at `at` reads the field. A nested `function` has its own `this`, so it gets a variable
 * instead.
 */
export function throughThis(editor: Editor, member: ts.ClassElement, at: ts.Node, path: string): string {
  if (thisOwnerOf(at) === member) return `this.${path}`;
  const holder = ts.isPropertyDeclaration(member) ? member.initializer : member;
  const body = holder && ts.isFunctionLike(holder) ? (holder as ts.FunctionLikeDeclaration).body : undefined;
  if (!body || !ts.isBlock(body)) {
    throw new Refusal(
      `${describeHost(member)} uses the dependency inside a function with a \`this\` of its own, which cannot reach the field. Make that an arrow function first`,
      at,
    );
  }
  const name = firstFree(path.split(/[.#]/).slice(-1), (it) => isTakenInScope(editor, member, it));
  const [first] = body.statements;
  if (first) editor.prepend(first, `const ${name} = this.${path}${editor.style(member).semicolon}\n`);
  return name;
}
