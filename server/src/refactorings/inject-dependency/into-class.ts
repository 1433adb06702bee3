import type { Callers } from "../../analysis/callers";
import { definesFields } from "../../analysis/class-reach";
import { baseClassOf, subtypesOf, supertypesOf } from "../../analysis/hierarchy";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { thisOwnerOf, thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import type { Editor } from "../../edits/editor";
import { type Field, initialisedFieldsOf, moveInitialiser } from "../../edits/initialisers";
import { firstFree, isTakenInScope } from "../../edits/names";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { isWithin } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import { extendConstructor } from "./constructor";
import {
  addField,
  canBecomeParameter,
  fieldHolding,
  modifiersOf,
  newFieldFor,
  withCommentsOf,
  writesParameterProperties,
} from "./fields";
import { fieldsToMove, mayComeTo } from "./initialisers";
import type { Injection, Seam } from "./injection";
import { hasMember, needsField } from "./naming";
import { checkCallersAreKnown, passAtCalls } from "./passing";
import { replacedText, replaceUse } from "./replace-uses";
import { setUpOf } from "./timing";

/** How the class keeps a seam beyond its constructor. */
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
  seams: readonly Seam[],
  callers: Callers,
  decorate?: (seam: Seam) => string,
): void {
  const { editor } = injection;
  checkCallersAreKnown(injection, callers, seams, decorate ? 1 : undefined);
  const storages = new Map(
    seams.flatMap((seam) => {
      const storage = storageFor(editor, owner, seam, callers);
      return storage ? [[seam, storage] as const] : [];
    }),
  );
  const moved = movedFields(editor, owner, seams, storages);
  const access = (seam: Seam, at: ts.Node): string | undefined => {
    const member = memberAround(at, owner);
    if (!member || isStatic(member)) return undefined;
    if (ts.isConstructorDeclaration(member) || moved.includes(member as Field)) return seam.name;
    const storage = storages.get(seam);
    return storage && !storage.field ? throughThis(editor, member, at, storage.name) : undefined;
  };
  const statements = [
    ...[...storages].flatMap(([seam, storage]) => store(editor, owner, seam, storage)),
    ...moved.map((field) => moveField(editor, field, owner, seams)),
  ];
  const dress = (seam: Seam, text: string): string => {
    const { field, isParameterProperty = false } = storages.get(seam) ?? {};
    const modifiers = isParameterProperty ? (field ? modifiersOf(field) : "private readonly") : undefined;
    const parameter = [decorate?.(seam), modifiers, text].filter(Boolean).join(" ");
    return field && isParameterProperty ? withCommentsOf(field, parameter) : parameter;
  };
  const index = extendConstructor(injection, owner, callers, { seams, dress, statements });
  const buried = callers.calls.find((call) => moved.some((field) => isWithin(call, field)));
  if (buried) throw new Refusal("This initialiser both needs the dependency and builds its own class", buried);
  passAtCalls(injection, callers.calls, index, seams, access);
  for (const seam of seams) {
    const uses = seam.uses.filter((use) => !fieldHolding(seam) && !moved.some((field) => isWithin(use, field)));
    for (const use of uses) replaceUse(editor, seam, use, access(seam, use) ?? seam.name);
  }
}

export function memberAround(node: ts.Node, owner: ts.ClassLikeDeclaration): ts.ClassElement | undefined {
  return owner.members.find((member) => isWithin(node, member));
}

function storageFor(editor: Editor, owner: ts.ClassLikeDeclaration, seam: Seam, callers: Callers): Storage | undefined {
  const allowsProperties = writesParameterProperties(editor, owner);
  const field = fieldHolding(seam);
  if (field) {
    return {
      field,
      name: memberNameOf(field),
      isParameterProperty: allowsProperties && canBecomeParameter(field, seam),
    };
  }
  const later = seam.uses.filter((use) => needsField(use, owner));
  const handsOn = (call: ts.Node): boolean => {
    const member = memberAround(call, owner);
    return (
      member !== undefined &&
      !isStatic(member) &&
      needsField(call, owner) &&
      seam.isShareable &&
      !hasMember(editor, owner, seam.name)
    );
  };
  if (later.length === 0 && !callers.calls.some(handsOn)) return undefined;
  checkThisIsReady(editor, owner, later);
  const name = newFieldFor(editor, owner, seam);
  return { field: undefined, name, isParameterProperty: allowsProperties && name === seam.name };
}

