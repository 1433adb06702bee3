import { ancestorsOfClass } from "../../../analysis/classes/class-reach";
import { reliesOnNarrowing } from "../../../analysis/flow/narrowing";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { addImplements } from "../../../edits/declarations/heritage";
import { namingContextOf } from "../../../edits/declarations/names";
import { type InterfaceStructure, type MethodStructure, print } from "../../../edits/declarations/print";
import { Scope, StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { compilesWith } from "../../../edits/imports/import-statements";
import type { Importable } from "../../../edits/imports/importable";
import { nameOf } from "../../../edits/imports/imports";
import { quoted } from "../../../edits/text/text";
import { spellType } from "../../../edits/types/spelling";
import { derived } from "../../../facts/store/memo";
import { isSameExpression } from "../../../syntax/case-test";
import { ts } from "../../../syntax/compiler";
import { placeOf } from "../../../syntax/place";
import { findAll, hasModifier } from "../../../syntax/tree";
import { moveHelpers } from "../../../transforms/moves/helpers";
import { UNTELLING_VARIABLE } from "../../../vocabulary/filler-words";
import { methodInterfaceNamesFor } from "../../../vocabulary/naming/types";
import { camelCased, pascalCased, withoutInterfacePrefix, wordsOf } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { nodesOf } from "../dispatch";
import { namesIn } from "../naming";
import { type Access, replaceWithCall } from "../operation/call-site";
import { withHostPartsWritten } from "../operation/host-parts";
import { narrowedByTests } from "../operation/narrowed";
import { noteShadowed } from "../operation/shadowed";
import { classMethodOf, type Method, signatureOf } from "../operation/signature";
import { mentionsOf } from "../stability";
import { genericOptionsOf } from "./generics";
import type { HelperMove } from "./helpers";
import { mayBeNull, type MethodPlacement } from "./placement";
import { receiverText } from "./receiver";
import { aliasBehind, type Annotation } from "./retype";

/** One conditional, with all that is needed to write it as a method of the classes. */
export interface Conversion extends Method {
  readonly placement: MethodPlacement;
  readonly helperMoves: readonly HelperMove[];
  /** The annotation that can name the new interface instead. */
  readonly retyped: Annotation | undefined;
}

export function writeMethods(editor: Editor, planned: readonly Conversion[], choices: Choices): void {
  const conversions = planned.map((it) => {
    const home = it.placement.hierarchy.root ?? [...it.placement.bodies.keys()][0];
    return home ? { ...it, operation: withHostPartsWritten(editor, it.operation, { origin: home }) } : it;
  });
  const [first] = conversions;
  if (!first) return;
  const { root } = first.placement.hierarchy;
  const isTyped = [...first.placement.bodies.keys()].every((it) => !isJavaScriptFile(fileOf(it)));
  const common = !root && isTyped ? writeInterface(editor, first, conversions, choices) : undefined;
  let guard: NewDeclaration | undefined;
  for (const conversion of conversions) {
    for (const { helpers, before } of conversion.helperMoves) moveHelpers(editor, helpers, before);
    if (root && ts.isInterfaceDeclaration(root)) {
      const signature = signatureOf(editor, conversion, root, genericOptionsOf(editor, conversion.placement, root));
      const hasQuestionToken = !conversion.placement.isOnEverySubject;
      editor.insertAt(root, Infinity, print(editor.style(root), { ...signature, hasQuestionToken }));
    }
    writeBodies(editor, conversion);
    noteShadowed(editor, conversion.operation);
    const guardAt = (site: Site): string | undefined => {
      guard ??= common && writeGuard(editor, conversion, common);
      return guard && nameOf(editor, guard, site, "value");
    };
    replaceWithCall(editor, conversion.operation, accessOf(editor, conversion, guardAt));
  }
}

function writeBodies(editor: Editor, conversion: Conversion): void {
  const { bodies } = conversion.placement;
  for (const [owner, matched] of bodies) {
    const inherited = ancestorsOfClass(editor.code, owner)
      .map((it) => bodies.get(it))
      .find(Boolean);
    const modifiers = modifiersFor(editor, owner, inherited !== undefined && inherited !== "abstract");
    const isRoot = owner === conversion.placement.hierarchy.root;
    const options = genericOptionsOf(
      editor,
      conversion.placement,
      owner,
      matched === "abstract" || isRoot ? undefined : matched,
    );
    const method: MethodStructure =
      matched === "abstract"
        ? { ...signatureOf(editor, conversion, owner, options), kind: StructureKind.Method, isAbstract: true }
        : classMethodOf(editor, conversion, matched, owner, options);
    editor.insertAt(owner, Infinity, print(editor.style(owner), { ...method, ...modifiers }), "spaced");
  }
}

const overrideKeywordsIn = derived((source: ts.SourceFile) =>
  findAll(source, (node): node is ts.Node => node.kind === ts.SyntaxKind.OverrideKeyword),
);

/** `public` and `override` for a new method, if the class writes them on its other methods. */
export function modifiersFor(
  { code }: Editor,
  owner: ts.ClassLikeDeclaration,
  overrides: boolean,
): Pick<MethodStructure, "scope" | "hasOverrideKeyword"> {
  if (isJavaScriptFile(fileOf(owner))) return {};
  const marksOverrides =
    code.project.options.noImplicitOverride === true || overrideKeywordsIn(owner.getSourceFile()).length > 0;
  const marksPublic = owner.members.some(
    (it) => ts.isMethodDeclaration(it) && hasModifier(it, ts.SyntaxKind.PublicKeyword),
  );
  return { scope: marksPublic ? Scope.Public : undefined, hasOverrideKeyword: overrides && marksOverrides };
}

/**
 * Declares an interface for classes without a common base. If their union has an alias that nothing else needs, the
 * alias becomes that interface.
 */
function writeInterface(
  editor: Editor,
  first: Conversion,
  conversions: readonly Conversion[],
  choices: Choices,
): ts.Declaration | Importable | undefined {
  const { code } = editor;
  const { hierarchy, bodies } = first.placement;
  const topClasses = [...bodies.keys()].filter((it) => !ancestorsOfClass(code, it).some((base) => bodies.has(base)));
  const origin = topClasses
    .filter((it) => fileOf(it) === (topClasses[0] && fileOf(topClasses[0])))
    .sort((a, b) => a.pos - b.pos)[0];
  if (!origin) return undefined;
  const interfaceAt = (name: string, site: Site): InterfaceStructure => ({
    kind: StructureKind.Interface,
    name,
    members: conversions.map((it) => signatureOf(editor, it, site, genericOptionsOf(editor, it.placement, site))),
  });

  const alias = first.retyped && aliasBehind(code, hierarchy);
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
    const naming = namingContextOf(code, fileOf(origin));
    const noun = wordsOf(namesIn(hierarchy.receiver).at(-1) ?? "").filter((word) => !UNTELLING_VARIABLE.test(word));
    const suggestions = [
      ...(noun.length > 0 ? [pascalCased(noun), `${pascalCased(noun)}Like`] : []).map((it) => naming.prefix + it),
      ...methodInterfaceNamesFor(naming, first.name),
    ];
    const declared = new NewDeclaration(editor, { suggestions, origin, to: choices.to });
    declared.write(interfaceAt(declared.name, declared.site));
    for (const node of new Set(conversions.flatMap((it) => it.retyped?.node ?? []))) {
      editor.replace(node, nameOf(editor, declared, node, "type"));
    }
    common = declared;
  }
  for (const owner of topClasses) addImplements(editor, owner, nameOf(editor, common, owner, "type"));
  return common;
}

