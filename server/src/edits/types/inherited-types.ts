import {
  declarationOfType,
  declaredTypeOf,
  isTypeDeclaration,
  supertypesOf,
  type TypeDeclaration,
} from "../../analysis/classes/hierarchy";
import { isOwn } from "../../analysis/compilation";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { findAll, isWithin } from "../../syntax/tree";
import { copy, type CopyOptions } from "../declarations/copy";
import { firstFree } from "../declarations/names";
import { type Editor, fileOf, type Site } from "../editor";
import { exportOfDependency } from "../imports/import-routes";
import { inPlaceOf } from "./type-operands";
import { typeText } from "./type-text";

/** Copies the annotations of a type's members as they read in that type, whichever generic base declares them. */
export class InheritedTypes {
  private readonly owner: TypeDeclaration | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly type: ts.Type,
    private readonly site: Site,
  ) {
    this.owner = declarationOfType(type);
  }

  /** Whether the node is in the very declaration of the type, and no type arguments are applied to that. */
  holdsAsWritten(node: ts.Node): boolean {
    const { owner } = this;
    return owner !== undefined && isWithin(node, owner) && declaredTypeOf(this.editor.code, owner) === this.type;
  }

  /** Undefined where the annotation would mean something else in this type, so that the checker has to be asked. */
  copy(node: ts.TypeNode | undefined, { mayStack }: Pick<CopyOptions, "mayStack"> = {}): string | undefined {
    if (!node || !(isOwn(this.editor.code, node) || this.isNameableAlias(node))) return undefined;
    if (findAll(node, ts.isTypeQueryNode).some((query) => /^this\b/.test(query.exprName.getText()))) return undefined;
    let isComplete = true;
    const rewrite = (it: ts.Node): string | undefined => {
      const parameter = ts.isTypeReferenceNode(it)
        ? declarationsAt(this.editor.code, it.typeName).find(ts.isTypeParameterDeclaration)
        : undefined;
      if (!parameter || this.holdsAsWritten(parameter)) return undefined;
      if (!isTypeDeclaration(parameter.parent)) {
        isComplete &&= !this.isBoundByFactory(parameter, node);
        return isWithin(parameter, node) ? undefined : this.nameOf(parameter);
      }
      // A conditional type distributes over a type parameter, but not over the union that stands in for it.
      const argument =
        ts.isConditionalTypeNode(it.parent) && it.parent.checkType === it
          ? undefined
          : this.argumentFor(parameter, parameter.parent);
      isComplete &&= argument !== undefined;
      return argument && inPlaceOf(it, argument);
    };
    const text = copy(this.editor, node, this.site, { rewrite, mayStack });
    return isComplete ? text : undefined;
  }

  /** An inherited method's type parameter is renamed if the type has one of the same name. */
  nameOf(parameter: ts.TypeParameterDeclaration): string {
    const name = parameter.name.text;
    const outer = this.holdsAsWritten(parameter) ? [] : (this.owner?.typeParameters ?? []).map((it) => it.name.text);
    if (!outer.includes(name) || (this.owner && isWithin(parameter, this.owner))) return name;
    const siblings = findAll(parameter.parent, ts.isTypeParameterDeclaration);
    const earlier = siblings.slice(0, siblings.indexOf(parameter)).map((it) => this.nameOf(it));
    const taken = [...outer, ...earlier, ...siblings.map((it) => it.name.text)];
    return firstFree(name.length === 1 ? ["U", "V", "W", "R"] : [name], (it) => taken.includes(it));
  }

  /**
   * Whether the type parameter belongs to a generic function that made a base class, so that only the checker knows
   * its value.
   */
  private isBoundByFactory({ parent: generic }: ts.TypeParameterDeclaration, annotation: ts.Node): boolean {
    const member = ts.findAncestor(annotation, (it) => ts.isClassElement(it) || ts.isTypeElement(it));
    const isOfMember = !member || isWithin(generic, member);
    return !isOfMember && !(this.owner && isWithin(this.owner, generic));
  }

  /** The checker would expand a library's alias of a union or a primitive, although the site can name it. */
  private isNameableAlias(node: ts.TypeNode): boolean {
    const { code } = this.editor;
    if (ts.isArrayTypeNode(node)) return this.isNameableAlias(node.elementType);
    if (!ts.isTypeReferenceNode(node) || !ts.isIdentifier(node.typeName) || node.typeArguments) return false;
    const symbol = localSymbolAt(code, node.typeName);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.TypeAlias)) return false;
    const location = typeof this.site === "string" ? code.program.getSourceFile(this.site) : this.site;
    const isInScope = code.checker.resolveName(symbol.name, location, ts.SymbolFlags.Type, false) === symbol;
    return isInScope || exportOfDependency(code, symbol, fileOf(this.site)) !== undefined;
  }

  private argumentFor(parameter: ts.TypeParameterDeclaration, generic: TypeDeclaration): string | undefined {
    const { owner, type, editor } = this;
    const index = generic.typeParameters?.indexOf(parameter) ?? -1;
    if (!owner) return undefined;
    if (generic === owner) {
      const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
      const given =
        type.aliasTypeArguments ?? (isReference ? editor.code.checker.getTypeArguments(type as ts.TypeReference) : []);
      return given[index] && typeText(editor, given[index], this.site, parameter);
    }
    const clause = [owner, ...supertypesOf(editor.code, owner)]
      .flatMap((it) => (ts.isTypeAliasDeclaration(it) ? [] : (it.heritageClauses ?? []).flatMap(({ types }) => types)))
      .find((it) => declarationOfType(editor.code.checker.getTypeAtLocation(it)) === generic);
    return clause && this.copy(clause.typeArguments?.[index] ?? parameter.default);
  }
}
