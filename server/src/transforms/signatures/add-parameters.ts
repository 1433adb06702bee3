// Gives a function, method or constructor more parameters, and has its callers pass them.
//
//   addParameters(editor, node, {
//     parameters: [{ name: "now", type: () => "number", value: () => "Date.now()", evaluates: call }],
//   });
//
// Hazards, each of which leads to the optional form, a wrapper or a refusal:
// - Callers that we do not see, frameworks, directives and overriding methods (unseen-callers.ts).
// - Missing, spread and surplus arguments, their order, recursion, and the function used as a value (calls.ts).
// - Optional and rest parameters, overloads, `"use strict"`, and an outer name that the parameter would hide (here).
import { type Callers, handConstructionsOf } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import { symbolOf } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, isScopeReference, isWithin } from "../../syntax/tree";
import { addConstructorTaking, addToConstructor } from "../classes/constructor";
import { type Callable, type Callee, declarationOf, describe, signatureOf } from "./callee";
import { adaptValue, passAtCalls } from "./calls";
import {
  checkNotStrict,
  type ParameterRequest,
  parameterText,
  type SignatureChange,
  signatureChange,
} from "./new-parameter";
import { documentParameters, parameterTags } from "./parameter-docs";
import {
  callersOfFunction,
  checkCallersAreKnown,
  checkFunctionMayChange,
  checkOutsideBuilders,
} from "./unseen-callers";

interface ConstructorRequest extends ParameterRequest {
  /** They run first in the constructor, right after `super`, and may store the parameters. */
  readonly statements?: readonly string[];
  /** The refactoring has told the container that builds the class what to pass. Only `new` and `super` calls change. */
  readonly isBuiltByContainer?: boolean;
}

/** A class stands for its constructor, and gets one if it has none. */
export function addParameters(editor: Editor, callee: Callee, request: ConstructorRequest): void {
  checkNothingIsHidden(editor, callee, request);
  if (ts.isClassLike(callee)) addToClass(editor, callee, request);
  else addToFunction(editor, callee, request);
}

function addToFunction(editor: Editor, callee: Callable, request: ParameterRequest): void {
  const callers = callersOfFunction(editor.code, callee);
  const change = signatureChange(editor, callee, request, callers);
  checkFunctionMayChange(change, callee, callers);
  const siblings = symbolOf(editor.code, declarationOf(callee))?.declarations ?? [];
  const overloads = siblings.filter((it) => it !== callee && it.kind === callee.kind) as ts.SignatureDeclaration[];
  const index = extendSignatures(change, callee, overloads);
  const values = callers.values.filter((value) => !adaptValue(change, callee, value, callers, index));
  checkCallersAreKnown(change, { ...callers, values }, callers.calls.length + callers.values.length);
  passAtCalls(change, callers.calls, index);
}

function addToClass(editor: Editor, owner: ts.ClassLikeDeclaration, request: ConstructorRequest): void {
  const { parameters, statements = [], isBuiltByContainer } = request;
  const found = handConstructionsOf(editor.code, owner);
  const callers: Callers = isBuiltByContainer ? { calls: found.calls, values: [], unseen: undefined } : found;
  const change = signatureChange(editor, owner, request, callers);
  checkCallersAreKnown(change, callers, isBuiltByContainer ? 1 : undefined);
  const constructor = constructorOf(owner);
  if (constructor) addToConstructor(editor, constructor, statements);
  const overloads = owner.members.filter(ts.isConstructorDeclaration).filter((it) => it !== constructor);
  const index = constructor
    ? extendSignatures(change, constructor, overloads)
    : addConstructorTaking(editor, owner, callers, {
        parameters: parameters.map((it) => parameterText(change, it, owner)),
        names: parameters.map((it) => it.name),
        tags: parameterTags(change, owner),
        isOptional: change.isOptional,
        statements,
      });
  if (change.isOptional && !isBuiltByContainer) checkOutsideBuilders(change, callers, index);
  passAtCalls(change, callers.calls, index);
}

/** Required parameters go after the required ones, and optional ones last. Returns the position of the first. */
function extendSignatures(
  change: SignatureChange,
  implementation: ts.FunctionLikeDeclaration,
  overloads: readonly ts.SignatureDeclaration[],
): number {
  const { editor, callee, parameters, isOptional } = change;
  const own = valueParametersOf(implementation);
  const rest = own.find((it) => it.dotDotDotToken);
  if (rest && isOptional) {
    throw new Refusal(
      `No parameter with a default can follow the rest parameter of ${describe(callee)}. Replace the rest parameter with an array first, or make the new parameter required`,
      rest,
    );
  }
  if (isOptional && parameters.some((it) => !it.hasNoDefault)) checkNotStrict(callee, implementation);

  const index = isOptional ? own.length : Math.min(...[implementation, ...overloads].map(requiredCountOf));
  const extended = overloads.filter((it) => valueParametersOf(it).length >= index);
  if (overloads.length > 0 && extended.length === 0) {
    throw new Refusal(
      `No overload of ${describe(callee)} has all the parameters, so none could take one more. Add an overload with all the parameters first`,
      overloads[0],
    );
  }
  for (const signature of [...extended, implementation]) {
    const position = index + signature.parameters.length - valueParametersOf(signature).length;
    for (const parameter of parameters) {
      editor.insertAt(
        signature,
        position,
        parameterText(change, parameter, implementation, signature !== implementation),
      );
    }
  }
  documentParameters(editor, implementation, parameterTags(change, implementation), index);
  return index;
}

function checkNothingIsHidden({ code }: Editor, callee: Callee, { parameters }: ParameterRequest): void {
  const signature = signatureOf(callee);
  if (!signature) return;
  for (const { name, replaces = [] } of parameters) {
    const outer = findAll(signature, ts.isIdentifier).find(
      (it) =>
        it.text === name &&
        isScopeReference(it) &&
        !replaces.some((code) => isWithin(it, code)) &&
        !(ts.isQualifiedName(it.parent) && !ts.findAncestor(it, ts.isTypeQueryNode)) &&
        !code.checker
          .resolveName(name, it, ts.SymbolFlags.All, false)
          ?.declarations?.some((own) => own !== signature && isWithin(own, signature)),
    );
    if (outer) {
      throw new Refusal(
        `A parameter \`${name}\` would hide the \`${name}\` that ${describe(callee)} uses. Choose another name`,
        outer,
      );
    }
  }
}

function requiredCountOf(signature: ts.SignatureDeclaration): number {
  const isRequired = (it: ts.ParameterDeclaration): boolean =>
    !it.questionToken &&
    !it.initializer &&
    !it.dotDotDotToken &&
    !ts.getJSDocParameterTags(it).some((tag) => tag.isBracketed);
  return valueParametersOf(signature).findLastIndex(isRequired) + 1;
}
