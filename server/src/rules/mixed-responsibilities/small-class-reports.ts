// The patterns of mixed-responsibilities for a class that is too small to have groups of members.
import { placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { capitalised } from "../../vocabulary/words";
import type { Report } from "../rule";
import { named } from "../wording";
import { godMethodOf, secondaryResponsibilityOf, placeholderForTwoJobsIn } from "./small-classes";

export function reportOnSmallClass(owner: Declaration, model: Model): Report | undefined {
  return (
    reportOnOneMethod(owner, model) ??
    reportOnSecondaryResponsibility(owner, model) ??
    reportOnPlaceholder(owner, model)
  );
}

export function reportOnPlaceholder(owner: Declaration, model: Model): Report | undefined {
  const routine = owner.name === "" ? undefined : placeholderForTwoJobsIn(model, owner);
  if (!routine) return undefined;
  const { file, span, name } = routine.member ?? owner;
  const where = routine.member ? ` in \`${name}\`` : "";
  return {
    span: owner.span,
    message: `\`${owner.name}\` both saves and sends a message${where}, so it changes when either the storage or the messages do.`,
    basis: "pattern",
    patternAt: [placeAt(file, span)],
    related: [{ ...placeAt(file, span), message: `\`${name}\` logs both steps` }],
    fixes: [],
    subject: owner.name,
  };
}

/** There are no members to move out yet, so the fix is to hand the class what stores and what sends. */
function reportOnOneMethod(owner: Declaration, model: Model): Report | undefined {
  const found = godMethodOf(model, owner);
  if (!found) return undefined;
  const { method, storing, sending } = found;
  const who = capitalised(named(owner.name, "this class"));
  return {
    span: owner.span,
    message: `${who} applies business rules, saves and sends a message all in \`${method.name}\`, so that method has 3 reasons to change.`,
    basis: "pattern",
    patternAt: [storing, sending],
    related: [
      { ...storing, message: `\`${method.name}\` saves here` },
      { ...sending, message: `\`${method.name}\` sends a message here` },
    ],
    fixes: [storing, sending].map((place) => ({ refactoring: "inject-dependency", place })),
    subject: owner.name,
  };
}

function reportOnSecondaryResponsibility(owner: Declaration, model: Model): Report | undefined {
  const found = secondaryResponsibilityOf(model, owner);
  if (!found) return undefined;
  const { method, job, ending } = found;
  return {
    span: owner.span,
    message: `\`${owner.name}\` mixes keeping its own data and ${job} (\`${method.name}\`), so it has 2 reasons to change.`,
    basis: "pattern",
    patternAt: [placeAt(method.file, method.span)],
    related: [{ ...placeAt(method.file, method.span), message: `\`${method.name}\` uses none of its data` }],
    fixes: [{ refactoring: "extract-class", members: [method.name], name: owner.name + ending }],
    subject: owner.name,
  };
}
