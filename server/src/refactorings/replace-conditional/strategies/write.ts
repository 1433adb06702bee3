import { NewDeclaration } from "../../../edits/declarations";
import { type Editor, fileOf } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports";
import { interfacePrefixIn } from "../../../edits/interface-names";
import { firstFree } from "../../../edits/names";
import { typeParameterList, typeParametersIn } from "../../../edits/signatures";
import { braced } from "../../../edits/style";
import { ts } from "../../../syntax/compiler";
import { camelCased, wordsOf } from "../../../syntax/words";
import { isJavaScriptFile } from "../../../workspace/paths";
import type { Choices } from "../../refactoring";
import { type Course, isSameCourse, nodesOf } from "../dispatch";
import { chooseMethodName, methodNamesFor, namesIn } from "../naming";
import { type Access, localNameFor, replaceWithCall } from "../operation/call-site";
import { typedAs } from "../operation/input-types";
import { holderOf, narrowedByTests } from "../operation/narrowed";
import { literalMethodOf, type Method, outerTypeParametersOf, signatureOf } from "../operation/signature";
import { plainText } from "../operation/type-spelling";
import { type CaseTypes, caseTypesOf, writeCaseAlias } from "./case-types";
import { type Code, codesOf, type CodeType, comparisonOf } from "./codes";
import { classHome, type Home, moduleHome, type Resident } from "./home";
import { namesOfStrategy, strategyNamesFor } from "./names";
import { placementOf, unreadyLabelOf } from "./placement";
import { hasOwnOf, listed, type Lookup, writeRegistry } from "./registry";
import type { Role, Unmatched } from "./roles";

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

export function writeStrategies(editor: Editor, { roles, codeType, unmatched, choices }: Group): void {
  const { code } = editor;
  const operations = roles.map((role) => role.operation);
  const { dispatch } = roles[0].operation;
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

  const prefix = interfacePrefixIn(code.workspace, fileOf(home.site));
  const typeName = (codeType.key.type.aliasSymbol ?? codeType.key.type.getSymbol())?.name;
  const suggestions = strategyNamesFor(dispatch, typeName, holderOf(code, dispatch.subject)?.object).map(
    (name) => prefix + name,
  );
  const declared = new NewDeclaration(editor, { ...placement, chosenName: choices.name, suggestions });
  const noun = declared.name.replace(/^I(?=[A-Z][a-z])/, "");
  const methods: Method[] = [];
  for (const operation of operations) {
    const name = chooseMethodName(undefined, methodNamesFor(operation.dispatch, wordsOf(noun)), (it) =>
      methods.some((method) => method.name === it),
    );
    methods.push({ name, operation });
  }
  const isTyped = !isJavaScriptFile(fileOf(home.site));
  const declareAlias = (type: string): string =>
    nameOf(editor, writeCaseAlias(editor, placement, noun, type), home.site, "type");
  const writing: Writing = {
    editor,
    home,
    methods,
    noun,
    strategyType: isTyped ? nameOf(editor, declared, home.site, "type") : undefined,
    caseTypes: isTyped ? caseTypesOf(editor, operations, codeType, home.site, declareAlias) : undefined,
  };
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
  const parameter = firstFree([camelCased(namesIn(dispatch.subject).at(-1) ?? "code"), "code"], () => false);
  const { registry, lookup } = writeRegistry(editor, {
    ...writing,
    codeType,
    unmatched,
    entries,
    defaultStrategy,
    parameter,
    unreadyLabel: unreadyLabelOf(
      code,
      labels,
      operations.map((it) => fileOf(it.dispatch.subject)),
      fileOf(home.site),
    ),
  });
  const checks = new Map<ts.Type, Resident>();
  methods.forEach((method, index) => {
    const access = accessOf(writing, method, lookup, unmatched, isOptional[index] === true);
    const test = unmatched === "none" ? completenessTestOf(writing, method, registry, checks) : access.test;
    const callee = unmatched === "none" && !test ? access.callee.replace(/\.(?=[^.]*$)/, "?.") : access.callee;
    replaceWithCall(editor, method.operation, { callee, test });
  });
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
): string {
  const style = editor.style(site);
  const members = methods.map(
    (method, index) =>
      signatureOf(editor, method, site, { narrowedType: caseTypes?.parameter, isOptional: isOptional[index] }) +
      style.memberEnd,
  );
  const generics = caseTypes ? `<${caseTypes.declaration}>` : "";
  return braced(style, `interface ${name}${generics}`, members.join("\n"));
}

