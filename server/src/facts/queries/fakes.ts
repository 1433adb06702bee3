import type { FilePath, Place } from "../../syntax/place";
import type { Pass } from "../data/fakes";
import { isPublicInstanceMember, placeAt, type Declaration, type Member } from "../entities";
import type { Model } from "../model";
import { instantiatedBy } from "../resolve/type";

/** An object in a test that is cast to a type of the project, and lacks required members of it. */
export interface PartialFake {
  readonly place: Place;
  /** Those of the type's members that it has. */
  readonly members: readonly string[];
}

export function partialFakesOf(type: Declaration, model: Model): PartialFake[] {
  const names = model.hierarchy.membersOf(type).map(({ name }) => name);
  const required = requiredMembersOf(type, model);
  const tests = model.filesWith("faked", names).filter((file) => model.workspace.roleOf(file) === "test");
  return tests.flatMap((file) =>
    model
      .routinesIn(file)
      .flatMap(({ body }) => body.casts ?? [])
      .flatMap((cast) => {
        const members = cast.members.filter((name) => names.includes(name));
        if (members.length === 0 || required.every(({ name }) => members.includes(name))) return [];
        const declared = model.types.of(file, cast.type);
        const isOfType =
          declared.kind === "untyped"
            ? cast.passes.some((pass) => expectedBy(pass, file, model) === type)
            : instantiatedBy(declared) === type;
        return isOfType ? [{ place: placeAt(file, cast), members }] : [];
      }),
  );
}

export function requiredMembersOf(type: Declaration, { hierarchy }: Model): Member[] {
  return hierarchy.membersOf(type).filter((member) => isPublicInstanceMember(member) && !member.isOptional);
}

function expectedBy(pass: Pass, file: FilePath, { types, hierarchy }: Model): Declaration | undefined {
  const parameter = instantiatedBy(types.parameterOf(types.of(file, pass.callee), pass.position));
  if (!parameter || pass.prop === undefined) return parameter;
  const prop = hierarchy.memberOf(parameter, pass.prop);
  return prop && instantiatedBy(types.of(prop.file, prop.type));
}
