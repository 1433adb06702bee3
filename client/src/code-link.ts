import { Uri, workspace } from "vscode";
import type { Location } from "vscode-languageclient/node";
import { GO_TO_CODE } from "../../server/src/lsp/protocol";

/** A link for a notification. Its label is the file's path, followed by `suffix`. */
export function codeLink(location: Location, suffix = ""): string {
  // A bracket would end the label and a parenthesis the target, and the folders of routes have both.
  const label = workspace.asRelativePath(Uri.parse(location.uri)).replaceAll("[", "［").replaceAll("]", "］");
  // VS Code decodes the query twice, which would turn the escapes in a file's URI into something else.
  const query = encodeURIComponent(JSON.stringify([location]).replaceAll("%", "\\u0025"));
  return `[${label}${suffix}](command:${GO_TO_CODE}?${query.replaceAll(")", "%29")})`;
}
