// Injects a value that the code reaches by a fixed name, where the rest of this refactoring injects what it builds.
import { Refusal } from "../../../analysis/refusal";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf, isWithin } from "../../../syntax/tree";
import { functionsOf, usesOfFunction } from "../../../transforms/moves/into-factory";
import { describe } from "../../../transforms/signatures/callee";
import type { Moment } from "../../../transforms/signatures/captured-value";
import { DEPENDENCIES_NAME } from "../../../vocabulary/member-names";
import { counted, listOf } from "../../../vocabulary/words";
import { basename } from "../../../workspace/paths";
import type { Offer, OfferContext, PlanContext } from "../../refactoring";
import type { InjectedParameter, Injection } from "../injection";
import { injectIntoOwner } from "../into-owner";
import { type Owner, ownerOf } from "../owner";
import { crossesLayers, parameterAround } from "../target";
import { dependenciesIn, type Mention, type Mentions } from "./dependencies";
import { depsOf, depsParameter, joinDeps } from "./deps";
import { injectIntoModule } from "./module";
import { keyOf } from "./names";
import { type Part, partFor } from "./parts";
import { parameterFor } from "./single";
import { isCollaborator, type ValueTarget } from "./target";

const MOMENTS: Readonly<Record<Owner["kind"], Moment>> = {
  function: "call",
  component: "call",
  class: "construction",
  callback: "load",
};

export function offerValue({ mention, owners }: ValueTarget, context: OfferContext): Offer {
  const [owner] = owners;
  const title = `Inject dependency ${mention.kind === "clock" ? mention.node.getText() : mention.label}`;
  if (parameterAround(mention.node, owner.node)) {
    const refusal = `\`${mention.label}\` is part of a parameter's default, so ${describe(owner.node)} already takes it from outside. To make callers supply it, remove the default by hand`;
    return { title, refusal, isUnlisted: true };
  }
  // A caller that passes the value depends on it itself, which only suits a container, an outer layer or a single caller.
  const hasWiring =
    crossesLayers(mention.root, context) || decoratorsOf(owner.node).length > 0 || owner.kind === "callback";
  const own = [
    ...(hasWiring ? ["required", "default"] : ["default", "required"]),
    ...(mention.kind === "singleton" ? ["factory"] : []),
  ];
  const functions = functionsOf(context.source);
  const isMovable = ({ kind, node }: Owner): boolean =>
    kind !== "component" && functions.some((it) => isWithin(node, it.declaration));
  const module = owners.some(isMovable) && !depsOf(owner) ? ["module"] : [];
  const candidates = (): { mentions: Mentions; variant: string | undefined }[] => {
    const ofOwners = mentionsIn(owners);
    const ofFile = module.length > 0 ? dependenciesIn(functions.flatMap((it) => it.statements)) : [];
    return [...ofOwners, ...[...ofFile].filter(([label]) => !ofOwners.has(label))]
      .filter(([label, all]) => label === mention.label || all.some((it) => isCollaborator(it, context)))
      .map(([label, mentions]) => ({ mentions, variant: ofOwners.has(label) ? undefined : "module" }));
  };
  return {
    title,
    variants: owners.length > 1 && owners.every(isMovable) ? [...module, ...own] : [...own, ...module],
    canChooseFile: true,
    defaults: () => ({
      members: candidates().map(({ mentions: [first, ...rest], variant }) => ({
        name: keyOf(first),
        detail: `${first.label}, ${counted(rest.length + 1, "use")}`,
        picked: first.label === mention.label,
        variant,
      })),
    }),
  };
}

