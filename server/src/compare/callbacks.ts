import { ts } from "../syntax/compiler";
import type { Comparison } from "./comparison";
import { type Both, both, parameterAt, parametersOf } from "./declarations";
import { ANYTHING, below, block, writing, type WriteSite } from "./witness";

/** The client writes the function, so it reads the parameters and supplies the result. */
export function compareCallback(
  comparison: Comparison,
  types: Both<ts.Type>,
  site: WriteSite,
  compareWhole: () => void,
): void {
  const {
    before: [before, overload],
    after: [after],
  } = both(types, (type) => type.getCallSignatures());
  if (!before || !after || overload) {
    const spelled = comparison.spell(types, site.scope);
    return spelled.before === spelled.after ? undefined : compareWhole();
  }
  const at = both({ before, after }, (signature, side) => signature.declaration ?? site.path.at(-1)?.[side]);
  const parameters = both({ before, after }, (signature, side) => parametersOf(comparison.checkers[side], signature));
  let { scope } = site;
  const names = parameters.before.map(({ name }) => {
    const [inner, variable] = scope.declare(name);
    scope = inner;
    return variable;
  });
  const taking = (count: number, statements: string): string => {
    const returns =
      before.getReturnType().flags & ts.TypeFlags.Void && after.getReturnType().flags & ts.TypeFlags.Void
        ? []
        : [`return ${ANYTHING};`];
    return `(${names.slice(0, count).join(", ")}) => ${block([statements, ...returns].filter(Boolean).join("\n"))}`;
  };
  for (const [position, parameter] of parameters.before.entries()) {
    const other = parameterAt(parameters.after, position);
    if (!other) {
      const message = `${site.label} is no longer given the argument \`${parameter.name}\`.`;
      const cause = `removed:${comparison.idOf(parameter.declaration, "before")}`;
      comparison.propose(site, message, writing(site, taking(position + 1, ""), scope), at, cause);
      break;
    }
    const inner = below(site, `argument \`${other.name}\` of ${site.label}`, {
      before: parameter.declaration,
      after: other.declaration,
    });
    const around = (statements: string): string => site.pass(taking(position + 1, statements));
    comparison.read(
      { before: parameter.type, after: other.type },
      { ...inner, scope, expression: names[position] ?? "", around },
    );
  }
  const results = both({ before, after }, (signature) => signature.getReturnType());
  const pass = (value: string): string => site.pass(`() => ${value.startsWith("{") ? `(${value})` : value}`);
  if (!(results.after.flags & ts.TypeFlags.Void)) {
    comparison.write(results, { ...below(site, `the result of ${site.label}`, at), pass });
  }
}
