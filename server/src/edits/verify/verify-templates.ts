// Whatever an Angular template reaches through its component before an edit, it must still reach afterwards.
import { isOwn } from "../../analysis/compilation";
import { propertyNameOf } from "../../analysis/flow/uses";
import { type TemplateUse, templateUsesOf } from "../../analysis/hazards/templates";
import { groupBy } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { MAY_HAVE_TEMPLATE } from "../../vocabulary/frameworks";
import type { Editor } from "../editor";

/** One thing, as the programs from before and after the edit have it. */
type Both<T> = readonly [before: T, after: T];

/** Generic types can unfold without end. */
const MAX_DEPTH = 8;

export function verifyTemplates(editor: Editor, file: FilePath, programs: () => Both<ts.Program>): void {
  if (!MAY_HAVE_TEMPLATE.test(editor.code.workspace.textOf(file) ?? "")) return;
  const [before, after] = programs();
  const classesIn = (program: ts.Program): ts.ClassDeclaration[] =>
    program.getSourceFile(file)?.statements.filter(ts.isClassDeclaration) ?? [];
  for (const component of classesIn(before)) {
    const uses = templateUsesOf(editor.code, component);
    const edited = classesIn(after).find(({ name }) => name?.text === component.name?.text);
    if (edited && uses.length > 0) {
      new Comparison(editor, [before.getTypeChecker(), after.getTypeChecker()], uses).check([component, edited]);
    }
  }
}

class Comparison {
  private readonly afterDots: ReadonlyMap<string, readonly TemplateUse[]>;
  private readonly compared = { whole: new Map<ts.Type, ts.Type[]>(), inPart: new Map<ts.Type, ts.Type[]>() };

  constructor(
    private readonly editor: Editor,
    private readonly checkers: Both<ts.TypeChecker>,
    private readonly uses: readonly TemplateUse[],
  ) {
    this.afterDots = byName(uses.filter(({ isOfOther }) => isOfOther));
  }

  check(component: Both<ts.ClassDeclaration>): void {
    const types = this.each(component, (node, checker) => checker.getTypeAtLocation(node));
    for (const [name, uses] of byName(this.uses.filter(({ isOfOther }) => !isOfOther))) {
      this.checkMember(types, name, uses, 0);
    }
  }

  private checkMember(owner: Both<ts.Type>, name: string, uses: readonly TemplateUse[], depth: number): void {
    const [before, after] = this.each(owner, (type) => memberOf(type, name, depth === 0));
    const [first] = uses;
    if (!before || !first) return;
    if (!after) {
      return this.editor.risk(
        {
          problem: `A template uses \`${name}\`, which it could no longer reach`,
          effect: "the template will fail to compile, or read `undefined`",
          advice: "Change the template first",
        },
        first.place,
      );
    }
    // What a library declares only changes with its type arguments, and those are compared by themselves.
    if (before.valueDeclaration && !isOwn(this.editor.code, before.valueDeclaration)) return;
    const types = this.each([before, after], (symbol, checker) => checker.getTypeOfSymbol(symbol));
    this.checkValue(
      types,
      uses.find(({ isWhole }) => isWhole),
      depth + 1,
    );
  }

  /** `passedOn` is where the template passes the value to something else, which may need any member. */
  private checkValue(value: Both<ts.Type>, passedOn: TemplateUse | undefined, depth: number): void {
    const types = this.each(value, (type) => type.getNonNullableType());
    const [before, after] = types;
    const compared = passedOn ? this.compared.whole : this.compared.inPart;
    const earlier = compared.get(before) ?? [];
    if (depth > MAX_DEPTH || earlier.includes(after) || after.flags & ts.TypeFlags.Any) return;
    compared.set(before, [...earlier, after]);
    const names = before.getProperties().map(propertyNameOf);
    const lost = passedOn && names.find((name) => memberOf(before, name) && !memberOf(after, name));
    if (passedOn && lost !== undefined) {
      this.editor.risk(
        {
          problem: `A template passes on \`${passedOn.name}\`, whose type would lose \`${lost}\``,
          effect: `the template will fail to compile if its receiver needs \`${lost}\``,
          advice: "Check that the receiver does not need that member",
        },
        passedOn.place,
      );
    }
    for (const name of names) this.checkMember(types, name, this.afterDots.get(name) ?? [], depth);
    const [held, heldAfter] = this.each(types, contentsOf);
    held.forEach((type, index) => {
      const other = heldAfter[index];
      if (other && held.length === heldAfter.length) this.checkValue([type, other], passedOn, depth + 1);
    });
  }

  private each<From, To>([before, after]: Both<From>, map: (from: From, checker: ts.TypeChecker) => To): Both<To> {
    return [map(before, this.checkers[0]), map(after, this.checkers[1])];
  }
}

function byName(uses: readonly TemplateUse[]): Map<string, TemplateUse[]> {
  return groupBy(uses, ({ name }) => name);
}

/** A template can read the protected members of its own component, and of nothing else. */
function memberOf(type: ts.Type, name: string, isOfComponent = false): ts.Symbol | undefined {
  const member = type.getProperty(name);
  const flags = member?.valueDeclaration ? ts.getCombinedModifierFlags(member.valueDeclaration) : 0;
  const hidden = isOfComponent ? ts.ModifierFlags.Private : ts.ModifierFlags.NonPublicAccessibilityModifier;
  return flags & hidden ? undefined : member;
}

/** The types of the values that a collection, stream, signal or function yields. */
function contentsOf(type: ts.Type, checker: ts.TypeChecker): ts.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const index = type.getStringIndexType();
  return [
    ...(isReference ? checker.getTypeArguments(type as ts.TypeReference) : []),
    ...type.getCallSignatures().map((signature) => signature.getReturnType()),
    ...(index ? [index] : []),
  ];
}