export function planValue({ mention, owners }: ValueTarget, injection: Injection, context: PlanContext): void {
  const { editor, owner, choices } = injection;
  if (choices.variant === "module") {
    const inFile = dependenciesIn(functionsOf(context.source).flatMap((it) => it.statements));
    return injectIntoModule(injection, chosenAmong(inFile, mention, injection, basename(context.source.fileName)));
  }
  const found = mentionsIn(owners);
  const labels = chosenAmong(found, mention, injection, describe(owner.node));
  const isFunction = owners.every(({ kind }) => kind === "function" || kind === "callback");
  const own = owners.length === 1 && choices.name === undefined ? depsOf(owner) : undefined;
  const deps = own && editor.tries(`add the dependency to \`${own.name.getText()}\``) ? own : undefined;
  // A `deps` object may be built once, as the module loads, and not for each call.
  const moments = deps ? ["load"] : owners.map(({ kind }) => MOMENTS[kind]);
  const moment = (["load", "construction"] as const).find((it) => moments.includes(it)) ?? "call";
  const [first, ...rest] = labels.flatMap((label) => {
    const mentions = found.get(label);
    return mentions ? partFor(injection, mentions, moment) : [];
  });
  if (!first) {
    throw new Refusal(
      `${describe(owner.node)} does not use \`${mention.label}\`, so there is nothing to inject. Put the cursor in a function that uses it`,
      owner.node,
    );
  }
  const parts: [Part, ...Part[]] = [first, ...rest];
  if (owners.length === 1) noteOtherUsers(injection, parts);
  if (deps) return joinDeps(injection, deps, parts);
  const parameters =
    rest.length > 0 && isFunction
      ? [depsParameter(injection, parts, owners)]
      : parts.map((part) =>
          parameterFor(
            rest.length > 0 ? { ...injection, choices: { ...choices, name: undefined } } : injection,
            part,
            owners,
          ),
        );
  for (const each of owners) {
    const taken = parameters.flatMap((parameter): InjectedParameter[] => {
      const [use, ...others] = parameter.uses.filter((it) => ownerOf(it)?.node === each.node);
      return use ? [{ ...parameter, uses: [use, ...others] }] : [];
    });
    const peers = owners.filter(({ node }) => parameters.every(({ uses }) => uses.some((it) => isWithin(it, node))));
    if (taken[0]) injectIntoOwner({ ...injection, owner: each, peers }, taken[0].uses[0], () => taken);
  }
}

/** Parameters' defaults are left out, since callers can already replace those. */
function mentionsIn(owners: readonly Owner[]): Map<string, Mentions> {
  const isOwn = ({ node }: Mention): boolean =>
    owners.some((it) => ownerOf(node)?.node === it.node && !parameterAround(node, it.node));
  return new Map(
    [...dependenciesIn(owners.map((it) => it.node))].flatMap(([label, mentions]): [string, Mentions][] => {
      const [first, ...rest] = [...new Map(mentions.filter(isOwn).map((it) => [it.node, it])).values()];
      return first ? [[label, [first, ...rest]]] : [];
    }),
  );
}

/** The labels that `--members` names. Without it, a value that is passed on in a `deps` object brings the others along. */
function chosenAmong(
  found: ReadonlyMap<string, Mentions>,
  picked: Mention,
  injection: Injection,
  user: string,
): string[] {
  const all = [...found.values()].map(([first]) => first);
  const { members = [] } = injection.choices;
  if (members.length === 0) return companionsOf(picked, [...found.values()].flat(), injection);
  const labels = members.map((name) => {
    const named =
      all.find((it) => [keyOf(it), it.label, it.label.replace(/\(\)$/, "")].includes(name)) ??
      all.find((it) => it.root.getText() === name);
    if (named) return named.label;
    throw new Refusal(
      `${user} uses no dependency \`${name}\`. Choose from ${listOf(all.map(keyOf))}`,
      undefined,
      "usage",
    );
  });
  return [...new Set(labels)];
}

function companionsOf(picked: Mention, all: readonly Mention[], { editor }: Injection): string[] {
  const { parent: entry } = picked.node;
  const call = ts.isShorthandPropertyAssignment(entry) ? entry.parent.parent : undefined;
  if (!call || !ts.isCallOrNewExpression(call)) return [picked.label];
  const index = call.arguments?.findIndex((it) => it === entry.parent) ?? -1;
  const declaration = editor.code.checker.getResolvedSignature(call)?.parameters[index]?.valueDeclaration;
  const isDeps =
    declaration &&
    ts.isParameter(declaration) &&
    [declaration.name, declaration.type].some((it) => it && DEPENDENCIES_NAME.test(it.getText()));
  return isDeps ? all.filter((it) => it.node.parent.parent === entry.parent).map((it) => it.label) : [picked.label];
}

/** A fake does not reach the functions of the file that the owner calls, and that name the value themselves. */
function noteOtherUsers({ editor, owner }: Injection, parts: readonly Part[]): void {
  const helpers = functionsOf(owner.node.getSourceFile()).filter(
    (helper) =>
      !isWithin(owner.node, helper.declaration) &&
      usesOfFunction(editor.code, helper).some((it) => isWithin(it, owner.node)),
  );
  for (const {
    mentions: [{ label }],
  } of parts) {
    const users = helpers.filter(({ statements }) =>
      dependenciesIn(statements)
        .get(label)
        ?.some(({ node }) => !ts.findAncestor(node, ts.isParameter)),
    );
    if (users.length === 0) continue;
    editor.notes.push(
      `${describe(owner.node)} calls ${listOf(users.map((it) => it.name))}, where \`${label}\` is still used directly. Inject it there too, or choose the variant \`module\`.`,
    );
  }
}
