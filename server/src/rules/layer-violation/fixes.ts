import { type Declaration, placeAt } from "../../facts/entities";
import { instantiatedBy } from "../../facts/resolve/type";
import type { FilePath, Place, Span } from "../../syntax/place";
import type { Layer } from "../../workspace/view";
import type { Fix, RuleContext } from "../rule";

/** Every fix gives the inner layer an abstraction of its own, so that the outer layer imports the inner one instead. */
export function fixFor(outer: Declaration, layer: Layer, context: RuleContext): Fix | undefined {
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
