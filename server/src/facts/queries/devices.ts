import { wordsOf } from "../../vocabulary/words";
import { isPublicInstanceMember, type Declaration } from "../entities";
import { OPPOSITES } from "../../vocabulary/member-names";

const MAX_MEMBERS = 5;

/** A small class that is there to be switched, such as a lamp or an engine: any other could take its place. */
export function isDevice({ members }: Declaration): boolean {
  const offered = members.filter(isPublicInstanceMember);
  const commands = offered
    .filter(({ kind, callable }) => kind === "method" && callable?.parameters.length === 0)
    .map(({ name }) =>
      wordsOf(name)
        .filter((word) => !/^(turn|switch|power)$/.test(word))
        .join(" "),
    );
  return offered.length <= MAX_MEMBERS && OPPOSITES.some((pair) => pair.every((word) => commands.includes(word)));
}
