import { lineageOf } from "../../analysis/classes/class-reach";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { referencesToType } from "../../analysis/classes/hierarchy";
import { expressionOf } from "../../analysis/references";
import { implementationCalledBy } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { nameOfClass } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import type { Callers } from "./callers";
import type { Family } from "./family";

/** An object that is now built from the new class would report that name in `this.constructor.name`. */
export function checkOwnName(editor: Editor, { constructions }: Callers): void {
  for (const owner of new Set(constructions.map((it) => it.owner))) {
    const read = lineageOf(editor.code, owner)
      .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
      .find((it) => /^(this\.constructor|new\.target)\.name$/.test(it.getText()));
    if (read) {
      editor.risk(
        `\`${read.getText()}\` would give the name of the new class instead of \`${nameOfClass(owner)}\`; write the name as a string first`,
        read,
      );
    }
  }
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
        editor.risk(`What extends \`${nameOfClass(owner)}\` through this mixin would lose \`${members[0]}\``, call);
      }
    }
  }
}
