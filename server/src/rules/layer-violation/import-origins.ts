import { SPACES, type TermId } from "../../facts/data/terms";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { ResolvedImport } from "../../facts/queries/import-graph";
import type { FilePath } from "../../syntax/place";

/** One imported name, and the file that declares it after following any barrels. */
export interface Imported {
  /** The name that it is exported under. */
  readonly name: string;
  readonly file: FilePath;
  readonly declaration?: Declaration;
}

/** The names that one import takes from project files, each traced to its declaration. */
export function importedBy(file: FilePath, fact: ResolvedImport, model: Model): Imported[] {
  const { target } = fact;
  if (target.kind !== "file") return [];
  return namesTakenBy(file, fact, target.file, model).flatMap((name) => originOf(target.file, name, model) ?? []);
}

/** The packages that one import takes names from, by itself or through barrels. Its own has the subpath that it spells. */
export function packagesBehind(file: FilePath, fact: ResolvedImport, model: Model): string[] {
  const { target, specifier } = fact;
  if (target.kind === "package") {
    return [specifier.replace(/^node:/, "").startsWith(target.name.replace(/^node:/, "")) ? specifier : target.name];
  }
  if (target.kind !== "file") return [];
  // A package of the same workspace resolves to its sources.
  const sibling = model.workspace.packageOf(target.file)?.name;
  const isSibling = sibling !== undefined && sibling !== model.workspace.packageOf(file)?.name;
  const passedOn = namesTakenBy(file, fact, target.file, model).flatMap((name) => {
    const origins = SPACES.map((space) => model.names.exportOf(target.file, name, space));
    const isFromPackage = origins.every((origin) => origin === undefined || origin.kind === "package");
    return origins.flatMap((origin) => (isFromPackage && origin?.kind === "package" ? origin.origin : []));
  });
  return isSibling ? [specifier.startsWith(sibling) ? specifier : sibling, ...passedOn] : passedOn;
}

function namesTakenBy(file: FilePath, fact: ResolvedImport, module: FilePath, model: Model): readonly string[] {
  if (fact.isForEffect) return [];
  return fact.names.length > 0 ? fact.names : namesUsedFromNamespace(file, fact.specifier, module, model);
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
