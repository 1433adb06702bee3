import type { Model } from "../facts/model";
import type { FilePath } from "../syntax/place";
import { relative } from "../workspace/paths";

/** A name in backticks, or a description of what has none. */
export function named(name: string, otherwise: string): string {
  return name === "" ? otherwise : `\`${name}\``;
}

/** A `cause` that is the same on every machine, and tells namesakes in different files apart. */
export function causeNamed(name: string, file: FilePath, { workspace }: Model): string {
  return `${name} in ${relative(workspace.projectOf(file).directory, file)}`;
}
