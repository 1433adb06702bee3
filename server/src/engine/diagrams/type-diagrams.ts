import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { Place } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import { classGroupsOf } from "./class-groups";
import type { TypeDiagram } from "./diagram";
import { memberGridOf } from "./member-grid";
import { moduleGroupsOf } from "./module-groups";

/**
 * Of the innermost named class, interface or object type at the place; the first diagram is of that type itself.
 * Outside all types, it is of the module, if that has several functions.
 * With a `name`, only types of that name count, so that a type is found again after edits have moved it.
 */
export function typeDiagramsAt(place: Place, model: Model, name?: string): TypeDiagram[] {
  const types = model
    .declarationsIn(place.file)
    .filter((it) => ["class", "interface", "shape"].includes(it.kind) && it.name !== "")
    .filter((it) => name === undefined || it.name === name);
  const holds = ({ span, extent }: Declaration): boolean =>
    Math.min(span.start, extent.start) <= place.start && place.start <= extent.end;
  const [innermost] = types.filter(holds).sort((a, b) => b.extent.start - a.extent.start);
  const isModuleMeant = name === undefined ? !innermost : name === basename(place.file);
  const module = isModuleMeant ? moduleGroupsOf(place.file, model) : undefined;
  if (module) return [module];
  const type = innermost ?? (types.length === 1 ? types[0] : undefined);
  if (!type) return [];
  if (type.kind !== "class") return [memberGridOf(type, model)];

  const isUsed = model.roles.implementersOf(type).length + model.roles.clientsOf(type).length > 0;
  const isStubbed = (base: Declaration): boolean =>
    model.roles.implementersOf(base).some(({ stubs }) => stubs.some(({ member }) => member.owner === type));
  const gridded = [...model.hierarchy.ancestorsOf(type).filter(isStubbed), ...(isUsed ? [type] : [])];
  return [classGroupsOf(type, model), ...gridded.map((it) => memberGridOf(it, model))];
}
