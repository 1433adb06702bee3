// Removes the stubs by which classes and object literals satisfy an interface, once the slots that they reach no longer
// ask for those members. The flow is that of the interface.
import { declaredTypeOf, isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { type Implementation, sourcesOf, typeOfImplementation } from "../../analysis/classes/implementers";
import type { Compilation } from "../../analysis/compilation";
import type { Flow, Reach, Source } from "../../analysis/flow/flow";
import { propertyNamed } from "../../analysis/flow/substitution";
import { dynamicUsesOf } from "../../analysis/hazards/dynamic-uses";
import { isPublished } from "../../analysis/hazards/published";
import { referencesTo } from "../../analysis/references";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { groupBy } from "../../facts/lists";
import { derived } from "../../facts/store/memo";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { isWithin } from "../../syntax/tree";
import { listOf } from "../../vocabulary/words";
import { memoised } from "../../workspace/memo";
import { pinsOf } from "../classes/pinned-stubs";
import { removeStubs } from "../classes/remove-stubs";
import { checkMembersMayGo, observerOf } from "../classes/shape";

/** Why something has to stay, as a clause to follow a colon, and the place that shows it. */
export type Reason = readonly [why: string, where: ts.Node];

/** All that may happen to the objects of an implementation. */
export function reachOfInstances(flow: Flow, implementation: Implementation): Reach {
  return tracesIn(flow)(implementation).reach;
}

/** Whether `reachOfInstances` lists every place that the objects of the implementation can get to. */
export function isFullyTraced(flow: Flow, implementation: Implementation): boolean {
  const { reach, handedOver } = tracesIn(flow)(implementation);
  return !handedOver && reach.wholeUses.length + reach.escapes.length === 0;
}

/** `handedOver` is where the class itself is given to something, such as a container, whose instances cannot be followed. */
const tracesIn = derived((flow: Flow) =>
  memoised((implementation: Implementation) => {
    const sources = sourcesOf(flow.code, implementation);
    const isClass = (it: Source): boolean =>
      ts.isExpression(it) && flow.code.checker.getTypeAtLocation(it).getConstructSignatures().length > 0;
    const handedOver = sources.filter((it) => isClass(it) && flow.reachOf([it]).slots.size === 0);
    return { reach: flow.reachOf(sources.filter((it) => !handedOver.includes(it))), handedOver: handedOver[0] };
  }),
);

/** The declarations of a member that the implementation has itself, and does not inherit. */
export function ownDeclarationsOf(code: Compilation, implementation: Implementation, name: string): ts.Declaration[] {
  const declarations = propertyNamed(code, typeOfImplementation(code, implementation), name)?.declarations ?? [];
  return declarations.filter((it) => (ts.isParameter(it) ? it.parent : it).parent === implementation);
}

/** Why code may use or notice the member. Code that uses one of the members in `implying` counts as using it too. */
export function whyStubIsNeeded(
  flow: Flow,
  implementation: Implementation,
  name: string,
  implying: readonly string[],
): Reason | undefined {
  const { code } = flow;
  const reach = reachOfInstances(flow, implementation);
  const declarations = ownDeclarationsOf(code, implementation, name);
  const pinned = declarations.flatMap((it) => pinsOf(code, it)).map(({ access }) => access);
  const isOutside = (use: ts.Node): boolean => ![...declarations, ...pinned].some((it) => isWithin(use, it));
  const use =
    reach.members.get(name)?.find(isOutside) ??
    (declarations[0] && referencesTo(code, declarations[0]).find(isOutside));
  if (use?.getText().endsWith(name)) {
    return [`a caller in ${describeHost(use)} can reach it. Keep such objects away from that caller first`, use];
  }
  const handoff = use ?? reach.wholeUses[0] ?? implying.flatMap((it) => reach.members.get(it) ?? [])[0];
  if (handoff) {
    return [
      `${describeHost(handoff)} passes the object on to code that may use that member. Give that code a type without the member first`,
      handoff,
    ];
  }
  return whyStubIsNoticed(flow, implementation, name);
}

/** Why code that does not call the member may notice that it has gone. */
export function whyStubIsNoticed(flow: Flow, implementation: Implementation, name: string): Reason | undefined {
  const { code } = flow;
  const reach = reachOfInstances(flow, implementation);
  const declarations = ownDeclarationsOf(code, implementation, name);
  const isClass = ts.isClassLike(implementation);
  const test =
    isClass &&
    reach.escapes.length > 0 &&
    dynamicUsesOf(code, [implementation], [name]).find(({ kind }) => kind === "test");
  if (test) {
    return [
      `the object reaches ${quoteCode(test.node)}, which tests whether that member exists. Change that test first`,
      test.node,
    ];
  }
  const isEnumerable = declarations.some((it) => !isClass || ts.isPropertyDeclaration(it));
  const observer = isEnumerable ? (reach.escapes[0] ?? observerOf(code, implementation)) : undefined;
  return (
    observer && [
      `${describeHost(observer)} passes the object on to code that can list its properties. Give that code plain data first`,
      observer,
    ]
  );
}

/** Removes the named members of each implementation, after checking for users that the compiler does not see. */
export function dropStubs(editor: Editor, flow: Flow, stubs: ReadonlyMap<Implementation, readonly string[]>): void {
  for (const [implementation, names] of stubs) {
    checkMembersMayGo(editor, [implementation], names);
    const { handedOver } = tracesIn(flow)(implementation);
    const called = handedOver && names.find((name) => isUsedThroughInterface(flow, name));
    if (handedOver && called && ts.isClassLike(implementation)) {
      editor.risk(
        {
          problem: `\`${nameOfClass(implementation)}\` is built by code that is not analysed, and may end up where \`${called}\` is called`,
          effect: "such a call will throw a `TypeError` instead of running the stub",
          advice: "Check where its objects are used first",
        },
        handedOver,
      );
    }
  }
  removeStubs(
    editor,
    [...stubs].flatMap(([it, names]) => names.flatMap((name) => ownDeclarationsOf(editor.code, it, name))),
  );
}

/** Other packages may call the members through the type, and would have to ask for a role first. */
export function checkTypeMayShrink(
  editor: Editor,
  owner: ts.Declaration & { name: ts.Identifier },
  names: readonly string[],
): void {
  if (!isPublished(editor.code, owner)) return;
  editor.risk(
    {
      problem: `\`${owner.name.text}\` would lose ${listOf(names)}, which other packages may call through it`,
      effect: "such calls will stop compiling",
      advice: "Go on only if the next release may break them",
    },
    owner.name,
  );
}

/** Removes stubs whose callers have been given a guard. `guarded` holds the name of the member in each such call. */
export function dropGuardedStubs(editor: Editor, stubs: readonly ts.Declaration[], guarded: readonly ts.Node[]): void {
  for (const [owner, own] of groupBy(stubs, (it) => it.parent as Implementation)) {
    checkMembersMayGo(editor, [owner], own.map(memberNameOf), ({ name }) => guarded.includes(name));
  }
  const called = guarded.map((it) => it.getText());
  removeStubs(
    editor,
    stubs,
    stubs.filter((it) => called.includes(memberNameOf(it))),
  );
}

/** Whether any code uses the member on a value whose type, written or inferred, is the interface. */
function isUsedThroughInterface(flow: Flow, name: string): boolean {
  const { code, subject, mentions } = flow;
  const member = isTypeDeclaration(subject.owner)
    ? propertyNamed(code, declaredTypeOf(code, subject.owner), name)
    : undefined;
  return (
    [...mentions.keys()].some((slot) => flow.outflowOf(slot).members.has(name)) ||
    (member?.declarations ?? []).some((it) => referencesTo(code, it).length > 0)
  );
}