/** The members that are going to find the seam on `this` must have a `this`, and one whose constructor has run. */
export function checkThisIsReady(editor: Editor, owner: ts.ClassLikeDeclaration, uses: readonly ts.Node[]): void {
  const { code } = editor;
  const base = baseClassOf(code, owner);
  const classes = [owner, ...supertypesOf(code, owner).filter(ts.isClassLike)];
  const early = base && setUpOf(code, base).find((step) => mayComeTo(step, uses, classes, true));
  if (early) throw new Refusal("The base class's constructor runs this code before the dependency could be set", early);
  for (const method of new Set(uses.map((use) => memberAround(use, owner)))) {
    if (!method || !ts.isMethodDeclaration(method) || !method.body || thisUsesIn([method.body]).length > 0) continue;
    const isUnbound = (reference: ts.Node): boolean => {
      const access = outermost(expressionOf(reference));
      const { parent } = access;
      const isCalled =
        ts.isCallExpression(parent) && parent.expression === access && !/\.prototype\./.test(access.getText());
      return (
        !isCalled &&
        !ts.isLiteralTypeNode(parent) &&
        !(ts.isPropertyAccessExpression(parent) && parent.name.text === "bind")
      );
    };
    const unbound = referencesTo(code, method).find(isUnbound);
    if (unbound) {
      editor.risk(
        `\`${memberNameOf(method)}\` is passed on without its object, so it could not reach the dependency`,
        unbound,
      );
    }
  }
}

/** Inside a `function`, `this` is another, so the member takes the seam into a variable first. */
export function throughThis(editor: Editor, member: ts.ClassElement, at: ts.Node, path: string): string {
  if (thisOwnerOf(at) === member) return `this.${path}`;
  const holder = ts.isPropertyDeclaration(member) ? member.initializer : member;
  const body = holder && ts.isFunctionLike(holder) ? (holder as ts.FunctionLikeDeclaration).body : undefined;
  if (!body || !ts.isBlock(body)) throw new Refusal("This is inside a function with a `this` of its own", at);
  const name = firstFree(path.split(/[.#]/).slice(-1), (it) => isTakenInScope(editor, member, it));
  const [first] = body.statements;
  if (first) editor.prepend(first, `const ${name} = this.${path}${editor.style(member).semicolon}\n`);
  return name;
}

/** Initialisers cannot see parameters, and run before the constructor can store them. */
function movedFields(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  seams: readonly Seam[],
  storages: ReadonlyMap<Seam, Storage>,
): Field[] {
  const { code } = editor;
  const late = [...storages].filter(([, it]) => !it.isParameterProperty || definesFields(code, owner));
  const goals = late.flatMap(([seam]) => seam.uses);
  const classes = goals.length > 0 ? [...subtypesOf(code, owner).filter(ts.isClassLike), owner] : [];
  const held = new Set([...storages.values()].map((it) => it.field));
  const mustMove = (field: Field): boolean =>
    seams.some((seam) => seam.uses.some((use) => isWithin(use, field) && !needsField(use, owner))) ||
    (goals.length > 0 && mayComeTo(field.initializer, goals, classes));
  return fieldsToMove(
    code,
    initialisedFieldsOf(owner).filter((it) => !held.has(it)),
    mustMove,
  );
}

/** Declares what keeps the seam, and returns the statements that set it. */
function store(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  seam: Seam,
  { field, name, isParameterProperty }: Storage,
): string[] {
  const { semicolon } = editor.style(owner);
  const assignment = `this.${name} = ${seam.name}${semicolon}`;
  const isJavaScript = isJavaScriptFile(owner.getSourceFile().fileName);
  const saysNothing = (it: Field): boolean =>
    isJavaScript && ts.isIdentifier(it.name) && !it.modifiers && !ts.getJSDocType(it);
  if (field && (isParameterProperty || saysNothing(field))) {
    editor.remove(field, "go");
    return isParameterProperty ? [] : [withCommentsOf(field, assignment)];
  }
  if (field) return [moveInitialiser(editor, field, seam.name, seam.type?.(field))];
  if (isParameterProperty) return [];
  const isHidden = name.startsWith("#");
  if (!isJavaScript) {
    addField(editor, owner, `${isHidden ? "" : "private "}readonly ${name}: ${seam.type?.(owner)}${semicolon}`);
  } else if (isHidden) addField(editor, owner, name + semicolon);
  return [assignment];
}

function moveField(editor: Editor, field: Field, owner: ts.ClassLikeDeclaration, seams: readonly Seam[]): string {
  const site = constructorOf(owner)?.body ?? field;
  const seamAt = (node: ts.Node): Seam | undefined => seams.find((seam) => seam.uses.some((use) => use === node));
  const rewrite = (node: ts.Node): string | undefined => {
    const seam = seamAt(node);
    return seam && ts.isCallOrNewExpression(node) ? replacedText(editor, seam, node, seam.name, site) : undefined;
  };
  const isBuilt = ts.isNewExpression(field.initializer) && seamAt(field.initializer);
  return moveInitialiser(
    editor,
    field,
    copy(editor, field.initializer, site, { rewrite }),
    isBuilt ? isBuilt.instanceType?.(field) : undefined,
  );
}
