import { nameOfRoutine, placeAt, type Declaration } from "../facts/entities";
import type { IoPath } from "../facts/io-reach";
import type { Volatility } from "../facts/volatility";
import type { Related } from "./rule";
import { listOf, named } from "./wording";

/** Completes "`Mailer`, which ...". */
export function whyOf(volatility: Volatility): string {
  switch (volatility.reason) {
    case "config":
      return "the configuration calls volatile";
    case "name":
      return "by its name fronts an outside system";
    case "driver":
      return `talks to ${volatility.outside}${volatility.origin === "global" ? "" : ` through \`${volatility.origin}\``}`;
    case "io":
      return `reaches ${volatility.path.call.outside} through \`${volatility.path.call.name}\``;
    case "variant":
      return `is one of ${volatility.others.length + 1} implementations of \`${volatility.abstraction.name}\``;
    case "stand-in":
      return "only logs in the place of real work";
    case "chance":
      return `depends on ${volatility.reads}`;
    case "churn":
      return `changed in ${volatility.changes} recent commits`;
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

function describePath({ steps, call }: IoPath): Related[] {
  return [
    ...steps.map((step) => ({
      ...placeAt(step.file, step),
      message: `calls ${named(nameOfRoutine(step.callee), "a function")}`,
    })),
    { ...placeAt(call.file, call), message: `reaches ${call.outside} here, through \`${call.name}\`` },
  ];
}
