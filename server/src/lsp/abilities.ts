import { type InitializeParams, MarkupKind, ResourceOperationKind } from "vscode-languageserver";
import type { InitializationOptions } from "./protocol";

/** What the client said that it can do. */
export interface Abilities {
  readonly isOwnClient: boolean;
  readonly pullsDiagnostics: boolean;
  readonly refreshesDiagnostics: boolean;
  readonly resolvesEdits: boolean;
  readonly showsDisabledActions: boolean;
  readonly takesDocumentChanges: boolean;
  readonly createsFiles: boolean;
  readonly appliesEdits: boolean;
  readonly watchesFiles: boolean;
  readonly hasFolders: boolean;
  readonly answersConfiguration: boolean;
  readonly registersForConfiguration: boolean;
  readonly showsMarkdown: boolean;
}

export function abilitiesOf({ capabilities }: InitializeParams, options: InitializationOptions): Abilities {
  const { textDocument, workspace } = capabilities;
  const createsFiles = workspace?.workspaceEdit?.resourceOperations?.includes(ResourceOperationKind.Create) ?? false;
  return {
    isOwnClient: options.isOwnClient === true,
    pullsDiagnostics: textDocument?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport ?? false,
    resolvesEdits: textDocument?.codeAction?.resolveSupport?.properties.includes("edit") ?? false,
    showsDisabledActions: textDocument?.codeAction?.disabledSupport ?? false,
    // File operations exist only inside `documentChanges`. Neovim advertises the first and not the second.
    takesDocumentChanges: createsFiles || workspace?.workspaceEdit?.documentChanges === true,
    createsFiles,
    appliesEdits: workspace?.applyEdit ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
    hasFolders: workspace?.workspaceFolders ?? false,
    answersConfiguration: workspace?.configuration ?? false,
    registersForConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration ?? false,
    showsMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
  };
}
