import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { inPlaceOf } from "../../edits/types/type-operands";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { oneOf } from "../../vocabulary/words";
import type { Pair } from "./pair";
import type { Usage } from "./usage";

/** New text for nodes, which depends on where they end up: some are also copied into the subclass. */
export type Retyping = Map<ts.Node, (site: Site) => string>;

/** `Base | Subclass`, for a place that is given both and needs what each does in its own way. */
export function widenToEither(
  editor: Editor,
  { subclass, subclassName }: Pair,
  type: ts.TypeReferenceNode,
  texts: Retyping,
): void {
  const { parent } = type;
  if (
    ts.isUnionTypeNode(parent) &&
    parent.types.some((it) => ts.isTypeReferenceNode(it) && it.typeName.getText() === subclassName)
  ) {
    return;
  }
  const given = typeArgumentsOf(type);
  const typeArguments = angled(given.length === subclass.typeParameters?.length ? given : []);
  editor.notes.push(
    `The type at ${whereIs(type)} now also takes ${oneOf(subclassName)}. Check that the code there is right for both classes.`,
  );
  texts.set(type, (site) => {
    const either = `${copy(editor, type, site)} | ${nameOf(editor, subclass, site, "type")}${typeArguments}`;
    return inPlaceOf(type, either);
  });
}

/** Keeps the answer of `x instanceof Base` for objects of the former subclass. */
export function widenTest(
  editor: Editor,
  { subclass, subclassName }: Pair,
  test: ts.BinaryExpression,
  texts: Retyping,
): void {
  const subject = test.left.getText();
  if (!/^[\w$#.]+$/.test(subject)) {
    throw new Refusal(
      `\`${test.getText()}\` would no longer hold for ${oneOf(subclassName)}, and a second test would compute its value twice. Put the tested value in a variable first`,
      test,
    );
  }
  const { parent } = test;
  const bindsTighter = ts.isBinaryExpression(parent) && !/^(\|\||=)$/.test(parent.operatorToken.getText());
  texts.set(test, (site) => {
    const either = `${copy(editor, test, site)} || ${subject} instanceof ${nameOf(editor, subclass, site, "value")}`;
    return bindsTighter ? `(${either})` : either;
  });
}

/** `Subclass.limit` becomes `Base.limit`. */
export function nameOwnersOfStatics(editor: Editor, { statics }: Usage, texts: Retyping): void {
  for (const [receiver, owner] of statics) texts.set(receiver, (site) => nameOf(editor, owner, site, "value"));
}
