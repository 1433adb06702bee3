import { NewDeclaration } from "../../../edits/declarations/declarations";
import { chooseMethodName, namingContextOf } from "../../../edits/declarations/names";
import { type InterfaceStructure, print } from "../../../edits/declarations/print";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { angled } from "../../../edits/text/text";
import { ts } from "../../../syntax/compiler";
import type { FilePath } from "../../../syntax/place";
import { camelCased, withoutInterfacePrefix, wordsOf } from "../../../vocabulary/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { type Course, type Dispatch, isSameCourse, nodesOf } from "../dispatch";
import { methodNamesFor, parameterNameFor } from "../naming";
import { replaceWithCall } from "../operation/call-site";
import { holderOf, narrowedByTests } from "../operation/narrowed";
import { noteShadowed } from "../operation/shadowed";
import { literalMethodOf, type Method, signatureOf } from "../operation/signature";
import { accessOf, completenessTestOf } from "./access";
import { type CaseTypes, caseTypesOf, writeCaseAlias } from "./case-types";
import { type Code, codesOf, type CodeType } from "./codes";
import { classHome, type Home, moduleHome, type Resident } from "./home";
import { namesOfStrategy, strategyNamesFor } from "./names";
import { placementOf, unreadyLabelOf } from "./placement";
import { listed, writeRegistry } from "./registry";
import type { Role, Unmatched } from "./roles";
import { twinsAmong } from "./twins";

export interface Group {
  readonly roles: readonly [Role, ...Role[]];
  readonly codeType: CodeType;
  readonly unmatched: Unmatched;
  readonly choices: Choices;
}

/** The codes that every conditional treats alike share one strategy. */
interface Strategy {
  readonly codes: Code[];
  /** For each role; undefined where it does not name the codes. */
  readonly courses: readonly (Course | undefined)[];
}

interface Writing {
  readonly editor: Editor;
  readonly home: Home;
  readonly noun: string;
  readonly methods: readonly Method[];
  readonly strategyType: string | undefined;
  readonly caseTypes: CaseTypes | undefined;
}

export function writeStrategies(editor: Editor, group: Group): void {
  const { code } = editor;
  const { codeType, unmatched, choices } = group;
  const operations = group.roles.map((role) => role.operation);
  const { dispatch } = group.roles[0].operation;
  const [head] = dispatch.nodes;
  const codes = codesOf(
    code,
    operations.map((it) => it.dispatch),
    codeType,
  );
  const labels = codes.flatMap((it) => it.label ?? []);
  const placement = placementOf(code, [head, ...operations.map((it) => it.dispatch.nodes[0])], labels, choices.to);
  const insider = operations.find((it) => it.insider)?.insider;
  const firstHead = operations.map((it) => it.dispatch.nodes[0]).sort((a, b) => a.pos - b.pos)[0] ?? head;
  const home = insider
    ? classHome(editor, insider, firstHead, labels)
    : moduleHome(editor, { ...placement, usedAt: operations.map((it) => it.dispatch.nodes[0]) });

  const suggestions = interfaceNamesFor(editor, dispatch, codeType, fileOf(home.site));
  const declared = new NewDeclaration(editor, { ...placement, chosenName: choices.name, suggestions });
  const noun = withoutInterfacePrefix(declared.name);
  const isTyped = !isJavaScriptFile(fileOf(home.site));
  const declareAlias = (type: string): string =>
    nameOf(editor, writeCaseAlias(editor, placement, noun, type), home.site, "type");
  const strategyType = isTyped ? nameOf(editor, declared, home.site, "type") : undefined;
  const caseTypes = isTyped ? caseTypesOf(editor, operations, codeType, home.site, declareAlias) : undefined;
  const twins = twinsAmong(group.roles, { editor, site: home.site, codes, unmatched, caseTypes });
  const roles = twins.map(([first]) => first);
  const methods: Method[] = [];
  for (const { operation } of roles) {
    const name = chooseMethodName(undefined, methodNamesFor(operation.dispatch, wordsOf(noun)), (it) =>
      methods.some((method) => method.name === it),
    );
    methods.push({ name, operation });
  }
  const writing: Writing = { editor, home, methods, noun, strategyType, caseTypes };
  const strategies = strategiesOf(roles, codes);
  const named = strategies.filter((it) => it.courses.some(Boolean));
  const isOptional = roles.map((_, index) => unmatched !== "moves" && named.some((it) => !it.courses[index]));
  if (isTyped) declared.write(interfaceOf(writing, declared, isOptional));

  const unnamed = strategies.filter((it) => !named.includes(it)).flatMap((it) => it.codes);
  const defaultStrategy =
    unmatched === "moves"
      ? writeDefault(
          writing,
          codes.filter((it) => roles.some((role) => !role.courseFor(it.id))),
          unnamed,
        )
      : undefined;
  const residents = new Map(named.map((strategy) => [strategy, writeStrategy(writing, strategy, defaultStrategy)]));
  const entries = codes.map((it) => ({
    code: it,
    strategy: [...residents].find(([strategy]) => strategy.codes.includes(it))?.[1] ?? defaultStrategy,
  }));
  const parameter = parameterNameFor(dispatch.subject, "code");
  const registry = writeRegistry(editor, {
    ...writing,
    codeType,
    unmatched,
    entries,
    defaultStrategy,
    parameter,
    isLoose: dispatch.conditional.isLoose === true,
    isTestedFirst: unmatched === "none" && operations.every((it) => it.dispatch.fallback.arms.length > 0),
    unreadyLabel: unreadyLabelOf(
      code,
      labels,
      operations.map((it) => fileOf(it.dispatch.subject)),
      fileOf(home.site),
    ),
  });
  const checks = new Map<ts.Type, Resident>();
  methods.forEach(({ name }, index) => {
    for (const { operation } of twins[index] ?? []) {
      const method = { name, operation };
      const access = accessOf(writing, method, registry.lookup, unmatched, isOptional[index] === true);
      const test = unmatched === "none" ? completenessTestOf(writing, method, registry, checks) : access.test;
      const callee = unmatched === "none" && !test ? access.callee.replace(/\.(?=[^.]*$)/, "?.") : access.callee;
      noteShadowed(editor, operation);
      replaceWithCall(editor, operation, { callee, test });
    }
  });
}

