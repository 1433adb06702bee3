import { type Compilation, isInTest } from "../../../analysis/compilation";
import { originOf } from "../../../edits/text/containers";
import { ts } from "../../../syntax/compiler";
import { findAll, moduleLevelOf } from "../../../syntax/tree";
import { decoratorNamed } from "../../../transforms/containers/decorators";
import { objectText } from "../../../transforms/containers/providers";
import type { InjectedParameter } from "../injection";
import type { Obstacle } from "../timing";
import { withDefaultIfBuiltByHand, injectAsParameters } from "./members";
import { newToken, type Token } from "./token";
import { exported, type ManagedClass, providerValueFor, type Wiring } from "./wiring";

/**
 * A registration beside the project's others, whose factory runs for each instance of the class. By default it stands
 * in the class's own file, where it cannot be missed, and a later one takes its place.
 */
export function tsyringeWiring(managed: ManagedClass): Wiring {
  const { injection, owner } = managed;
  const { editor, isOptional } = injection;
  const place = placeOfRegistration(managed);
  return {
    unregistered: "reason" in place ? place : undefined,
    shared: undefined,
    holdsDefault: true,
    inject(dependencies) {
      const tokens = new Map(dependencies.map((dependency) => [dependency, newToken(managed, dependency)]));
      const home = moduleLevelOf(owner) ?? owner;
      for (const [dependency, token] of tokens) {
        if (isOptional || "reason" in place) {
          editor.insertAfter(home, registration(managed, dependency, token, home), "spaced");
        } else editor.insertBefore(place, registration(managed, dependency, token, place));
      }
      const decorators = new Map(
        [...tokens].map(([dependency, token]) => [dependency, `@${exported(managed, "inject")}(${token(owner)})`]),
      );
      injectAsParameters(managed, dependencies, decorators, withDefaultIfBuiltByHand(managed));
    },
  };
}

function registration(managed: ManagedClass, dependency: InjectedParameter, token: Token, site: ts.Node): string {
  const style = managed.injection.editor.style(site);
  const start = `${exported(managed, "container", site)}.register(${token(site)}, `;
  return `${start}${objectText(style, [providerValueFor(dependency, site)])})${style.semicolon}`;
}

/** The first statement that uses the global container, in the one file that registers or else in the one that resolves. */
function placeOfRegistration({ injection: { editor }, owner, callers }: ManagedClass): ts.Statement | Obstacle<string> {
  const { code } = editor;
  const automatic = decoratorNamed(code, owner, /^autoInjectable$/);
  if (automatic) return { reason: "it resolves its parameters wherever it is built", node: automatic };
  const inTest = callers.values.find((it) => isInTest(code, it));
  if (inTest) {
    return { reason: "a test may resolve it without loading the application's registrations", node: inTest };
  }
  const calls = containerCallsIn(code, owner);
  const registering = calls.filter((call) => /\.register\w*$/.test(call.expression.getText()));
  const [file, other] = new Set((registering.length > 0 ? registering : calls).map((call) => call.getSourceFile()));
  const [first] = calls.filter((call) => call.getSourceFile() === file);
  const statement =
    first && (registering.includes(first) ? ts.findAncestor(first, ts.isStatement) : moduleLevelOf(first));
  const isAlwaysRun =
    statement && !ts.findAncestor(statement.parent, (it) => ts.isIfStatement(it) || ts.isCaseBlock(it));
  return statement && isAlwaysRun && !other
    ? statement
    : { reason: "no single place where the container is set up was found", node: owner.name ?? owner };
}

/** A registration above the class could not name its token yet. */
function containerCallsIn(code: Compilation, owner: ts.ClassLikeDeclaration): ts.CallExpression[] {
  return [...code.sources]
    .filter((source) => source.text.includes("tsyringe") && code.workspace.roleOf(source.fileName) === "source")
    .flatMap((source) => findAll(source, ts.isCallExpression))
    .filter((call) => ts.isPropertyAccessExpression(call.expression) && originOf(code, call)?.specifier === "tsyringe")
    .filter((call) => call.getSourceFile() !== owner.getSourceFile() || call.pos > owner.end);
}
