import type { FilterSummary } from "../../syntax/filter-function";
import type { Span } from "../../syntax/place";
import type { StubKind } from "../../syntax/stubs";
import type { Body } from "./bodies";
import type { Contract } from "./contracts";
import type { ExportFact } from "./modules";
import type { TermId } from "./terms";

/** A `shape` is an object type, named by an alias or not; an `object` is an object literal. */
type DeclarationKind = "class" | "interface" | "shape" | "alias" | "enum" | "function" | "object" | "namespace";

export interface DeclarationFact {
  readonly kind: DeclarationKind;
  /** Its own, or that of the variable that it initialises; empty if there is neither. */
  readonly name: string;
  /** The name, or the first character where there is none. */
  readonly span: Span;
  readonly extent: Span;
  readonly members: readonly MemberFact[];
  readonly bases: readonly BaseFact[];
  readonly isAbstract?: true;
  /** Of a class that is tagged `@internal`. */
  readonly isInternal?: true;
  readonly decorators?: readonly string[];
  readonly mixin?: Mixin;
  /** What an alias stands for. */
  readonly aliased?: TermId;
  /** The call signature of an interface or object type, if it has just one. */
  readonly signature?: TermId;
  /** Of a function. */
  readonly callable?: Callable;
  /** Of a function. Those nested in it are part of its body, and no declarations of their own. */
  readonly body?: Body;
  /** Of a namespace. */
  readonly exports?: readonly ExportFact[];
}

/** A mixin function, and the position of the parameter that its class extends. */
export interface Mixin {
  readonly name: string;
  readonly position: number;
}

export interface BaseFact {
  /** An object literal `implements` its contextual type. */
  readonly relation: "extends" | "implements";
  readonly type: TermId;
}

export interface MemberFact {
  /** A property that holds, or is typed as, a function counts as a method. Overloads are one member. */
  readonly kind: "method" | "property" | "getter" | "setter" | "constructor";
  /** `#secret` keeps its `#`; a computed name is its text in brackets. */
  readonly name: string;
  /** The name. */
  readonly span: Span;
  /** What reading the member yields. */
  readonly type: TermId;
  /** The annotation of a property. */
  readonly typeSpan?: Span;
  readonly visibility?: "private" | "protected";
  readonly isStatic?: true;
  readonly isAbstract?: true;
  /** Marked `override`, which shows it even where the base is in a package. */
  readonly isOverride?: true;
  readonly isOptional?: true;
  readonly isReadonly?: true;
  readonly isOverloaded?: true;
  readonly isDeprecated?: true;
  /** A field whose value comes from outside: from a parameter, a decorator or `inject()`. */
  readonly isInjected?: true;
  readonly decorators?: readonly string[];
  readonly callable?: Callable;
  /** Also of a field's initialiser. In an object literal inside a function, the code counts to that function. */
  readonly body?: Body;
}

export interface Callable {
  /** Without a `this` parameter. */
  readonly parameters: readonly ParameterFact[];
  /** Annotated, or else inferred from the first few `return`s. */
  readonly result: TermId;
  readonly stub?: StubKind;
  /** All that it has is a comment, a log line or an answer that says that it cannot do its job. */
  readonly makesExcuse?: true;
  /** The positions at which a constructor passes one and the same variable to `super`. */
  readonly tiedSuperArguments?: readonly number[];
  /** The texts in a body that only throws, in lower case. */
  readonly thrownTexts?: readonly string[];
  /** The callee, if the body is a single call. */
  readonly soleCall?: TermId;
  /** Whether the function expression is contextually typed, as a callback is. */
  readonly isContextual?: true;
  readonly contract?: Contract;
  /** Set if all that the body does is filter a collection by properties of its elements. */
  readonly filter?: FilterSummary;
}

export interface ParameterFact {
  /** Empty where it is destructured. */
  readonly name: string;
  readonly span: Span;
  /** The variable: it resolves to the parameter's type, and is the `receiver` of the body's uses of it. */
  readonly term: TermId;
  readonly typeSpan?: Span;
  readonly defaultSpan?: Span;
  /** Marked `?`, or with a default. */
  readonly isOptional?: true;
  readonly isRest?: true;
  /** A parameter property: it is among the members too. */
  readonly isField?: true;
  readonly decorators?: readonly string[];
}
