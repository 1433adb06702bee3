import type { Model } from "../facts/model";
import type { FilePath, Place, Span } from "../syntax/place";
import type { Config, Severity } from "../workspace/view";

/** A letter of SOLID, or `limit` for a rule against taking the principles too far. */
export type Principle = "S" | "O" | "L" | "I" | "D" | "limit";

export interface Related extends Place {
  readonly message: string;
}

/** A refactoring that mends a finding, with the choices that the evidence suggests. */
export interface Fix {
  readonly refactoring: string;
  /** Where to run it, if not at the finding. */
  readonly place?: Place;
  readonly variant?: string;
  readonly members?: readonly string[];
  readonly name?: string;
  readonly to?: FilePath;
  /** It takes something from a published class, which is for the user to accept. It is not offered as a quick fix. */
  readonly isBreaking?: boolean;
}

/** A set of members that belong together: a role of an interface, or a concern of a class. */
export interface MemberGroup {
  readonly name: string;
  readonly members: readonly string[];
}

/** A member of a union or an enum. The member of a numbered enum may have no value. */
export interface MissingCase {
  readonly name: string;
  readonly value: string | number | undefined;
}

export interface Report {
  readonly span: Span;
  /** One sentence that names the things involved, in backticks, and the cost. */
  readonly message: string;
  /**
   * A `proven` report has related locations that show what the design already costs, and is shown everywhere. A
   * `pattern` only has the textbook's shape, and is a hint unless its code is new.
   */
  readonly basis: "proven" | "pattern";
  /** The pattern is also common in healthy code, so it is a hint even where its code is new. */
  readonly isWeak?: true;
  /** Names the type, interface or module that several reports go back to, without positions. */
  readonly cause?: string;
  /** The code that makes up a pattern, such as the labels of a `switch`. It is new if any of these is. Default: `span`. */
  readonly patternAt?: readonly Place[];
  /** The report holds only if the user's change added these members to a union or enum. */
  readonly ifAdded?: readonly Place[];
  /** Other members of that type. If the change wrote all of them too, the type is new and has gained nothing. */
  readonly addedBeside?: readonly Place[];
  readonly related: readonly Related[];
  /** Best first. */
  readonly fixes: readonly Fix[];
  /** What a person would do here, where the advice of the rule does not fit. */
  readonly advice?: string;
  /** Names what is at fault without positions (`Reminders>SmtpMailer`), so that baselines survive reformatting. */
  readonly subject: string;
  readonly groups?: readonly MemberGroup[];
  /** The members that the place lacks, for the quick fix that adds them. */
  readonly missingCases?: readonly MissingCase[];
}

/** What a rule has to say, before it is given a place and fixes. */
export type Evidence = Pick<Report, "message" | "basis" | "related">;

export interface RuleContext {
  readonly file: FilePath;
  readonly model: Model;
  readonly config: Config;
}

export interface Rule {
  readonly id: string;
  readonly principle: Principle;
  /** The default, which the config may override. */
  readonly severity: Severity;
  /** One line for settings, the schema, SARIF and the index of the docs. */
  readonly summary: string;
  /** One sentence that says what a person would do about a finding, for where no fix applies. */
  readonly advice: string;
  check(context: RuleContext): readonly Report[];
}
