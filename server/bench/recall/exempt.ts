// Places where a planting would be no fault, because the rule's page lists that kind under "What it leaves alone".
// They are told by syntax alone, so that no mistake of a rule can excuse itself.
import { ts } from "../../src/syntax/compiler";
import { type Family, operationsOf, type WorkingMethod } from "./families";

/** volatile-new leaves disposables alone. */
export function isDisposable(base: Family["base"]): boolean {
  return operationsOf(base).join() === "dispose";
}

/** fat-interface leaves loggers and observer hooks alone, as families of like members. */
export function isLoggerOrObserver(base: Family["base"]): boolean {
  return /(Logger|Observer)$/.test(base.name?.text ?? "");
}

/** type-switch leaves factories and value tables alone: most arms would only build an object, or only name a value. */
export function isFactoryOrTable(methods: readonly WorkingMethod[]): boolean {
  const results = methods.flatMap(({ body: { statements } }) => {
    const [first] = statements;
    return (first && ts.isReturnStatement(first) && first.expression) || [];
  });
  const built = results.filter((it) => ts.isNewExpression(it) || ts.isObjectLiteralExpression(it));
  // A field of the object is run-time input, so an arm that reads one is no row of a table.
  const named = results.filter((it) => /^(?!this\b)[\w.]+$/.test(it.getText()));
  return Math.max(built.length, named.length) * 2 > methods.length;
}
