const LEVELS = {
  off: "Not checked.",
  hint: "Three dots and a lightbulb. Not in Problems.",
  info: "Underlined and in Problems.",
  warning: "Underlined and in Problems. Fails `solid-assist check`.",
  error: "Underlined as an error. Fails `solid-assist check`.",
};

/** The properties of the "Rules" section of the extension's settings. */
export function ruleSettings(rules) {
  const settingOf = (rule) => ({
    type: "string",
    enum: ["default", ...Object.keys(LEVELS)],
    markdownEnumDescriptions: [`The rule's own severity, ${rule.severity}.`, ...Object.values(LEVELS)],
    default: "default",
    markdownDescription: `${rule.principle}. ${rule.summary}`,
  });
  return Object.fromEntries(rules.map((rule) => [`solidAssist.rules.${rule.id}`, settingOf(rule)]));
}

export function configSchema(rules) {
  const levelOf = (rule) => ({
    markdownDescription: `${rule.principle}. ${rule.summary}`,
    default: rule.severity,
    allOf: [{ $ref: "#/definitions/level" }],
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "solid-assist.json",
    description: "Configures SOLID Assist, in the editor and on the command line. Paths start from this file's folder.",
    allowComments: true,
    allowTrailingCommas: true,
    ...objectOf({
      $schema: { type: "string" },
      rules: {
        description: "The severity of each rule.",
        ...objectOf(Object.fromEntries(rules.map((rule) => [rule.id, levelOf(rule)]))),
      },
      ignore: listOf("Globs of files to report nothing in. They still count as evidence."),
      volatile: listOf("Class names, packages or path globs to treat as volatile."),
      stable: listOf("Class names, packages or path globs to treat as stable."),
      compositionRoots: listOf("Globs of files whose job is to wire objects together."),
      layers: {
        description: "The layers of the project, innermost first. An inner layer may not import an outer one.",
        type: "array",
        items: {
          required: ["name", "paths"],
          ...objectOf({
            name: { description: "How findings name the layer.", type: "string", minLength: 1 },
            paths: { ...listOf("Globs of the layer's files."), minItems: 1 },
          }),
        },
      },
      baseline: { description: "A file of accepted findings, which are not reported.", type: "string", minLength: 1 },
      patterns: {
        description: "Where code that only has the shape of a fault is underlined. Elsewhere it gets a hint.",
        enum: ["new", "all"],
        default: "new",
      },
      since: {
        description: "A git ref, such as origin/main. Code is new if it differs from the merge base with it.",
        type: "string",
        minLength: 1,
      },
    }),
    definitions: { level: { enum: Object.keys(LEVELS), markdownEnumDescriptions: Object.values(LEVELS) } },
  };
}

function objectOf(properties) {
  return { type: "object", additionalProperties: false, properties };
}

function listOf(description) {
  return { description, type: "array", items: { type: "string", minLength: 1 } };
}
