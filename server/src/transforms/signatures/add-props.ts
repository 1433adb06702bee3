import { type Callers, callsOf } from "../../analysis/flow/callers";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { Refusal } from "../../analysis/refusal";
import { type Editor, fileOf } from "../../edits/editor";
import { inBraces } from "../../edits/text/style";
import { startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { directiveNamesOf, directivesOf } from "../../syntax/directives";
import { findAll } from "../../syntax/tree";
import { CLIENT_DIRECTIVE } from "../../vocabulary/directives";
import { type Callable, type Callee, declarationOf, describe } from "./callee";
import {
  checkNotStrict,
  type ParameterRequest,
  passedOnAt,
  type SignatureChange,
  signatureChange,
} from "./new-parameter";
import { declareProps } from "./props-type";
import { checkCallersAreKnown, checkFrameworks } from "./unseen-callers";

/**
 * `addParameters` for a React component: it gets props, and the elements that render it get attributes. A function
 * component has each prop as a variable. A class reads `this.props`, and has to apply a default itself.
 */
export function addProps(editor: Editor, component: Callee, request: ParameterRequest): void {
  const { calls, values, unseen, unused } = callsOf(editor.code, declarationOf(component));
  const elements = values.map((it) => it.parent).filter(ts.isJsxOpeningLikeElement);
  const isClient = (node: ts.Node): boolean => directiveNamesOf(node.getSourceFile()).includes(CLIENT_DIRECTIVE);
  const onServer = isClient(component) ? elements.find((it) => !isClient(it)) : undefined;
  const callers: Callers = {
    calls,
    values: [...calls, ...values.filter((it) => !ts.isJsxOpeningLikeElement(it.parent))],
    unseen: unseen ?? (onServer && { reason: "a server component can pass only plain data", where: onServer }),
    unused,
  };
  const change = signatureChange(editor, component, request, callers);
  checkFrameworks(change, "props");
  const annotation = declareProps(change);
  if (!ts.isClassLike(component)) bindProps(change, component, annotation);
  checkCallersAreKnown(change, callers, elements.length);
  for (const element of elements) addAttributes(change, element);
}

function addAttributes(change: SignatureChange, element: ts.JsxOpeningLikeElement): void {
  const attributes = change.parameters.flatMap((prop) => {
    const value = passedOnAt(change, prop, element) ?? (change.isOptional ? undefined : prop.value({ site: element }));
    return value === undefined ? [] : `${prop.name}={${value}}`;
  });
  const last = element.attributes.properties.at(-1);
  const gap = last && startsLine(last.getSourceFile().text, last.getStart()) ? "\n" : " ";
  const { end } = element.attributes;
  if (attributes.length > 0) {
    change.editor.replace({ file: fileOf(element), start: end, end }, gap + attributes.join(gap));
  }
}

/** Destructures the new props. `annotation` is for the parameter of a component that had none. */
function bindProps({ editor, parameters, isOptional }: SignatureChange, component: Callable, annotation: string): void {
  const bindings = parameters.map((it) =>
    isOptional && !it.hasNoDefault ? `${it.name} = ${it.value({ site: component })}` : it.name,
  );
  const style = editor.style(component);
  const pattern = (...rest: string[]): string => inBraces(style, [...bindings, ...rest]);
  const [props] = component.parameters;
  if (!props) {
    checkNotStrict(component, component);
    return editor.insertAt(component, 0, pattern() + annotation);
  }
  const { name } = props;
  if (ts.isObjectBindingPattern(name)) {
    const position = name.elements.filter((it) => !it.dotDotDotToken).length;
    for (const binding of bindings) editor.insertAt(name, position, binding);
    return;
  }
  if (!ts.isIdentifier(name)) {
    throw new Refusal(
      `The props of ${describe(component)} are not an object, so no prop can be added. Give the component one object parameter first`,
      props,
    );
  }
  // Props that are spread onto an element must not take the new one along.
  const isSpread = usesOfVariable(editor.code, props).some(
    ({ parent }) =>
      ts.isJsxSpreadAttribute(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isVariableDeclaration(parent) && findAll(parent.name, ts.isBindingElement).some((it) => it.dotDotDotToken)),
  );
  if (!isSpread && component.body && ts.isBlock(component.body)) {
    return editor.insertAt(
      component.body,
      directivesOf(component).length,
      `const ${pattern()} = ${name.text}${style.semicolon}`,
    );
  }
  checkNotStrict(component, component);
  const isBare = props.getStart() === component.getStart() || component.parameters.pos === component.pos;
  editor.replace(name, isBare ? `(${pattern(`...${name.text}`)})` : pattern(`...${name.text}`));
}
