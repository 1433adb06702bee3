// Types that the component's text shows, for where the compiler has none because a package is not installed.
import { copy } from "../../edits/declarations/copy";
import type { Editor, Site } from "../../edits/editor";
import { unionOf } from "../../edits/types/type-operands";
import { mentionsAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { hookNameOf } from "./component";
import type { Local } from "./parts";

/** The type of the value in `const [value] = useState<Type>(…)`, or in `useState(false)`. */
export function typeOfState(editor: Editor, element: ts.BindingElement, site: Site): string | undefined {
  const { parent: pattern } = element;
  const call = pattern.parent.initializer;
  if (!ts.isArrayBindingPattern(pattern) || pattern.elements[0] !== element) return undefined;
  if (!call || !ts.isCallExpression(call) || hookNameOf(call) !== "useState") return undefined;
  const [[written], [initial]] = [call.typeArguments ?? [], call.arguments];
  if (written) return copied(editor, written, initial === undefined, site);
  const { checker } = editor.code;
  const type = initial && checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(initial));
  const isPrimitive = type && type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean);
  return isPrimitive ? checker.typeToString(type) : undefined;
}

/** The type of a prop that is written out in one part of `Inherited & { id: string }`. */
export function typeInAnnotation(editor: Editor, props: Local, name: string, site: Site): string | undefined {
  const annotation = ts.isParameter(props) ? props.type : undefined;
  const parts = annotation && ts.isIntersectionTypeNode(annotation) ? annotation.types : [];
  const member = parts
    .flatMap((it) => (ts.isTypeLiteralNode(it) ? it.members.filter(ts.isPropertySignature) : []))
    .find((it) => it.name.getText() === name);
  return member?.type && copied(editor, member.type, member.questionToken !== undefined, site);
}

function copied(editor: Editor, type: ts.TypeNode, mayBeAbsent: boolean, site: Site): string | undefined {
  if (mentionsAny(type.getText())) return undefined;
  const text = copy(editor, type, site);
  return mayBeAbsent ? unionOf([text, "undefined"]) : text;
}
