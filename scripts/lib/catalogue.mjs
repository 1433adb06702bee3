// The index of the manual's pages on rules and refactorings.

export function cataloguePage(rules, refactorings) {
  const ruleRows = rules.map(
    ({ id, principle, severity, summary }) => `| [${id}](rules/${id}.md) | ${principle} | ${severity} | ${summary} |`,
  );
  const refactoringRows = refactorings.map(({ id, variants, summary }) => {
    const names = Object.keys(variants).map((variant) => `\`${variant}\``);
    return `| [${id}](refactorings/${id}.md) | ${names.join(", ")} | ${summary} |`;
  });
  return `<!-- Written by \`npm run generate\` from the lists in server/src. -->

# Rules and refactorings

## Rules

A [proven finding](findings.md) has its rule's severity everywhere. A pattern has it in new code, and is a hint in older
code. No rule reports in tests, generated code, declaration files or dependencies.

| Rule | Principle | Severity | Finds |
| --- | --- | --- | --- |
${ruleRows.join("\n")}

## Refactorings

Each is offered with or without a finding, works across the files and packages of a workspace, and follows your
formatting, imports and encoding. It keeps behaviour and comments and is compiled before you get it, or it is refused
with the reason.

| Refactoring | Variants | Does |
| --- | --- | --- |
${refactoringRows.join("\n")}
`;
}
