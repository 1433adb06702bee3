// Moves a group of state, refs, effects and handlers out of a component into a custom hook.
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { ts } from "../../syntax/compiler";
import { isWithin, nodeAt } from "../../syntax/tree";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { REACT_HOOK } from "../../vocabulary/member-names";
import { hookNamedByFile, hookNamesFor } from "../../vocabulary/naming/hooks";
import { basename, withoutExtension } from "../../workspace/paths";
import type { Defaults, Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { componentAround, describeComponent, hookNameOf } from "./component";
import { Grouping } from "./group";
import { type Body, bodyOf, callsHook, isSetter, type Local, type Part } from "./parts";
import { busiestState, handlersOfSetters, ioCallsIn, ioSeedsOf, nameOfPart, partsNamed, withStateSetBy } from "./seeds";
import { writeHook } from "./write";

export const extractHook: Refactoring = {
  id: "extract-hook",
  summary: "Moves a group of state, effects and handlers out of a component into a custom hook.",
  group: "extract",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

interface Target {
  readonly body: Body;
  /** The parts that move unless the user names others. */
  readonly seeds: readonly Part[];
  /** The user selected the seeds, and nothing else moves. */
  readonly isExact: boolean;
}

function targetAt({ source, selection, model }: OfferContext): Target | undefined {
  const start = selection.start + Math.max(source.text.slice(selection.start, selection.end).search(/\S/), 0);
  const node = nodeAt(source, start);
  const component = componentAround(node);
  if (!component) return undefined;
  const selected = component.body.statements.filter(
    (it) => selection.start <= it.getStart() && it.end - 1 <= selection.end && selection.start < selection.end,
  );
  const isOnName =
    node === component.name ||
    node === component.node.name ||
    (node === component.node && start < component.node.parameters.pos) ||
    (node.parent === component.node && ts.isModifier(node));
  if (!isOnName && selected.length === 0 && !ts.isIdentifier(node)) return undefined;
  const ioCalls = ioCallsIn(component, model);
  if (selected.length > 0 && !isOnName) {
    const body = bodyOf(component, []);
    const seeds = body.parts.filter((part) => selected.some((it) => it === part.node));
    return seeds.some(callsHook) ? { body, seeds, isExact: true } : undefined;
  }
  const body = bodyOf(component, ioCalls);
  const part = body.parts.find((it) => isWithin(node, it.node));
  const io = ioSeedsOf(body);
  if (isOnName) return { body, seeds: io.some(callsHook) ? io : busiestState(body), isExact: false };
  if (ioCalls.some(({ expression }) => isWithin(node, expression))) {
    return io.some(callsHook) && !body.ioParts.some(({ kind }) => kind === "exit")
      ? { body, seeds: io, isExact: false }
      : undefined;
  }
  const isOnHook = part?.call && (isWithin(node, part.call.expression) || part.declares.some((it) => it.name === node));
  return isOnHook ? { body, seeds: withStateSetBy([part], body), isExact: false } : undefined;
}

function offer(context: OfferContext): Offer | undefined {
  const target = targetAt(context);
  if (!target) return undefined;
  const title = `Extract a hook from ${describeComponent(target.body.component)}`;
  return { title, canChooseFile: true, needsMembers: target.seeds.length === 0, defaults: () => defaultsOf(target) };
}

function defaultsOf({ body, seeds, isExact }: Target): Defaults {
  const [name] = namesFor(seeds, body);
  if (isExact) return { name };
  const members = body.parts.flatMap((part) => {
    const [name, picked] = [nameOfPart(part), seeds.includes(part)];
    const isState = part.kind === "state" || part.kind === "ref" || part.kind === "hook";
    const detail = (part.call && hookNameOf(part.call)) ?? part.kind;
    return name !== undefined && (isState || picked) ? [{ name, detail, picked }] : [];
  });
  return { name, members };
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const target = targetAt(context);
  if (!target) {
    throw new Refusal(
      "There is no component with hooks at the cursor. Put the cursor on the name of a function component, or select some of its code",
    );
  }
  const { body } = target;
  if (choices.name !== undefined && !REACT_HOOK.test(choices.name)) {
    const advice = "Start the name with `use` and a capital letter";
    throw new Refusal(`React would not take \`${choices.name}\` for a hook. ${advice}`, undefined, "usage");
  }
  const named = choices.members && partsNamed(choices.members, body);
  if ((named ?? target.seeds).length === 0) {
    const cause = `No effect or handler of ${describeComponent(body.component)} shows which state belongs together`;
    throw new Refusal(
      `${cause}. Select the code of the hook, or name its state with \`--members\``,
      body.component.name,
    );
  }
  // A form cannot list the effects and handlers that have no name, so its unchanged answer stands for all the seeds.
  const isDefault =
    !named ||
    (named.length === target.seeds.filter(nameOfPart).length && named.every((it) => target.seeds.includes(it)));
  const seeds = isDefault ? target.seeds : named;
  const grouping = new Grouping(editor, body, handlersOfSetters(choices.members ?? [], body));
  const extraction = target.isExact && isDefault ? grouping.exactly(seeds) : grouping.around(seeds, !isDefault);
  const hook = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: [
      ...hookNamedByFile(basename(choices.to ?? "")),
      ...namesFor(named ?? seeds, body, extraction.outputs),
    ],
    origin: body.component.declaration,
    usedAt: [body.component.body],
    isInternal: true,
    to: choices.to,
  });
  const moved = [...extraction.group, ...extraction.repeated].map(({ node }) => node);
  if (hook.file !== context.source.fileName) {
    takeHelpersAlong(editor, moved, hook.file, {
      withOwnTypes: editor.tries("move the types that only the hook uses"),
    });
  }
  writeHook(editor, extraction, hook);
}

/** The state that the component gets back says most about the hook. */
function namesFor(seeds: readonly Part[], body: Body, outputs: readonly Local[] = []): string[] {
  const { name, node } = body.component;
  const state = seeds
    .filter(({ kind }) => kind === "state" || kind === "hook")
    .flatMap(({ declares }) => declares.find(isLoadedData) ?? declares.slice(0, 1))
    .filter((it) => !isSetter(it, body));
  const returned = state.filter((it) => outputs.includes(it));
  // What it only reads from another hook, such as the theme, is not what it is about.
  const isOwn = (local: Local): boolean =>
    isLoadedData(local) || seeds.some(({ kind, declares }) => kind === "state" && declares.includes(local));
  const topics = [returned, state.filter(isOwn), outputs.length === 1 ? outputs : []].find(({ length }) => length > 0);
  const names = (topics ?? []).map((it) => it.name.text);
  const actions = body.ioParts.filter((it) => seeds.includes(it)).flatMap((it) => nameOfPart(it) ?? []);
  const component = name?.text ?? basename(withoutExtension(node.getSourceFile().fileName));
  return hookNamesFor({ state: names, actions, component });
}

/** The `orders` of `const { isLoading, data: orders } = useQuery(…)`. */
function isLoadedData(local: Local): boolean {
  return ts.isBindingElement(local) && (local.propertyName ?? local.name).getText() === "data";
}