/** Declares a type guard that tests for the method, for a subject whose type is as wide as `object` or `unknown`. */
function writeGuard(
  editor: Editor,
  { name, operation }: Conversion,
  common: ts.Declaration | Importable,
): NewDeclaration {
  const [head] = operation.dispatch.nodes;
  const origin = ts.findAncestor(
    head,
    (it): it is ts.Declaration => ts.isSourceFile(it.parent) || ts.isModuleBlock(it.parent),
  );
  if (!origin) throw new Error("A conditional is in a statement.");
  const noun = nameOf(editor, common, origin, "type");
  const stem = withoutInterfacePrefix(noun);
  const guard = new NewDeclaration(editor, {
    suggestions: [/^(Has|Can)\p{Lu}/u.test(stem) ? camelCased(stem) : `is${stem}`],
    origin,
    usedAt: [head],
    isInternal: true,
  });
  const style = editor.style(origin);
  // Another object may have data under the same name, as the errors of HTTP clients have a `status`.
  const isMethodOf = (object: string): string => `typeof ${object}.${name} === ${quoted("function", style.quote)}`;
  // Before TypeScript 4.9, `in` cannot show a property that the type does not list.
  const tests = compilesWith(editor.code.project, [4, 9])
    ? ["value instanceof Object", `${quoted(name, style.quote)} in value`, isMethodOf("value")]
    : ["value instanceof Object", isMethodOf(`(value as Partial<${noun}>)`)];
  const body = `return ${tests.join(" && ")}${style.semicolon}`;
  guard.write({
    kind: StructureKind.Function,
    name: guard.name,
    parameters: [{ name: "value", type: "unknown" }],
    returnType: `value is ${noun}`,
    statements: [body],
  });
  return guard;
}

