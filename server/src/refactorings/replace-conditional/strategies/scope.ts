import { type DeclarationRequest, NewDeclaration } from "../../../edits/declarations/declarations";
import { type FunctionStructure } from "../../../edits/declarations/print";
import { StructureKind, VariableDeclarationKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { type RegistryPlacement } from "./placement";

/** An overload of a function, or its implementation. */
type FunctionPart = Pick<FunctionStructure, "typeParameters" | "parameters" | "returnType" | "statements">;

export type NameRequest = Pick<DeclarationRequest, "chosenName" | "suggestions" | "isInternal">;

/** A new constant or function, which gets its name before its text. */
export interface ScopedDeclaration {
  nameAt(site: Site): string;
  writeConstant(type: string | undefined, initializer: string): void;
  writeFunction(...parts: FunctionPart[]): void;
}

/** Where the strategies and their registry are declared. */
export interface StrategyScope {
  readonly site: Site;
  declare(name: NameRequest): ScopedDeclaration;
}

/** The top level of a file. */
export function moduleScope(editor: Editor, placement: RegistryPlacement): StrategyScope {
  const isInSameFile = (placement.to ?? fileOf(placement.origin)) === fileOf(placement.origin);
  const site = (isInSameFile ? placement.beside?.parent : placement.to) ?? fileOf(placement.origin);
  return {
    site,
    declare: (request) => {
      const declared = new NewDeclaration(editor, { ...placement, ...request });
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
