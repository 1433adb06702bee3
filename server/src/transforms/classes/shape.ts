// The one check for each way in which an edit changes what the objects of a class have.
import { descendantsOfClass } from "../../analysis/classes/class-reach";
import { fieldsOf } from "../../analysis/classes/construction";
import type { Implementation } from "../../analysis/classes/implementers";
import { type Compilation, projectAt } from "../../analysis/compilation";
import { type MemberUse, untypedUsesOf } from "../../analysis/flow/member-uses";
import { borrowingOf, constructorBypassOf } from "../../analysis/hazards/constructor-bypass";
import { type DynamicUse, dynamicUsesOf } from "../../analysis/hazards/dynamic-uses";
import { frameworkCallOf } from "../../analysis/hazards/framework-methods";
import { implicitUseOf } from "../../analysis/hazards/implicit-uses";
import { mayBeReadFromElement } from "../../analysis/hazards/inspected-elements";
import { optionalViewOf } from "../../analysis/hazards/optional-members";
import { ownPropertyWriteOf } from "../../analysis/hazards/own-properties";
import { reflectionOn } from "../../analysis/hazards/reflection";
import { unseenUseOfMembers } from "../../analysis/hazards/unseen-uses";
import { allOccurrencesOf, expressionOf } from "../../analysis/references";
import { type RiskDescription } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { compilesWith } from "../../edits/imports/import-statements";
import { isAbstract } from "../../syntax/class-members";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { decoratorsOf, isJavaScript, isWithin, isWritten } from "../../syntax/tree";
import { CALLED_IMPLICITLY } from "../../vocabulary/standard-library";
import { listOf, oneOf } from "../../vocabulary/words";

type Class = ts.ClassLikeDeclaration;

/** A place that can tell which own properties the objects of the class have, and in which order. */
export function observerOf(code: Compilation, owner: Implementation): ts.Node | undefined {
  const { listed, escaped } = reflectionOn(code, owner);
  return listed ?? escaped;
}

/** Whether other code would notice if one of the class's fields were declared, or first set, at another point. */
export function showsFieldOrder(code: Compilation, owner: Class): boolean {
  return fieldsOf(owner).length > 1 && observerOf(code, owner) !== undefined;
}

/** Whether the objects may be copied, wrapped or observed, so that they must not gain a field, not even a `#` one. */
export function mustKeepShape(code: Compilation, owner: Class): boolean {
  const { escaped, mayBeProxied } = reflectionOn(code, owner);
  return escaped !== undefined || mayBeProxied;
}

/** Whether a new member of the class may start with `#`, which keeps it from code that lists an object's properties. */
export function mayHideMember(code: Compilation, owner: Class): boolean {
  const project = projectAt(code, owner);
  const hasSyntax =
    isJavaScript(owner) || (compilesWith(project, [3, 8]) && project.options.target !== ts.ScriptTarget.ES5);
  return hasSyntax && !mustKeepShape(code, owner) && !constructorBypassOf(code, owner, owner.members);
}

/** Whether the language, the platform or a framework may call the method, though no code names it. */
export function isCalledImplicitly(code: Compilation, owner: Class, name: string): boolean {
  return CALLED_IMPLICITLY.test(name) || frameworkCallOf(code, owner, name) !== undefined;
}

/** Whether an element must keep a prop that its own component does not read. */
export function mustKeepProp(code: Compilation, prop: ts.Node): boolean {
  return mayBeReadFromElement(code, prop);
}

/** Whether code may reach the member by a name that it works out at run time, or by listing the class's methods. */
export function isFoundByName(code: Compilation, owner: Class, { name, kind }: Part): boolean {
  if (name.startsWith("#")) return false;
  return (
    isCalledImplicitly(code, owner, name) ||
    (kind !== "field" && reflectionOn(code, owner).methodsListed !== undefined) ||
    dynamicUsesOf(code, [owner, ...descendantsOfClass(code, owner)], [name]).length > 0
  );
}

/** Refuses where the `readers` would miss a getter that the class gains, because they are run on another object. */
export function checkGetterMayCome(editor: Editor, owner: Class, readers: readonly ts.Node[]): void {
  const place = borrowingOf(editor.code, owner, readers);
  if (!place) return;
  const reason = {
    problem: `${describeHost(place)} runs a method of \`${nameOfClass(owner)}\` on another object`,
    effect: "that object will lack the new getter, and the method may throw",
    advice: "Leave that method out",
  };
  editor.risk(reason, place);
}

/**
 * Refuses where a class that a container builds cannot gain or lose an injected field, which has no `#` name. An object
 * that holds collaborators already is no data to store or send, so only code that visibly lists its properties counts.
 */
