import { usesOfVariable } from "../../analysis/flow/data-flow";
import type { Editor } from "../../edits/editor";
import { initialisedFieldsOf } from "../../transforms/classes/initialisers";
import { interfaceNamesFor } from "../../edits/declarations/interface-names";
import { chooseName, firstFree, isTakenInScope } from "../../edits/declarations/names";
import { constructorOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, isBinding, isScopeReference, pathOf } from "../../syntax/tree";
import { capitalised, withoutInterfacePrefix, wordsOf } from "../../vocabulary/words";
import { hasMember, needsField } from "./fields";
import type { Injection, InjectedParameter } from "./injection";
import { localHolding } from "./replace-uses";
import { holderNameOf } from "./target";

type Shape = Pick<InjectedParameter, "kind" | "uses">;

/** Ways to say what a class is to its consumer, without saying how it does that. */
const ROLES: readonly (readonly [RegExp, string])[] = [
  [/^(?:Sms|SMS|Email|Mail|Push|Ssh|Usb|Cloud)(?=[A-Z][a-z]{2})(?!Service|Client)/, ""],
  [/(?<=.)(?:Repository|Repo|Dao|DAO)$/, "Store"],
  [/(?<=.)(?:Api|API)$/, "Client"],
];

/** Names for the consumer's interface, best first. */
export function roleNamesFor({ code }: Editor, file: FilePath, className: string): string[] {
  const usual = interfaceNamesFor(code.workspace, file, className);
  const roles = ROLES.filter(([pattern]) => pattern.test(className)).map(([pattern, role]) =>
    className.replace(pattern, role),
  );
  const lastResort = usual.findIndex((name) => name.endsWith("Like"));
  return lastResort < 0 ? usual : usual.toSpliced(lastResort, 0, ...roles);
}

/** The name of its field or variable where it has one, else that of its type. */
export function instanceName(
  injection: Injection,
  dependency: Shape,
  typeNames: readonly string[],
  taken: ReadonlySet<string>,
): string {
  const held = dependency.uses.flatMap((use) => holderNameOf(use) ?? []).slice(0, 1);
  const plain = [...held, ...typeNames.slice(0, 1).map(variableNameFor)];
  const suggestions = [...plain, ...plain.map((name) => `given${capitalised(name)}`)];
  return firstFree(suggestions, (name) => taken.has(name) || isTaken(injection, dependency, name));
}

export function factoryName(
  injection: Injection,
  uses: InjectedParameter["uses"],
  typeNames: readonly string[],
): string {
  const [held, other] = new Set(uses.flatMap((use) => holderNameOf(use) ?? []));
  const words = typeNames.flatMap(wordsOf);
  // A holder such as `cached` or `primary` says nothing of what is built.
  const isTelling = held !== undefined && !other && wordsOf(held).some((word) => words.includes(word));
  const stems = [
    ...(isTelling ? [held.replace(/^(new|the|my)(?=\p{Lu})/u, "")] : []),
    ...typeNames.map(variableNameFor),
  ].map(capitalised);
  const suggestions = ["create", "make"].flatMap((verb) => stems.map((stem) => verb + stem));
  return firstFree(suggestions, (name) => isTaken(injection, { kind: "function", uses }, name));
}

/** For an I/O call, a chosen name with a capital is its type's; one in lower case is the parameter's. */
export function chosenTypeName({ choices: { name } }: Injection): string | undefined {
  return name?.match(/^\p{Lu}/u) ? name : undefined;
}

export function ioName(injection: Injection, uses: InjectedParameter["uses"]): string {
  const chosen = chosenTypeName(injection) ? undefined : injection.choices.name;
  const suggestions = ioNamesFor(pathOf(uses[0].expression)?.map((it) => it.text) ?? []);
  return chooseName(chosen, suggestions, (name) => isTaken(injection, { kind: "function", uses }, name));
}

/** `readFile` for `fs.readFile`, but `httpGet` for `axios.get`, whose own name says too little. */
function ioNamesFor(path: readonly string[]): string[] {
  const [last = "call", object] = path.toReversed();
  if (last === "fetch") return ["fetcher", "fetchFn"];
  const isVague = /^(get|post|put|patch|delete|head|request|send|create|update|of|from\w*)$/.test(last);
  const isOverHttp = /^(axios|got|ky|superagent|https?|\$)$/.test(object ?? "");
  return [
    ...(isOverHttp ? [`http${capitalised(last)}`] : []),
    ...(isVague ? [] : [last, last.replace(/Sync$/, "")]),
    ...(object === undefined ? [] : [variableNameFor(object) + capitalised(last)]),
    `${last}Fn`,
  ];
}

function variableNameFor(typeName: string): string {
  const [first = "dependency", ...rest] = wordsOf(
    withoutInterfacePrefix(typeName).replace(/(?<=.)(Like|Interface)$/, ""),
  );
  return first + rest.map(capitalised).join("");
}

function isTaken({ editor, owner: { node: owner, kind } }: Injection, dependency: Shape, name: string): boolean {
  const locals =
    dependency.kind === "instance" ? dependency.uses.flatMap((use) => localHolding(editor, use) ?? []) : [];
  const freed = new Set<ts.Node>(locals.flatMap((it) => [it.name, ...usesOfVariable(editor.code, it)]));
  const isTakenIn = (scope: ts.Node): boolean => {
    const namesakes = findAll(scope, ts.isIdentifier).filter(
      (it) => it.text === name && (isScopeReference(it) || isDeclaredName(it)),
    );
    return namesakes.length > 0 ? namesakes.some((it) => !freed.has(it)) : isTakenInScope(editor, scope, name);
  };
  if (!ts.isClassLike(owner)) return isTakenIn(owner);
  if (kind === "component") return false;
  const initialisers = initialisedFieldsOf(owner).map((it) => it.initializer);
  const scopes = [constructorOf(owner) ?? owner.name ?? [], initialisers].flat();
  const isKept = dependency.uses.some((use) => needsField(use, owner));
  return scopes.some(isTakenIn) || (isKept && hasMember(editor, owner, name));
}

function isDeclaredName({ parent }: ts.Identifier): boolean {
  return isBinding(parent) || ts.isFunctionDeclaration(parent);
}
