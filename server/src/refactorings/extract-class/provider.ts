// In a class that a container builds, the new class is a provider. It asks the container for the collaborators that
// its code uses, and so it cannot use anything else of the old class.
import { constructionOrderOf, setUpCodeOf } from "../../analysis/classes/construction";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { type Container, containerOf } from "../../edits/text/containers";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { placementOf } from "../../transforms/classes/placement";
import { asksThroughFields } from "../../transforms/containers/ask-for-provider";
import { type Injected, injectedInto, isOneForAll, knowsWhoAsks } from "../../transforms/containers/injected";
import { LOGGER_NAME } from "../../vocabulary/containers";
import { droppedReturnsOf, type Extraction } from "./extraction";
import { type Group, groupOf, isMoved } from "./group";
import { linksOf } from "./links";
import { type SourceClass, writesTo } from "./source-class";

export function providerExtractionOf(old: SourceClass, chosen: readonly Part[]): Extraction {
  const { code, owner } = old;
  const container = containerOf(code, owner);
  if (!container || owner.typeParameters) {
    throw new Refusal(
      `\`${old.name}\` is generic, or is not built by NestJS, Angular, Inversify or tsyringe, so no container could provide the new class. Use the variant \`owned\``,
      owner.name ?? owner,
    );
  }
  const loggers = ownLoggersOf(old);
  const injected = [...loggers, ...injectedInto(code, owner)];
  const names = new Set(injected.flatMap((it) => it.member ?? []));
  const wanted = chosen.filter((it) => !names.has(it.name));
  if (wanted.length === 0) {
    throw new Refusal(
      `Only injected members of \`${old.name}\` are chosen, so the new class would do nothing. Add the methods that use them`,
      owner,
    );
  }
  const whole = groupWithHelpers(old, wanted, names);
  const group = { ...whole, uses: whole.uses.filter((it) => !names.has(it.member ?? "")) };
  const droppedReturns = droppedReturnsOf(group);
  const links = linksOf(old, group, droppedReturns, { copiesValues: true, avoidsOwner: true });
  const [use] = [...links.members.flatMap((it) => it.uses), ...links.throughOwner];
  if (use) {
    const what = use.member === undefined ? "`this`" : `\`${use.member}\``;
    throw new Refusal(
      `The moved code uses ${what} of \`${old.name}\`, which a container cannot give to the new class. Move what it uses too, or use the variant \`owned\``,
      use.node,
    );
  }
  const placement = placementOf(code, owner, { members: group.parts, moved: group.nodes, needsStatement: true });
  if (placement instanceof Refusal) throw placement;
  const local = placement.locals.find((it) => !ts.isParameter(it.declaration));
  if (local) {
    throw new Refusal(
      `The moved fields are set from \`${local.name}\`, a variable of the old constructor that a container cannot supply. Compute it where those fields are set first, or use the variant \`owned\``,
      local.declaration,
    );
  }
  const needs = injected.filter((it) => usesOf(old, it).some((node) => isMoved(group, node)));
  const apart = needs.filter((it) => !loggers.includes(it) && !isOneForAll(code, container, it));
  const loggerSetUp = apart.filter(isLogger).flatMap((it) => setUpOfLogger(old, it));
  const dropped = needs.filter((it) => isOnlyFor(old, group, it));
  for (const it of needs) checkStaysTheSame(old, it, apart.includes(it) && !dropped.includes(it) && !isLogger(it));
  const asking = needs.find((it) => knowsWhoAsks(code, it));
  if (asking) {
    throw new Refusal(
      `\`${asking.request.name.getText()}\` depends on which class asks for it, so the new class would get a different one. Use the variant \`owned\``,
      asking.request,
    );
  }
  checkSetUpMayComeFirst(old, group, container, injected);
  const hasState = apart.some((it) => !isLogger(it)) || ![...group.parts.values()].every(isRoutine);
  const provider = { container, needs, dropped, loggerSetUp, hasState };
  return { old, group, links, placement: { ...placement, locals: [] }, droppedReturns, isInjectable: false, provider };
}

/**
 * A provider cannot call back into the old class, so the methods that the chosen ones call move too, and the old class
 * calls them in the new one. That stops where more methods would be added than were chosen, or none would stay.
 */
function groupWithHelpers(old: SourceClass, chosen: readonly Part[], injected: ReadonlySet<string>): Group {
  const first = groupOf(old, chosen, true, injected);
  const methodsAmong = (parts: Iterable<Part>): Part[] => [...parts].filter(({ kind }) => kind === "method");
  const reached = new Set(first.parts.values());
  for (const part of reached) {
    const used = thisUsesIn(part.declarations).flatMap((use) => old.parts.get(use.member ?? "") ?? []);
    for (const method of methodsAmong(used)) reached.add(method);
  }
  const added = [...reached].filter((it) => !first.parts.has(it.name));
  const isModest =
    added.length <= methodsAmong(first.parts.values()).length &&
    methodsAmong(old.parts.values()).some((it) => !reached.has(it));
  const whole =
    added.length > 0 && isModest ? unlessRefused(() => groupOf(old, [...chosen, ...added], true, injected)) : undefined;
  return whole ?? first;
}

