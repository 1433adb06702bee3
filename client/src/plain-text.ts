// VS Code finds markup in some plain strings. Text that came from the user's code must not be read that way.
const ZERO_WIDTH_SPACE = "\u200b";

/** A notification turns `[label](command:...)` into a link that runs the command. */
export function plainNotification(text: string): string {
  return text.replaceAll("](", `]${ZERO_WIDTH_SPACE}(`);
}

/** A label or lens turns `$(name)` into an icon. */
export function plainLabel(text: string): string {
  return text.replaceAll("$(", `$${ZERO_WIDTH_SPACE}(`);
}
