import type { Compilation } from "../../../analysis/compilation";
import { classNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { strategyInterfaceNamesFor } from "../../../vocabulary/naming/types";
import { strategyObjectNamesFor } from "../../../vocabulary/naming/values";
import type { Dispatch } from "../dispatch";
import { hostNameOf, namesIn } from "../naming";
import type { TypeCode } from "./codes";

/** What the compiler can add to the syntax: the type of the code, the object that has it, and that object's type. */
interface Known {
  readonly typeName?: string;
  readonly holder?: ts.Expression;
  readonly holderTypeName?: string;
}

export function strategyNamesFor({ subject, nodes: [head] }: Dispatch, known: Known = {}): string[] {
  const path = namesIn(subject);
  const owner = ts.findAncestor(head, ts.isClassLike);
  return strategyInterfaceNamesFor({
    code: path.at(-1) ?? "",
    codeType: known.typeName,
    holder: known.holder ? namesIn(known.holder).at(-1) : path.at(-2),
    holderType: known.holderTypeName,
    className: owner && classNameOf(owner)?.text,
    functionName: hostNameOf(head),
  });
}

/** A strategy is named by what tells its label from the other `labels`: `Red` of `Colour.Red`, but `Refund` of `Refund.TYPE`. */
export function namesOfStrategy(
  { checker }: Compilation,
  codes: readonly TypeCode[],
  labels: readonly ts.Expression[],
  interfaceName: string,
): string[] {
  const endAlike = labels.length > 1 && new Set(labels.map((it) => namesIn(it).at(-1))).size === 1;
  const texts = codes.map(
    ({ label, type }) =>
      (label && namesIn(label).at(endAlike ? -2 : -1)) ??
      checker.typeToString(type).split(".").at(-1)?.replace(/^-/, "minus") ??
      "",
  );
  return strategyObjectNamesFor(texts, interfaceName);
}
