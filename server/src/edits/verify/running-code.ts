// Finds the code that may run while a file loads. It reads syntax alone, since the files as they are after a change have
// no type checker. So a method counts as called if running code calls a member of that name, and can get hold of the
// method's class or object.
import { isCalledAtOnce } from "../../analysis/flow/data-flow";
import { heritageOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { callOf, findAll } from "../../syntax/tree";
import { moduleImportedBy } from "../imports/bindings";

/** The top-level declaration that a name stands for, and the expression that names it: `fares` or `tariffs.fares`. */
export type Resolver = (name: ts.Identifier) => { readonly value: ts.Node; readonly reference: ts.Node } | undefined;

/** The names in the file's own statements, and in the functions, constructors, methods and accessors that these run. */
export function namesUsedOnLoading(source: ts.SourceFile, resolve: Resolver): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  const running = new Set<ts.Node>([source]);
  const held = new Set<ts.Node>();
  const members: ts.NamedDeclaration[] = [];
  const accessed = new Set<string>();
  const called = new Set<string>();

  const hold = (value: ts.Node): void => {
    if (held.has(value)) return;
    held.add(value);
    for (const node of nodesRunBy(value)) {
      if (ts.isClassLike(node)) members.push(...node.members);
      if (ts.isObjectLiteralExpression(node)) members.push(...node.properties);
      const found = ts.isIdentifier(node) ? resolve(node) : undefined;
      // A function that is called may return any object that it names.
      if (found && (!ts.isFunctionLike(found.value) || callOf(found.reference))) hold(found.value);
    }
  };

  for (const code of running) {
    for (const node of nodesRunBy(code)) {
      if (ts.isPropertyAccessExpression(node)) (callOf(node) ? called : accessed).add(node.name.text);
      if (!ts.isIdentifier(node)) continue;
      names.push(node);
      const { value, reference } = resolve(node) ?? {};
      if (!value || !reference) continue;
      const isConstructed = ts.isNewExpression(reference.parent) && reference.parent.expression === reference;
      if (!ts.isFunctionLike(value)) hold(value);
      else if (isConstructed || callOf(reference)) running.add(value);
      if (isConstructed) for (const part of constructionOf(value, resolve)) running.add(part);
    }
    for (const member of members) {
      const name = memberNameOf(member);
      const runs = called.has(name) || (ts.isAccessor(member) && accessed.has(name));
      const body = runs ? functionOf(member) : undefined;
      if (body) running.add(body);
    }
  }
  return names;
}

/** What `new` runs of a class and its bases: the constructors, and the initialisers of fields that are not functions. */
function constructionOf(value: ts.Node, resolve: Resolver): ts.Node[] {
  const parts: ts.Node[] = [];
  const classes = new Set([value].filter(ts.isClassLike));
  for (const owner of classes) {
    const isField = (it: ts.Node): boolean => ts.isPropertyDeclaration(it) && !isStatic(it) && !functionOf(it);
    parts.push(...owner.members.filter((it) => ts.isConstructorDeclaration(it) || isField(it)));
    const bases = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword)
      .flatMap(({ expression }) => findAll(expression, ts.isIdentifier))
      .flatMap((name) => resolve(name)?.value ?? []);
    for (const base of bases.filter(ts.isClassLike)) classes.add(base);
  }
  return parts;
}

/** A method or accessor itself, or the function that a field or property holds. */
function functionOf(member: ts.Node): ts.Node | undefined {
  const value = ts.isPropertyDeclaration(member) || ts.isPropertyAssignment(member) ? member.initializer : member;
  return ts.isFunctionLike(value) ? value : undefined;
}

/** Once a function or an initialiser runs, all of it may, with the callbacks in it. */
function nodesRunBy(code: ts.Node): ts.Node[] {
  const runs = ts.isFunctionLike(code) || ts.isPropertyDeclaration(code) ? (): boolean => true : runsOnLoading;
  return findAll(code, (node): node is ts.Node => node === code || runs(node), runs);
}

/**
 * Everything runs as the file loads, except imports and exports, the initialisers of instance fields, and the bodies and
 * default values of functions. The callback of a method such as `map` does run.
 */
function runsOnLoading(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSourceFile(parent)) return moduleImportedBy(node) === undefined && !ts.isExportDeclaration(node);
  if (ts.isFunctionLike(parent)) return !("body" in parent) || parent.body !== node || isCalledAtOnce(parent);
  const waits = ts.isParameter(parent) || (ts.isPropertyDeclaration(parent) && !isStatic(parent));
  return !waits || parent.initializer !== node;
}
