import { membersOfUnion } from "../../../analysis/narrowing";
import { Refusal } from "../../../analysis/refusal";
import type { Editor, Site } from "../../../edits/editor";
import { firstFree, isTakenInFile } from "../../../edits/names";
import { fileOf } from "../../../edits/editor";
import { quoted } from "../../../edits/text";
import { typeText } from "../../../edits/type-text";
import type { Input } from "../operation/input";
import { holderOf } from "../operation/narrowed";
import type { Operation } from "../operation/operation";
import { plainText, unionOf } from "../operation/type-spelling";
import type { Code, CodeType } from "./codes";

/** Where the arms rely on narrowing, each strategy is typed for its own cases through a parameter of the interface. */
export interface CaseTypes {
  /** `T`. */
  readonly parameter: string;
  /** The type of all cases together. */
  readonly whole: string;
  /** The type of a case, for the text of its code's type. */
  ofKey(key: string): string;
  ofCodes(codes: readonly Code[]): string;
}

export function narrowedInputOf(operation: Operation): Input | undefined {
  return operation.inputs.find((input) => input.isNarrowed);
}

export function caseTypesOf(
  editor: Editor,
  operations: readonly Operation[],
  codeType: CodeType,
  site: Site,
): CaseTypes | undefined {
  const { code } = editor;
  const { checker } = code;
  const operation = operations.find(narrowedInputOf);
  const input = operation && narrowedInputOf(operation);
  if (!operation || !input) return undefined;
  const { subject } = operation.dispatch;
  if (!codeType.members) {
    throw new Refusal(
      `The arms rely on what the tests tell of \`${input.argument}\`, whose cases the compiler does not know`,
      input.uses[0],
    );
  }
  const parameter = firstFree(
    ["T", "Case"],
    (name) =>
      isTakenInFile(editor, fileOf(site), name) ||
      operations.some((it) => new RegExp(`<${name}\\b`).test(it.dispatch.host?.getText() ?? "")),
  );
  const whole = plainText(editor, input.typed, site);
  const keysOf = (codes: readonly Code[]): string =>
    unionOf(codes.map((it) => typeText(editor, it.type, site, subject)));
  const key = input.argument === subject.getText() ? undefined : holderOf(code, subject)?.key;
  if (key === undefined) return { parameter, whole, ofKey: (text) => text, ofCodes: keysOf };

  const members = membersOfUnion(input.typed.type.getNonNullableType()).map((type) => {
    const property = type.getProperty(key);
    return { type, codes: property ? membersOfUnion(checker.getTypeOfSymbol(property)) : [] };
  });
  const { quote, bracePadding: pad } = editor.style(site);
  const field = (text: string): string => `{${pad}${/^[\w$]+$/.test(key) ? key : quoted(key, quote)}: ${text}${pad}}`;
  const ofKey = (text: string): string =>
    members.every((it) => it.codes.length === 1)
      ? `Extract<${whole}, ${field(text)}>`
      : `${whole.includes("|") ? `(${whole})` : whole} & ${field(text)}`;
  const ofCodes = (codes: readonly Code[]): string => {
    const isAmong = (type: unknown): boolean => codes.some((it) => it.type === type);
    const matching = members.filter((it) => it.codes.some(isAmong));
    const isNamed = matching.every(
      ({ type, codes: own }) => own.every(isAmong) && (type.aliasSymbol ?? type.isClassOrInterface()),
    );
    return isNamed ? unionOf(matching.map((it) => typeText(editor, it.type, site, subject))) : ofKey(keysOf(codes));
  };
  return { parameter, whole, ofKey, ofCodes };
}
