// Writes what the new code takes over from the host's class: the interface of the members that it is handed, and the
// private methods that become functions.
import { Refusal } from "../../../analysis/refusal";
import { copy, copySpan } from "../../../edits/declarations/copy";
import { type DeclarationRequest, NewDeclaration } from "../../../edits/declarations/declarations";
import { claimLocalName, namingContextOf } from "../../../edits/declarations/names";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { braced, inBraces, oneToALine } from "../../../edits/text/style";
import { spellType } from "../../../edits/types/spelling";
import { classNameOf, memberNameOf } from "../../../syntax/class-members";
import { spanWithComments } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import { hasModifier } from "../../../syntax/tree";
import { checkMembersMayGo } from "../../../transforms/classes/shape";
import { capitalised } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import { hostNameOf } from "../naming";
import { movedCallText } from "./body";
import type { ContextMember, Input } from "./input";
import type { MovedCall, Operation } from "./operation";
import type { PrivateMethod } from "./private-methods";
import { outerTypeParametersOf } from "./signature";

type Placement = Omit<DeclarationRequest, "suggestions">;

/** The operation, with the arguments and calls that refer to what was written. */
export function withHostPartsWritten(editor: Editor, operation: Operation, placement: Placement): Operation {
  const [head] = operation.dispatch.nodes;
  const isLive = operation.inputs.some(
    (input) => input.isWrapped && input.members?.some(({ access }) => access !== "fixed"),
  );
  if (isLive && !ts.isStatement(head)) {
    throw new Refusal(
      `The ternary in \`${hostNameOf(head)}\` uses private fields that change while it runs, so the moved arms could see old values. Write it as \`if\` statements first`,
      head,
    );
  }
  // An accessor of an object literal has a `this` of its own.
  const alias = isLive ? claimLocalName(editor, operation.dispatch.host ?? head, ["self", "owner"]) : "this";
  const inputs = operation.inputs.map((input): Input => {
    if (!input.members) return input;
    const argument = input.isWrapped ? contextText(editor, input.members, alias, head) : input.argument;
    return { ...input, argument, typeAt: declareContext(editor, operation, input.members, placement) };
  });
  const prelude = isLive ? `const ${alias} = this${editor.style(head).semicolon}` : undefined;
  return withMethodsMoved(editor, { ...operation, inputs, prelude }, placement);
}

function contextText(editor: Editor, members: readonly ContextMember[], alias: string, site: ts.Node): string {
  const style = editor.style(site);
  const fields = members.flatMap(({ name, argument, access }) => {
    if (access === "fixed") return `${name}: ${argument}`;
    const field = argument.replace(/^this/, alias);
    const getter = braced(style, `get ${name}()`, `return ${field}${style.semicolon}`);
    const setter = braced(style, `set ${name}(value)`, `${field} = value${style.semicolon}`);
    return access === "written" ? [getter, setter] : getter;
  });
  return alias === "this" && fields.length < 3 ? inBraces(style, fields) : oneToALine(style, "{", fields, "}");
}

function declareContext(
  editor: Editor,
  operation: Operation,
  members: readonly ContextMember[],
  placement: Placement,
): (site: Site) => string {
  const [head] = operation.dispatch.nodes;
  const signaturesAt = (site: Site): string[] =>
    members.map(
      ({ name, typed, uses, access }) =>
        `${access === "written" ? "" : "readonly "}${name}: ${spellType(editor, typed, site, uses)}`,
    );
  // An interface at the top level could not name the host's type parameters.
  if (isJavaScriptFile(fileOf(head)) || outerTypeParametersOf(operation).length > 0) {
    return (site) => inBraces(editor.style(site), [signaturesAt(site).join("; ")]);
  }
  const owner = ts.findAncestor(head, ts.isClassLike);
  const { prefix } = namingContextOf(editor.code, fileOf(head));
  const stems = [owner && classNameOf(owner)?.text, hostNameOf(head), "host"].flatMap((it) =>
    it ? capitalised(it) : [],
  );
  const declared = new NewDeclaration(editor, {
    ...placement,
    suggestions: stems.map((it) => `${prefix}${it}Context`),
  });
  const { memberEnd } = editor.style(declared.site);
  const lines = signaturesAt(declared.site).map((it) => it + memberEnd);
  declared.write({ kind: StructureKind.Interface, name: declared.name, members: [lines] });
  return (site) => nameOf(editor, declared, site, "type");
}

function withMethodsMoved(editor: Editor, operation: Operation, placement: Placement): Operation {
  const { privateMethods, inputs } = operation;
  const owner = privateMethods[0]?.declaration.parent;
  if (!owner || !ts.isClassLike(owner)) return operation;
  const names = privateMethods.map(({ declaration }) => memberNameOf(declaration));
  checkMembersMayGo(
    editor,
    [owner],
    names.filter((it) => !it.startsWith("#")),
  );

  const host = inputs.find((it) => it.isHost);
  const functions = privateMethods.map((method) => {
    const name = memberNameOf(method.declaration).replace(/^[#_]+/, "");
    const suggestions = [name, `do${capitalised(name)}`];
    const declared = new NewDeclaration(editor, { ...placement, suggestions, usedAt: method.calls, isInternal: true });
    return { method, declared };
  });
  const movedCalls = new Map<ts.Node, MovedCall>(
    functions.flatMap(({ method, declared }) =>
      method.calls.map((call) => [call, { callee: declared.name, host: method.needsHost ? host?.name : undefined }]),
    ),
  );
  const moved = { ...operation, movedCalls };
  for (const { method, declared } of functions) writeFunction(editor, moved, method, declared);
  return moved;
}

function writeFunction(
  editor: Editor,
  operation: Operation,
  { declaration, needsHost }: PrivateMethod,
  declared: NewDeclaration,
): void {
  const { name, site } = declared;
  const rewrite = (node: ts.Node): string | undefined =>
    movedCallText(operation, node, copied) ?? operation.renamed.get(node);
  const copied = (node: ts.Node): string => copy(editor, node, site, { rewrite });
  const hostParameters = operation.inputs
    .filter((it) => needsHost && it.isHost)
    .map(({ name: parameter, typeAt, typed }) => ({
      name: parameter,
      type: isJavaScriptFile(fileOf(site)) ? undefined : (typeAt?.(site) ?? spellType(editor, typed, site)),
    }));
  const above = { start: spanWithComments(declaration).start, end: declaration.getStart() };
  declared.write(
    {
      kind: StructureKind.Function,
      name,
      isAsync: hasModifier(declaration, ts.SyntaxKind.AsyncKeyword),
      typeParameters: declaration.typeParameters?.map(copied),
      parameters: [...hostParameters, ...declaration.parameters.map(copied)],
      returnType: declaration.type && copied(declaration.type),
      statements: [copy(editor, declaration.body?.statements ?? [], site, { rewrite, withComments: true })],
    },
    copySpan(declaration.getSourceFile(), above).trimEnd(),
  );
  editor.remove(declaration, "go");
}
