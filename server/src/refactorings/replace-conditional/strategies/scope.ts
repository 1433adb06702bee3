import { declaredTypeOf, subtypesOf } from "../../../analysis/classes/hierarchy";
import { Refusal } from "../../../analysis/refusal";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { type FunctionStructure, type MemberStructure, print } from "../../../edits/declarations/print";
import { Scope, StructureKind, VariableDeclarationKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { firstFree } from "../../../edits/declarations/names";
import { classNameOf, isStatic, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { findAll, isWithin } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { declarationsOfLabels, type RegistryPlacement } from "./placement";

/** An overload of a function, or its implementation. */
type FunctionPart = Pick<FunctionStructure, "typeParameters" | "parameters" | "returnType" | "statements">;

/** A new constant or function, which gets its name before its text. */
export interface ScopedDeclaration {
  nameAt(site: Site): string;
  writeConstant(type: string | undefined, initializer: string): void;
  writeFunction(...parts: FunctionPart[]): void;
}

/** Where the strategies and their registry are declared. */
export interface StrategyScope {
  readonly site: Site;
  declare(suggestions: readonly string[], visibility: "exported" | "internal"): ScopedDeclaration;
}

/** The top level of a file. */
export function moduleScope(editor: Editor, placement: RegistryPlacement): StrategyScope {
  const isInSameFile = (placement.to ?? fileOf(placement.origin)) === fileOf(placement.origin);
  const site = (isInSameFile ? placement.beside?.parent : placement.to) ?? fileOf(placement.origin);
  return {
    site,
    declare: (suggestions, visibility) => {
      const declared = new NewDeclaration(editor, { ...placement, suggestions, isInternal: visibility === "internal" });
      const { name } = declared;
      return {
        nameAt: (at) => nameOf(editor, declared, at, "value"),
        writeConstant: (type, initializer) =>
          declared.write({
            kind: StructureKind.VariableStatement,
            declarationKind: VariableDeclarationKind.Const,
            declarations: [{ name, type, initializer }],
          }),
        writeFunction: (...parts) => declared.write(parts.map((it) => ({ kind: StructureKind.Function, name, ...it }))),
      };
    },
  };
}

/** Static members of the host's class, from where strategies can reach its private and protected members. */
export function classScope(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  head: ts.Node,
  labels: readonly ts.Expression[],
): StrategyScope {
  const { code } = editor;
  const mayRunHost = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (isStatic(member) && ts.isPropertyDeclaration(member) && findAll(member, ts.isCallOrNewExpression).length > 0);
  const firstOfName = (member: ts.ClassElement): boolean =>
    owner.members.some(
      (it) => isWithin(head, it) && memberNameOf(it) === memberNameOf(member) && it.kind === member.kind,
    );
  const anchor = owner.members.find((member) => mayRunHost(member) || firstOfName(member)) ?? owner;
  const late = declarationsOfLabels(code, labels, owner).find((it) => it.pos >= anchor.pos);
  if (late) {
    throw new Refusal(
      "A label of the conditional is declared too late for a registry inside the class to use it as a key; move it to the top",
      late,
    );
  }

  const style = editor.style(owner);
  const isJavaScript = isJavaScriptFile(fileOf(owner));
  const names = new Set(
    [owner, ...subtypesOf(code, owner)].flatMap((it) => {
      const symbol = declaredTypeOf(code, it).getSymbol();
      return symbol
        ? code.checker
            .getTypeOfSymbol(symbol)
            .getProperties()
            .map((property) => property.name)
        : [];
    }),
  );
  const insert = (members: readonly MemberStructure[]): void =>
    editor.insertBefore(anchor, members.map((it) => print(style, it)).join("\n"), "spaced");
  return {
    site: owner,
    declare: (suggestions) => {
      const free = firstFree(suggestions, (it) => names.has(it));
      names.add(free);
      const name = isJavaScript ? `#${free}` : free;
      const member = { name, isStatic: true, scope: isJavaScript ? undefined : Scope.Private };
      return {
        nameAt: () => `${classNameOf(owner)?.text}.${name}`,
        writeConstant: (type, initializer) =>
          insert([{ kind: StructureKind.Property, ...member, isReadonly: !isJavaScript, type, initializer }]),
        writeFunction: (...parts) => insert(parts.map((it) => ({ kind: StructureKind.Method, ...member, ...it }))),
      };
    },
  };
}
