import { NewDeclaration } from "../../../edits/declarations/declarations";
import { chooseMethodName, namingContextOf } from "../../../edits/declarations/names";
import { type InterfaceStructure, print } from "../../../edits/declarations/print";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { angled } from "../../../edits/text/text";
import { groupBy } from "../../../facts/lists";
import { ts } from "../../../syntax/compiler";
import type { FilePath } from "../../../syntax/place";
import { camelCased, plural, withoutInterfacePrefix, wordsOf } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { type MatchedBranches, type Dispatch, nodesOf } from "../dispatch";
import { methodNamesFor, parameterNameFor } from "../naming";
import { replaceWithCall } from "../operation/call-site";
import { withHostPartsWritten } from "../operation/host-parts";
import { subjectPropertyOf, narrowedByTests } from "../operation/narrowed";
import { noteShadowed } from "../operation/shadowed";
import { literalMethodOf, type Method, signatureOf } from "../operation/signature";
import { accessOf, completenessTestOf } from "./access";
import { type CaseTypes, caseTypesOf, writeCaseAlias } from "./case-types";
import { type TypeCode, codesOf, type CodeType } from "./codes";
import type { Conversion, Unmatched } from "./conversion";
import { groupIdentical } from "./identical";
import { namesOfStrategy, strategyNamesFor } from "./names";
import { registryPlacementOf, uninitialisedLabelOf } from "./placement";
import { listed, writeRegistry } from "./registry";
import { type StrategyScope, moduleScope, type ScopedDeclaration } from "./scope";

interface StrategiesRequest {
  readonly conversions: readonly [Conversion, ...Conversion[]];
  readonly codeType: CodeType;
  readonly unmatched: Unmatched;
  readonly choices: Choices;
}

/** The codes that every conditional treats alike share one strategy. */
interface Strategy {
  readonly codes: TypeCode[];
  /** The branches of each conditional, or undefined for one that has no arm for these codes. */
  readonly branchesByMethod: readonly (MatchedBranches | undefined)[];
}

interface WriteContext {
  readonly editor: Editor;
  readonly scope: StrategyScope;
  readonly baseName: string;
  readonly labels: readonly ts.Expression[];
  readonly methods: readonly Method[];
  readonly strategyType: string | undefined;
  readonly caseTypes: CaseTypes | undefined;
}

export function writeStrategies(editor: Editor, request: StrategiesRequest): void {
  const { code } = editor;
  const { codeType, unmatched, choices } = request;
  const operations = request.conversions.map((conversion) => conversion.operation);
  const { dispatch } = request.conversions[0].operation;
  const [head] = dispatch.nodes;
  const codes = codesOf(
    code,
    operations.map((it) => it.dispatch),
    codeType,
  );
  const labels = codes.flatMap((it) => it.label ?? []);
  const placement = registryPlacementOf(
    code,
    [head, ...operations.map((it) => it.dispatch.nodes[0])],
    labels,
    choices.to,
  );
  const scope = moduleScope(editor, { ...placement, usedAt: operations.map((it) => it.dispatch.nodes[0]) });

  const suggestions = interfaceNamesFor(editor, dispatch, codeType, fileOf(scope.site));
  const declared = new NewDeclaration(editor, { ...placement, chosenName: choices.name, suggestions });
  const baseName = withoutInterfacePrefix(declared.name);
  const isTyped = !isJavaScriptFile(fileOf(scope.site));
  const declareAlias = (type: string): string =>
    nameOf(editor, writeCaseAlias(editor, placement, baseName, type), scope.site, "type");
  const strategyType = isTyped ? nameOf(editor, declared, scope.site, "type") : undefined;
  const caseTypes = isTyped ? caseTypesOf(editor, operations, codeType, scope.site, declareAlias) : undefined;
  const withParts = request.conversions.map((it) => ({
    ...it,
    operation: withHostPartsWritten(editor, it.operation, placement),
  }));
  const identical = groupIdentical(withParts, { editor, site: scope.site, codes, unmatched, caseTypes });
  const conversions = identical.map(([first]) => first);
  const methods: Method[] = [];
  for (const { operation } of conversions) {
    const name = chooseMethodName(undefined, methodNamesFor(operation.dispatch, wordsOf(baseName)), (it) =>
      methods.some((method) => method.name === it),
    );
    methods.push({ name, operation });
  }
  const context: WriteContext = { editor, scope, methods, baseName, labels, strategyType, caseTypes };
  const strategies = strategiesOf(conversions, codes);
  const named = strategies.filter((it) => it.branchesByMethod.some(Boolean));
  const isOptional = conversions.map(
    (_, index) => unmatched !== "moves" && named.some((it) => !it.branchesByMethod[index]),
  );
  if (isTyped) declared.write(interfaceOf(context, declared, isOptional));

  const unnamed = strategies.filter((it) => !it.branchesByMethod.some(Boolean)).flatMap((it) => it.codes);
  const defaultStrategy =
    unmatched === "moves"
      ? writeDefault(
          context,
          codes.filter((it) => conversions.some((conversion) => !conversion.branchesFor(it.id))),
          unnamed,
        )
      : undefined;
  const declarations = new Map(
    named.flatMap((strategy) => {
      const declaration = writeStrategy(context, strategy, defaultStrategy);
      return strategy.codes.map((it) => [it, declaration] as const);
    }),
  );
  const entries = codes.map((it) => ({
    code: it,
    text: (declarations.get(it) ?? defaultStrategy)?.nameAt(scope.site),
  }));
  const parameter = parameterNameFor(dispatch.subject, "code");
  const registry = writeRegistry(editor, {
    ...context,
    name: { suggestions: [camelCased(plural(baseName)), `${camelCased(baseName)}Registry`] },
    codeType,
    unmatched,
    entries,
    defaultStrategy,
    parameter,
    isLoose: dispatch.conditional.isLoose === true,
    isTestedFirst: unmatched === "none" && operations.every((it) => it.dispatch.fallback.arms.length > 0),
    uninitialisedLabel: uninitialisedLabelOf(
      editor,
      labels,
      operations.map((it) => fileOf(it.dispatch.subject)),
      fileOf(scope.site),
    ),
  });
  const checks = new Map<ts.Type, ScopedDeclaration>();
  methods.forEach(({ name }, index) => {
    for (const { operation } of identical[index] ?? []) {
      const method = { name, operation };
      const access = accessOf(context, method, registry.lookup, unmatched, isOptional[index] === true);
      const test = unmatched === "none" ? completenessTestOf(context, method, registry, checks) : access.test;
      const callee = unmatched === "none" && !test ? access.callee.replace(/\.(?=[^.]*$)/, "?.") : access.callee;
      noteShadowed(editor, operation);
      replaceWithCall(editor, operation, { callee, test });
    }
  });
}

