import { nameOfRoutine, placeAt, type Declaration } from "../facts/entities";
import { MAX_STEPS, type IoPath } from "../facts/queries/io-reach";
import type { Volatility } from "../facts/queries/volatility";
import { GLOBAL } from "../facts/resolve/type";
import { listOf } from "../vocabulary/words";
import type { Related } from "./rule";
import { named } from "./wording";

/** Completes "`Mailer`, which ...". */
export function whyOf(volatility: Volatility): string {
  switch (volatility.reason) {
    case "config":
      return "the configuration calls volatile";
    case "name":
      return "by its name fronts an outside system";
    case "driver":
      return `talks to ${volatility.outside}${volatility.origin === GLOBAL ? "" : ` through \`${volatility.origin}\``}`;
    case "io":
      return describeReach(volatility.path);
    case "variant":
      return `is one of ${volatility.others.length + 1} implementations of \`${volatility.abstraction.name}\``;
    case "stand-in":
      return "only stands in for real work";
    case "chance":
      return `depends on ${volatility.reads}`;
  }
}

export function proofOf(volatility: Volatility, declaration: Declaration | undefined): Related[] {
  switch (volatility.reason) {
    case "io":
      return describePath(volatility.path);
    case "variant":
      return volatility.others.slice(0, 3).map(({ file, span, name }) => ({
        ...placeAt(file, span),
        message: `${name === "" ? "this" : listOf([name])} is another \`${volatility.abstraction.name}\``,
      }));
    case "chance":
      return [{ ...placeAt(volatility.place.file, volatility.place), message: `depends on ${volatility.reads} here` }];
    default:
      return declaration
        ? [
            {
              ...placeAt(declaration.file, declaration.span),
              message: `\`${declaration.name}\`, which ${whyOf(volatility)}`,
            },
          ]
        : [];
  }
}

/** At the end of a long way, the call that was found first is one of many, and its name would mislead. */
function describeReach({ steps, call }: IoPath): string {
  return `reaches ${call.outside}${steps.length > MAX_STEPS ? "" : ` through \`${call.name}\``}`;
}

export function describePath({ steps, call }: IoPath): Related[] {
  return [
    ...steps.map((step) => ({
      ...placeAt(step.file, step),
      message: `calls ${named(nameOfRoutine(step.callee), "a function")}`,
    })),
    { ...placeAt(call.file, call), message: `reaches ${call.outside} here, through \`${call.name}\`` },
  ];
}
