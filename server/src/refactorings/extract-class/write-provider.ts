// The parts of the two classes that differ where the new one is a provider.
import { localSymbolAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { isTakenInScope } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { nameOf, nameOfSymbol } from "../../edits/imports/imports";
import { quoted } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, isWithin } from "../../syntax/tree";
import { askForProvider, asksThroughFields } from "../../transforms/containers/ask-for-provider";
import type { Injected } from "../../transforms/containers/injected";
import { registerBeside } from "../../transforms/containers/register-beside";
import { fieldNamesFor } from "../../vocabulary/naming/values";
import { camelCased } from "../../vocabulary/words";
import type { Extraction, Provider } from "./extraction";
import { isMoved } from "./group";
import { freeMemberName } from "./member-names";
import { isLogger } from "./provider";

/** The text by which the new class is a provider, and asks for its collaborators as the old class does. */
export interface ProviderText {
  readonly decorator: string;
  readonly fields: readonly string[];
  readonly parameters: readonly string[];
  readonly statements: readonly string[];
}

export function providerText(
  editor: Editor,
  { old, group }: Extraction,
  provider: Provider,
  declared: NewDeclaration,
): ProviderText {
  const { site } = declared;
  const { container, needs, hasState, loggerSetUp } = provider;
  const decorator = registerBeside({
    editor,
    container,
    owner: old.owner,
    needs,
    hasState,
    site,
    changesConstructor: !asksThroughFields(editor.code, container, old.owner),
    nameAt: (at) => nameOf(editor, declared, at, "value"),
  });
  const logging = [...needs.filter(isLogger).map((it) => it.request), ...loggerSetUp];
  // The name is written as text, since importing the old class for it would make a cycle.
  const labels = [`${old.name}.name`, "this.constructor.name"];
  const rewrite = (node: ts.Node): string | undefined => {
    const isLabel = ts.isPropertyAccessExpression(node) && labels.includes(node.getText());
    return isLabel && logging.some((it) => isWithin(node, it)) ? quoted(old.name, editor.style(site).quote) : undefined;
  };
  if (logging.some((it) => labels.some((label) => it.getText().includes(label)))) {
    editor.notes.push(`\`${declared.name}\` logs under the name \`${old.name}\`, so that the log stays as it was.`);
  }
  const isKept = ({ member }: Injected): boolean =>
    member !== undefined && old.uses.some((it) => it.member === member && isMoved(group, it.node));
  const memberText = (node: ts.Node, isField: boolean): string => {
    const modifiers = modifiersOf(node, "public", "protected", "private", "override");
    const scope = ts.isPropertyDeclaration(node) && ts.isPrivateIdentifier(node.name) ? [] : ["private"];
    return copyMember(editor, node, site, { modifiers: isField ? [...scope, ...modifiers] : [], rewrite }).trim();
  };
  for (const { request } of needs) importForMetadata(editor, request, site);
  const storage = needs.filter(isKept).flatMap((it) => it.storage);
  return {
    decorator,
    fields: [...needs.map((it) => it.request), ...storage]
      .filter(ts.isPropertyDeclaration)
      .map((it) => memberText(it, true)),
    parameters: needs
      .filter((it) => ts.isParameter(it.request))
      .map((it) => memberText(it.request, it.storage.length === 0 && isKept(it))),
    statements: [...storage.filter(ts.isStatement), ...loggerSetUp].map((it) =>
      copy(editor, it, site, { rewrite, withComments: true }),
    ),
  };
}

/** The container finds what to pass by the parameter's type, which therefore has to be imported as a value. */
function importForMetadata(editor: Editor, request: Injected["request"], site: Site): void {
  const { type } = request;
  const hasToken = decoratorsOf(request).some(
    ({ expression: it }) => ts.isCallExpression(it) && it.arguments.length > 0,
  );
  const name = type && ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) ? type.typeName : undefined;
  const symbol = name && !hasToken && !request.initializer ? localSymbolAt(editor.code, name) : undefined;
  if (symbol) nameOfSymbol(editor, symbol, site, "value");
}

/** Has the old class ask for the new one, and returns the name of the member that holds it. */
export function addProviderHolder(
  editor: Editor,
  extraction: Extraction,
  provider: Provider,
  declared: NewDeclaration,
): string {
  const { owner, constructor, name: oldName } = extraction.old;
  const suggestions = [camelCased(declared.name), ...fieldNamesFor(oldName, declared.name)];
  const name = freeMemberName(
    extraction,
    "",
    suggestions.filter((it) => !isTakenInScope(editor, constructor ?? owner, it)),
  );
  askForProvider(editor, { ...provider, owner, name, nameAt: (site) => nameOf(editor, declared, site, "value") });
  return name;
}
