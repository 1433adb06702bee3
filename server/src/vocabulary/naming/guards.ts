// Names for the code that asks an object whether it plays a role.
import { capitalised, withoutInterfacePrefix, wordsOf } from "../words";

/** `isSeekableSource` */
export function typeGuardNamesFor(roleName: string): string[] {
  return [`is${withoutInterfacePrefix(roleName)}`, `isA${withoutInterfacePrefix(roleName)}`];
}

/** For a function that calls the member where it exists: `seekOrThrow`, `disableIfSupported`. */
export function guardedCallNamesFor(member: string, typeName: string, fails: boolean): string[] {
  const suffix = fails ? "OrThrow" : "IfSupported";
  return [member + suffix, member + capitalised(withoutInterfacePrefix(typeName)) + suffix];
}

/** For the parameter that holds the object: `source` for `IMediaSource`. */
export function subjectNamesFor(typeName: string): string[] {
  const words = wordsOf(withoutInterfacePrefix(typeName)).filter((it) => it !== "base" && it !== "interface");
  return [...words.slice(-1), "target", "receiver"];
}
