// What the questions of each refactoring's form ask for.
import type { Offer } from "../engine";

export interface Wording {
  /** Asks for the variant. */
  readonly variant?: string;
  /** Asks for the members. */
  readonly members?: string;
  /** What the name is given to. Without it, the refactoring takes no name. */
  readonly named?: string;
  /** Where the name is declared, if not at the top of a file. Such code cannot go into another file. */
  readonly scope?: "class" | "function";
  readonly staysInFile?: boolean;
  readonly isHook?: boolean;
}

type WordingOf = (variant: string | undefined, offer: Offer) => Wording;

const WORDINGS: Readonly<Record<string, WordingOf>> = {
  "extract-class": () => ({
    variant: "Who builds the new class?",
    members: "Tick the members that move to the new class",
    named: "the new class",
  }),
  "extract-hook": () => ({
    members: "Tick the state that moves into the hook; its effects and handlers follow",
    named: "the new hook",
    isHook: true,
  }),
  "extract-interface": () => ({
    variant: "Should the clients of the class use the interface too?",
    members: "Tick the members that the interface declares",
    named: "the new interface",
  }),
  "extract-module": () => ({ members: "Tick the declarations that move to the other file" }),
  "inject-dependency": (variant, offer) => ({
    variant: "How does the dependency get in?",
    members: "Tick the dependencies to pass in",
    ...injectedName(variant, offer),
  }),
  "introduce-specification": () => ({ named: "the function that replaces the filters" }),
  "narrow-type": (variant) => ({
    variant: "What should be passed in place of the whole type?",
    named: variant === "member" ? undefined : "the narrower type",
  }),
  "push-down-member": () => ({ named: "the new class between the base and its subclasses" }),
  "replace-conditional": (variant) => ({
    variant: "What replaces the conditional?",
    ...(variant === "methods"
      ? { named: "the method that each class gets", scope: "class" }
      : { named: variant === "table" ? "the lookup table" : "the interface of the strategies" }),
  }),
  "replace-inheritance": (variant) => ({
    variant: "What replaces the inheritance?",
    ...(variant === "delegate"
      ? { named: "the field that holds the former base", scope: "class" }
      : { named: "the interface that both classes implement" }),
  }),
  "split-interface": () => ({
    members: "Tick the members that go into an interface of their own",
    named: "the new interface",
  }),
};

/** Only an imported value has defaults, which list the other dependencies. A `new` is injected on its own. */
function injectedName(variant: string | undefined, { defaults }: Offer): Wording {
  if (variant === "module") return { named: "the function that takes the dependencies", staysInFile: true };
  if (!defaults) return { named: "the dependency's interface" };
  return { named: "the new parameter or, with a capital, its type", scope: "function" };
}

const GENERAL: Wording = { variant: "Choose a variant", members: "Tick the members", named: "the new declaration" };

/** Without a chosen variant, the wording is that of the first one on offer. */
export function wordingOf(refactoring: string, offer: Offer, variant = offer.variants?.[0]): Wording {
  return WORDINGS[refactoring]?.(variant, offer) ?? GENERAL;
}
