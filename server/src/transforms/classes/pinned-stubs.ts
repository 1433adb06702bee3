// A test that asserts that a stub throws says that the class cannot do the job. That stays true when the stub goes, so
// the test then asserts that the member is missing.
import { ancestorsOfClass } from "../../analysis/classes/class-reach";
import { declaredTypeOf, isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { type Compilation, isInTest } from "../../analysis/compilation";
import { originTracer } from "../../analysis/flow/origins";
import { allOccurrencesOf } from "../../analysis/references";
import { declarationsAt } from "../../analysis/symbols";
import { copyText } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { quoted } from "../../edits/text/text";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { callOf, isClosure } from "../../syntax/tree";
import { ASSERTS_FAILURE, EXPECTS_FAILURE } from "../../vocabulary/test-tools";

interface Pin {
  /** The `album.record` of the call that is expected to fail. */
  readonly access: ts.PropertyAccessExpression;
  /** The whole assertion, with its `await`. */
  readonly assertion: ts.Node;
  /** An assertion, for the same test framework, that a condition is false. */
  readonly denial: (condition: string) => string;
}

/** The assertions in tests that expect a call of this stub to fail. */
export function pinsOf(code: Compilation, stub: ts.Declaration): Pin[] {
  return allOccurrencesOf(code, memberNameOf(stub)).flatMap(({ parent: access }) => {
    const pin = isInTest(code, access) && ts.isPropertyAccessExpression(access) ? pinAt(access) : undefined;
    return pin && alwaysCalls(code, pin.access, stub) ? [pin] : [];
  });
}

export function rewritePins(editor: Editor, stub: ts.Declaration): void {
  for (const { access, assertion, denial } of pinsOf(editor.code, stub)) {
    const name = quoted(access.name.text, editor.style(access).quote);
    editor.replace(assertion, denial(`${name} in ${copyText(access.expression)}`));
  }
}

function alwaysCalls(code: Compilation, access: ts.PropertyAccessExpression, stub: ts.Declaration): boolean {
  const declarations = declarationsAt(code, access);
  if (declarations.includes(stub)) return declarations.every((it) => it.parent === stub.parent);
  const general = ts.isClassLike(stub.parent) ? ancestorsOfClass(code, stub.parent) : [];
  const { instances, isPartial } = originTracer(code, general)(access.expression);
  const hasStub = (owner: ts.Node): boolean =>
    isTypeDeclaration(owner) &&
    declaredTypeOf(code, owner).getProperty(access.name.text)?.declarations?.includes(stub) === true;
  return instances.length > 0 && instances.every(({ owner }) => hasStub(owner)) && !isPartial();
}

function pinAt(access: ts.PropertyAccessExpression): Pin | undefined {
  const call = callOf(access);
  const tried = call && withClosureAround(call);
  const taker = tried?.parent;
  if (!taker || !ts.isCallExpression(taker) || taker.arguments[0] !== tried) return undefined;
  const names: string[] = [];
  let assertion: ts.Node = taker;
  for (; continuesChain(assertion); assertion = assertion.parent) {
    if (ts.isPropertyAccessExpression(assertion.parent)) names.push(assertion.parent.name.text);
  }
  const denial = denialFor(taker.expression.getText(), names);
  return denial && { access, denial, assertion: ts.isAwaitExpression(assertion.parent) ? assertion.parent : assertion };
}

function denialFor(callee: string, names: readonly string[]): Pin["denial"] | undefined {
  if (ASSERTS_FAILURE.test(callee)) return names.length > 0 ? undefined : (it) => `assert.strictEqual(${it}, false)`;
  if (callee !== "expect" || names.includes("not")) return undefined;
  if (EXPECTS_FAILURE.jest.test(names.join("."))) return (it) => `expect(${it}).toBe(false)`;
  return EXPECTS_FAILURE.chai.test(names.join(".")) ? (it) => `expect(${it}).to.equal(false)` : undefined;
}

function continuesChain(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) && parent.expression === node;
}

/** The function that does nothing but make this call, or else the call itself. */
function withClosureAround(call: ts.CallExpression): ts.Node {
  const value = ts.isAwaitExpression(call.parent) ? call.parent : call;
  const { parent } = value;
  if (isClosure(parent)) return parent;
  const block = ts.isExpressionStatement(parent) || ts.isReturnStatement(parent) ? parent.parent : undefined;
  return block && ts.isBlock(block) && block.statements.length === 1 && isClosure(block.parent) ? block.parent : call;
}
