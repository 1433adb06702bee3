// The variant `module`: the functions of the file that use the values move into `createX(deps)`.
import { Refusal } from "../../../analysis/refusal";
import { firstFree, isTakenInScope } from "../../../edits/declarations/names";
import { inBraces } from "../../../edits/text/style";
import { docComment } from "../../../edits/text/text";
import { ts } from "../../../syntax/compiler";
import { whereIs } from "../../../syntax/describe";
import { findAll, isJavaScript, isWithin } from "../../../syntax/tree";
import { functionsOf, moveIntoFactory, withUsers } from "../../../transforms/moves/into-factory";
import { FACTORY_PREFIX } from "../../../vocabulary/member-names";
import { factoryNamesForModule } from "../../../vocabulary/naming/values";
import { capitalised, listOf } from "../../../vocabulary/words";
import { basename, dirname, withoutExtension } from "../../../workspace/paths";
import type { Injection } from "../injection";
import { rewriteOfUses } from "../replace-uses";
import { dependenciesIn } from "./dependencies";
import { depsType, type Entry, entryFor, parameterOf } from "./deps";
import { partFor } from "./parts";

export function injectIntoModule(injection: Injection, labels: readonly string[]): void {
  const { editor, owner, choices } = injection;
  const source = owner.node.getSourceFile();
  const all = functionsOf(source);
  const uses = (nodes: readonly ts.Node[]): boolean => labels.some((label) => dependenciesIn(nodes).has(label));
  const [first, ...rest] = withUsers(
    editor,
    all,
    all.filter((it) => uses(it.statements)),
  );
  if (!first) {
    throw new Refusal(
      `No named function at the top of ${basename(source.fileName)} uses ${listOf(labels)}, so there is none to move into a factory. Choose another variant`,
      owner.node,
    );
  }
  const statements = [first, ...rest].flatMap((it) => it.statements);
  const found = dependenciesIn(statements);
  moveIntoFactory(editor, [first, ...rest], {
    chosenName: choices.name,
    suggestions: factoryNamesForModule(basename(withoutExtension(source.fileName)), basename(dirname(source.fileName))),
    parameterAt: (place, factory, origin) => {
      const entries = labels.flatMap((label) => {
        const mentions = found.get(label);
        return mentions ? entryFor(editor, partFor(injection, mentions, "load"), place) : [];
      });
      const stem = capitalised(factory.replace(FACTORY_PREFIX, "") || factory);
      const suggestions = [`${stem}Deps`, `${stem}Dependencies`];
      const { type, plainCalls } = depsType(editor, entries, {
        suggestions,
        origin,
        beside: place,
        to: choices.to,
      });
      const isTaken = (name: string): boolean => statements.some((it) => isTakenInScope(editor, it, name));
      const name = entries.every((it) => mayDestructure(it, statements))
        ? ""
        : firstFree(["deps", "dependencies"], isTaken);
      const parameter = { ...parameterOf(editor, name, entries), plainCalls };
      const binding =
        name ||
        inBraces(
          editor.style(source),
          entries.map((it) => it.key),
        );
      return {
        text: type && !isJavaScript(source) ? `${binding}: ${type(place)}` : binding,
        argument: parameter.value({ site: place }),
        rewrite: rewriteOfUses(editor, [parameter]),
        comment: type && isJavaScript(source) ? docComment([`@param {${type(place)}} ${name || "deps"}`]) : undefined,
      };
    },
  });
  const others = source.statements.filter(
    (it) => !statements.includes(it) && findAll(it, ts.isFunctionLike).length > 0,
  );
  for (const [label, [{ node }]] of dependenciesIn(others)) {
    if (labels.includes(label)) {
      editor.notes.push(
        `The code at ${whereIs(node)} stays outside the factory, and still uses \`${label}\` directly.`,
      );
    }
  }
}

/** A variable of the value's own name leaves the functions as they are, unless it would go stale or hide something. */
function mayDestructure({ key, part, real }: Entry, statements: readonly ts.Statement[]): boolean {
  const isOther = (name: ts.Identifier): boolean =>
    name.text === key &&
    !part.holders.some((it) => isWithin(name, it)) &&
    !(ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) &&
    !(ts.isPropertyAssignment(name.parent) && name.parent.name === name);
  return !real.isLive && !statements.some((it) => findAll(it, ts.isIdentifier).some(isOther));
}
