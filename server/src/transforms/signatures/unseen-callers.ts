// The checks that a change of signature makes for callers that it cannot edit. A required parameter breaks all of them,
// and an optional one breaks those that already pass an argument in its position.
import { relativesOf } from "../../analysis/classes/hierarchy";
import { type Compilation, isInTest, isOwn } from "../../analysis/compilation";
import { type Callers, callsOf, constructionsOf } from "../../analysis/flow/callers";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { dynamicUsesOf } from "../../analysis/hazards/dynamic-uses";
import { compilerDirectiveIn } from "../../analysis/hazards/framework-uses";
import { callbackThroughShape } from "../../analysis/hazards/further-arguments";
import { reflectionOn } from "../../analysis/hazards/reflection";
import { callingFrameworkOf, unseenHandoverOf } from "../../analysis/hazards/unseen-callers";
import { Refusal } from "../../analysis/refusal";
import { hasBody } from "../../analysis/symbols";
import { originOf } from "../../edits/text/containers";
import { isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import type { Place } from "../../syntax/place";
import { argumentsIn } from "../../syntax/signatures";
import { decoratorsOf, hasModifier, isJavaScript, isWithin } from "../../syntax/tree";
import { ENTRY_POINT_NAMES, PLAIN_DECORATOR_PACKAGES, REQUEST_PARAMETER } from "../../vocabulary/frameworks";
import { capitalised } from "../../vocabulary/words";
import { type Callable, declarationOf, describe, signatureOf } from "./callee";
import { describeNew, type SignatureChange } from "./new-parameter";

const MOVE_THE_WORK = "Move the work into a function of its own, and change that one";

/** `count` is the number of places that would have to pass the new parameters. */
export function checkCallersAreKnown(change: SignatureChange, callers: Callers, count = callers.calls.length): void {
  const { editor, callee, isOptional, mostCallers = Infinity } = change;
  const [name, added, signature] = [describe(callee), describeNew(change), signatureOf(callee)];
  const counted = signature && !ts.isArrowFunction(signature) ? argumentsIn(signature) : undefined;
  if (counted && !isOptional) {
    editor.risk(
      {
        problem: `${capitalised(name)} reads \`arguments\``,
        effect: `\`arguments\` will hold ${added} too`,
        advice: "Give it a rest parameter first",
      },
      counted,
    );
  }
  if (counted && isOptional && callers.unseen) {
    editor.risk(
      {
        problem: `${capitalised(name)} reads \`arguments\`, so a caller that is not analysed may pass more arguments than it declares`,
        effect: `the first surplus argument will be taken for ${added}`,
        advice: "Declare all its parameters first",
      },
      counted,
    );
  }
  if (isOptional) return;
  if (count > mostCallers && !(signature && ts.hasRestParameter(signature))) {
    throw new Refusal(
      `${count} callers of ${name} would each have to repeat the value of ${added}. Give the parameter a default instead`,
      callee,
    );
  }
  const [value] = callers.values;
  const unseen =
    callers.unseen ??
    (value && { reason: `it is used as a value in ${describeHost(value)}`, where: value }) ??
    (change.allowsUnusedExport ? undefined : callers.unused);
  if (unseen) {
    editor.risk(
      {
        problem: `Not every caller of ${name} can be changed to pass ${added}: ${unseen.reason}`,
        effect: "those callers will not pass it, and will break",
        advice: "Update them by hand, or give the parameter a default",
      },
      unseen.where,
    );
  } else if (count === 0 || callers.unused) {
    const values = change.parameters.map(({ name, replaces: [code] = [] }) =>
      code ? `${quoteCode(code)}` : `\`${name}\``,
    );
    const subject = count === 0 ? name : `${name} through one of its exports`;
    editor.notes.push(`Nothing in the workspace calls ${subject}. Its callers must now pass ${values.join(" and ")}.`);
  }
}

/** Under a directive such as `"use server"`, a function's arguments and the variables that it captures are serialised. */
export function checkDirectives({ editor, callee, parameters }: SignatureChange): void {
  const directives = new Set<ts.Expression>();
  for (const start of [callee, ...parameters.flatMap((it) => it.replaces ?? [])]) {
    for (let node: ts.Node = start; isWithin(node, callee); node = node.parent) {
      const directive = hasBody(node) ? compilerDirectiveIn(node) : undefined;
      if (directive) directives.add(directive);
    }
  }
  for (const directive of directives) {
    editor.risk(
      {
        problem: `The directive ${directive.getText()} in ${describe(callee)} has a framework handle the function's inputs, which may have to be plain data`,
        effect: "the framework may reject the new input, or let a client supply it",
        advice: MOVE_THE_WORK,
      },
      directive,
    );
  }
}

/** A new prop takes the position of no argument, so for props only a framework that checks the signature matters. */
export function checkFrameworks(change: SignatureChange, added: "parameters" | "props"): void {
  const { editor, callee } = change;
  checkDirectives(change);
  const framework = callingFrameworkOf(editor.code, declarationOf(callee));
  if (framework && (added === "parameters" || framework.use === "checks")) {
    editor.risk(
      {
        problem: `The parameters of ${describe(callee)} must stay as they are: ${framework.reason}`,
        effect: `the framework may reject the new signature, or pass a wrong value for ${describeNew(change)}`,
        advice: MOVE_THE_WORK,
      },
      framework.where,
    );
  }
}

/** The callers of a function. Those that get it with its object, such as a plugin's hooks, count as unseen. */
export function callersOfFunction(code: Compilation, callee: Callable): Callers {
  const declaration = declarationOf(callee);
  const callers = callsOf(code, declaration);
  if (ts.isFunctionExpression(callee) && callee.name && callee !== declaration) {
    // A function expression may also call itself by a name that only it can see.
    const inner = callsOf(code, callee);
    callers.calls.push(...inner.calls);
    callers.values.push(...inner.values);
  }
  const where = objectHandoverOf(code, declaration);
  callers.unseen ??= where && { reason: "its object is passed on to other code", where };
  const lookup = lookupOf(code, declaration);
  callers.unseen ??= lookup && { reason: "other code may call it by its name", where: lookup };
  return callers;
}

/** Code that calls the function through another type, or from outside, may pass more arguments than it takes today. */
export function checkFunctionMayChange(change: SignatureChange, callee: Callable, callers: Callers): void {
  const { editor, isOptional } = change;
  const { code } = editor;
  const [declaration, name] = [declarationOf(callee), describe(callee)];
  checkFrameworks(change, "parameters");
  const [relative] = ts.isClassElement(declaration) ? Object.values(relativesOf(code, declaration)).flat() : [];
  if (relative) {
    throw new Refusal(
      `${capitalised(name)} must keep the signature that it shares with ${describeHost(relative)}. ${MOVE_THE_WORK}`,
      relative,
    );
  }
  if (isOptional) {
    const unseen = unseenHandoverOf(code, declaration);
    if (unseen) riskFurtherArgument(change, unseen.reason, unseen.where, "Wrap it in an arrow function there first");
    const handover = isJavaScript(callee) && callers.calls.length === 0 && objectHandoverOf(code, declaration);
    if (handover) riskFurtherArgument(change, "its object is passed on to other code", handover);
    const callback = callbackThroughShape(code, declaration);
    if (callback) {
      riskFurtherArgument(
        change,
        `it is used as a value in ${describeHost(callback)}`,
        callback,
        "Wrap it in an arrow function there first",
      );
    }
  }
  const isDefault = hasModifier(callee, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(callee.parent);
  const isLookedUp = callers.unseen?.isLookedUp === true && isOptional;
  const isHandler = (isDefault || isLookedUp) && REQUEST_PARAMETER.test(callee.parameters[0]?.name.getText() ?? "");
  const isCalled = [...callers.calls, ...callers.values].some((it) => isInTest(code, callee) || !isInTest(code, it));
  if (!isCalled && (isHandler || ENTRY_POINT_NAMES.test(memberNameOf(declaration)))) {
    riskFurtherArgument(change, "a framework seems to call it", declaration);
  }
}

/** Whoever is given the class, by a call or as its decorator, may build it with more than its `count` arguments. */
export function checkOutsideBuilders(change: SignatureChange, callers: Callers, count: number): void {
  const { code } = change.editor;
  const builder =
    decoratorsOf(change.callee).find((it) => isForeignDecorator(code, it)) ??
    callers.values.find((it) => mayBeBuiltWithMore(code, it, count));
  const advice = "Move the work into a class of its own, and change that one";
  if (builder) riskFurtherArgument(change, "it is passed to code that may build it", builder, advice);
  const loader = callingFrameworkOf(code, declarationOf(change.callee));
  if (loader?.isLookedUp) riskFurtherArgument(change, loader.reason, loader.where, advice);
}

export function riskFurtherArgument(
  change: SignatureChange,
  cause: string,
  where: ts.Node | Place,
  advice = MOVE_THE_WORK,
): void {
  change.editor.risk(
    {
      problem: `${capitalised(describe(change.callee))} may get more arguments than it declares: ${cause}`,
      effect: `the first surplus argument will be taken for ${describeNew(change)}`,
      advice,
    },
    where,
  );
}

/** Where the object that has the member goes to other code. In TypeScript, the compiler checks each use of a variable. */
function objectHandoverOf(code: Compilation, member: ts.Declaration): ts.Node | undefined {
  const owner = member.parent;
  if (ts.isClassLike(owner)) {
    if (!isPublic(member)) return undefined;
    return isStatic(member) ? constructionsOf(code, owner).values[0] : reflectionOn(code, owner).givenAway;
  }
  if (!ts.isObjectLiteralElement(member)) return undefined;
  const { parent } = member.parent;
  return ts.isVariableDeclaration(parent) ? callsOf(code, parent).values.find(isJavaScript) : member.parent;
}

/** The decorator of a class's method, or the code that may find the method by a computed name. */
function lookupOf(code: Compilation, member: ts.Declaration): ts.Node | undefined {
  if (!ts.isClassLike(member.parent)) return undefined;
  return decoratorsOf(member)[0] ?? dynamicUsesOf(code, [member.parent], [memberNameOf(member)])[0]?.node;
}

function isForeignDecorator(code: Compilation, decorator: ts.Decorator): boolean {
  const specifier = originOf(code, decorator)?.specifier;
  const target = specifier && code.workspace.resolveImport(decorator.getSourceFile().fileName, specifier);
  return target ? target.kind === "package" && !PLAIN_DECORATOR_PACKAGES.test(target.name) : false;
}

function mayBeBuiltWithMore(code: Compilation, value: ts.Node, count: number): boolean {
  const expected = ts.isExpression(value) ? code.checker.getContextualType(value) : undefined;
  const signatures = (expected ? membersOfUnion(expected) : []).flatMap((type) => type.getConstructSignatures());
  return signatures.some(({ declaration, parameters }) => {
    if (!declaration || ts.isConstructorDeclaration(declaration) || !ts.hasRestParameter(declaration)) {
      return parameters.length > count;
    }
    // Mixins, matchers and the platform use a rest parameter to accept any class. What a package passes is not known.
    const isPackage =
      !isOwn(code, declaration) && !code.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    return isPackage && !isInTest(code, value);
  });
}
