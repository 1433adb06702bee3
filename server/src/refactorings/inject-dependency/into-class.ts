import { type Field, fieldsOf, mayReach } from "../../analysis/classes/construction";
import { subtypesOf } from "../../analysis/classes/hierarchy";
import { type Callers, constructionsOf } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import { modifiersOf } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { NewField, withCommentsOf } from "../../transforms/classes/fields";
import {
  checkMayFollowDefaults,
  deferInitialiser,
  fieldsToDefer,
  setsParameterPropertiesFirst,
} from "../../transforms/classes/initialisers";
import { showsFieldOrder } from "../../transforms/classes/shape";
import { checkThisIsReady, memberAround, throughThis } from "../../transforms/classes/through-this";
import { addParameters } from "../../transforms/signatures/add-parameters";
import { canBecomeParameter, fieldHolding, hasMember, needsField, writesParameterProperties } from "./fields";
import type { InjectedParameter, Injection } from "./injection";
import { replaceUse, rewriteOfUses } from "./replace-uses";
import { newParameterFor, requestFor } from "./request";

/** The field in which the class keeps a dependency after its constructor has run. */
interface Storage {
  /** The field that was initialised with the instance before, or else a new one. */
  readonly field: Field | NewField;
  readonly isParameterProperty: boolean;
}

/** `decorate` gives the decorators by which a container knows what to pass. */
export function injectIntoClass(
  injection: Injection,
  owner: ts.ClassLikeDeclaration,
  dependencies: readonly InjectedParameter[],
  decorate?: (dependency: InjectedParameter) => string,
): void {
  const { editor } = injection;
  const callers = constructionsOf(editor.code, owner);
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
    return storage?.field instanceof NewField ? throughThis(editor, member, at, storage.field.name) : undefined;
  };
  const statements = [
    ...[...storages].flatMap(([dependency, storage]) => store(editor, owner, dependency, storage)),
    ...moved.map((field) => moveField(editor, field, owner, dependencies)),
  ];
  const complete = (dependency: InjectedParameter, text: string): string => {
    const storage = storages.get(dependency);
    const field = storage?.isParameterProperty ? storage.field : undefined;
    const modifiers =
      field instanceof NewField ? "private readonly" : field && (modifiersOf(field).join(" ") || "public");
    const parameter = [decorate?.(dependency), modifiers, text].filter(Boolean).join(" ");
    return !field || field instanceof NewField ? parameter : withCommentsOf(field, parameter);
  };
  const buried = callers.calls.find((call) => moved.some((field) => isWithin(call, field)));
  if (buried) {
    throw new Refusal(
      `An initialiser of \`${nameOfClass(owner)}\` both needs the dependency and builds its own class. Move it into the constructor first`,
      buried,
    );
  }
  addParameters(editor, owner, {
    ...requestFor(injection, dependencies),
    parameters: dependencies.map((it) => ({
      ...newParameterFor(injection, it, access),
      complete: (text) => complete(it, text),
    })),
    statements,
    isBuiltByContainer: decorate !== undefined,
  });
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
    const mayGo = allowsProperties && canBecomeParameter(field, dependency) && !showsFieldOrder(editor.code, owner);
    return { field, isParameterProperty: mayGo };
  }
  const later = dependency.uses.filter((use) => needsField(use, owner));
  const passesItOn = (call: ts.Node): boolean => {
    const member = memberAround(call, owner);
    return (
      member !== undefined &&
      !isStatic(member) &&
      needsField(call, owner) &&
      dependency.isShareable &&
      !hasMember(editor, owner, dependency.name)
    );
  };
  if (later.length === 0 && !callers.calls.some(passesItOn)) return undefined;
  checkThisIsReady(editor, owner, later);
  const added = new NewField(editor, owner, {
    content: "the dependency",
    readers: dependency.uses,
    hiding: partsOf(owner).has(`#${dependency.name}`) ? "never" : undefined,
    nameAfter: () => dependency.name,
  });
  return { field: added, isParameterProperty: allowsProperties && added.name === dependency.name };
}

/** The fields whose initialisers move into the constructor: those that use a dependency before it could be stored. */
function movedFields(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  dependencies: readonly InjectedParameter[],
  storages: ReadonlyMap<InjectedParameter, Storage>,
): Field[] {
  const { code } = editor;
  const late = [...storages].filter(([, it]) => !it.isParameterProperty || !setsParameterPropertiesFirst(code, owner));
  const goals = late.flatMap(([dependency]) => dependency.uses);
  const classes = goals.length > 0 ? [...subtypesOf(code, owner).filter(ts.isClassLike), owner] : [];
  const mustMove = (field: Field): boolean =>
    dependencies.some(({ uses }) => uses.some((use) => isWithin(use, field) && !needsField(use, owner))) ||
    (goals.length > 0 && !isFunctionValue(field.initializer) && mayReach([field.initializer], goals, classes));
  const holding = dependencies.flatMap((it) => fieldHolding(it) ?? []);
  return fieldsToDefer(code, fieldsOf(owner), mustMove, holding);
}

/** Declares the field that keeps the dependency, and returns the statements that set it. */
function store(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  dependency: InjectedParameter,
  { field, isParameterProperty }: Storage,
): string[] {
  const { name, type } = dependency;
  if (field instanceof NewField) {
    return isParameterProperty ? [] : [field.assign(name, "last", isJavaScript(owner) ? undefined : type?.(owner))];
  }
  const isBare = isJavaScript(field) && ts.isIdentifier(field.name) && !field.modifiers && !ts.getJSDocType(field);
  if (!isParameterProperty && (!isBare || showsFieldOrder(editor.code, owner))) {
    return [deferInitialiser(editor, field, { rewrite: () => name, type: type?.(field) })];
  }
  checkMayFollowDefaults(editor, field);
  editor.remove(field, "go");
  const assignment = `this.${memberNameOf(field)} = ${name}${editor.style(owner).semicolon}`;
  return isParameterProperty ? [] : [withCommentsOf(field, assignment)];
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
  return deferInitialiser(editor, field, {
    newVariables: dependencies.map((it) => it.name),
    rewrite: rewriteOfUses(editor, dependencies, site),
    type: built?.instanceType?.(field),
  });
}