function interfaceNamesFor({ code }: Editor, dispatch: Dispatch, { key }: CodeType, file: FilePath): string[] {
  const holder = subjectPropertyOf(code, dispatch.subject)?.object;
  const typeName = (key.type.aliasSymbol ?? key.type.getSymbol())?.name;
  const holderTypeName = holder && code.checker.getTypeAtLocation(holder).aliasSymbol?.name;
  const prefix = namingContextOf(code, file).prefix;
  return strategyNamesFor(dispatch, { typeName, holder, holderTypeName }).map((name) => prefix + name);
}

function strategiesOf(conversions: readonly Conversion[], codes: readonly TypeCode[]): Strategy[] {
  const branchesOf = ({ id }: TypeCode): Strategy["branchesByMethod"] => conversions.map((it) => it.branchesFor(id));
  const placesOf = (code: TypeCode): string =>
    JSON.stringify(branchesOf(code).map((matched) => matched?.map(({ arms }) => arms[0]?.node.pos)));
  return [...groupBy(codes, placesOf).values()].flatMap((alike) =>
    alike.slice(0, 1).map((first) => ({ codes: alike, branchesByMethod: branchesOf(first) })),
  );
}

function interfaceOf(
  { editor, methods, caseTypes }: WriteContext,
  { name, site }: NewDeclaration,
  isOptional: readonly boolean[],
): InterfaceStructure {
  const members = methods.map((method, index) => ({
    ...signatureOf(editor, method, site, { narrowedType: caseTypes?.parameter }),
    hasQuestionToken: isOptional[index],
  }));
  return { kind: StructureKind.Interface, name, typeParameters: caseTypes && [caseTypes.declaration], members };
}

function writeDefault(context: WriteContext, served: readonly TypeCode[], own: readonly TypeCode[]): ScopedDeclaration {
  const last = wordsOf(context.baseName).at(-1) ?? "";
  const declaration = context.scope.declare({
    suggestions: [`default${context.baseName}`, camelCased(`fallback ${last}`)],
    isInternal: true,
  });
  const branchesByMethod = context.methods.map((it) => [it.operation.dispatch.fallback]);
  const reliesOnCase = context.methods.some(({ operation: { dispatch } }) =>
    narrowedByTests(context.editor.code, dispatch, nodesOf([dispatch.fallback])),
  );
  writeObject(
    context,
    declaration,
    { codes: reliesOnCase ? [...(own.length > 0 ? own : served)] : [], branchesByMethod },
    [],
  );
  return declaration;
}

function writeStrategy(
  context: WriteContext,
  strategy: Strategy,
  base: ScopedDeclaration | undefined,
): ScopedDeclaration {
  const { editor, scope, baseName } = context;
  const declaration = scope.declare({
    suggestions: namesOfStrategy(editor.code, strategy.codes, context.labels, baseName),
    isInternal: true,
  });
  writeObject(
    context,
    declaration,
    strategy,
    base && !strategy.branchesByMethod.every(Boolean) ? [`...${base.nameAt(scope.site)}`] : [],
  );
  return declaration;
}

function writeObject(
  context: WriteContext,
  declaration: ScopedDeclaration,
  { codes, branchesByMethod }: Strategy,
  inherited: readonly string[],
): void {
  const { editor, scope, methods, strategyType, caseTypes } = context;
  const { argument, type: narrowedType } = (codes.length > 0 ? caseTypes?.ofCodes(codes) : undefined) ?? {};
  const members = methods.flatMap((method, index) => {
    const matched = branchesByMethod[index];
    return matched
      ? print(editor.style(scope.site), literalMethodOf(editor, method, matched, scope.site, { narrowedType }))
      : [];
  });
  const type = strategyType && strategyType + angled(argument === undefined ? [] : [argument]);
  declaration.writeConstant(type, listed(editor, scope.site, "{}", [...inherited, ...members]));
}
