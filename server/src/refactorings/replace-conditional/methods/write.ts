import { ancestorsOfClass } from "../../../analysis/classes/class-reach";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { namingContextOf } from "../../../edits/declarations/names";
import { type InterfaceStructure, type MethodStructure, print } from "../../../edits/declarations/print";
import { Scope, StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { addImplements } from "../../../edits/declarations/heritage";
import { compilesWith } from "../../../edits/imports/import-statements";
import type { Importable } from "../../../edits/imports/importable";
import { nameOf } from "../../../edits/imports/imports";
import { indent, quoted } from "../../../edits/text/text";
import { ts } from "../../../syntax/compiler";
import { placeOf } from "../../../syntax/place";
import { findAll, hasModifier } from "../../../syntax/tree";
import { moveHelpers } from "../../../transforms/moves/helpers";
import { capitalised, pascalCased, withoutInterfacePrefix, wordsOf } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { nodesOf } from "../dispatch";
import { namesIn } from "../naming";
import { type Access, replaceWithCall } from "../operation/call-site";
import { narrowedByTests } from "../operation/narrowed";
import { noteShadowed } from "../operation/shadowed";
import { classMethodOf, type Method, signatureOf } from "../operation/signature";
import { mentionsOf } from "../stability";
import { genericMannerOf } from "./generics";
import type { HelperMove } from "./helpers";
import { mayBeNull, type Placement } from "./placement";
import { receiverText } from "./receiver";
import { aliasBehind, type Annotation } from "./retype";

/** One conditional on its way into the classes. */
export interface Move extends Method {
  readonly placement: Placement;
  readonly helperMoves: readonly HelperMove[];
  /** The annotation that can name the new interface instead. */
  readonly retyped: Annotation | undefined;
}

export function writeMethods(editor: Editor, moves: readonly Move[], choices: Choices): void {
  const [first] = moves;
  if (!first) return;
  const { root } = first.placement.family;
  const isTyped = [...first.placement.bodies.keys()].every((it) => !isJavaScriptFile(fileOf(it)));
  const common = !root && isTyped ? writeInterface(editor, first, moves, choices) : undefined;
  let guard: NewDeclaration | undefined;
  for (const move of moves) {
    for (const { helpers, before } of move.helperMoves) moveHelpers(editor, helpers, before);
    if (root && ts.isInterfaceDeclaration(root)) {
      const signature = signatureOf(editor, move, root, genericMannerOf(editor, move.placement, root));
      const hasQuestionToken = !move.placement.isEverywhere;
      editor.insertAt(root, Infinity, print(editor.style(root), { ...signature, hasQuestionToken }));
    }
    writeBodies(editor, move);
    noteShadowed(editor, move.operation);
    const guardAt = (site: Site): string | undefined => {
      guard ??= common && writeGuard(editor, move, common);
      return guard && nameOf(editor, guard, site, "value");
    };
    replaceWithCall(editor, move.operation, accessOf(editor, move, guardAt));
  }
}

function writeBodies(editor: Editor, move: Move): void {
  const { bodies } = move.placement;
  for (const [owner, course] of bodies) {
    const inherited = ancestorsOfClass(editor.code, owner)
      .map((it) => bodies.get(it))
      .find(Boolean);
    const modifiers = modifiersFor(editor, owner, inherited !== undefined && inherited !== "abstract");
    const isRoot = owner === move.placement.family.root;
    const manner = genericMannerOf(editor, move.placement, owner, course === "abstract" || isRoot ? undefined : course);
    const method: MethodStructure =
      course === "abstract"
        ? { ...signatureOf(editor, move, owner, manner), kind: StructureKind.Method, isAbstract: true }
        : classMethodOf(editor, move, course, owner, manner);
    editor.insertAt(owner, Infinity, print(editor.style(owner), { ...method, ...modifiers }), "spaced");
  }
}

/** `public` and `override` for a new method, if the class writes them on its other methods. */
export function modifiersFor(
  { code }: Editor,
  owner: ts.ClassLikeDeclaration,
  overrides: boolean,
): Pick<MethodStructure, "scope" | "hasOverrideKeyword"> {
  if (isJavaScriptFile(fileOf(owner))) return {};
  const isOverride = (node: ts.Node): node is ts.Node => node.kind === ts.SyntaxKind.OverrideKeyword;
  const marksOverrides =
    code.project.options.noImplicitOverride === true || findAll(owner.getSourceFile(), isOverride).length > 0;
  const marksPublic = owner.members.some(
    (it) => ts.isMethodDeclaration(it) && hasModifier(it, ts.SyntaxKind.PublicKeyword),
  );
  return { scope: marksPublic ? Scope.Public : undefined, hasOverrideKeyword: overrides && marksOverrides };
}

/** The interface for classes with no common base. The alias of their union turns into it, if nothing needs the union. */
function writeInterface(
  editor: Editor,
  first: Move,
  moves: readonly Move[],
  choices: Choices,
): ts.Declaration | Importable | undefined {
  const { code } = editor;
  const { family, bodies } = first.placement;
  const tops = [...bodies.keys()].filter((it) => !ancestorsOfClass(code, it).some((base) => bodies.has(base)));
  const origin = tops.filter((it) => fileOf(it) === (tops[0] && fileOf(tops[0]))).sort((a, b) => a.pos - b.pos)[0];
  if (!origin) return undefined;
  const interfaceAt = (name: string, site: Site): InterfaceStructure => ({
    kind: StructureKind.Interface,
    name,
    members: moves.map((it) => signatureOf(editor, it, site, genericMannerOf(editor, it.placement, site))),
  });

  const alias = first.retyped && aliasBehind(code, family);
  let common: ts.Declaration | NewDeclaration;
  if (alias && choices.to === undefined && editor.tries(`turn \`${alias.name.text}\` into an interface`)) {
    const start =
      alias
        .getChildren()
        .find((it) => it.kind === ts.SyntaxKind.TypeKeyword)
        ?.getStart() ?? alias.getStart();
    editor.replace({ ...placeOf(alias), start }, print(editor.style(alias), interfaceAt(alias.name.text, alias)));
    common = alias;
  } else {
    const prefix = namingContextOf(code, fileOf(origin)).prefix;
    const noun = wordsOf(namesIn(family.receiver).at(-1) ?? "").filter(
      (word) => !/^(.|item|obj|object|value|it|el|element|x)$/.test(word),
    );
    const suggestions = [
      ...(noun.length > 0 ? [pascalCased(noun), `${pascalCased(noun)}Like`] : []),
      `Has${capitalised(first.name)}`,
    ].map((name) => prefix + name);
    const declared = new NewDeclaration(editor, { suggestions, origin, to: choices.to });
    declared.write(interfaceAt(declared.name, declared.site));
    for (const node of new Set(moves.flatMap((it) => it.retyped?.node ?? []))) {
      editor.replace(node, nameOf(editor, declared, node, "type"));
    }
    common = declared;
  }
  for (const owner of tops) addImplements(editor, owner, nameOf(editor, common, owner, "type"));
  return common;
}

/** Tells the objects that have the method from the rest, where the subject's type says too little. */
function writeGuard(editor: Editor, { name, operation }: Move, common: ts.Declaration | Importable): NewDeclaration {
  const [head] = operation.dispatch.nodes;
  const origin = ts.findAncestor(
    head,
    (it): it is ts.Declaration => ts.isSourceFile(it.parent) || ts.isModuleBlock(it.parent),
  );
  if (!origin) throw new Error("A conditional is in a statement.");
  const noun = nameOf(editor, common, origin, "type");
  const stem = withoutInterfacePrefix(noun);
  const guard = new NewDeclaration(editor, {
    suggestions: [stem.startsWith("Has") ? `has${stem.slice(3)}` : `is${stem}`],
    origin,
    usedAt: [head],
    isInternal: true,
  });
  const style = editor.style(origin);
  // A stranger may have data of that name, as the errors of HTTP clients have a `status`.
  const isMethodOf = (object: string): string => `typeof ${object}.${name} === ${quoted("function", style.quote)}`;
  // Before TypeScript 4.9, `in` cannot show a property that the type does not list.
  const tests = compilesWith(editor.code.project, [4, 9])
    ? ["value instanceof Object", `${quoted(name, style.quote)} in value`, isMethodOf("value")]
    : ["value instanceof Object", isMethodOf(`(value as Partial<${noun}>)`)];
  const line = `return ${tests.join(" && ")}${style.semicolon}`;
  const fits = style.indent.length + line.length <= style.lineWidth;
  const body = fits ? line : `return (\n${indent(tests.join(" &&\n"), style.indent)}\n)${style.semicolon}`;
  guard.write({
    kind: StructureKind.Function,
    name: guard.name,
    parameters: [{ name: "value", type: "unknown" }],
    returnType: `value is ${noun}`,
    statements: [body],
  });
  return guard;
}

function accessOf(
  editor: Editor,
  { name, placement, retyped }: Move,
  guardAt: (site: Site) => string | undefined,
): Access {
  const { family, keepsFallback, isEverywhere, isNullable, mayBeForged, dispatch } = placement;
  const object = receiverText(family.receiver);
  const callee = `${object}.${name}`;
  if (!keepsFallback) return { callee };
  const chained = `${object}${isNullable || family.kind === "open" ? "?." : "."}${name}`;
  const behind = (test: Access["test"]): Access => ({ callee, test, receiver: family.receiver });
  const testOf = (present: string, optionalCallee?: string): Access =>
    behind({
      present,
      absent: present !== object && present.includes(" ") ? `!(${present})` : `!${present}`,
      optionalCallee,
    });
  const has = `${quoted(name, editor.style(family.receiver).quote)} in ${object}`;
  if (family.kind === "interface" && !isEverywhere) return testOf(chained, `${chained}?.`);
  // Behind `!subject`, one whose type denies that it can be missing is `never`, and has no members to read.
  const wouldBeNever =
    !mayBeNull(editor.code, family.receiver) &&
    mentionsOf(family.receiver, nodesOf([dispatch.fallback])).some((it) => ts.isPropertyAccessExpression(it.parent));
  if (isEverywhere && isNullable && !mayBeForged && !wouldBeNever) return testOf(object, chained);
  // Plain data may have a property of that name, which is no method.
  const testOfKind = (member: string): Access => {
    const expected = quoted("function", editor.style(family.receiver).quote);
    return behind({ present: `typeof ${member} === ${expected}`, absent: `typeof ${member} !== ${expected}` });
  };
  if (isEverywhere && !narrowedByTests(editor.code, dispatch, nodesOf([dispatch.fallback]))) {
    return testOfKind(isNullable ? chained : callee);
  }
  if (family.kind !== "open" || retyped) return testOf(isNullable ? `${object} && ${has}` : has);
  const isUntyped = family.type.flags & ts.TypeFlags.Any || isJavaScriptFile(fileOf(family.receiver));
  const guard = isUntyped ? undefined : guardAt(dispatch.nodes[0]);
  return guard === undefined ? testOfKind(chained) : testOf(`${guard}(${family.receiver.getText()})`);
}
