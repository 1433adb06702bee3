import { lineageOf } from "../../../analysis/classes/class-reach";
import { Refusal } from "../../../analysis/refusal";
import { firstFree } from "../../../edits/declarations/names";
import { constructorOf } from "../../../syntax/class-members";
import type { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { checkThisIsReady, memberAround, throughThis } from "../../../transforms/classes/through-this";
import { describe } from "../../../transforms/signatures/callee";
import { hasMember } from "../fields";
import type { InjectedParameter, Injection } from "../injection";
import { injectIntoClass } from "../into-class";
import { replaceUse } from "../replace-uses";
import type { ManagedClass } from "./wiring";

/** Constructor parameters with the container's decorators. Code that builds the class by hand passes them itself. */
export function injectAsParameters(
  managed: ManagedClass,
  dependencies: readonly InjectedParameter[],
  decorators: ReadonlyMap<InjectedParameter, string>,
  injection: Injection = managed.injection,
): void {
  const { owner } = managed;
  const builder = lineageOf(injection.editor.code, owner).find(constructorOf);
  const inherited = builder && builder !== owner ? constructorOf(builder)?.parameters[0] : undefined;
  if (inherited) {
    throw new Refusal(
      `${describe(owner)} needs a constructor that also asks the container for the inherited parameter ${quoteCode(inherited)}. Write that constructor first`,
      inherited,
    );
  }
  injectIntoClass(injection, owner, dependencies, (dependency) => decorators.get(dependency) ?? "");
}

/** Where the container holds the default, the parameter needs one only for code that builds the class by hand. */
export function withDefaultIfBuiltByHand({ injection, callers }: ManagedClass): Injection {
  const mayBeBuiltByHand = callers.calls.length > 0 || callers.unseen !== undefined;
  return { ...injection, isOptional: injection.isOptional && mayBeBuiltByHand };
}

/** Has the dependency's uses go through a new field, whose name it returns. */
export function readFromField({ injection: { editor }, owner }: ManagedClass, dependency: InjectedParameter): string {
  const name = firstFree([dependency.name], (it) => hasMember(editor, owner, it));
  checkThisIsReady(editor, owner, dependency.uses);
  for (const use of dependency.uses) {
    const member = memberAround(use, owner);
    if (member) replaceUse(editor, dependency, use, throughThis(editor, member, use, name));
  }
  return name;
}

export function noteOptional({ injection, owner }: ManagedClass, token: (site: ts.Node) => string): void {
  injection.editor.notes.push(
    `No provider was added, so ${describe(owner)} keeps its default until you register one for \`${token(owner)}\`.`,
  );
}
