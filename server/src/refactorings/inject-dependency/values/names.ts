// The names of a parameter that takes a fixed value, of its type, and of the value itself where the parameter hides it.
import { isOwn } from "../../../analysis/compilation";
import { usesOfVariable } from "../../../analysis/flow/data-flow";
import {
  chooseName,
  firstFree,
  isTakenInFile,
  isTakenInScope,
  namingContextOf,
} from "../../../edits/declarations/names";
import { type Editor, fileOf } from "../../../edits/editor";
import { importUnderAlias } from "../../../edits/imports/import-statements";
import { ts } from "../../../syntax/compiler";
import { callOf, findAll, isBinding, isInType, isScopeReference, pathOf } from "../../../syntax/tree";
import { nameOfCallee } from "../../../transforms/signatures/callee";
import { FINDS_ROWS, ROLE_NAMES } from "../../../vocabulary/io";
import { LONGEST_NAME } from "../../../vocabulary/naming/roles";
import { typeStemOf } from "../../../vocabulary/naming/types";
import { actionNamesFor, parameterNamesForValue } from "../../../vocabulary/naming/values";
import { camelCased, capitalised, wordsOf } from "../../../vocabulary/words";
import { hasMember } from "../fields";
import type { Owner } from "../owner";
import { localHolding } from "../replace-uses";
import { holderNameOf } from "../target";
import { importNamed, type Mention, type Mentions } from "./dependencies";

export interface Naming {
  readonly name: string;
  /** Where the parameter hides the import and needs it for its default, the file imports it under this name. */
  readonly alias?: string;
}

/** The name by which `--members` and a `deps` object know the dependency. */
export function keyOf({ kind, label, node, root }: Mention): string {
  if (kind === "environment") return "env";
  if (kind === "clock") return "now";
  if (kind === "global") return label.split(".").at(-1) ?? label;
  const owner = ts.isCallExpression(node) ? pathOf(node.expression)?.at(-2) : undefined;
  return owner ? camelCased(owner.text) : root.getText();
}

interface NameRequest {
  readonly mentions: Mentions;
  readonly owners: readonly Owner[];
  readonly chosen: string | undefined;
  /** The owner's own signature is going to name the real value. */
  readonly hasDefault: boolean;
  /** The parameter is a function that returns the value. */
  readonly isGetter: boolean;
}

/** The imported name is best, since the code that uses it then stays as it is. */
export function nameForParameter(editor: Editor, request: NameRequest): Naming {
  const { mentions, owners, chosen, hasDefault, isGetter } = request;
  const [{ kind, root }] = mentions;
  const key = keyOf(mentions[0]);
  const isTaken = (name: string): boolean => owners.some((it) => isTakenIn(editor, it, mentions, name, isGetter));
  const roles = ROLE_NAMES.flatMap(([pattern, role]) => (pattern.test(key) ? role : []));
  const isNamed = kind === "import" || kind === "module variable";
  if (!isNamed) {
    const held = kind === "singleton" ? mentions.flatMap((it) => holderNameOf(it.node) ?? []).slice(0, 1) : [];
    const plain = [...roles, ...held, key, ...parameterNamesForValue(key, "object")];
    const names = isGetter ? [key, ...plain].map((it) => `get${capitalised(it)}`) : plain;
    return { name: chooseName(chosen, names, (it) => isTaken(it) || it === root.getText()) };
  }
  const binding = importNamed(root.getSourceFile(), key);
  const isOnlyUser = binding !== undefined && !isUsedElsewhere(editor, binding, mentions);
  const canAlias = isOnlyUser || (binding !== undefined && ts.isImportSpecifier(binding));
  const type = editor.code.checker.getTypeAtLocation(root);
  const isModel = FINDS_ROWS.some((it) => type.getProperty(it));
  const isFunction = mentions.some(({ node }) => callOf(node));
  const others = parameterNamesForValue(key, isModel ? "model" : isFunction ? "function" : "object");
  const className = type.getSymbol()?.declarations?.some(ts.isClassLike) ? type.getSymbol()?.name : undefined;
  const ofClass = className === undefined || className === "default" || canAlias ? [] : [camelCased(className)];
  const isOfPackage = type.getSymbol()?.declarations?.every((it) => !isOwn(editor.code, it)) === true;
  const ofClient =
    key === "db" ? ["database"] : isOfPackage && !isFunction && !/client$/i.test(key) ? [`${key}Client`] : [];
  const own = /^\p{Lu}/u.test(key) ? [] : [key];
  const names = hasDefault
    ? [
        ...roles,
        ...(isOnlyUser && !isFunction ? own : []),
        ...others.slice(0, -1),
        ...ofClient,
        ...own,
        ...ofClass,
        ...(isFunction ? actionNamesFor(key) : []),
        ...others,
      ]
    : [...own, ...roles, ...others];
  const name = chooseName(chosen, names, (it) => isTaken(it) || (it === key && hasDefault && !canAlias));
  if (name !== key || !hasDefault || !binding) return { name };
  const isAliasTaken = (it: string): boolean =>
    isTakenInFile(editor, fileOf(root), it) || owners.some(({ node }) => isTakenInScope(editor, node, it));
  const existing = ts.isImportSpecifier(binding) ? aliasBeside(binding) : undefined;
  if (existing) return { name, alias: existing };
  const alias = firstFree(
    ["default", "real"].map((it) => it + capitalised(key)),
    isAliasTaken,
  );
  importAs(editor, binding, alias, isOnlyUser);
  return { name, alias };
}

