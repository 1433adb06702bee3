// With `layers` configured, a file of an inner layer that imports from an outer one, in any form: type-only, dynamic,
// aliased, by `require`, in JSDoc, as a re-export, or through barrels, where the name is followed to its declaration.
//
// It ignores packages, files that are in no layer, composition roots, and the other names of a barrel.
import { WHOLE_MODULE } from "../../facts/data/modules";
import { type Declaration, placeAt } from "../../facts/entities";
import type { ResolvedImport } from "../../facts/queries/import-graph";
import { isInOuterLayer } from "../../facts/queries/layers";
import { instantiatedBy } from "../../facts/resolve/type";
import type { FilePath, Place, Span } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import type { Layer } from "../../workspace/view";
import { causeNamed } from "../wording";
import type { Fix, Report, Rule, RuleContext } from "../rule";
import { listOf } from "../../vocabulary/words";
import { type Imported, importedBy } from "./import-origins";

export const layerViolation: Rule = {
  id: "layer-violation",
  principle: "D",
  severity: "warning",
  summary: "A file of an inner layer imports from an outer one, against the configured layers.",
  advice: "Declare an interface in the inner layer, implement it in the outer one, and pass the implementation in.",
  check(context) {
    const { file, model, config } = context;
    const layer = config.layerOf(file);
    if (!layer || config.isCompositionRoot(file)) return [];
    return model.imports.of(file).flatMap((fact) => reportOn(fact, layer, context) ?? []);
  },
};

function reportOn(fact: ResolvedImport, layer: Layer, context: RuleContext): Report | undefined {
  const { file, model, config } = context;
  if (fact.target.kind !== "file" && fact.target.kind !== "asset") return undefined;
  const isOuter = (other: FilePath): boolean => isInOuterLayer(model.workspace, other, file);
  const taken = importedBy(file, fact, model).filter((imported) => isOuter(imported.file));
  const source = taken[0]?.file ?? fact.target.file;
  const outer = config.layerOf(source);
  if (!outer || !isOuter(source)) return undefined;
  const names = taken.map(nameOf);
  const route = isOuter(fact.target.file) ? "" : ` through \`${fact.specifier}\``;
  return {
    span: fact.span,
    message:
      `The layer \`${layer.name}\` imports ${listOf(names.length > 0 ? names : [basename(source)])} from the outer layer ` +
      `\`${outer.name}\`${route}, so it cannot be built, tested or reused without that layer.`,
    basis: "proven",
    cause: causeNamed(`${layer.name} imports code`, source, model),
    related: (taken.length > 0 ? taken : [{ name: "default", file: source }]).map((imported: Imported) => ({
      ...placeAt(imported.file, imported.declaration?.span ?? { start: 0, end: 0 }),
      message: describeOrigin(imported, config.layerOf(imported.file)?.name ?? outer.name),
    })),
    fixes: taken.flatMap(({ declaration }) =>
      declaration?.kind === "class" ? (fixFor(declaration, layer, context) ?? []) : [],
    ),
    subject: `${layer.name}>${fact.specifier}`,
  };
}

/** The name as it is imported, which differs from the declared name if a barrel renames it. */
function nameOf({ name, file, declaration }: Imported): string {
  return name === "default" || name === WHOLE_MODULE ? declaration?.name || basename(file) : name;
}

function describeOrigin(imported: Imported, layer: string): string {
  const name = nameOf(imported);
  const declared = imported.declaration?.name || name;
  return `\`${name}\` ${declared === name ? "" : `is \`${declared}\`, which `}belongs to \`${layer}\``;
}

/** Every fix gives the inner layer an abstraction of its own, so that the outer layer imports the inner one instead. */
function fixFor(outer: Declaration, layer: Layer, context: RuleContext): Fix | undefined {
  const { file, model, config } = context;
  const at = ({ start }: Span): Place => ({ file, start, end: start });
  const built = firstConstructionOf(outer, context);
  if (built) return { refactoring: "inject-dependency", place: at(built), to: file };
  const annotation = annotationNaming(outer, context);
  if (!annotation) return undefined;
  const depthOf = (other: FilePath): number => config.layerOf(other)?.depth ?? Infinity;
  const clients = model.clients.of(outer).filter(({ owner }) => depthOf(owner.file) <= layer.depth);
  const isPort = (base: Declaration): boolean =>
    depthOf(base.file) <= layer.depth &&
    clients.every(
      ({ owner, members }) => owner.file !== file || members.every((name) => model.hierarchy.memberOf(base, name)),
    );
  if (model.hierarchy.ancestorsOf(outer).some(isPort)) return { refactoring: "narrow-type", place: at(annotation) };
  const members = [...new Set(clients.flatMap((client) => client.members))];
  const homes = clients.map(({ owner }) => owner.file).filter((other) => model.workspace.roleOf(other) === "source");
  return {
    refactoring: "extract-interface",
    place: placeAt(outer.file, outer.span),
    variant: "use",
    members: members.length > 0 ? members : undefined,
    to: [file, ...homes].sort((a, b) => depthOf(a) - depthOf(b))[0],
  };
}

function firstConstructionOf(outer: Declaration, { file, model }: RuleContext): Span | undefined {
  return model
    .routinesIn(file)
    .flatMap(({ owner, body }) => (owner ? body.constructions : []))
    .find(({ target }) => {
      const type = model.types.of(file, target);
      return type.kind === "declaration" && type.of === outer;
    });
}

function annotationNaming(outer: Declaration, { file, model }: RuleContext): Span | undefined {
  const holders = model
    .declarationsIn(file)
    .flatMap((owner) => [
      ...[owner, ...owner.members].flatMap(({ callable }) => callable?.parameters ?? []),
      ...owner.members.map(({ type, typeSpan }) => ({ term: type, typeSpan })),
    ]);
  return holders.find(({ term, typeSpan }) => typeSpan && instantiatedBy(model.types.of(file, term)) === outer)
    ?.typeSpan;
}