export function checkCollaboratorsMayChange(editor: Editor, owner: Class, hasCollaborators: boolean): void {
  const { code } = editor;
  const bypass = constructorBypassOf(code, owner, owner.members);
  if (bypass) {
    editor.risk(
      {
        problem: `${describeHost(bypass)} makes an object of \`${nameOfClass(owner)}\` without the constructor`,
        effect: "that object will lack the new provider",
        advice: "Build it with `new` first",
      },
      bypass,
    );
  }
  const { listed, methodsListed, filled } = reflectionOn(code, owner);
  if (hasCollaborators ? (listed ?? methodsListed) : observerOf(code, owner)) {
    riskObserver(editor, owner, "a field for the new provider will appear among the properties");
  }
  const [assigned] = filled.values();
  if (assigned) {
    editor.risk(
      {
        problem: `\`Object.assign\` sets a member of \`${nameOfClass(owner)}\` in ${describeHost(assigned)}`,
        effect: "the new class will not see the value that is set there",
        advice: "Pass that value to the constructor first",
      },
      assigned,
    );
  }
}

/** Whether code may set the field by a name that the compiler does not connect with it. */
export function isSetByName(code: Compilation, owner: Class, name: string): boolean {
  return reflectionOn(code, owner).mayBeFilled || ownPropertyWriteOf(code, owner, name) !== undefined;
}

/** Refuses where code would notice that these fields are no longer own properties of the class's objects. */
export function checkFieldsMayLeave(editor: Editor, owner: Class, names: readonly string[]): void {
  const visible = names.find((it) => !it.startsWith("#"));
  if (visible !== undefined && observerOf(editor.code, owner)) {
    riskObserver(editor, owner, `\`${visible}\` will no longer be among the properties`);
  }
  for (const [name, place] of reflectionOn(editor.code, owner).filled) {
    if (!names.includes(name)) continue;
    editor.risk(
      {
        problem: `\`Object.assign\` sets \`${name}\` on ${oneOf(nameOfClass(owner))}`,
        effect: "the moved code may not see the value that is set there",
        advice: `Assign \`${name}\` directly first, or leave it in its class`,
      },
      place,
    );
  }
}

/** Refuses, unless risks are accepted, over the place that `observerOf` finds. `change` says what will happen to the properties. */
export function riskObserver(editor: Editor, owner: Class, change: string): void {
  const { listed, escaped, methodsListed } = reflectionOn(editor.code, owner);
  const subject = `\`${nameOfClass(owner)}\``;
  if (methodsListed && escaped === methodsListed) {
    const sight = `${describeHost(escaped)} uses the prototype of ${subject}, and may give its methods to other objects`;
    return editor.risk(
      {
        problem: sight,
        effect: "those objects may lack the properties that the methods then need",
        advice: "Use inheritance or a field there first",
      },
      escaped,
    );
  }
  const sight = escaped
    ? `${describeHost(escaped)} passes objects of ${subject} to code that is not analysed, which may store or copy their properties`
    : `${describeHost(listed ?? owner)} lists the properties of ${oneOf(nameOfClass(owner))}`;
  editor.risk(
    {
      problem: sight,
      effect: `${change} that it sees`,
      advice: "Give that code plain data first",
    },
    escaped ?? listed ?? owner,
  );
}

/**
 * Refuses where code that the compiler cannot check may use a member that the objects of the `losers` are to lose.
 * `isProvidedFor` picks the untyped uses that the refactoring keeps working by itself.
 */