function writeDefault(writing: Writing, served: readonly Code[], own: readonly Code[]): Resident {
  const last = wordsOf(writing.noun).at(-1) ?? "";
  const resident = writing.home.admit([`default${writing.noun}`, camelCased(`fallback ${last}`)], "internal");
  const courses = writing.methods.map((it) => [it.operation.dispatch.fallback]);
  writeObject(writing, resident, { codes: [...(own.length > 0 ? own : served)], courses }, []);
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
  const { argument, type: narrowedType } = caseTypes?.ofCodes(codes) ?? {};
  const members = methods.flatMap((method, index) => {
    const course = courses[index];
    return course ? literalMethodOf(editor, method, course, home.site, { narrowedType }) : [];
  });
  const type = strategyType === undefined ? "" : `: ${strategyType}${argument === undefined ? "" : `<${argument}>`}`;
  resident.writeConstant(`${type} = ${listed(editor, home.site, "{}", [...inherited, ...members])}`);
}

function accessOf(
  { editor, noun }: Writing,
  { name, operation }: Method,
  lookup: Lookup,
  unmatched: Unmatched,
  isOptional: boolean,
): Access {
  const { dispatch } = operation;
  const [head] = dispatch.nodes;
  const written =
    ts.isSwitchStatement(head) && dispatch.conditional.form === "switch"
      ? head.expression
      : outermostAssertionOf(dispatch.subject);
  const isAsText = comparisonOf(editor.code, dispatch) === "as-text";
  const found = lookup(isAsText ? `String(${written.getText()})` : written.getText(), head);
  if (unmatched !== "stays") return { callee: `${found}.${name}` };
  const local = localNameFor(editor, operation, [wordsOf(noun).at(-1) ?? "strategy", camelCased(noun)]);
  const present = isOptional ? `${local}?.${name}` : local;
  const prelude = `const ${local} = ${found}${editor.style(head).semicolon}`;
  const optionalCallee = `${found}?.${name}${isOptional ? "?." : ""}`;
  return { callee: `${local}.${name}`, test: { prelude, present, absent: `!${present}`, optionalCallee } };
}

function outermostAssertionOf(subject: ts.Expression): ts.Expression {
  return ts.isNonNullExpression(subject.parent) ? subject.parent : subject;
}

/** A `never` check stays at the call site behind a type guard, for values from outside the types. */
function completenessTestOf(
  writing: Writing,
  { operation }: Method,
  registry: Resident,
  guards: Map<ts.Type, Resident>,
): Access["test"] {
  const { editor, home, noun } = writing;
  const { dispatch } = operation;
  const tested = narrowedByTests(editor.code, dispatch, nodesOf([dispatch.fallback]));
  if (!tested) return undefined;
  const type = editor.code.checker.getTypeAtLocation(tested);
  let guard = guards.get(type);
  if (!guard) {
    guard = home.admit([`has${noun}`], "internal");
    guards.set(type, guard);
    const name = firstFree([camelCased(namesIn(tested).at(-1) ?? "value")], () => false);
    const text = plainText(editor, typedAs(editor.code, tested, type), home.site);
    const key = tested === dispatch.subject ? name : `${name}.${holderOf(editor.code, dispatch.subject)?.key}`;
    const body = `return ${hasOwnOf(editor, registry.nameAt(home.site), key)}${editor.style(home.site).semicolon}`;
    const generics = typeParametersIn(`tested: ${text}`, outerTypeParametersOf(operation));
    guard.writeFunction(
      {
        generics: typeParameterList(editor, generics, home.site),
        parameter: `${name}: ${text}`,
        result: `${name} is ${text}`,
      },
      body,
    );
  }
  const present = `${guard.nameAt(dispatch.nodes[0])}(${tested.getText()})`;
  return { present, absent: `!${present}` };
}
