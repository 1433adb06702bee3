import { expect, test } from "vitest";
import { print, printTypeLiteral } from "../src/edits/declarations/print";
import { Scope, StructureKind, VariableDeclarationKind } from "../src/edits/declarations/ts-morph";
import type { Style } from "../src/edits/text/style";

const STYLE: Style = {
  newline: "\n",
  indent: "  ",
  quote: '"',
  semicolon: ";",
  memberEnd: ",",
  trailingComma: ",",
  trailingParameterComma: ",",
  bracePadding: " ",
  beforeBrace: " ",
};

test("a class keeps the order of its members, and copied text as it is", () => {
  const text = print(
    { ...STYLE, indent: "\t", semicolon: "" },
    {
      kind: StructureKind.Class,
      name: "Cart",
      isAbstract: true,
      typeParameters: [{ name: "T", constraint: "{ id: string }" }],
      extends: "Base<T>",
      implements: ["Priced", "Sized"],
      members: [
        { kind: StructureKind.Method, name: "total", isAbstract: true, returnType: "number" },
        [{ kind: StructureKind.Property, name: "#tax", isReadonly: true, initializer: "'$0$'" }, "size = 0 // copied"],
        "",
        { kind: StructureKind.Constructor, parameters: [{ name: "id", scope: Scope.Private }], statements: [] },
        { kind: StructureKind.GetAccessor, name: "tax", comment: "/** Net. */", statements: ["return /'/"] },
      ],
    },
  );
  expect(text.split("\n")).toEqual([
    "abstract class Cart<T extends { id: string }> extends Base<T> implements Priced, Sized {",
    "\tabstract total(): number",
    "",
    "\treadonly #tax = '$0$'",
    "\tsize = 0 // copied",
    "",
    "\tconstructor(private id) {}",
    "",
    "\t/** Net. */",
    "\tget tax() {",
    "\t\treturn /'/",
    "\t}",
    "}",
  ]);
});

test("an interface ends its members as the file does, and stacks parameters that have a comment", () => {
  const parameters = [{ name: "recipient", type: "EmailAddress" }, "// Optional.\nsubject?: string"];
  const text = print(
    { ...STYLE, beforeBrace: "\n" },
    {
      kind: StructureKind.Interface,
      name: "Mailer",
      extends: ["Closable"],
      members: [
        { kind: StructureKind.MethodSignature, name: "send", parameters, returnType: "Promise<void>" },
        { kind: StructureKind.GetAccessor, name: "size", returnType: "number" },
        { kind: StructureKind.PropertySignature, name: "id", hasQuestionToken: true, type: "1", comment: "/** Id. */" },
      ],
    },
  );
  expect(text.split("\n")).toEqual([
    "interface Mailer extends Closable",
    "{",
    "  send(",
    "    recipient: EmailAddress,",
    "    // Optional.",
    "    subject?: string,",
    "  ): Promise<void>,",
    "  get size(): number,",
    "",
    "  /** Id. */",
    "  id?: 1,",
    "}",
  ]);
});

test("functions, constants, type aliases and decorated members", () => {
  const type = printTypeLiteral(STYLE, [{ kind: StructureKind.PropertySignature, name: "x", type: "number" }]);
  expect(print(STYLE, { kind: StructureKind.TypeAlias, name: "Point", type })).toBe("type Point = {\n  x: number,\n};");
  expect(print(STYLE, { kind: StructureKind.Function, name: "run", isAsync: true })).toBe("async function run();");
  expect(
    print(STYLE, {
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name: "origin", type: "Point", initializer: "{\n  x: 0,\n}" }],
    }),
  ).toBe("const origin: Point = {\n  x: 0,\n};");
  expect(
    print(STYLE, { kind: StructureKind.Property, name: "db", decorators: [{ name: "Inject", arguments: ["DB"] }] }),
  ).toBe("@Inject(DB)\ndb;");
});
