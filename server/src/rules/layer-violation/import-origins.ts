import type { FilePath } from "../../syntax/place";
import { SPACES, type TermId } from "../../facts/data/terms";
import type { Declaration } from "../../facts/entities";
import type { ResolvedImport } from "../../facts/queries/import-graph";
import type { Model } from "../../facts/model";

/** One imported name, and the file that declares it after following any barrels. */
export interface Imported {
  /** The name that it is exported under. */
  readonly name: string;
  readonly file: FilePath;
  readonly declaration?: Declaration;
}

/** The names that one import takes from project files, each traced to its declaration. */
export function importedBy(file: FilePath, fact: ResolvedImport, model: Model): Imported[] {
  const { target, specifier } = fact;
  if (target.kind !== "file" || fact.isForEffect) return [];
  const names = fact.names.length > 0 ? fact.names : namesUsedFromNamespace(file, specifier, target.file, model);
  return names.flatMap((name) => originOf(target.file, name, model) ?? []);
}

function originOf(module: FilePath, name: string, model: Model): Imported | undefined {
  for (const space of SPACES) {
    const origin = model.names.exportOf(module, name, space);
    if (!origin || origin.kind === "package") continue;
    // A CommonJS barrel passes a class on as the value of a variable.
    const type = model.types.ofOrigin(origin, space);
    if (type.kind === "declaration") return { name, file: type.of.file, declaration: type.of };
    return { name, file: type.kind === "module" ? type.file : origin.file };
  }
  return undefined;
}

/** The names used from a module that is imported whole: every export for `export *`, else the members that are read. */
function namesUsedFromNamespace(file: FilePath, specifier: string, module: FilePath, model: Model): string[] {
  if (model.names.reexportsAll(file, specifier)) return model.names.exportedBy(module);
  const isModule = (id: TermId): boolean => {
    const type = model.types.of(file, id);
    return type.kind === "module" && type.file === module;
  };
  const members = model
    .termsIn(file)
    .flatMap((term) => ((term[0] === "member" || term[0] === "qualified") && isModule(term[1]) ? [term[2]] : []));
  return [...new Set(members.length > 0 ? members : ["default"])];
}