function interfaceNamesFor({ code }: Editor, dispatch: Dispatch, { key }: CodeType, file: FilePath): string[] {
  const holder = holderOf(code, dispatch.subject)?.object;
  const typeName = (key.type.aliasSymbol ?? key.type.getSymbol())?.name;
  const holderTypeName = holder && code.checker.getTypeAtLocation(holder).aliasSymbol?.name;
  const prefix = namingContextOf(code, file).prefix;
  return strategyNamesFor(dispatch, { typeName, holder, holderTypeName }).map((name) => prefix + name);
}

function strategiesOf(roles: readonly Role[], codes: readonly Code[]): Strategy[] {
  const strategies: Strategy[] = [];
  for (const code of codes) {
    const courses = roles.map((role) => role.courseFor(code.id));
    const same = strategies.find((other) =>
      courses.every((it, index) => isSameCourse(it ?? [], other.courses[index] ?? [])),
    );
    if (same) same.codes.push(code);
    else strategies.push({ codes: [code], courses });
  }
  return strategies;
}

function interfaceOf(
  { editor, methods, caseTypes }: Writing,
  { name, site }: NewDeclaration,
  isOptional: readonly boolean[],
): InterfaceStructure {
  const members = methods.map((method, index) => ({
    ...signatureOf(editor, method, site, { narrowedType: caseTypes?.parameter }),
    hasQuestionToken: isOptional[index],
  }));
  return { kind: StructureKind.Interface, name, typeParameters: caseTypes && [caseTypes.declaration], members };
}

function writeDefault(writing: Writing, served: readonly Code[], own: readonly Code[]): Resident {
  const last = wordsOf(writing.noun).at(-1) ?? "";
  const resident = writing.home.admit([`default${writing.noun}`, camelCased(`fallback ${last}`)], "internal");
  const courses = writing.methods.map((it) => [it.operation.dispatch.fallback]);
  const reliesOnCase = writing.methods.some(({ operation: { dispatch } }) =>
    narrowedByTests(writing.editor.code, dispatch, nodesOf([dispatch.fallback])),
  );
  writeObject(writing, resident, { codes: reliesOnCase ? [...(own.length > 0 ? own : served)] : [], courses }, []);
  return resident;
}

function writeStrategy(writing: Writing, strategy: Strategy, base: Resident | undefined): Resident {
  const { editor, home, noun } = writing;
  const resident = home.admit(namesOfStrategy(editor.code, strategy.codes, noun), "internal");
  writeObject(
    writing,
    resident,
    strategy,
    base && !strategy.courses.every(Boolean) ? [`...${base.nameAt(home.site)}`] : [],
  );
  return resident;
}

function writeObject(
  writing: Writing,
  resident: Resident,
  { codes, courses }: Strategy,
  inherited: readonly string[],
): void {
  const { editor, home, methods, strategyType, caseTypes } = writing;
  const { argument, type: narrowedType } = (codes.length > 0 ? caseTypes?.ofCodes(codes) : undefined) ?? {};
  const members = methods.flatMap((method, index) => {
    const course = courses[index];
    return course
      ? print(editor.style(home.site), literalMethodOf(editor, method, course, home.site, { narrowedType }))
      : [];
  });
  const type = strategyType && strategyType + angled(argument === undefined ? [] : [argument]);
  resident.writeConstant(type, listed(editor, home.site, "{}", [...inherited, ...members]));
}
