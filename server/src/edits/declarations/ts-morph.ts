// The one place that imports ts-morph's own API. List here what the printing of declarations needs.
//
// ts-morph and the whole compiler load when the first of these values is read. So read them inside functions only: a
// top-level constant that uses one would make every command, and the language server, load them as it starts.
/* eslint-disable no-restricted-imports -- every other file imports ts-morph through this one */
export { Project, Scope, StructureKind, VariableDeclarationKind } from "ts-morph";
export type * from "ts-morph";