/** For the type: `Mailer` if it stands for all of the file's use, and otherwise `RemindMailer`. */
export function namesForType(editor: Editor, name: string, { node }: Owner, isInterface: boolean): string[] {
  const context = namingContextOf(editor.code, fileOf(node));
  const prefix = isInterface ? context.prefix : "";
  const stem = ROLE_NAMES.find(([, role]) => role === name)?.[2] ?? capitalised(name.replace(/^given(?=\p{Lu})/u, ""));
  const owner = nameOfCallee(node);
  const ofOwner =
    owner === undefined ? [] : [typeStemOf(owner) + (wordsOf(owner).includes(name) ? "Dependency" : stem)];
  const isVague = wordsOf(stem).length === 1 && (stem.length <= 3 || /^(Client|Service|Database|Config)$/.test(stem));
  // A namesake in another file confuses less than a name of seven words.
  const prefersOwner =
    (context.hasTypeNamed(prefix + stem) || isVague) && ofOwner.every((it) => it.length <= LONGEST_NAME);
  const names = prefersOwner ? [...ofOwner, stem] : [stem, ...ofOwner];
  return [...names, `${stem}Like`].map((it) => prefix + it);
}

function isUsedElsewhere({ code }: Editor, binding: ts.Declaration, mentions: Mentions): boolean {
  return usesOfVariable(code, binding).some((use) => !mentions.some((it) => it.root === use));
}

function isTakenIn(
  editor: Editor,
  { node, kind }: Owner,
  mentions: Mentions,
  name: string,
  isGetter: boolean,
): boolean {
  const held = isGetter
    ? []
    : mentions.filter((it) => ts.isCallExpression(it.node)).flatMap((it) => localHolding(editor, it.node) ?? []);
  const freed = new Set<ts.Node>([
    ...mentions.map((it) => it.root),
    ...held.flatMap((it) => [it.name, ...usesOfVariable(editor.code, it)]),
  ]);
  const namesakes = findAll(node, ts.isIdentifier).filter((it) => {
    const isDeclared = (isBinding(it.parent) || ts.isFunctionDeclaration(it.parent)) && it.parent.name === it;
    // A parameter does not hide a namespace, such as the `axios` of `axios.AxiosError`.
    const isNamespace = isInType(it) && !ts.findAncestor(it, ts.isTypeQueryNode);
    return it.text === name && (isDeclared || (isScopeReference(it) && !isNamespace));
  });
  if (namesakes.length > 0 ? namesakes.some((it) => !freed.has(it)) : isTakenInScope(editor, node, name)) return true;
  if (!ts.isClassLike(node) || kind === "component") return false;
  const isItsField = (it: Mention): boolean =>
    ts.isPropertyDeclaration(it.node.parent) && holderNameOf(it.node) === name;
  return hasMember(editor, node, name) && (isGetter || mentions.length > 1 || !isItsField(mentions[0]));
}

/** An earlier injection in the file may have imported the value under a second name already. */
function aliasBeside(specifier: ts.ImportSpecifier): string | undefined {
  const exported = (specifier.propertyName ?? specifier.name).text;
  return specifier.parent.elements.find(
    (it) => it !== specifier && !it.isTypeOnly && it.propertyName?.text === exported,
  )?.name.text;
}

function importAs(
  editor: Editor,
  binding: ts.NamedDeclaration & { name: ts.Identifier },
  alias: string,
  replaces: boolean,
): void {
  const { name } = binding;
  if (ts.isImportSpecifier(binding)) return importUnderAlias(editor, binding, alias, replaces);
  editor.replace(name, ts.isBindingElement(binding) && !binding.propertyName ? `${name.text}: ${alias}` : alias);
}
