import { ancestorsOfClass, hasOwnSource, lineageOf } from "../../../analysis/classes/class-reach";
import { classNamedBy, declarationOfType, declaredTypeOf, subtypesOf } from "../../../analysis/classes/hierarchy";
import type { Compilation } from "../../../analysis/compilation";
import { membersOfUnion } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { classNameOf, isAbstract } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { innermost } from "../../../syntax/transparent";
import { findAll } from "../../../syntax/tree";
import { memoised } from "../../../workspace/memo";
import type { Dispatch } from "../dispatch";
import { subjectPropertyOf } from "../operation/narrowed";

/** The classes that can take the arms of a conditional. */
export interface Hierarchy {
  /** The object whose method is going to be called. */
  readonly receiver: ts.Expression;
  /** Its type, without `null` and `undefined`. */
  readonly type: ts.Type;
  /**
   * It is declared as a `base` class or an `interface` of the project, or as a `union` of its classes. Anything else,
   * such as `object`, is `open` to values of no known class.
   */
  readonly kind: "base" | "interface" | "union" | "open";
  readonly root: ts.ClassLikeDeclaration | ts.InterfaceDeclaration | undefined;
  /** Bases before their subclasses. */
  readonly classes: readonly ts.ClassLikeDeclaration[];
  matches(label: ts.Expression, candidate: ts.ClassLikeDeclaration): boolean;
}

/**
 * If `mayChangeRoot` returns false, the subject's base class or interface is not edited, and is treated like `object`.
 */
export function hierarchyOf(
  code: Compilation,
  dispatch: Pick<Dispatch, "subject" | "by" | "branches">,
  mayChangeRoot: () => boolean,
): Hierarchy {
  const { checker } = code;
  const holder = dispatch.by === "value" ? subjectPropertyOf(code, dispatch.subject) : undefined;
  const receiver = dispatch.by === "value" ? holder?.object : dispatch.subject;
  if (!receiver) {
    throw new Refusal(
      `${quoteCode(dispatch.subject)} is a plain code, with no classes to take the arms. Try the variant \`strategies\``,
      dispatch.subject,
    );
  }
  const here = checker.getTypeAtLocation(receiver).getNonNullableType();
  const type = checker.getBaseConstraintOfType(here) ?? here;
  const declarations = membersOfUnion(type).map(
    (it) => it.getSymbol()?.declarations?.find(ts.isClassLike) ?? declarationOfType(it),
  );
  const own = declarations.flatMap((it) => (it && !ts.isTypeAliasDeclaration(it) && isEditable(code, it) ? it : []));
  const labels = dispatch.branches.flatMap((branch) => branch.labels);
  const named = new Map(holder ? [] : labels.map((label) => [label, classOfLabel(code, label, own)]));
  const isKnown = own.length === declarations.length;
  const root = isKnown && own.length === 1 && mayChangeRoot() ? own[0] : undefined;
  const isUnion = isKnown && own.length > 1 && own.every(ts.isClassLike);
  const kind = root ? (ts.isClassLike(root) ? "base" : "interface") : isUnion ? "union" : "open";

  const topClasses = kind === "open" ? [] : own;
  const isAbove = (candidate: ts.ClassLikeDeclaration): boolean =>
    topClasses.filter(ts.isClassLike).some((top) => ancestorsOfClass(code, top).includes(candidate));
  const seeds = [...topClasses, ...[...named.values()].filter((it) => !isAbove(it))];
  const all = new Set(seeds.flatMap((seed) => [seed, ...subtypesOf(code, seed)]).filter(ts.isClassLike));
  const isSubclass = (it: ts.ClassLikeDeclaration): boolean =>
    root !== undefined || lineageOf(code, it).some((base) => seeds.includes(base));
  const classes = [...all].filter(isSubclass).sort((a, b) => lineageOf(code, a).length - lineageOf(code, b).length);
  if (holder) {
    return { receiver, type, kind, root, classes, matches: matcherByCode(code, classes, holder.key, dispatch.subject) };
  }
  const testsPassedBy = memoised(
    (candidate: ts.ClassLikeDeclaration) =>
      new Set<ts.Node | undefined>(dispatch.by === "class" ? lineageOf(code, candidate) : [candidate]),
  );
  const matches: Hierarchy["matches"] = (label, candidate) => testsPassedBy(candidate).has(named.get(label));
  return { receiver, type, kind, root, classes, matches };
}

function isEditable(code: Compilation, node: ts.Node): boolean {
  return hasOwnSource(code, node) && code.workspace.roleOf(node.getSourceFile().fileName) !== "generated";
}

/** `Penguin`, `Penguin.name` or `"Penguin"`. */
function classOfLabel(
  code: Compilation,
  label: ts.Expression,
  roots: readonly (ts.ClassLikeDeclaration | ts.InterfaceDeclaration)[],
): ts.ClassLikeDeclaration {
  const node = innermost(label);
  let found: ts.ClassLikeDeclaration | undefined;
  if (ts.isStringLiteralLike(node)) {
    const isIt = (it: ts.Node): it is ts.ClassLikeDeclaration =>
      ts.isClassLike(it) && (it.name ?? classNameOf(it))?.text === node.text;
    const near = roots.flatMap((root) => [root, ...subtypesOf(code, root)]).filter(isIt);
    const anywhere = (): ts.ClassLikeDeclaration[] =>
      [...code.sources].filter((it) => it.text.includes(node.text)).flatMap((it) => findAll(it, isIt));
    const [only, another] = near.length > 0 ? near : anywhere();
    found = another ? undefined : only;
  } else {
    const named = ts.isPropertyAccessExpression(node) && node.name.text === "name" ? node.expression : node;
    const isConstant = ts.isIdentifier(named) || ts.isPropertyAccessExpression(named);
    found = isConstant && /(^|\.)\p{Lu}[^.]*$/u.test(named.getText()) ? classNamedBy(code, named) : undefined;
  }
  if (!found || !isEditable(code, found)) {
    throw new Refusal(
      `\`${label.getText()}\` is not one class of this project, so it cannot be given a method. Handle that case in an \`if\` of its own before the conditional first`,
      label,
    );
  }
  const custom = lineageOf(code, found)
    .flatMap((it) => it.members)
    .find((it) => it.name?.getText() === "[Symbol.hasInstance]");
  if (custom) {
    throw new Refusal(
      `\`${label.getText()}\` has a \`Symbol.hasInstance\`, so objects that pass its test may lack a new method. Test a type code instead, and try the variant \`strategies\``,
      custom,
    );
  }
  return found;
}

/** For `switch (shape.kind)`, where each class fixes its own `kind`. */
function matcherByCode(
  code: Compilation,
  classes: readonly ts.ClassLikeDeclaration[],
  key: string,
  subject: ts.Node,
): Hierarchy["matches"] {
  const { checker } = code;
  const codeOf = (candidate: ts.ClassLikeDeclaration): ts.Type | undefined => {
    const property = declaredTypeOf(code, candidate).getProperty(key);
    const type = property && checker.getTypeOfSymbol(property);
    return type && type.flags & ts.TypeFlags.Unit ? type : undefined;
  };
  const loose = classes.find((it) => !isAbstract(it) && !codeOf(it));
  if (loose || classes.length === 0) {
    throw new Refusal(
      `The class of an object does not decide its \`${key}\`, so a method could run the wrong arm. Try the variant \`strategies\``,
      loose?.name ?? subject,
    );
  }
  return (label, candidate) => {
    const own = codeOf(candidate);
    return own !== undefined && checker.isTypeAssignableTo(checker.getTypeAtLocation(label), own);
  };
}
