// Which fixed value the cursor is on, and whether it is worth an entry in the menu.
import { moduleImportedBy } from "../../../edits/imports/bindings";
import type { Routine } from "../../../facts/entities";
import { ts } from "../../../syntax/compiler";
import { innermost, outermost } from "../../../syntax/transparent";
import { callOf, nodeAt } from "../../../syntax/tree";
import { REACT_HOOK } from "../../../vocabulary/member-names";
import { UI_PACKAGE } from "../../../vocabulary/react";
import { METHOD_OF_PLAIN_VALUE } from "../../../vocabulary/standard-library";
import type { OfferContext } from "../../refactoring";
import { type Owner, ownerOf } from "../owner";
import { buildsPlainValue, parameterAround } from "../target";
import {
  accessesFrom,
  declarationInFile,
  dependenciesIn,
  importNamed,
  isRoot,
  type Mention,
  mentionFrom,
} from "./dependencies";

export interface ValueTarget {
  readonly mention: Mention;
  /** At a use, the function or class around it. At an import, all that use it. */
  readonly owners: readonly [Owner, ...Owner[]];
}

export function valueAt(context: OfferContext): ValueTarget | undefined {
  const { source, selection } = context;
  // What a test imports is its tools and its subject.
  if (context.workspace.roleOf(source.fileName) === "test") return undefined;
  const node = nodeAt(source, selection.start);
  const statement = ts.findAncestor(node, ts.isStatement);
  const mentions =
    statement?.parent === source && moduleImportedBy(statement) !== undefined
      ? mentionsOfImport(node, statement, context)
      : [mentionAround(node) ?? []].flat();
  const owned = mentions.flatMap((mention) => {
    const owner = ownerOf(mention.node);
    return owner ? [{ mention, owner }] : [];
  });
  const [first] = owned.filter(({ mention }) => isCollaborator(mention, context));
  if (!first) return undefined;
  const others = owned
    .filter(({ mention, owner }) => mention.label === first.mention.label && !parameterAround(mention.node, owner.node))
    .map(({ owner }) => owner)
    .filter(({ node: it }, index, all) => it !== first.owner.node && all.findIndex((o) => o.node === it) === index);
  return { mention: first.mention, owners: [first.owner, ...others] };
}

/** Anywhere in a statement that imports just one name, the cursor counts as on that name. */
function mentionsOfImport(node: ts.Node, statement: ts.Statement, { source }: OfferContext): Mention[] {
  const imported = [...dependenciesIn(source.statements).values()].flat().flatMap((mention) => {
    const binding = importNamed(source, mention.root.getText());
    return binding && binding.pos >= statement.pos && binding.end <= statement.end ? [{ mention, binding }] : [];
  });
  const picked = imported.filter(({ binding }) => ts.isIdentifier(node) && binding === node.parent);
  const isOnly = !ts.isIdentifier(node) && new Set(imported.map(({ binding }) => binding)).size === 1;
  return (isOnly ? imported : picked).map(({ mention }) => mention);
}

/** The cursor may be on any name of `db.select().from(…)`, or on the `await` or `new` before it. */
function mentionAround(node: ts.Node): Mention | undefined {
  let head =
    ts.isPropertyAccessExpression(node.parent ?? node) || ts.isMetaProperty(node.parent ?? node) ? node.parent : node;
  const leads = (it: ts.Node): it is ts.Node & { expression: ts.Expression } =>
    ts.isPropertyAccessExpression(it) || ts.isAwaitExpression(it) || (it !== node && ts.isCallExpression(it));
  while (leads(head) || (head === node && ts.isNewExpression(head))) head = innermost(head.expression);
  return isRoot(head) ? mentionFrom(head) : undefined;
}

/** Whether a test could want to replace it. Constants, enums, hooks and the functions of a UI framework are not such. */
export function isCollaborator({ kind, root }: Mention, context: OfferContext): boolean {
  if ((kind !== "import" && kind !== "module variable") || !ts.isIdentifier(root)) return true;
  const steps = accessesFrom(root);
  const last = steps.at(-1) ?? root;
  const name = (ts.isPropertyAccessExpression(last) ? last.name : root).text;
  if (REACT_HOOK.test(name)) return false;
  const binding = importNamed(context.source, root.text);
  const specifier = binding && moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
  if (specifier !== undefined && UI_PACKAGE.test(specifier)) return false;
  const declaration = specifier === undefined ? declarationInFile(root) : exportBehind(root, specifier, context);
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  if (value && ts.isExpression(value) && isPlainValue(innermost(value))) return false;
  const isCalled = callOf(outermost(last)) !== undefined || ts.isTaggedTemplateExpression(last.parent);
  if (kind === "module variable" && (!value || ts.isFunctionLike(value) || ts.isClassLike(value))) {
    return isCalled && (value === undefined || reachesOut(root, context));
  }
  if (isCalled) return last === root || value !== undefined || !METHOD_OF_PLAIN_VALUE.test(name);
  // Constants and the members of enums have capitals, while `Settings.limits` reads an object.
  const isConstant = !/\p{Ll}/u.test(root.text) || (/^\p{Lu}/u.test(root.text) && /^\p{Lu}/u.test(name));
  if (isConstant || (declaration && ts.isEnumDeclaration(declaration))) return false;
  if (last !== root) return kind === "import" && name !== "length";
  // An object or function that is passed on is how a dependency looks at the callers of code that already takes it.
  const holder = ts.isObjectLiteralElement(root.parent) ? root.parent.parent.parent : root.parent;
  return ts.isCallOrNewExpression(holder) || ts.isJsxExpression(holder) || ts.isVariableDeclaration(holder);
}

/** The declaration of a named import, where the imported file itself has it. */
function exportBehind(
  name: ts.Identifier,
  specifier: string,
  { source, workspace }: OfferContext,
): ts.Node | undefined {
  const target = workspace.resolveImport(source.fileName, specifier);
  const statements = (target.kind === "file" ? workspace.syntaxOf(target.file)?.statements : undefined) ?? [];
  return statements
    .flatMap((it): readonly (ts.VariableDeclaration | ts.EnumDeclaration)[] =>
      ts.isVariableStatement(it) ? it.declarationList.declarations : ts.isEnumDeclaration(it) ? [it] : [],
    )
    .find((it) => it.name.getText() === name.text);
}

function isPlainValue(value: ts.Expression): boolean {
  if (ts.isNewExpression(value)) return buildsPlainValue(value);
  return (
    ts.isLiteralExpression(value) ||
    ts.isTemplateExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isPrefixUnaryExpression(value)
  );
}

/** Whether the function of this file that is called here does I/O. Its other helpers are simply parts of the code. */
function reachesOut(root: ts.Node, { source, model }: OfferContext): boolean {
  const calleesIn = (routine: Routine): Routine[] =>
    model.io.effectsOf(routine).steps.flatMap(({ start, callee }) => (start === root.getStart() ? callee : []));
  return model.io.pathFrom(model.routinesIn(source.fileName).flatMap(calleesIn), false) !== undefined;
}
