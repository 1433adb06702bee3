import { lineageOf } from "../../analysis/classes/class-reach";
import { referencesToType } from "../../analysis/classes/hierarchy";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { flowOfInstances } from "../../analysis/flow/instances";
import { expressionOf } from "../../analysis/references";
import { implementationCalledBy } from "../../analysis/symbols";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { valueParametersOf } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { findAll, isThis } from "../../syntax/tree";
import { GETS_PROTOTYPE } from "../../vocabulary/object-handling";
import type { Callers } from "./callers";
import type { Family } from "./family";

/** An object that is now built from the new class would report that class as its `constructor`, and its name. */
export function checkOwnName(editor: Editor, { constructions }: Callers): void {
  for (const owner of new Set(constructions.map((it) => it.owner))) {
    const read = lineageOf(editor.code, owner)
      .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
      .find((it) => /^(this\.constructor|new\.target)\.name$/.test(it.getText()));
    if (read) {
      editor.risk(
        {
          problem: `\`${read.getText()}\` reads the name of the class, and some objects of \`${nameOfClass(owner)}\` would be built from a new subclass`,
          effect: `it will give the name of the new class instead of \`${nameOfClass(owner)}\``,
          advice: "Write the name as a string first",
        },
        read,
      );
    }
    const own = lineageOf(editor.code, owner).flatMap((it) => findAll(it, isThis));
    const values = flowOfInstances(editor.code, [owner]).values.filter((it) => it.path.length === 0);
    const asked = [...own, ...values.map((it) => it.node)].find(isAskedForClass);
    if (asked) {
      editor.risk(
        {
          problem: `${describeHost(asked)} asks an object for its class`,
          effect: `it will get the new class instead of \`${nameOfClass(owner)}\``,
          advice: "Use `instanceof` or a field there first",
        },
        asked,
      );
    }
  }
}

/** Building another object with the class, or using one of its static members, works as well with a subclass. */
function isAskedForClass(value: ts.Node): boolean {
  const { parent } = outermost(value);
  if (ts.isCallExpression(parent) && GETS_PROTOTYPE.test(parent.expression.getText())) {
    const use = outermost(parent).parent;
    return ts.isBinaryExpression(use) || isAskedForClass(parent);
  }
  if (keyOf(parent) !== "constructor") return false;
  const use = outermost(parent).parent;
  return !ts.isNewExpression(use) && (keyOf(use) ?? "name") === "name";
}

function keyOf(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  const key = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
  return key && ts.isStringLiteralLike(key) ? key.text : undefined;
}

/** A subclass that a mixin makes is not in the family, so it would stay below the class that loses the members. */
export function checkMixins(editor: Editor, { code, bases, members }: Family): void {
  const isExtended = (value: ts.Node): boolean => ts.isHeritageClause(outermost(value).parent.parent);
  for (const owner of bases) {
    for (const value of referencesToType(code, owner).map(expressionOf)) {
      const call = value.parent;
      if (!ts.isCallExpression(call)) continue;
      const mixin = implementationCalledBy(code, call);
      const parameter = mixin && valueParametersOf(mixin)[call.arguments.findIndex((it) => it === value)];
      if ([call, ...(parameter ? usesOfVariable(code, parameter) : [])].some(isExtended)) {
        editor.risk(
          {
            problem: `The mixin ${quoteCode(call)} extends \`${nameOfClass(owner)}\``,
            effect: `the classes that are built on it will lose \`${members[0]}\``,
            advice: "Check that none of them uses that member",
          },
          call,
        );
      }
    }
  }
}
