import type { Compilation } from "../../../analysis/compilation";
import { writesTo } from "../../../analysis/flow/data-flow";
import { effectsOf, noticeable } from "../../../analysis/flow/effects";
import { declarationsAt, implementationCalledBy } from "../../../analysis/symbols";
import { ts } from "../../../syntax/compiler";
import { describeHost, quoteCode } from "../../../syntax/describe";
import { findAll, isWithin } from "../../../syntax/tree";
import { describe } from "../../../transforms/signatures/callee";
import { isMocked, isReplacedLater, type Moment, whyStale } from "../../../transforms/signatures/captured-value";
import type { Owner } from "../owner";
import { type Obstacle, runsOnce, whyNotEarlier } from "../timing";
import type { Mentions } from "./dependencies";

/** What would change if the singleton were fetched once, before the owner runs, and not at each of its mentions. */
export function whyOnDemand(code: Compilation, mentions: Mentions, owner: Owner, moment: Moment): Obstacle | undefined {
  const [{ node, root, label }] = mentions;
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const obstacle = (cause: string, where: ts.Node = node): Obstacle => ({
    reason: {
      problem: `\`${label}\` would be called once, before ${describe(owner.node)} runs, and ${cause}`,
      effect: `${describe(owner.node)} will keep the result of that one early call`,
      advice: "Use the variant `factory`, which fetches it when it is needed",
    },
    node: where,
  });
  if (isReplacedLater(code, node.expression.name.text, moment) || (moment !== "call" && isMocked(code, root))) {
    return obstacle("a test that replaces it afterwards would have no effect");
  }
  const stale = ts.isIdentifier(root) ? whyStale(code, root, owner.node, moment) : undefined;
  if (stale !== undefined) return obstacle(stale);
  const body = implementationCalledBy(code, node)?.body;
  const swap = body && replacementOf(code, body);
  if (swap) return obstacle(`it would miss that ${describeHost(swap)} replaces the instance`, swap);
  const isAtStart = moment !== "load" && mentions.every((it) => isWithin(it.node, owner.node));
  const isFirst = isAtStart && runsOnce(node, owner) && !whyNotEarlier(code, node, owner, []);
  if (isFirst && (body ?? mentions.length === 1)) return undefined;
  const work = body ? [...findAll(body, ts.isCallOrNewExpression), ...findAll(body, ts.isThrowStatement)] : [node];
  const effects = effectsOf(code, work);
  const noticed = noticeable(effects) ?? effects.reads;
  return noticed && obstacle(`${quoteCode(noticed)} could then run earlier than today, or where it never ran`, noticed);
}

/** Where code outside the getter assigns what the getter returns, as a `reset` for tests does. */
function replacementOf(code: Compilation, body: ts.Node): ts.Node | undefined {
  const variables = findAll(body, ts.isMemberName)
    .flatMap((name) => declarationsAt(code, name))
    .filter((it) => (ts.isPropertyDeclaration(it) || ts.isVariableDeclaration(it)) && !isWithin(it, body));
  return [...new Set(variables)].flatMap((it) => writesTo(code, it, "anywhere")).find((it) => !isWithin(it, body));
}
