import { callsOf } from "../../analysis/flow/callers";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { inBraces } from "../../edits/text/style";
import { startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { directiveNamesOf, directivesOf } from "../../syntax/directives";
import { isWithin } from "../../syntax/tree";
import { type Callable, declarationOf } from "../../transforms/signatures/callee";
import { CLIENT_DIRECTIVE } from "../../vocabulary/frameworks";
import { withStableIdentity } from "./hooks";
import type { InjectedParameter, Injection } from "./injection";
import { checkNotStrict } from "./parameters";
import { checkCallersAreKnown, supplied } from "./passing";
import { declareProps } from "./props";
import { replaceUse } from "./replace-uses";
import type { Use } from "./target";
import { checkThisIsReady, memberAround, throughThis } from "../../transforms/classes/through-this";

export function injectIntoComponent(
  injection: Injection,
  component: Callable | ts.ClassLikeDeclaration,
  plain: readonly InjectedParameter[],
): void {
  const { editor, isOptional } = injection;
  const dependencies = plain.map((dependency) => withStableIdentity(injection, dependency));
  const annotation = declareProps(injection, component, dependencies);
  if (ts.isClassLike(component)) {
    checkThisIsReady(
      editor,
      component,
      dependencies.flatMap((dependency) => dependency.uses),
    );
  } else bindProps(injection, component, dependencies, annotation);
  const accessOf = (dependency: InjectedParameter, at: ts.Node): string =>
    ts.isClassLike(component) ? propOf(editor, component, dependency, at) : dependency.name;
  for (const dependency of dependencies) {
    for (const use of dependency.uses) {
      const isDefaulted = isOptional && dependency.kind === "function" && ts.isClassLike(component);
      if (isDefaulted) replaceWithDefault(editor, dependency, use, accessOf(dependency, use));
      else replaceUse(editor, dependency, use, accessOf(dependency, use));
    }
  }
  for (const element of elementsOf(injection, dependencies)) {
    const isInside = isWithin(element, component);
    const passed = dependencies.filter((dependency) => !isOptional || (isInside && dependency.isShareable));
    const attributes = passed.map((dependency) => {
      const value =
        isInside && dependency.isShareable
          ? accessOf(dependency, element)
          : supplied(injection, dependency, { site: element });
      return `${dependency.name}={${value}}`;
    });
    const last = element.attributes.properties.at(-1);
    const gap = last && startsLine(last.getSourceFile().text, last.getStart()) ? "\n" : " ";
    if (attributes.length > 0) {
      editor.replace(
        { file: element.getSourceFile().fileName, start: element.attributes.end, end: element.attributes.end },
        gap + attributes.join(gap),
      );
    }
  }
}

/** The JSX that renders the component, having made sure that nothing else does where that matters. */
function elementsOf(injection: Injection, dependencies: readonly InjectedParameter[]): ts.JsxOpeningLikeElement[] {
  const { editor, owner } = injection;
  const callers = callsOf(editor.code, declarationOf(owner.node));
  const elements = callers.values.map((it) => it.parent).filter(ts.isJsxOpeningLikeElement);
  const values = [...callers.calls, ...callers.values.filter((it) => !ts.isJsxOpeningLikeElement(it.parent))];
  const isClient = (node: ts.Node): boolean => directiveNamesOf(node.getSourceFile()).includes(CLIENT_DIRECTIVE);
  const onServer = isClient(owner.node) ? elements.find((it) => !isClient(it)) : undefined;
  if (onServer) callers.unseen ??= { reason: "a server component can pass only plain data", where: onServer };
  checkCallersAreKnown(injection, { ...callers, values }, dependencies, elements.length);
  return elements;
}

function bindProps(
  { editor, isOptional }: Injection,
  component: Callable,
  dependencies: readonly InjectedParameter[],
  annotation: string,
): void {
  const bindings = dependencies.map((dependency) =>
    isOptional && dependency.kind !== "fallback"
      ? `${dependency.name} = ${dependency.value({ site: component })}`
      : dependency.name,
  );
  const style = editor.style(component);
  const pattern = (...rest: string[]): string => inBraces(style, [...bindings, ...rest]);
  const [props] = component.parameters;
  if (!props) {
    checkNotStrict(component);
    return editor.insertAt(component, 0, pattern() + annotation);
  }
  const { name } = props;
  if (ts.isObjectBindingPattern(name)) {
    const position = name.elements.filter((it) => !it.dotDotDotToken).length;
    for (const binding of bindings) editor.insertAt(name, position, binding);
    return;
  }
  if (!ts.isIdentifier(name)) throw new Refusal("These props are not an object", props);
  // Props that are spread onto an element must not take the new one along.
  const isSpread = usesOfVariable(editor.code, props).some(
    ({ parent }) =>
      ts.isJsxSpreadAttribute(parent) ||
      ts.isSpreadAssignment(parent) ||
      /\.\.\./.test(ts.isVariableDeclaration(parent) ? parent.name.getText() : ""),
  );
  if (!isSpread && component.body && ts.isBlock(component.body)) {
    return editor.insertAt(
      component.body,
      directivesOf(component).length,
      `const ${pattern()} = ${name.text}${style.semicolon}`,
    );
  }
  checkNotStrict(component);
  const isBare = props.getStart() === component.getStart() || component.parameters.pos === component.pos;
  editor.replace(name, isBare ? `(${pattern(`...${name.text}`)})` : pattern(`...${name.text}`));
}

function propOf(
  editor: Editor,
  component: ts.ClassLikeDeclaration,
  dependency: InjectedParameter,
  at: ts.Node,
): string {
  const member = memberAround(at, component);
  if (!member) throw new Refusal("This is outside the component's members", at);
  const props = ts.isConstructorDeclaration(member) ? member.parameters[0]?.name : undefined;
  return props && ts.isIdentifier(props)
    ? `${props.text}.${dependency.name}`
    : throughThis(editor, member, at, `props.${dependency.name}`);
}

/** A class has no place for a prop's default, so each use falls back on it. */
function replaceWithDefault(editor: Editor, dependency: InjectedParameter, use: Use, access: string): void {
  const value = dependency.value({ site: use, needsTypes: true });
  replaceUse(editor, dependency, use, `(${access} ?? ${value.includes("=>") ? `(${value})` : value})`);
}
