import { membersOfUnion } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { firstFree, isPropertyName, isTakenInFile } from "../../../edits/declarations/names";
import { typeParametersIn } from "../../../edits/declarations/signatures";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { quoted } from "../../../edits/text/text";
import { spellTypeAsIs } from "../../../edits/types/spelling";
import { unionOf } from "../../../edits/types/type-operands";
import { typeText } from "../../../edits/types/type-text";
import type { ts } from "../../../syntax/compiler";
import { STRATEGY_ENDING } from "../../../vocabulary/type-names";
import type { Input } from "../operation/input";
import { subjectPropertyOf } from "../operation/narrowed";
import type { Operation } from "../operation/operation";
import { outerTypeParametersOf } from "../operation/signature";
import type { TypeCode, CodeType } from "./codes";
import type { RegistryPlacement } from "./placement";

/** Where the arms rely on narrowing, each strategy is typed for its own cases through a parameter of the interface. */
export interface CaseTypes {
  /** That parameter: `T = Shape`. */
  readonly declaration: string;
  /** What the interface's methods take: `T`. */
  readonly parameter: string;
  /** The type of the codes, as in `ShapeCase["kind"]`, if the union was given a new alias. */
  readonly key?: string;
  /** The interface's type argument, for the text of a code's type. */
  argumentForKey(key: string): string;
  /** The interface's type argument for a strategy, and what its methods take. */
  ofCodes(codes: readonly TypeCode[]): { readonly argument: string; readonly type: string };
}

/** A longer union gets a name, since the registry repeats it. */
const LONGEST_UNION = 60;

export function narrowedInputOf(operation: Operation): Input | undefined {
  return operation.inputs.find((input) => input.isNarrowed);
}

export function caseTypesOf(
  editor: Editor,
  operations: readonly Operation[],
  codeType: CodeType,
  site: Site,
  declareAlias: (type: string) => string,
): CaseTypes | undefined {
  const operation = operations.find(narrowedInputOf);
  const input = operation && narrowedInputOf(operation);
  if (!operation || !input) return undefined;
  const { subject } = operation.dispatch;
  if (!codeType.members) {
    throw new Refusal(
      `The arms rely on how the tests narrow the type of \`${input.argument}\`, whose cases the compiler does not know. Give it a discriminated union as its type first`,
      input.uses[0],
    );
  }
  const outer = operations.flatMap(outerTypeParametersOf);
  const freeName = (...names: string[]): string =>
    firstFree(names, (name) => isTakenInFile(editor, fileOf(site), name) || outer.some((it) => it.name.text === name));
  const keysOf = (types: readonly ts.Type[]): string => unionOf(types.map((it) => typeText(editor, it, site, subject)));
  const written = spellTypeAsIs(editor, input.typed, site);
  const key = input.argument === subject.getText() ? undefined : subjectPropertyOf(editor.code, subject)?.key;
  if (key === undefined) {
    const parameter = freeName("T", "Case");
    const ofCodes: CaseTypes["ofCodes"] = (codes) => alike(keysOf(codes.map((it) => it.type)));
    return { declaration: `${parameter} = ${written}`, parameter, argumentForKey: (text) => text, ofCodes };
  }
  const union: Union = { editor, site, key, keysOf, input, codes: codeType.members };
  if (typeParametersIn(`whole: ${written}`, outer).length > 0) return byCode(union, written, freeName("K", "Code"));
  const isLong = written.length > LONGEST_UNION && input.typed.type.isUnion();
  const types = byMember(union, isLong ? declareAlias(written) : written, freeName("T", "Case"));
  return isLong ? types : { ...types, key: undefined };
}

/** A discriminated union, as it is to be written at a site. */
interface Union {
  readonly editor: Editor;
  readonly site: Site;
  readonly input: Input;
  /** The property that tells the members apart, and its values. */
  readonly key: string;
  readonly codes: readonly ts.Type[];
  readonly keysOf: (codes: readonly ts.Type[]) => string;
}

/** The interface takes members of the union: `Strategy<Circle>`. */
function byMember(union: Union, whole: string, parameter: string): CaseTypes {
  const { editor, site, input, key, keysOf } = union;
  const members = membersOfUnion(input.typed.type.getNonNullableType()).map((type) => {
    const property = type.getProperty(key);
    return { type, codes: property ? membersOfUnion(editor.code.checker.getTypeOfSymbol(property)) : [] };
  });
  const argumentForKey = (text: string): string =>
    members.every((it) => it.codes.length === 1)
      ? `Extract<${whole}, ${withKey(union, text)}>`
      : intersectionOf(whole, withKey(union, text));
  const ofCodes: CaseTypes["ofCodes"] = (codes) => {
    const isAmong = (type: ts.Type): boolean => codes.some((it) => it.type === type);
    const matching = members.filter((it) => it.codes.some(isAmong));
    const areNamed = matching.every(
      ({ type, codes: own }) => own.every(isAmong) && (type.aliasSymbol ?? type.isClassOrInterface()),
    );
    if (!areNamed) return alike(argumentForKey(keysOf(codes.map((it) => it.type))));
    return alike(unionOf(matching.map((it) => typeText(editor, it.type, site, input.typed.origin))));
  };
  const hasAllCodes =
    input.typed.type === input.typed.type.getNonNullableType() &&
    new Set(members.flatMap((it) => it.codes)).size === union.codes.length;
  const keyType = hasAllCodes ? `${whole}[${quoted(key, editor.style(site).quote)}]` : undefined;
  return { declaration: `${parameter} = ${whole}`, parameter, key: keyType, argumentForKey, ofCodes };
}

/** A registry cannot name the host's type parameters, so the interface takes codes, and its methods are generic. */
function byCode(union: Union, whole: string, parameter: string): CaseTypes {
  const all = union.keysOf(union.codes);
  return {
    declaration: `${parameter} = ${all}`,
    parameter: intersectionOf(whole, withKey(union, parameter)),
    argumentForKey: (text) => text,
    ofCodes: (codes) => {
      const argument = union.keysOf(codes.map((it) => it.type));
      return { argument, type: intersectionOf(whole, withKey(union, argument)) };
    },
  };
}

function alike(type: string): { argument: string; type: string } {
  return { argument: type, type };
}

/** `{ kind: "circle" }`. */
function withKey({ editor, site, key }: Union, type: string): string {
  const { quote, bracePadding: pad } = editor.style(site);
  return `{${pad}${isPropertyName(key) ? key : quoted(key, quote)}: ${type}${pad}}`;
}

function intersectionOf(whole: string, part: string): string {
  return `${whole.includes("|") ? `(${whole})` : whole} & ${part}`;
}

/** `type PaymentCase = Card | Cash`, beside the interface `PaymentStrategy`. */
export function writeCaseAlias(
  editor: Editor,
  placement: RegistryPlacement,
  baseName: string,
  union: string,
): NewDeclaration {
  const suggestions = [`${baseName.replace(STRATEGY_ENDING, "")}Case`];
  const alias = new NewDeclaration(editor, { ...placement, suggestions });
  alias.write({ kind: StructureKind.TypeAlias, name: alias.name, type: union });
  return alias;
}
