import { thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { constructionOrderOf, fieldsOf } from "../../analysis/classes/construction";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { exitsOf } from "../../analysis/flow/exits";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { copyMember } from "../../edits/declarations/members";
import type { Editor } from "../../edits/editor";
import { constructorOf, hasBase, isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { defaultsOf, isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { placeOf } from "../../syntax/place";
import { argumentsIn } from "../../syntax/signatures";
import { findAll, isBinding, isScopeReference } from "../../syntax/tree";
import { addConstructor, superCallOf } from "../../transforms/classes/constructor";
import { bindParameters } from "./bind-parameters";
import { nameHiddenAt, substituting } from "./inlining";
import type { Class, Pair, Rewrite } from "./pair";
import { deferInitialisers, variablesIn } from "./set-up";

/** Copies the code of the base's constructor into that of the subclass. Returns the initialisers that moved there too. */
export function absorbConstructor(editor: Editor, pair: Pair, base: Class, rewrite: Rewrite): readonly ts.Node[] {
  const { subclass } = pair;
  const style = editor.style(subclass);
  const call = superCallOf(subclass);
  const baseConstructor = constructorOf(base);
  if (!baseConstructor?.body) {
    if (call && !hasBase(base)) editor.remove(call.parent);
    return [];
  }
  checkAbsorbable(editor, pair, base, baseConstructor, call);
  const binding = call
    ? bindParameters(editor, pair, baseConstructor, call, rewrite)
    : {
        statements: [],
        variables: variablesIn(baseConstructor.parameters),
        texts: new Map<ts.Declaration, string>(),
        decided: [],
      };
  const substitute = substituting(pair, binding.texts, rewrite);
  const bound: Rewrite = (node) => {
    const ternary = binding.decided.find((it) => it === node);
    return ternary ? copy(editor, ternary.whenFalse, call ?? subclass, { rewrite: bound }) : substitute(node);
  };
  const options = { rewrite: bound, withComments: true };
  const properties = baseConstructor.parameters.filter(isParameterProperty);
  const superCall = superCallIn(baseConstructor);
  const body = baseConstructor.body.statements.map((it) => copy(editor, it, call ?? subclass, options));
  const afterSuper = baseConstructor.body.statements.findIndex((it) => it === superCall?.parent) + 1;
  const used = thisUsesReachedFrom(baseConstructor.body.statements, [subclass, base]).flatMap((it) => it.member ?? []);
  const members = new Set([...used, ...properties.map(memberNameOf)]);
  const deferred = deferInitialisers(
    editor,
    pair,
    {
      nodes: [
        ...defaultsOf(constructorOf(subclass)),
        ...defaultsOf(baseConstructor),
        ...(call?.arguments ?? []),
        ...baseConstructor.body.statements,
      ],
      members,
      variables: [...binding.variables, ...variablesIn([baseConstructor.body])],
    },
    rewrite,
  );
  const ownProperties = (constructorOf(subclass)?.parameters.filter(isParameterProperty) ?? []).map(memberNameOf);
  const valueOf = (parameter: ts.ParameterDeclaration): string =>
    binding.texts.get(parameter) ?? memberNameOf(parameter);
  const isSetAlready = (it: ts.ParameterDeclaration): boolean =>
    ownProperties.includes(memberNameOf(it)) && valueOf(it) === memberNameOf(it);
  const overwritten = ownProperties.filter(
    (name) =>
      members.has(name) &&
      !(properties.some((it) => memberNameOf(it) === name && isSetAlready(it)) && !used.includes(name)),
  );
  const statements = [
    ...binding.statements,
    ...body.slice(0, afterSuper),
    ...properties
      .filter((it) => !isSetAlready(it))
      .map((it) => `this.${memberNameOf(it)} = ${valueOf(it)}${style.semicolon}`),
    ...body.slice(afterSuper),
    ...overwritten.map((name) => `this.${name} = ${name}${style.semicolon}`),
    ...deferred.statements,
  ];
  if (call) replaceStatement(editor, call.parent, statements);
  else {
    const parameters = baseConstructor.parameters.map((it) =>
      copyMember(editor, it, subclass, { modifiers: [], rewrite }),
    );
    addConstructor(editor, subclass, { parameters, statements, like: baseConstructor });
  }
  return deferred.values;
}

function replaceStatement(editor: Editor, statement: ts.Node, texts: readonly string[]): void {
  const isOneLine = !statement.parent.getText().includes("\n");
  if (texts.length > 0 && !isOneLine) return editor.replace(placeOf(statement), texts.join("\n"));
  for (const text of texts) editor.insertBefore(statement, text);
  editor.remove(statement);
}

function checkAbsorbable(
  editor: Editor,
  pair: Pair,
  base: Class,
  baseConstructor: ts.ConstructorDeclaration,
  call: ts.CallExpression | undefined,
): void {
  const { code, baseName, subclassName } = pair;
  const cannot = `\`${subclassName}\` cannot get a copy of the constructor of \`${baseName}\``;
  const [exit] = exitsOf(baseConstructor.body?.statements ?? []);
  if (exit) throw new Refusal(`${cannot}, since it returns early. Put the rest of it under an \`if\` first`, exit);
  const list =
    call &&
    (baseConstructor.parameters.find((it) => it.dotDotDotToken) ??
      call.arguments.find(ts.isSpreadElement) ??
      argumentsIn(baseConstructor.body ?? baseConstructor));
  if (list) {
    const reason = `${cannot}, since \`${list.getText()}\` keeps the arguments of \`super\` from being matched with parameters one by one. Pass an array or name each argument first`;
    throw new Refusal(reason, list);
  }
  const ownConstructor = constructorOf(pair.subclass);
  const names = new Set(
    ownConstructor
      ? findAll(ownConstructor, ts.isIdentifier)
          .filter((it) => isScopeReference(it) || isBinding(it.parent))
          .map((it) => it.text)
      : [],
  );
  // A plain parameter can be renamed, while a pattern is copied as it stands.
  const copied = [baseConstructor.body ?? baseConstructor, ...baseConstructor.parameters.map(({ name }) => name)];
  const redeclared = copied.flatMap((it) => findAll(it, isBinding)).find((it) => names.has(it.name.getText()));
  const clash = redeclared?.name ?? (call && nameHiddenAt(pair, baseConstructor, call));
  if (clash) {
    throw new Refusal(`${cannot}, since both use the name \`${clash.getText()}\`. Rename one of the two first`, clash);
  }
  const values = fieldsOf(base)
    .flatMap((it) => it.initializer ?? [])
    .filter((it) => !isFunctionValue(it));
  const { rest: steps } = constructionOrderOf(code, base);
  const properties = steps
    .slice(0, steps.findIndex(ts.isPropertyDeclaration))
    .filter(isParameterProperty)
    .map(memberNameOf);
  const early = thisUsesReachedFrom(values, [base]).find((it) => properties.includes(it.member ?? ""));
  if (early) {
    throw new Refusal(
      `${cannot}, since a field is set from a parameter property. Set that field in the constructor first`,
      early.node,
    );
  }
  const beforeSuper = ownConstructor?.body?.statements.filter((it) => it.end <= (call?.pos ?? 0)) ?? [];
  const crossing = orderMatters(
    effectsOf(code, [...defaultsOf(ownConstructor), ...beforeSuper, ...(call?.arguments ?? [])]),
    effectsOf(code, values),
  );
  if (crossing) {
    editor.risk(
      {
        problem: `The fields of \`${baseName}\` would be set before ${quoteCode(crossing)} runs, and not after it`,
        effect: "their side effects will happen in the opposite order",
        advice: `Set those fields in the constructor of \`${baseName}\` first`,
      },
      crossing,
    );
  }
}
