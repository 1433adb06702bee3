import { lineageOf } from "../../../analysis/classes/class-reach";
import { declaredTypeOf } from "../../../analysis/classes/hierarchy";
import type { Compilation } from "../../../analysis/compilation";
import { reliesOnNarrowing } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { chooseMethodName } from "../../../edits/declarations/names";
import { print } from "../../../edits/declarations/print";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf } from "../../../edits/editor";
import { ts } from "../../../syntax/compiler";
import { hasModifier } from "../../../syntax/tree";
import { checkMethodMayCome } from "../../../transforms/classes/shape";
import { NAMES_NO_ACTION } from "../../../vocabulary/member-names";
import { pascalCased, wordsOf } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { mentionsOf } from "../stability";
import type { SubtypeTest } from "../subtype-test";
import { type Hierarchy, hierarchyOf } from "./hierarchy";
import { isGivenPlainData, mayBeNull } from "./placement";
import { receiverText } from "./receiver";
import { modifiersFor } from "./write";

/** `canFly` for a test that guards `fly()`, and `supportsLabel` for one that guards `hasLabel()` or `getLabel()`. */
export function predicateNameFor({ guardedCall }: SubtypeTest): string {
  const [verb = "", ...rest] = wordsOf(guardedCall);
  const isQuery = NAMES_NO_ACTION.test(verb) && rest.length > 0;
  return isQuery ? `supports${pascalCased(rest)}` : `can${pascalCased([verb, ...rest])}`;
}

/** Turns `bird instanceof Kiwi` into `!bird.canFly()`, which each class answers for itself. */
export function planPredicate(editor: Editor, test: SubtypeTest, choices: Choices): void {
  const { code } = editor;
  const { instance, labels, node } = test;
  const by = test.by === "class" ? "class" : "exact-class";
  const hierarchy = hierarchyOf(
    code,
    { subject: instance, by, branches: [{ labels, guards: [], arms: [] }] },
    () => true,
  );
  const { root, classes } = hierarchy;
  if (!root) {
    throw new Refusal(
      `\`${instance.getText()}\` is not declared as one class or interface of this project, so no type can take the new method. Annotate it with such a type first`,
      instance,
    );
  }
  const scope = ts.findAncestor(node, (it) => ts.isBlock(it) || ts.isSourceFile(it)) ?? node;
  const declared = code.checker.getTypeAtLocation(instance);
  const narrowed = mentionsOf(instance, [scope]).find(
    (it) => it.pos >= node.end && reliesOnNarrowing(code, it, declared),
  );
  if (narrowed) {
    throw new Refusal(
      `\`${narrowed.getText()}\` relies on the class that the test found, which a predicate would not tell the compiler. Give the test an \`if\` of its own first`,
      narrowed,
    );
  }

  const answerOf = (owner: ts.ClassLikeDeclaration): boolean =>
    !labels.some((label) => hierarchy.matches(label, owner));
  const wanted = choices.name ?? predicateNameFor(test);
  // The same test elsewhere may have become this predicate already.
  const exists =
    declaredTypeOf(code, root).getProperty(wanted) !== undefined &&
    classes.every((it) => fixedAnswerOf(code, it, wanted) === answerOf(it));
  const name = exists ? wanted : addPredicate(editor, { root, classes, answerOf }, wanted, choices);
  const object = receiverText(instance);
  // A missing value and plain data both failed the old test for a class, and neither has the method.
  const call = `${object}${mayBeNull(code, instance) ? "?." : "."}${name}${isGivenPlainData(code, hierarchy) ? "?." : ""}()`;
  const asked =
    call === `${object}.${name}()`
      ? `${test.isNegated ? "" : "!"}${call}`
      : `${call} ${test.isNegated ? "!==" : "==="} false`;
  editor.replace(node, asked);
}

interface Answers {
  readonly root: NonNullable<Hierarchy["root"]>;
  readonly classes: Hierarchy["classes"];
  readonly answerOf: (owner: ts.ClassLikeDeclaration) => boolean;
}

/** Declares the method where a class's answer differs from its base's, and returns its name. */
function addPredicate(editor: Editor, { root, classes, answerOf }: Answers, wanted: string, choices: Choices): string {
  const { code } = editor;
  const isTaken = (name: string): boolean =>
    [root, ...classes].some((it) => declaredTypeOf(code, it).getProperty(name));
  const name = chooseMethodName(choices.name, [wanted], isTaken);
  checkMethodMayCome(code, classes, name, (reason, where) => editor.risk(reason, where));
  if (ts.isInterfaceDeclaration(root)) {
    editor.insertAt(
      root,
      Infinity,
      print(editor.style(root), { kind: StructureKind.MethodSignature, name, returnType: "boolean" }),
    );
  }
  const answers = new Map<ts.ClassLikeDeclaration, boolean>();
  for (const owner of classes) {
    const answer = answerOf(owner);
    const inherited = lineageOf(code, owner)
      .map((it) => answers.get(it))
      .find((it) => it !== undefined);
    if (answer === inherited) continue;
    answers.set(owner, answer);
    const style = editor.style(owner);
    const method = print(style, {
      kind: StructureKind.Method,
      ...modifiersFor(editor, owner, inherited !== undefined),
      name,
      returnType: isJavaScriptFile(fileOf(owner)) ? undefined : "boolean",
      statements: [`return ${answer}${style.semicolon}`],
    });
    editor.insertAt(owner, Infinity, method, "spaced");
  }
  return name;
}

/** What the class's method of this name returns, if that is all that it does. */
function fixedAnswerOf(code: Compilation, owner: ts.ClassLikeDeclaration, name: string): boolean | undefined {
  const method = declaredTypeOf(code, owner).getProperty(name)?.valueDeclaration;
  const isPlain = method && ts.isMethodDeclaration(method) && !hasModifier(method, ts.SyntaxKind.AsyncKeyword);
  const [only, another] = (isPlain ? method.body?.statements : undefined) ?? [];
  const value = only && !another && ts.isReturnStatement(only) ? only.expression?.getText() : undefined;
  return value === "true" || value === "false" ? value === "true" : undefined;
}
