import { join } from "node:path";
import { URI } from "vscode-uri";
import { OPEN_RULE_PAGE } from "./protocol";
import type { Session } from "./session";

/** A link to the rule's page, which ships with the server. Our own client shows it rendered. */
export function linkToPage(rule: string, { abilities, packageDirectory }: Session): string {
  if (abilities.isOwnClient) return `command:${OPEN_RULE_PAGE}?${encodeURIComponent(JSON.stringify([rule]))}`;
  return URI.file(join(packageDirectory, "docs", "rules", `${rule}.md`)).toString();
}
