// With `layers` configured, a file that imports from an outer layer, from another folder of an `isolate`, or from a
// package that its layer forbids. Every form counts: type-only, dynamic, aliased, by `require`, in JSDoc, as a
// re-export, or through barrels, where the name is followed to its declaration.
//
// It ignores files that are in no layer and no isolated folder, composition roots, and the other names of a barrel.
import { WHOLE_MODULE } from "../../facts/data/modules";
import { placeAt } from "../../facts/entities";
import type { ResolvedImport } from "../../facts/queries/import-graph";
import { type Boundary, boundaryBetween, sidesOf } from "../../facts/queries/layers";
import type { FilePath } from "../../syntax/place";
import { listOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { Report, Rule, RuleContext } from "../rule";
import { causeNamed } from "../wording";
import { fixFor } from "./fixes";
import { type Imported, importedBy, packagesBehind } from "./import-origins";

export const layerViolation: Rule = {
  id: "layer-violation",
  principle: "D",
  severity: "warning",
  summary: "A file imports from an outer layer, another feature or a forbidden package, against the config.",
  advice: "Declare an interface in the inner layer, implement it in the outer one, and pass the implementation in.",
  check(context) {
    const { file, model, config } = context;
    const isConstrained = config.layerOf(file) ?? config.layers.find((layer) => layer.isolatedFolderOf(file));
    if (!isConstrained || config.isCompositionRoot(file)) return [];
    return model.imports.of(file).flatMap((fact) => crossing(fact, context) ?? forbiddenPackage(fact, context) ?? []);
  },
};

function crossing(fact: ResolvedImport, context: RuleContext): Report | undefined {
  const { file, model } = context;
  if (fact.target.kind !== "file" && fact.target.kind !== "asset") return undefined;
  const boundaryTo = (other: FilePath): Boundary | undefined => boundaryBetween(model.workspace, other, file);
  const taken = importedBy(file, fact, model).filter((imported) => boundaryTo(imported.file));
  const source = taken[0]?.file ?? fact.target.file;
  const boundary = boundaryTo(source);
  if (!boundary) return undefined;
  const { from, to } = sidesOf(boundary);
  const names = listOf(taken.length > 0 ? taken.map(nameOf) : [basename(source)]);
  const route = boundaryTo(fact.target.file) ? "" : ` through \`${fact.specifier}\``;
  const importer = boundary.kind === "layer" ? boundary.inner.name : basename(boundary.from);
  const lacking = boundary.kind === "layer" ? "layer" : "folder";
  return {
    span: fact.span,
    message: `${from} imports ${names} from ${to}${route}, so it cannot be built, tested or reused without that ${lacking}.`,
    basis: "proven",
    cause: causeNamed(`${importer} imports code`, source, model),
    related: (taken.length > 0 ? taken : [{ name: "default", file: source }]).map((imported: Imported) => ({
      ...placeAt(imported.file, imported.declaration?.span ?? { start: 0, end: 0 }),
      message: describeOrigin(imported, boundaryTo(imported.file) ?? boundary),
    })),
    fixes: taken.flatMap(({ declaration }) =>
      boundary.kind === "layer" && declaration?.kind === "class"
        ? (fixFor(declaration, boundary.inner, context) ?? [])
        : [],
    ),
    advice:
      boundary.kind === "isolation" ? "Move what the two folders share into one that both may import." : undefined,
    subject: `${importer}>${fact.specifier}`,
  };
}

function forbiddenPackage(fact: ResolvedImport, { file, model, config }: RuleContext): Report | undefined {
  const layer = config.layerOf(file);
  const name = layer && packagesBehind(file, fact, model).find((it) => layer.forbids(it));
  if (!layer || name === undefined) return undefined;
  const isDirect = fact.target.kind === "package" || name === fact.specifier;
  const route = isDirect ? "" : ` through \`${fact.specifier}\``;
  return {
    span: fact.span,
    message:
      `The layer \`${layer.name}\` imports the forbidden package \`${name}\`${route}, so it cannot be built, tested or ` +
      "reused without that package.",
    basis: "proven",
    cause: `${layer.name} imports ${name}`,
    related: [],
    fixes: [],
    subject: `${layer.name}>${fact.specifier}`,
  };
}

/** The name as it is imported, which differs from the declared name if a barrel renames it. */
function nameOf({ name, file, declaration }: Imported): string {
  return name === "default" || name === WHOLE_MODULE ? declaration?.name || basename(file) : name;
}

function describeOrigin(imported: Imported, boundary: Boundary): string {
  const name = nameOf(imported);
  const declared = imported.declaration?.name || name;
  const home = boundary.kind === "layer" ? boundary.outer.name : basename(boundary.to);
  return `\`${name}\` ${declared === name ? "" : `is \`${declared}\`, which `}belongs to \`${home}\``;
}