/**
 * Without `strictNullChecks`, a test for a missing subject does not narrow it. A fallback that took the subject for the
 * last class of a union then has to say so.
 */
function assertedMentionOf(editor: Editor, { hierarchy }: MethodPlacement, node: ts.Node): string | undefined {
  const { code } = editor;
  if (!ts.isExpression(node) || !isSameExpression(node, hierarchy.receiver) || isJavaScriptFile(fileOf(node))) {
    return undefined;
  }
  const declared = code.checker.getTypeAtLocation(hierarchy.receiver);
  if (declared !== declared.getNonNullableType() || !reliesOnNarrowing(code, node, declared)) return undefined;
  const asserted = `${node.getText()} as ${spellType(editor, { type: code.checker.getTypeAtLocation(node), origin: node }, node)}`;
  return ts.isCallExpression(node.parent) && node.parent.expression !== node ? asserted : `(${asserted})`;
}

function accessOf(
  editor: Editor,
  { name, placement, retyped }: Conversion,
  guardAt: (site: Site) => string | undefined,
): Access {
  const { hierarchy, keepsFallback, isOnEverySubject, isNullable, mayBePlainData, dispatch } = placement;
  const object = receiverText(hierarchy.receiver);
  const callee = `${object}.${name}`;
  if (!keepsFallback) return { callee };
  const chained = `${object}${isNullable || hierarchy.kind === "open" ? "?." : "."}${name}`;
  const behind = (test: Access["test"]): Access => ({ callee, test, receiver: hierarchy.receiver });
  const testOf = (present: string, optionalCallee?: string): Access =>
    behind({
      present,
      absent: present !== object && present.includes(" ") ? `!(${present})` : `!${present}`,
      optionalCallee,
    });
  const has = `${quoted(name, editor.style(hierarchy.receiver).quote)} in ${object}`;
  if (hierarchy.kind === "interface" && !isOnEverySubject) return testOf(chained, `${chained}?.`);
  // If the subject's type is not nullable, the compiler narrows it to `never` after `!subject`, and the fallback could
  // not read its members.
  const wouldBeNever =
    !mayBeNull(editor.code, hierarchy.receiver) &&
    mentionsOf(hierarchy.receiver, nodesOf([dispatch.fallback])).some((it) => ts.isPropertyAccessExpression(it.parent));
  if (isOnEverySubject && isNullable && !mayBePlainData && !wouldBeNever) {
    return { ...testOf(object, chained), rewrite: (node) => assertedMentionOf(editor, placement, node) };
  }
  // Plain data may have a property of that name, which is no method.
  const testOfKind = (member: string): Access => {
    const expected = quoted("function", editor.style(hierarchy.receiver).quote);
    return behind({ present: `typeof ${member} === ${expected}`, absent: `typeof ${member} !== ${expected}` });
  };
  if (isOnEverySubject && !narrowedByTests(editor.code, dispatch, nodesOf([dispatch.fallback]))) {
    return testOfKind(isNullable ? chained : callee);
  }
  if (hierarchy.kind !== "open" || retyped) return testOf(isNullable ? `${object} && ${has}` : has);
  const isUntyped = hierarchy.type.flags & ts.TypeFlags.Any || isJavaScriptFile(fileOf(hierarchy.receiver));
  const guard = isUntyped ? undefined : guardAt(dispatch.nodes[0]);
  return guard === undefined ? testOfKind(chained) : testOf(`${guard}(${hierarchy.receiver.getText()})`);
}
