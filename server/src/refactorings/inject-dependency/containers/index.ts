import { constructionsOf } from "../../../analysis/callers";
import type { Compilation } from "../../../analysis/compilation";
import { subtypesOf } from "../../../analysis/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf } from "../../../syntax/tree";
import type { Injection } from "../injection";
import { describe } from "../owner";
import { seamsFor } from "../seams";
import { isShareable } from "../sharing";
import type { Use } from "../target";
import { angularWiring } from "./angular";
import { allDecoratorsOf, originOf } from "./decorators";
import { inversifyWiring } from "./inversify";
import { nestWiring } from "./nest";
import { tsyringeWiring } from "./tsyringe";
import type { Managed, Wiring } from "./wiring";

interface Container {
  readonly packageName: string;
  readonly wiring: (managed: Managed) => Wiring;
}

/** By the package and name of a decorator that has the container build the class. */
const CONTAINERS: readonly (Container & { readonly decorators: RegExp })[] = [
  {
    packageName: "@nestjs/common",
    decorators: /^@nestjs\/\S+ (Injectable|Inject\w*|Controller|Resolver|WebSocketGateway|Catch|Processor|\w+Handler)$/,
    wiring: nestWiring,
  },
  {
    packageName: "@angular/core",
    decorators: /^@angular\/core (Injectable|Component|Directive|Pipe|NgModule)$/,
    wiring: angularWiring,
  },
  {
    packageName: "inversify",
    decorators: /^(\S+\/)?inversify(-\S+)? (injectable|inject|provide|controller)$/,
    wiring: inversifyWiring,
  },
  {
    packageName: "tsyringe",
    decorators: /^tsyringe (injectable|inject|singleton|scoped|autoInjectable)$/,
    wiring: tsyringeWiring,
  },
];

export function containerOf(code: Compilation, owner: ts.ClassLikeDeclaration): Container | undefined {
  for (const { specifier, exportName } of allDecoratorsOf(owner).flatMap((it) => originOf(code, it) ?? [])) {
    const container = CONTAINERS.find((it) => it.decorators.test(`${specifier} ${exportName}`));
    // Some frameworks pass Inversify on under a path of their own.
    if (container) return specifier.endsWith("/inversify") ? { ...container, packageName: specifier } : container;
  }
  return undefined;
}

export function injectThroughContainer(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  container: Container,
  use: Use,
): void {
  const { editor, isOptional } = injection;
  const { code } = editor;
  const callers = constructionsOf(code, owner);
  const subclasses = subtypesOf(code, owner).filter(ts.isClassLike);
  const wiring = container.wiring({ injection, owner, use, callers, subclasses, packageName: container.packageName });
  const missing =
    wiring.unregistered ?? (callers.unseen && { reason: callers.unseen.reason, node: callers.unseen.where });
  if (missing && !isOptional) {
    throw new Refusal(
      `No provider can be registered for ${describe(injection.owner)}: ${missing.reason}`,
      missing.node,
    );
  }
  const shared = ts.isNewExpression(use) && !isShareable(code, use) ? wiring.shared : undefined;
  const seams = seamsFor(
    injection,
    use,
    isOptional && wiring.holdsDefault ? (shared ? "always" : "unless self-contained") : undefined,
  );
  if (shared && !isOptional && seams.some((seam) => seam.kind === "instance")) editor.risk(shared.reason, shared.node);
  wiring.inject(seams);
}

/** A container that we do not know would try to resolve the new parameter by its type, default or not. */
export function checkNoOtherContainer({ editor }: Injection, owner: ts.ClassLikeDeclaration): void {
  const [decorator] = decoratorsOf(owner);
  if (!decorator || !editor.code.workspace.projectOf(owner.getSourceFile().fileName).options.emitDecoratorMetadata) {
    return;
  }
  const readsMetadata = [...editor.code.sources].some((source) => source.text.includes("design:paramtypes"));
  if (
    readsMetadata ||
    decoratorsOf(owner).some((it) =>
      /^@\w*(inject|service|controller|component|provide|singleton|resolver)/i.test(it.getText()),
    )
  ) {
    editor.risk(
      "This decorator seems to belong to a container, which would not know what to pass for a new parameter",
      decorator,
    );
  }
}
