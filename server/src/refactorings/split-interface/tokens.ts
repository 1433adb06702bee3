// A container that resolves a parameter by its class would not find a provider for a role. It still does if a decorator
// names the class: `@Inject(Files) files: ReadableFiles`.
import { subtypesOf } from "../../analysis/classes/hierarchy";
import { type Compilation, projectAt } from "../../analysis/compilation";
import type { Slot } from "../../analysis/flow/slots";
import type { Editor } from "../../edits/editor";
import { nameOf, nameOfPackageExport } from "../../edits/imports/imports";
import { type Container, containerOf, originOf } from "../../edits/text/containers";
import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, hasModifier } from "../../syntax/tree";
import { INJECTION_QUALIFIERS } from "../../vocabulary/containers";
import type { Original } from "./model";

/** The parameters whose type is their token, where a decorator can say the same. */
export function tokensAmong(code: Compilation, references: readonly ts.TypeReferenceNode[]): Map<Slot, Container> {
  return new Map(
    references.flatMap(({ parent: slot }) => {
      const container = ts.isParameter(slot) && containerResolvingByType(code, slot);
      return container ? [[slot, container] as const] : [];
    }),
  );
}

function containerResolvingByType(code: Compilation, slot: ts.ParameterDeclaration): Container | undefined {
  if (!ts.isConstructorDeclaration(slot.parent) || slot.dotDotDotToken) return undefined;
  const owner = slot.parent.parent;
  const { experimentalDecorators } = projectAt(code, slot).options;
  const hasNoToken = decoratorsOf(slot).every((it) => INJECTION_QUALIFIERS.test(originOf(code, it)?.exportName ?? ""));
  const container = experimentalDecorators && hasNoToken ? containerOf(code, owner) : undefined;
  // A template, which we do not compile, can read any field but a private one.
  const isShown = isParameterProperty(slot) && !hasModifier(slot, ts.SyntaxKind.PrivateKeyword);
  if (!container || (container.kind === "angular" && isShown)) return undefined;
  // A subclass inherits the decorator by position, whatever its own constructor has there.
  return subtypesOf(code, owner).length === 0 ? container : undefined;
}

export function spellOutTokens(editor: Editor, { tokens, owner }: Original, retyped: Iterable<Slot>): void {
  for (const slot of retyped) {
    const container = tokens.get(slot);
    if (!container) continue;
    const route = { specifier: container.packageName, exportName: container.inject };
    const inject = nameOfPackageExport(editor, route, slot, "value");
    editor.prepend(slot, `@${inject}(${nameOf(editor, owner, slot, "value")}) `);
  }
}