export function checkMembersMayGo(
  editor: Editor,
  losers: readonly Implementation[],
  names: readonly string[],
  isProvidedFor: (use: MemberUse, loser: Implementation) => boolean = () => false,
): void {
  const { code } = editor;
  if (names.length === 0) return;
  const classes = losers.filter((it) => ts.isClassLike(it));
  const loses = (loser: Implementation, name: string): string =>
    `${ts.isClassLike(loser) ? `\`${nameOfClass(loser)}\`` : `The object in ${describeHost(loser)}`} would lose \`${name}\``;
  for (const owner of classes) {
    const unseen = unseenUseOfMembers(code, owner, names);
    if (unseen) {
      editor.risk(
        {
          problem: `${loses(owner, unseen.name)}, which may still be used: ${unseen.reason}`,
          effect: `any such use of \`${unseen.name}\` will fail`,
          advice: "Check for such uses, or keep that member",
        },
        unseen.where,
      );
    }
  }
  for (const use of dynamicUsesOf(code, classes, names)) {
    editor.risk(
      {
        problem: `${loses(use.owner, use.member)}, and ${describeHost(use.node)} ${LOOKUPS[use.kind]}`,
        effect: `that code will no longer find \`${use.member}\``,
        advice: "Change that code first",
      },
      use.node,
    );
  }
  for (const owner of classes) {
    for (const name of names) {
      const view = optionalViewOf(code, owner, name);
      if (view) {
        editor.risk(
          {
            problem: `${loses(owner, name)}, and ${describeHost(view)} ${OPTIONAL_VIEW}`,
            effect: `that code will find \`${name}\` undefined, without a type error`,
            advice: "Change that code first",
          },
          view,
        );
      }
    }
  }
  for (const loser of losers) {
    const { flow, givenAway, methodsListed } = reflectionOn(code, loser);
    for (const name of names) {
      const use = implicitUseOf(code, loser, name);
      if (use) {
        editor.risk(
          {
            problem: `${loses(loser, name)}, and ${use.reason}`,
            effect: `\`${name}\` will no longer be called there`,
            advice: "Leave that member where it is",
          },
          use.where,
        );
      }
    }
    if (methodsListed && !givenAway) {
      editor.risk(
        {
          problem: `${loses(loser, names[0] ?? "")}, and ${describeHost(methodsListed)} goes through all its methods`,
          effect: `that code will no longer find ${listOf(names)}`,
          advice: "Have it name the methods that it needs first",
        },
        methodsListed,
      );
    }
    for (const name of flow.losesType ? names : []) {
      const use = untypedUsesOf(code, name, [loser]).find((it) => !isProvidedFor(it, loser));
      if (use) {
        editor.risk(
          {
            problem: `${loses(loser, name)}, and untyped code in ${describeHost(use.name)} may use it`,
            effect: "that use will fail at run time if it gets such an object",
            advice: "Give that code a type first",
          },
          use.name,
        );
      }
    }
    if (givenAway && !isAbstract(loser)) {
      editor.risk(
        {
          problem: `${loses(loser, names[0] ?? "")}, and ${describeHost(givenAway)} passes the object to code that is not analysed`,
          effect: `that code will fail if it uses ${listOf(names)}`,
          advice: "Check what it uses of the object first",
        },
        givenAway,
      );
    }
  }
}

const OPTIONAL_VIEW = "takes the object as a type in which that member is optional";

const LOOKUPS: Record<DynamicUse["kind"], string> = {
  test: "tests whether that member exists",
  optional: "uses that member if it exists",
  computed: "may look that member up by name",
};

/** Whether the objects of the classes reach a type with an optional member of that name, such as a library's hook. */
export function isOptionalHook(code: Compilation, classes: readonly Class[], name: string): boolean {
  return classes.some((it) => optionalViewOf(code, it, name));
}

/** Calls `risk` if code looks for a method of that name at run time, and would find the one that the classes gain. */
export function checkMethodMayCome(
  code: Compilation,
  classes: readonly Class[],
  name: string,
  risk: (reason: RiskDescription, where: ts.Node) => void,
): void {
  const gainers = classes.flatMap((it) => [it, ...descendantsOfClass(code, it)]);
  const use = dynamicUsesOf(code, gainers, [name]).find(({ kind }) => kind !== "computed");
  if (use) {
    risk(
      {
        problem: `\`${nameOfClass(use.owner)}\` would gain \`${name}\`, and ${describeHost(use.node)} ${LOOKUPS[use.kind]}`,
        effect: "that code will find the new method, and act differently",
        advice: "Choose another name",
      },
      use.node,
    );
  }
  for (const gainer of gainers) {
    const gains = `\`${nameOfClass(gainer)}\` would gain \`${name}\``;
    const view = optionalViewOf(code, gainer, name);
    if (view) {
      return risk(
        {
          problem: `${gains}, and ${describeHost(view)} ${OPTIONAL_VIEW}`,
          effect: "that code will find the new method, and may call it",
          advice: "Choose another name",
        },
        view,
      );
    }
    const { givenToLibrary } = reflectionOn(code, gainer);
    if (givenToLibrary) {
      return risk(
        {
          problem: `${gains}, and ${describeHost(givenToLibrary)} passes the object to code that is not analysed`,
          effect: "that code may find the new method and call it",
          advice: `Check that it looks for no method called \`${name}\``,
        },
        givenToLibrary,
      );
    }
    const write = ownPropertyWriteOf(code, gainer, name);
    if (!write) continue;
    const subject = oneOf(nameOfClass(gainer));
    return risk(
      {
        problem: `${describeHost(write)} may give ${subject} a property \`${name}\``,
        effect: "such a property will hide the new method, and calls of it will throw",
        advice: "Check that the data has no such key, or choose another name",
      },
      write,
    );
  }
}

/** Whether no code outside the class sets the field, be it through another type, in a template or in another package. */
export function isSetOnlyInside(code: Compilation, owner: Class, { name, visibility }: Part): boolean {
  if (visibility === "private") return true;
  const isSetOutside = (it: ts.Node): boolean => !isWithin(it, owner) && isWritten(expressionOf(it));
  return (
    !mustKeepShape(code, owner) &&
    !unseenUseOfMembers(code, owner, [name]) &&
    !decoratorsOf(owner).some((it) => /\btemplate/.test(it.getText())) &&
    !allOccurrencesOf(code, name).some(isSetOutside)
  );
}
