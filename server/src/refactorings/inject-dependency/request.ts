// Describes the injected parameters to the transforms that change a signature.
import { classNamedBy } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { fileOf, type Site } from "../../edits/editor";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import type { NewParameter, ParameterRequest } from "../../transforms/signatures/new-parameter";
import { isVerb } from "../../vocabulary/naming/verbs";
import { wordsOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import type { InjectedParameter, Injection } from "./injection";

/** With more callers than this, one default reads better than a copy of the construction at each. */
const MOST_CALLERS = 12;

/** The expression by which code at a node reads the dependency, if it can. */
type Access = (dependency: InjectedParameter, at: ts.Node) => string | undefined;

export function requestFor(
  injection: Injection,
  dependencies: readonly InjectedParameter[],
  access?: Access,
): ParameterRequest {
  return {
    parameters: dependencies.map((it) => newParameterFor(injection, it, access)),
    form: injection.isOptional ? "optional" : "required",
    allowsUnusedExport: injection.isVariantNamed,
    mostCallers: injection.prefersDefaultForManyCallers ? MOST_CALLERS : undefined,
  };
}

export function newParameterFor(injection: Injection, dependency: InjectedParameter, access?: Access): NewParameter {
  const { kind, name, type, uses, isShareable } = dependency;
  const [verb = "", ...rest] = wordsOf(name);
  const ofFunction = verb === "create" || verb === "make" ? `${verb}s the ${rest.join(" ")}` : "the function to use";
  return {
    name,
    type,
    value: (at) => {
      if (!injection.isOptional && injection.owner.kind !== "callback") {
        checkCallerMayBuild(injection, dependency, at.site);
      }
      return dependency.value(at);
    },
    evaluates: kind === "function" || kind === "value" ? undefined : uses[0],
    replaces: uses,
    hasNoDefault: kind === "fallback",
    passedOnAt: (call) => (isShareable ? access?.(dependency, call) : undefined),
    description: kind === "function" || (kind === "value" && isVerb(verb) && rest.length > 0) ? ofFunction : undefined,
  };
}

function checkCallerMayBuild({ editor }: Injection, { kind, uses: [use] }: InjectedParameter, site: Site): void {
  if (!ts.isNewExpression(use)) return;
  const built = classNamedBy(editor.code, use.expression);
  if (!built) return;
  const name = `\`${use.expression.getText()}\``;
  const runsOnLoading = typeof site !== "string" && !ts.findAncestor(site, ts.isFunctionLike);
  if (kind === "instance" && runsOnLoading && fileOf(built) === fileOf(site) && site.pos < built.pos) {
    throw new Refusal(
      `The caller at ${whereIs(site)} runs before ${name} is declared, so it cannot build one. Move the class above it first`,
      site,
    );
  }
  if (isBeyondBoundary(editor.code.workspace, fileOf(built), fileOf(site))) {
    editor.notes.push(
      `${basename(fileOf(site))} now builds ${name}, which belongs to a layer further out. Inject it there too.`,
    );
  }
}
