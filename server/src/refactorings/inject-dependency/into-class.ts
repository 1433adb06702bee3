import type { Callers } from "../../analysis/flow/callers";
import { definesFields, mayDefineFields } from "../../analysis/classes/class-reach";
import { subtypesOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { type Field, initialisedFieldsOf, moveInitialiser } from "../../transforms/classes/initialisers";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { observerOf } from "../../transforms/classes/shape";
import { extendConstructor } from "./constructor";
import {
  addField,
  canBecomeParameter,
  fieldHolding,
  hasMember,
  modifiersOf,
  needsField,
  newFieldFor,
  withCommentsOf,
  writesParameterProperties,
} from "./fields";
import { fieldsToMove, mayComeTo } from "./initialisers";
import type { Injection, InjectedParameter } from "./injection";
import { checkOutsideBuilders } from "./outside-callers";
import { checkCallersAreKnown, passAtCalls } from "./passing";
import { replaceUse, rewriteOfUses } from "./replace-uses";
import { checkThisIsReady, memberAround, throughThis } from "./through-this";

/** How the class keeps a dependency beyond its constructor. */
interface Storage {
  /** The field that held the instance before, if there was one. */
  readonly field: Field | undefined;
  readonly name: string;
  readonly isParameterProperty: boolean;
}

/** `decorate` gives the decorators by which a container knows what to pass. */
export function injectIntoClass(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  dependencies: readonly InjectedParameter[],
  callers: Callers,
  decorate?: (dependency: InjectedParameter) => string,
): void {
  const { editor } = injection;
  checkCallersAreKnown(injection, callers, dependencies, decorate ? 1 : undefined);
  const storages = new Map(
    dependencies.flatMap((dependency) => {
      const storage = storageFor(editor, owner, dependency, callers);
      return storage ? [[dependency, storage] as const] : [];
    }),
  );
  const moved = movedFields(editor, owner, dependencies, storages);
  const access = (dependency: InjectedParameter, at: ts.Node): string | undefined => {
    const member = memberAround(at, owner);
    if (!member || isStatic(member)) return undefined;
    if (ts.isConstructorDeclaration(member) || moved.includes(member as Field)) return dependency.name;
    const storage = storages.get(dependency);
    return storage && !storage.field ? throughThis(editor, member, at, storage.name) : undefined;
  };
  const statements = [
    ...[...storages].flatMap(([dependency, storage]) => store(editor, owner, dependency, storage)),
    ...moved.map((field) => moveField(editor, field, owner, dependencies)),
  ];
  const dress = (dependency: InjectedParameter, text: string): string => {
    const { field, isParameterProperty = false } = storages.get(dependency) ?? {};
    const modifiers = isParameterProperty ? (field ? modifiersOf(field) : "private readonly") : undefined;
    const parameter = [decorate?.(dependency), modifiers, text].filter(Boolean).join(" ");
    return field && isParameterProperty ? withCommentsOf(field, parameter) : parameter;
  };
  const index = extendConstructor(injection, owner, callers, { dependencies, dress, statements });
  if (injection.isOptional && !decorate) checkOutsideBuilders(injection, callers, index);
  const buried = callers.calls.find((call) => moved.some((field) => isWithin(call, field)));
  if (buried) throw new Refusal("This initialiser both needs the dependency and builds its own class", buried);
  passAtCalls(injection, callers.calls, index, dependencies, access);
  for (const dependency of dependencies) {
    const uses = dependency.uses.filter(
      (use) => !fieldHolding(dependency) && !moved.some((field) => isWithin(use, field)),
    );
    for (const use of uses) replaceUse(editor, dependency, use, access(dependency, use) ?? dependency.name);
  }
}

function storageFor(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  dependency: InjectedParameter,
  callers: Callers,
): Storage | undefined {
  const allowsProperties = writesParameterProperties(editor, owner);
  const field = fieldHolding(dependency);
  if (field) {
    return {
      field,
      name: memberNameOf(field),
      isParameterProperty:
        allowsProperties && canBecomeParameter(field, dependency) && !mustKeepItsPlace(editor, owner, field),
    };
  }
  const later = dependency.uses.filter((use) => needsField(use, owner));
  const handsOn = (call: ts.Node): boolean => {
    const member = memberAround(call, owner);
    return (
      member !== undefined &&
      !isStatic(member) &&
      needsField(call, owner) &&
      dependency.isShareable &&
      !hasMember(editor, owner, dependency.name)
    );
  };
  if (later.length === 0 && !callers.calls.some(handsOn)) return undefined;
  checkThisIsReady(editor, owner, later);
  const name = newFieldFor(editor, owner, dependency);
  return { field: undefined, name, isParameterProperty: allowsProperties && name === dependency.name };
}

/** Code that lists or stores the properties of an object sees their order. */
function mustKeepItsPlace({ code }: Editor, owner: ts.ClassLikeDeclaration, field: Field): boolean {
  return (
    owner.members.some((it) => it !== field && ts.isPropertyDeclaration(it) && !isStatic(it)) &&
    observerOf(code, owner) !== undefined
  );
}

/** Initialisers cannot see parameters, and run before the constructor can store them. */
function movedFields(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  dependencies: readonly InjectedParameter[],
  storages: ReadonlyMap<InjectedParameter, Storage>,
): Field[] {
  const { code } = editor;
  const late = [...storages].filter(([, it]) => !it.isParameterProperty || mayDefineFields(code, owner));
  const goals = late.flatMap(([dependency]) => dependency.uses);
  const classes = goals.length > 0 ? [...subtypesOf(code, owner).filter(ts.isClassLike), owner] : [];
  const held = new Set([...storages.values()].map((it) => it.field));
  // Fields that are assigned, and not defined, are listed in the order in which they get their first value.
  const followsHeld = (field: Field): boolean =>
    !definesFields(code, owner) &&
    [...held].some((it) => it && it.pos < field.pos && mustKeepItsPlace(editor, owner, it));
  const mustMove = (field: Field): boolean =>
    followsHeld(field) ||
    dependencies.some((dependency) => dependency.uses.some((use) => isWithin(use, field) && !needsField(use, owner))) ||
    (goals.length > 0 && mayComeTo(field.initializer, goals, classes));
  return fieldsToMove(
    code,
    initialisedFieldsOf(owner).filter((it) => !held.has(it)),
    mustMove,
  );
}

/** Declares what keeps the dependency, and returns the statements that set it. */
function store(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  dependency: InjectedParameter,
  { field, name, isParameterProperty }: Storage,
): string[] {
  const { semicolon } = editor.style(owner);
  const assignment = `this.${name} = ${dependency.name}${semicolon}`;
  const saysNothing = (it: Field): boolean =>
    isJavaScript(it) &&
    ts.isIdentifier(it.name) &&
    !it.modifiers &&
    !ts.getJSDocType(it) &&
    !mustKeepItsPlace(editor, owner, it);
  if (field && (isParameterProperty || saysNothing(field))) {
    editor.remove(field, "go");
    return isParameterProperty ? [] : [withCommentsOf(field, assignment)];
  }
  if (field) return [moveInitialiser(editor, field, dependency.name, dependency.type?.(field))];
  if (isParameterProperty) return [];
  const isHidden = name.startsWith("#");
  if (!isJavaScript(owner)) {
    addField(editor, owner, `${isHidden ? "" : "private "}readonly ${name}: ${dependency.type?.(owner)}${semicolon}`);
  } else if (isHidden) addField(editor, owner, name + semicolon);
  return [assignment];
}

function moveField(
  editor: Editor,
  field: Field,
  owner: ts.ClassLikeDeclaration,
  dependencies: readonly InjectedParameter[],
): string {
  const site = constructorOf(owner)?.body ?? field;
  const { initializer } = field;
  const built = ts.isNewExpression(initializer)
    ? dependencies.find(({ uses }) => uses.includes(initializer))
    : undefined;
  const value = copy(editor, initializer, site, { rewrite: rewriteOfUses(editor, dependencies, site) });
  return moveInitialiser(editor, field, value, built?.instanceType?.(field));
}
