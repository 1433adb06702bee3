import { importedBy } from "../facts/extract/binding-terms";
import { Scopes } from "../facts/extract/scopes";
import type { Model } from "../facts/model";
import { labelFor, type CaseSite } from "../facts/queries/case-sites";
import { closedTypeOf, closedTypeOfConstants, discriminantOf, type ClosedType } from "../facts/queries/closed-types";
import { isSiteChecked } from "../facts/queries/exhaustiveness";
import type { Type } from "../facts/resolve/type";
import { nameOfSite } from "../rules/case-wording";
import type { Related } from "../rules/rule";
import { ts } from "../syntax/compiler";
import { comparePlaces, encloses, spanOf, touches, type FilePath, type Place } from "../syntax/place";
import { capitalised, listOf } from "../vocabulary/words";
import { tokenCovering } from "./ignore/tokens";

/** The name of a union or an enum, and every place that a new member might have to be added to. */
export interface CasePlaces extends Place {
  readonly name: string;
  readonly places: readonly Related[];
}

/** For a cursor on the name of a closed type, where it is declared or used. */
export function casePlacesAt(file: FilePath, offset: number, model: Model): CasePlaces | undefined {
  const source = model.workspace.syntaxOf(file);
  const name = source && tokenCovering(source, offset).node;
  if (!name || !ts.isIdentifier(name) || !touches(spanOf(name), offset)) return undefined;
  const [type] = typesNamed(name, file, model).flatMap((it) => closedTypeBehind(it, file, model) ?? []);
  if (!type) return undefined;
  const sites = [...model.cases.naming(type.cases), ...model.cases.untypedCopiesOf(type)]
    .filter((site) => model.workspace.roleOf(site.file) === "source")
    .sort(comparePlaces);
  const places = sites.map((site) => ({
    file: site.file,
    start: site.start,
    end: site.end,
    message: describe(site, type, model),
  }));
  return places.length > 0 ? { file, ...spanOf(name), name: name.text, places } : undefined;
}

function typesNamed(name: ts.Identifier, file: FilePath, model: Model): Type[] {
  const declarations = model.declarationsIn(file);
  if (ts.isPropertySignature(name.parent) || ts.isPropertyDeclaration(name.parent)) {
    const field = declarations.flatMap(({ members }) => members).find(({ span }) => span.start === name.getStart());
    return field ? [model.types.of(file, field.type)] : [];
  }
  if (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) return [];
  const scopes = new Scopes();
  return (["type", "value"] as const).flatMap((space): Type[] => {
    const binding = scopes.find(name, name.text, space);
    const imported = binding && importedBy(binding);
    if (imported) return [model.types.ofOrigin(model.names.imported(file, imported.from, imported.name, space), space)];
    const own = binding && declarations.find((it) => it.name === name.text && encloses(spanOf(binding), it.span));
    return own ? [{ kind: "declaration", of: own }] : [];
  });
}

function closedTypeBehind(type: Type, file: FilePath, { types }: Model): ClosedType | undefined {
  if (type.kind === "instance") return closedTypeOfConstants(type.of, types);
  if (type.kind !== "declaration") return type.kind === "union" ? closedTypeOf(type, types) : undefined;
  const { of } = type;
  if (of.aliased === undefined) return closedTypeOfConstants(of, types);
  const aliased = types.of(of.file, of.aliased);
  return closedTypeOf(aliased, types) ?? discriminantOf(aliased, file, types);
}

function describe(site: CaseSite, { cases }: ClosedType, model: Model): string {
  const subject = capitalised(nameOfSite(site));
  const namesWhere = (isNamed: boolean): string[] =>
    cases.filter((it) => (labelFor(it, site) !== undefined) === isNamed).map(({ name }) => name);
  const [named, lacking] = [namesWhere(true), namesWhere(false)];
  if (lacking.length === 0) {
    return `${subject} names every case${isSiteChecked(site, model) ? ", and the compiler checks that" : ""}`;
  }
  return `${subject} names ${lacking.length < named.length && named.length > 2 ? `all but ${listOf(lacking)}` : listOf(named)}`;
}
