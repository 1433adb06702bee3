// Adds a field to a class, and writes the declarations of fields.
import type { Compilation } from "../../analysis/compilation";
import { constructorBypassOf } from "../../analysis/hazards/constructor-bypass";
import { copy, copySpan } from "../../edits/declarations/copy";
import type { MemberCopy } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import { print, type PropertyStructure } from "../../edits/declarations/print";
import { Scope, StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import { isTypeStripped } from "../../edits/imports/type-stripping";
import { bracketed } from "../../edits/text/style";
import { orUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { isJavaScript } from "../../syntax/tree";
import { mayHideMember, observerOf, riskObserver } from "./shape";

interface FieldRequest {
  /** What the field holds, for messages. */
  readonly content: string;
  /** The members, or places in them, that will read it. */
  readonly readers: readonly ts.Node[];
  /** Whether it gets a `#` name where nothing forces one. Pass `never` if that name is taken. */
  readonly hiding?: "preferred" | "never";
  /** Chooses what follows the prefix in its name. */
  readonly nameAfter: (prefix: "#" | "") => string;
}

/** A call such as `new Mailer(host)`, whose arguments go one to a line if the line would be too long. */
interface CallText {
  readonly callee: string;
  readonly values: readonly string[];
}

/** Before or after the fields that open the class, or after a given member. */
type FieldPosition = "first" | "last" | ts.Node;

/**
 * A private, read-only field that a class gains. Creating one refuses where the class's objects cannot take another
 * field, and gives it a `#` name where other code lists their properties.
 */
export class NewField {
  readonly name: string;

  constructor(
    private readonly editor: Editor,
    readonly owner: ts.ClassLikeDeclaration,
    { content, readers, hiding, nameAfter }: FieldRequest,
  ) {
    const { code } = editor;
    const bypass = constructorBypassOf(code, owner, readers);
    if (bypass) {
      editor.risk(
        {
          problem: `${describeHost(bypass)} makes an object from the prototype of \`${nameOfClass(owner)}\`, without the constructor`,
          effect: `that object will lack ${content}`,
          advice: "Build it with `new` first",
        },
        bypass,
      );
    }
    const observer = observerOf(code, owner);
    const prefix = hiding !== "never" && (observer ?? hiding) && mayHideMember(code, owner) ? "#" : "";
    if (observer && !prefix) riskObserver(editor, owner, `a field for ${content} will appear among the properties`);
    this.name = prefix + nameAfter(prefix);
  }

  /** Declares the field with an initialiser. Without `type`, its type is inferred. */
  initialise({ callee, values }: CallText, position: FieldPosition, type?: string): void {
    const style = this.editor.style(this.owner);
    const start = print({ ...style, semicolon: "" }, { ...this.structure(type), initializer: callee });
    insertFields(this.editor, this.owner, bracketed(style, `${start}(`, values, `)${style.semicolon}`), position);
  }

  /** Declares the field where the language needs that, and returns the statement that sets it in the constructor. */
  assign(value: string | CallText, position: FieldPosition, type: string | undefined): string {
    const { editor, owner, name } = this;
    const style = editor.style(owner);
    this.declare(position, type);
    return typeof value === "string"
      ? `this.${name} = ${value}${style.semicolon}`
      : bracketed(style, `this.${name} = ${value.callee}(`, value.values, `)${style.semicolon}`);
  }

  /** Declares the field without a value. JavaScript needs that only for a `#` name. */
  declare(position: FieldPosition, type: string | undefined): void {
    const { editor, owner, name } = this;
    if (isJavaScript(owner) && !name.startsWith("#")) return;
    insertFields(editor, owner, print(editor.style(owner), this.structure(type)), position);
  }

  private structure(type: string | undefined): PropertyStructure {
    const { owner, name } = this;
    const field = { kind: StructureKind.Property, name } as const;
    return isJavaScript(owner) ? field : { ...field, type, isReadonly: true, scope: privateScopeFor(owner, name) };
  }
}

/** A `#` name is private without the keyword, and JavaScript has no keyword. */
export function privateScopeFor(owner: ts.Node, name: string): Scope | undefined {
  return isJavaScript(owner) || name.startsWith("#") ? undefined : Scope.Private;
}

export function scopeAmong(modifiers: readonly string[]): Scope | undefined {
  return [Scope.Private, Scope.Protected, Scope.Public].find((it) => modifiers.includes(it));
}

/** Inserts the declarations of fields. The caller has checked that the class may gain them. */
export function insertFields(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  text: string,
  position: FieldPosition,
): void {
  const leading = owner.members.slice(0, leadingFieldCount(owner.members));
  const statics = leading.filter((_, index) => leading.slice(0, index + 1).every(isStatic));
  // A class may keep its static members above the fields of its objects.
  const own = owner.members.filter((it) => !isStatic(it));
  const last = (leading.every(isStatic) ? own[leadingFieldCount(own) - 1] : undefined) ?? leading.at(-1);
  const previous = position === "first" ? statics.at(-1) : position === "last" ? last : position;
  if (previous) editor.insertAfter(previous, text);
  else editor.insertAt(owner, 0, text, leading.length > 0 || owner.members.length === 0 ? "tight" : "blank-after");
}

/** How many fields stand before the first method, constructor or field that holds a function. */
export function leadingFieldCount(members: readonly ts.ClassElement[]): number {
  const hasCode = (member: ts.ClassElement): boolean =>
    !ts.isPropertyDeclaration(member) || (!isStatic(member) && ts.isFunctionLike(member.initializer));
  const first = members.findIndex(hasCode);
  return first < 0 ? members.length : first;
}

/** JavaScript has no parameter properties, and a runtime that only strips types rejects them. */
export function allowsParameterProperties(code: Compilation, owner: ts.Node): boolean {
  return !isJavaScript(owner) && !isTypeStripped(code, owner.getSourceFile().fileName);
}

/**
 * A field or parameter property as another class declares it when a constructor supplies its value: with its type
 * spelled out, and without its initialiser, default value or decorators.
 */
export function copyWithoutValue(
  editor: Editor,
  member: ts.PropertyDeclaration | ts.ParameterDeclaration,
  site: Site,
  { modifiers, rewrite }: MemberCopy,
): PropertyStructure {
  const inferred = (): string | undefined =>
    isJavaScript(member) ? undefined : typeText(editor, editor.code.checker.getTypeAtLocation(member), site, member);
  const type = member.type ? copy(editor, member.type, site, { rewrite }) : inferred();
  const isOptional = member.questionToken !== undefined;
  return {
    kind: StructureKind.Property,
    name: ts.isParameter(member) ? memberNameOf(member) : copy(editor, member.name, site, { rewrite }),
    scope: scopeAmong(modifiers),
    isReadonly: modifiers.includes("readonly"),
    hasOverrideKeyword: modifiers.includes("override"),
    hasAccessorKeyword: modifiers.includes("accessor"),
    hasQuestionToken: isOptional && !ts.isParameter(member),
    type: type && isOptional && ts.isParameter(member) ? orUndefined(type) : type,
  };
}

/** Text that takes the place of a field elsewhere, with the field's comments. */
export function withCommentsOf(field: ts.PropertyDeclaration, text: string): string {
  const source = field.getSourceFile();
  const { start, end } = spanWithComments(field);
  return copySpan(source, { start, end: field.getStart() }) + text + copySpan(source, { start: field.end, end });
}
