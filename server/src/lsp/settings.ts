import type { Settings } from "../engine";

/** Takes the `solidAssist` section. The workspace checks the values, and reports those that are wrong. */
export function workspaceSettingsOf(section: unknown): Settings {
  const { rules, ignore, volatile, stable, compositionRoots, patterns } = (section ?? {}) as Settings;
  return { rules: withoutDefaults(rules), ignore, volatile, stable, compositionRoots, patterns };
}

function withoutDefaults(rules: unknown): unknown {
  if (typeof rules !== "object" || rules === null) return rules;
  // Lua has one value for an empty list and an empty object, so a list without entries passes.
  return Object.fromEntries(Object.entries(rules).filter(([, level]) => level !== "default"));
}
