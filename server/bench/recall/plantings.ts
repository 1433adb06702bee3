import { applyEdits } from "../../src/edits/text/text";
import { declaredMembersOf } from "../../src/syntax/class-members";
import { ts } from "../../src/syntax/compiler";
import { type Place, placeOf } from "../../src/syntax/place";
import { findAll, isThis, sharesThis } from "../../src/syntax/tree";
import { dirname, relative, withoutExtension } from "../../src/workspace/paths";
import { isDisposable, isFactoryOrTable, isLoggerOrObserver } from "./exempt";
import { type Family, operationsOf, type WorkingMethod, workingMethod } from "./families";

/** One fault, written into one file of a sound project. */
export interface Planting {
  readonly kind: string;
  readonly file: string;
  readonly text: string;
  readonly rule: string;
  /** Where in the planted project a visible finding of the rule must start. */
  readonly expected: Place;
}

/** A working method that implements or overrides one of the base's now only throws. */
export function stubbedMembers({ base, variants }: Family): Planting[] {
  const operations = operationsOf(base);
  return variants.flatMap((variant) => {
    const working = operations.flatMap((name) => workingMethod(variant, name) ?? []);
    return working.flatMap((method) => {
      const source = method.getSourceFile();
      const stub = '{ throw new Error("This cannot be done here"); }';
      const text = applyEdits(source.text, [{ ...placeOf(method.body), text: stub }]);
      const planted = { file: source.fileName, text };
      const refused = {
        ...planted,
        kind: "a member stubbed: refused-member",
        rule: "refused-member",
        expected: placeOf(method.name),
      };
      const isUnmoved = base.getSourceFile().fileName !== source.fileName || base.pos < variant.pos;
      const isFat = ts.isInterfaceDeclaration(base) && working.length > 2 && isUnmoved && !isLoggerOrObserver(base);
      const fat = { ...planted, kind: "a member stubbed: fat-interface", rule: "fat-interface" };
      return isFat ? [refused, { ...fat, expected: placeOf(base.name) }] : [refused];
    });
  });
}

/** A field that was given an abstraction with several implementations, and calls it, now builds one of them. */
export function inlinedDependencies({ base, variants }: Family, classes: readonly ts.ClassDeclaration[]): Planting[] {
  const operations = operationsOf(base);
  const [variant] = variants.filter((it) => operations.some((name) => workingMethod(it, name)));
  if (!variant || variants.length < 2 || isDisposable(base)) return [];
  return classes
    .filter((owner) => !variants.includes(owner) && owner !== base)
    .flatMap((owner) =>
      declaredMembersOf(owner).flatMap((field) => {
        const isField = (ts.isPropertyDeclaration(field) || ts.isParameter(field)) && !field.initializer;
        const name = field.name?.getText() ?? "";
        const isCalled = operations.some((operation) => owner.getText().includes(`this.${name}.${operation}(`));
        if (!isField || field.type?.getText() !== base.name?.text || !isCalled) return [];
        const source = owner.getSourceFile();
        const declaration = `\nprivate readonly planted: ${base.name?.text} = new Planted();\n`;
        const uses = findAll(owner, ts.isPropertyAccessExpression).filter(
          (it) => it.getText() === `this.${name}` && ts.isPropertyAccessExpression(it.parent),
        );
        const edits = [
          { start: owner.members.pos, end: owner.members.pos, text: declaration },
          ...uses.map((it) => ({ ...placeOf(it.name), text: "planted" })),
        ];
        const isBeside = variant.getSourceFile().fileName === source.fileName;
        const body = applyEdits(source.text, edits).replace(
          "new Planted()",
          `new ${isBeside ? variant.name?.text : "Planted"}()`,
        );
        const text = isBeside ? body : `${body}\n${importOf(variant, "Planted", source.fileName)}`;
        const expected = {
          file: source.fileName,
          start: owner.members.pos,
          end: owner.members.pos + declaration.length,
        };
        return [
          { kind: "a dependency inlined: volatile-new", file: source.fileName, text, rule: "volatile-new", expected },
        ];
      }),
    );
}

/** The bodies of one polymorphic method become the arms of a new function: by class, and by a string code. */
export function switchesOver({ base, variants }: Family): Planting[] {
  const source = base.getSourceFile();
  const file = source.fileName;
  return operationsOf(base).flatMap((name) => {
    const arms = variants
      .flatMap((variant) => {
        const method = workingMethod(variant, name);
        return method && !onlyReturnsConstant(method) ? [{ variant, method }] : [];
      })
      .slice(0, 4);
    const [first] = arms;
    if (!first || new Set(arms.map(({ method }) => method.body.getText())).size < Math.max(arms.length, 2)) return [];
    if (isFactoryOrTable(arms.map(({ method }) => method))) return [];
    const nameOf = (variant: ts.ClassDeclaration): string =>
      (variant.getSourceFile().fileName === file ? "" : "Planted") + variant.name?.text;
    const imports = arms
      .filter(({ variant }) => variant.getSourceFile().fileName !== file)
      .map(({ variant }) => importOf(variant, nameOf(variant), file));
    const parameters = first.method.parameters.map((it) => it.getText());
    const plant = (kind: string, subject: string[], body: string): Planting => {
      const head = `${source.text}\n${imports.join("")}export async function planted(${[...subject, ...parameters].join(", ")}) {\n`;
      return {
        kind,
        file,
        text: `${head}${body}\n}\n`,
        rule: "type-switch",
        expected: { file, start: head.length, end: head.length },
      };
    };
    const item = `item: ${base.name?.text}`;
    const chain = arms
      .map(({ variant, method }) => `if (item instanceof ${nameOf(variant)}) ${bodyOf(method)}`)
      .join(" else ");
    const cases = arms
      .map(({ variant, method }) => `case "${variant.name?.text}": ${bodyOf(method)} break;`)
      .join("\n");
    const byClass = plant("polymorphism undone by class: type-switch", [item], chain);
    return arms.length < 3
      ? [byClass]
      : [
          byClass,
          plant("polymorphism undone by code: type-switch", ["kind: string", item], `switch (kind) {\n${cases}\n}`),
        ];
  });
}

function onlyReturnsConstant({ body }: WorkingMethod): boolean {
  return /^\{\s*return (true|false|null|undefined|-?\d+|["'].*["']|\[\])?;?\s*\}$/.test(body.getText());
}

function bodyOf({ body }: WorkingMethod): string {
  const isSelf = (node: ts.Node): node is ts.Node => isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword;
  const start = body.getStart();
  return applyEdits(
    body.getText(),
    findAll(body, isSelf, sharesThis).map((it) => ({
      start: it.getStart() - start,
      end: it.end - start,
      text: "item",
    })),
  );
}

function importOf(variant: ts.ClassDeclaration, as: string, from: string): string {
  return `import { ${variant.name?.text} as ${as} } from "./${relative(dirname(from), withoutExtension(variant.getSourceFile().fileName))}";\n`;
}
