import { assignmentIn } from "../../analysis/flow/data-flow";
import { findInPlace } from "../../analysis/flow/exits";
import { Refusal } from "../../analysis/refusal";
import { firstFree, isPropertyName } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { isLogging } from "../../syntax/stubs";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { camelCased, pascalCased, singular, wordsOf } from "../../vocabulary/words";
import { type Dispatch, nodesOf, statementsOf } from "./dispatch";
import { methodCalledOn } from "./subtype-test";
import { TRAILING_FILLER } from "../../vocabulary/filler-words";

const VAGUE_RESULT = /^(result|res|ret|out|output|value|val|total|sum|acc|tmp|temp|.)$/;
const OVER_MANY = /^(total|sum|all|every|each)$/;
/** What is left of `tryRequest` or `isRequest` once the subject's name has gone. */
const NO_NAME_ALONE =
  /^(try|do|is|has|can|should|on|to|as|new|in|if|default|case|switch|catch|return|throw|number|string|boolean|date|type)$/;
/** Words for a type code that say nothing of what it is the type of. */
export const VAGUE_CODE = /^(type|kind|mode|method|tag|code|name|key|value|id|variant|category|op|.)$/;

/** The last name in an expression such as `order.payment.type.trim()`, and the names before it. */
export function namesIn(expression: ts.Expression): string[] {
  const node = innermost(expression);
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isPropertyAccessExpression(node)) return [...namesIn(node.expression), node.name.text];
  if (ts.isCallExpression(node)) {
    const names = namesIn(node.expression);
    return /^(to\w+|trim|shift|pop|at|next)$/.test(names.at(-1) ?? "")
      ? names.slice(0, -1)
      : names.map((it) => it.replace(/^get(?=[A-Z])/, ""));
  }
  if (ts.isBinaryExpression(node)) return namesIn(node.left);
  return ts.isElementAccessExpression(node) ? namesIn(node.expression).map(singular) : [];
}

/** The nearest function or class with a name, which is what `--members` calls a conditional. */
export function hostNameOf(node: ts.Node): string {
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    const name = ts.isFunctionLike(outer) ? ts.getNameOfDeclaration(outer) : undefined;
    if (name && ts.isMemberName(name)) return name.text.replace(/^[#_]+/, "");
  }
  return "";
}

/** Names for the method, best first: what it works out, or what its host does, without the subject's own name. */
export function methodNamesFor(dispatch: Dispatch, implied: readonly string[] = []): string[] {
  const [head] = dispatch.nodes;
  const host = wordsOf(hostNameOf(head));
  const subject = [...namesIn(dispatch.subject).flatMap(wordsOf), ...implied];
  const own = host.filter((word) => !subject.includes(singular(word)) && !subject.includes(word));
  const isOverMany = own.some((word) => OVER_MANY.test(word));
  const words = own.filter((word) => !OVER_MANY.test(word)).map((word) => (isOverMany ? singular(word) : word));
  while (TRAILING_FILLER.test(words.at(-1) ?? "")) words.pop();
  const isNoun = isOverMany || words.length > 1;
  const core = isNoun && /^(calculate|calc|compute|of)$/.test(words[0] ?? "") ? words.slice(1) : words;
  const isComponent =
    /^\p{Lu}/u.test(hostNameOf(head)) && head.getSourceFile().languageVariant === ts.LanguageVariant.JSX;
  const isBare = core.every((word) => TRAILING_FILLER.test(word) && !/^c/.test(word));
  const ofHost = isComponent
    ? [["render"], ["render", ...host]]
    : [isBare ? [] : core, isBare ? jobOfClassAround(head) : [], host];
  const candidates = [
    wordsOf(resultNameOf(dispatch) ?? ""),
    ...avoidedCallOf(dispatch),
    ...ofHost,
    host.length > 0 ? ["do", ...host] : [],
    ["handle"],
    ["run"],
  ];
  return candidates.flatMap(([first, ...rest]) =>
    first === undefined || /^(main|constructor)$/.test(first) || (rest.length === 0 && NO_NAME_ALONE.test(first))
      ? []
      : first + pascalCased(rest),
  );
}

/** `area` for an `AreaCalculator`. */
function jobOfClassAround(node: ts.Node): string[] {
  const words = wordsOf(ts.findAncestor(node, ts.isClassLike)?.name?.text ?? "");
  return words.at(-1) === "calculator" ? words.slice(0, -1) : [];
}

function resultNameOf({ nodes, branches }: Dispatch): string | undefined {
  const { parent } = outermost(nodes[0]);
  const targets = branches.map((branch) => statementsOf(branch).flatMap((it) => assignmentIn(it) ?? []));
  const [only, another] = new Set(targets.flat().map((it) => namesIn(it.left).at(-1)));
  const isSetByMost =
    targets.filter((it) => it.some((one) => one.operatorToken.getText() === "=")).length * 2 > targets.length;
  const returns = branches.every((branch) => statementsOf(branch).some(ts.isReturnStatement));
  const declared =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) ? parent.name.getText() : undefined;
  // A noun would hide that the method is also called for its effects.
  const doesMore = findInPlace(nodesOf(branches), ts.isExpressionStatement).some(
    (it) => !assignmentIn(it) && !isLogging(it.expression),
  );
  const name = declared ?? (isSetByMost && !returns && !doesMore && another === undefined ? only : undefined);
  return name !== undefined && isPropertyName(name) && !VAGUE_RESULT.test(name) ? name : undefined;
}

/** Where one subtype is spared `bird.fly()`, the new method is `tryFly`. */
function avoidedCallOf({ branches, fallback, subject, conditional }: Dispatch): string[][] {
  const [branch, another] = branches;
  if (!branch || another || nodesOf([branch]).some((node) => findAll(node, ts.isCallExpression).length > 0)) return [];
  const name = methodCalledOn(subject, [...nodesOf([fallback]), ...conditional.following]);
  return name === undefined ? [] : [["try", ...wordsOf(name)]];
}

/** The user's name for a method if it is free, or else the first free one of ours. A keyword such as `delete` will do. */
export function chooseMethodName(
  chosen: string | undefined,
  suggestions: readonly string[],
  isTaken: (name: string) => boolean,
): string {
  const isUsed = (name: string): boolean => name === "new" || name in Object.prototype || isTaken(name);
  if (chosen === undefined) {
    return suggestions.find((name) => isPropertyName(name) && !isUsed(name)) ?? firstFree(suggestions, isUsed);
  }
  if (!isPropertyName(chosen)) throw new Refusal(`\`${chosen}\` is not a valid name`, undefined, "usage");
  if (isUsed(chosen)) throw new Refusal(`One of the classes already has a member \`${chosen}\`; choose another name`);
  return chosen;
}

/** What to call a parameter that takes the expression: `kind` for `shape.kind`. */
export function parameterNameFor(expression: ts.Expression, otherwise: string): string {
  const name = camelCased(namesIn(expression).at(-1) ?? otherwise);
  // With nothing taken, this only steps around reserved words.
  return firstFree([name, otherwise], () => false);
}