/** A field such as `logger = new Logger(Zoo.name)`, of which each class has its own. */
function ownLoggersOf({ owner }: SourceClass): Injected[] {
  return owner.members.filter(ts.isPropertyDeclaration).flatMap((request) => {
    const { initializer } = request;
    const member = memberNameOf(request);
    const isOwn = initializer && ts.isNewExpression(initializer) && initializer.expression.getText() === "Logger";
    const isPlain = isOwn && !isStatic(request) && thisUsesIn([initializer]).length === 0;
    return isPlain && LOGGER_NAME.test(member) && /@nestjs\/common/.test(owner.getSourceFile().text)
      ? [{ member, request, storage: [] }]
      : [];
  });
}

export function isLogger({ member = "" }: Injected): boolean {
  return LOGGER_NAME.test(member);
}

/** Such as `logger.setContext(Zoo.name)`. */
function setUpOfLogger(old: SourceClass, logger: Injected): ts.Statement[] {
  const uses = usesOf(old, logger);
  return (old.constructor?.body?.statements ?? []).filter(
    (it) => /^[\w.]+\.setContext\([^()]*\);?$/.test(it.getText()) && uses.some((use) => isWithin(use, it)),
  );
}

function usesOf(old: SourceClass, { member, request, storage }: Injected): ts.Node[] {
  const ofMember = old.uses.filter((it) => member !== undefined && it.member === member).map((it) => it.node);
  const ofParameter = ts.isParameter(request) ? usesOfVariable(old.code, request) : [];
  return [...ofMember, ...ofParameter].filter((use) => !storage.some((it) => isWithin(use, it)));
}

function isOnlyFor(old: SourceClass, group: Group, injected: Injected): boolean {
  const part = old.parts.get(injected.member ?? "");
  if (part && (part.visibility !== "private" || old.lookup || old.isFoundByName(part))) return false;
  const outside = part
    ? old.outsideUsesOf(part).filter((use) => !injected.storage.some((it) => isWithin(use, it)))
    : [];
  return [...usesOf(old, injected), ...outside].every((it) => isMoved(group, it));
}

/** The two classes must go on using one object. */
function checkStaysTheSame(old: SourceClass, { member, request, storage }: Injected, isBuiltTwice: boolean): void {
  const name = member ?? request.name.getText();
  if (isBuiltTwice) {
    throw new Refusal(
      `The container may build another \`${name}\` for the new class than for \`${old.name}\`, and both use it. Make it a singleton, or move all its users`,
      request,
    );
  }
  const part = old.parts.get(name);
  const write = part && writesTo(old, part).find((node) => !storage.some((it) => isWithin(node, it)));
  if (write) {
    throw new Refusal(
      `\`${name}\` is replaced in ${describeHost(write)}, and the new class would keep the injected one. Remove that assignment first, or use the variant \`owned\``,
      write,
    );
  }
  // The files of a circular dependency load in an order that one more file could upset.
  if (old.isInAnotherFile && request.getText().includes("forwardRef")) {
    throw new Refusal(
      `\`${name}\` is part of a circular dependency, and one more file could change the order in which it loads. Keep the new class in the file of \`${old.name}\``,
      request,
    );
  }
}

/** The container builds the new object before the old one, and fills injected fields after the constructor. */
function checkSetUpMayComeFirst(
  old: SourceClass,
  group: Group,
  container: Container,
  injected: readonly Injected[],
): void {
  const { code, owner } = old;
  const isInjection = (node: ts.Node): boolean =>
    injected.some((it) => [it.request, ...it.storage].some((one) => one === node));
  const steps = constructionOrderOf(code, owner).rest.filter(
    (it) => !isInjection(it) && !(ts.isPropertyDeclaration(it) && isFunctionValue(it.initializer)),
  );
  const moved = steps.filter((it) => isMoved(group, it));
  const staying = steps.filter((it) => !moved.includes(it));
  const earlier = steps
    .slice(0, steps.findLastIndex((it) => moved.includes(it)) + 1)
    .filter((it) => staying.includes(it));
  const place = orderMatters(
    effectsOf(code, moved),
    effectsOf(code, [...setUpCodeOf(code, old.ancestors), ...earlier]),
  );
  if (place) {
    throw new Refusal(
      `The container would set up the moved fields before the rest of \`${old.name}\`, which would change the order of side effects such as ${quoteCode(place)}. Leave those fields out, or use the variant \`owned\``,
      place,
    );
  }
  const isFilledLater = container.kind !== "angular" && asksThroughFields(code, container, owner);
  const early =
    isFilledLater &&
    thisUsesIn(staying).find(
      (it) =>
        it.member === undefined || (!!old.parts.get(it.member) && (group.parts.has(it.member) || it.kind === "call")),
    );
  if (early) {
    throw new Refusal(
      `The constructor of \`${old.name}\` may use the moved members before the container has injected the new class. Move that use out of the constructor first, or use the variant \`owned\``,
      early.node,
    );
  }
}
