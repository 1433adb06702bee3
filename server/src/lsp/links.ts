import { join } from "node:path";
import { URI } from "vscode-uri";
import { OPEN_RULE_PAGE } from "./protocol";
import type { Session } from "./session";

/** A link that runs a command of our own client. */
export function linkToCommand(command: string, argument: unknown): string {
  // VS Code decodes the query twice, which would turn the escapes in a file's URI into something else.
  const query = JSON.stringify([argument]).replaceAll("%", "\\u0025");
  return `command:${command}?${encodeURIComponent(query)}`;
}

/** A link to the rule's page, which ships with the server. Our own client shows it rendered. */
export function linkToPage(rule: string, { abilities, packageDirectory }: Session): string {
  if (abilities.isOwnClient) return linkToCommand(OPEN_RULE_PAGE, rule);
  return URI.file(join(packageDirectory, "docs", "rules", `${rule}.md`)).toString();
}
