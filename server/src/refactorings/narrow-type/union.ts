// A union of classes that are all used alike becomes one interface, which each of them implements.
import { declarationOfType, supertypesOf } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { describeSlot } from "../../analysis/flow/slots";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { addImplements } from "../../edits/declarations/heritage";
import type { Editor } from "../../edits/editor";
import { groupBy } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { PROMISES, riskPublishedType, whyTypeMustStay } from "../../transforms/types/annotations";
import { type Abstraction, declareInterfaceOfClass } from "../../transforms/types/declare-abstraction";
import { findAbstraction } from "../../transforms/types/find-abstraction";
import { commonTypeNamesFor } from "../../vocabulary/naming/types";
import type { Choices } from "../refactoring";

type Holder = ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature;
type Classes = readonly [ts.ClassDeclaration, ...ts.ClassDeclaration[]];

/** The classes, if the holder's type is a union of the project's own classes and nothing else. */
export function unitedClassesOf(code: Compilation, { type }: Holder): Classes | undefined {
  const parts = type && ts.isUnionTypeNode(type) ? type.types : [];
  const [first, ...others] = parts
    .flatMap((it) => declarationOfType(code.checker.getTypeAtLocation(it)) ?? [])
    .filter(ts.isClassDeclaration)
    .filter((it) => isOwn(code, it) && !it.typeParameters);
  return first && others.length + 1 === parts.length ? [first, ...others] : undefined;
}

export function replaceUnion(editor: Editor, holder: Holder, classes: Classes, choices: Choices): void {
  const { code } = editor;
  const owner = ts.findAncestor(holder, ts.isClassLike) ?? holder.parent;
  const type = holder.type && code.checker.getTypeAtLocation(holder.type);
  // The field, the parameter that fills it and a setter's parameter have to change together.
  const isHolder = (it: ts.Node): it is Holder => ts.isParameter(it) || ts.isPropertyDeclaration(it) || it === holder;
  const holders = findAll(owner, isHolder).filter((it) => it.type && code.checker.getTypeAtLocation(it.type) === type);
  const uses = usesOfMembers(code, holders, choices.members ?? []);
  if (uses.size === 0) {
    throw new Refusal(
      `No member is used through ${describeSlot(holder)}, so an interface for it would be empty. Choose its members with \`--members\``,
      holder,
    );
  }
  const abstraction =
    sharedAbstraction(editor, holder, classes, uses, choices) ??
    newInterface(editor, holder, classes, [...uses.keys()], choices);
  for (const it of holders) {
    const reason = whyTypeMustStay(code, it, [...PROMISES, "decorated"]);
    if (reason) {
      throw new Refusal(`The type of ${describeSlot(it)} has to stay: ${reason}. Remove that obstacle first`, it);
    }
    riskPublishedType(editor, it);
    if (it.type) editor.replace(it.type, abstraction.textAt(it));
  }
}

function usesOfMembers(
  code: Compilation,
  holders: readonly Holder[],
  wanted: readonly string[],
): Map<string, ts.Node[]> {
  const values = [...new Set(holders.flatMap((it) => referencesTo(code, it)))].map((it) => outermost(expressionOf(it)));
  const test = values.find(
    ({ parent }) => ts.isBinaryExpression(parent) && /^in(stanceof)?$/.test(parent.operatorToken.getText()),
  );
  if (test) {
    throw new Refusal(
      `The code tells the classes of \`${test.getText()}\` apart, so another class would not work behind an interface. Move the cases into the classes with \`replace-conditional\` first`,
      test,
    );
  }
  const accesses = values.flatMap((it) =>
    ts.isPropertyAccessExpression(it.parent) && it.parent.expression === it ? it.parent : [],
  );
  return new Map([...wanted.map((it): [string, ts.Node[]] => [it, []]), ...groupBy(accesses, (it) => it.name.text)]);
}

function sharedAbstraction(
  editor: Editor,
  holder: Holder,
  classes: Classes,
  uses: ReadonlyMap<string, readonly ts.Node[]>,
  choices: Choices,
): Abstraction | undefined {
  const { code } = editor;
  const [owner] = classes;
  if (choices.to && !choices.name) return undefined;
  return findAbstraction(editor, {
    type: code.checker.getTypeAtLocation(owner),
    owner,
    uses,
    site: holder,
    scope: "package",
    accepts: ({ name }) =>
      (choices.name ?? name) === name &&
      classes.every((it) => supertypesOf(code, it).some((base) => base.name?.text === name)),
  });
}

function newInterface(
  editor: Editor,
  holder: Holder,
  classes: Classes,
  members: readonly string[],
  choices: Choices,
): Abstraction {
  const [first, ...others] = classes;
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: commonTypeNamesFor(
      classes.map((it) => it.name?.text ?? ""),
      holder.name.getText(),
    ),
    origin: holder,
    to: choices.to,
  });
  const abstraction = declareInterfaceOfClass(editor, declared, first, { members, isConsumed: true });
  for (const it of others) addImplements(editor, it, abstraction.textAt(it));
  return abstraction;
}
