import { isSuperUse } from "../../analysis/classes/class-reach";
import type { FreeVariable } from "../../analysis/flow/data-flow";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { copy } from "../../edits/declarations/copy";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { accessText } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import { orUndefined } from "../../edits/types/type-operands";
import type { Redirection } from "../../transforms/classes/redirect-this";
import { angled, quoted } from "../../edits/text/text";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny, withoutAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import { ownerNamesFor } from "../../vocabulary/naming/values";
import { camelCased, capitalised } from "../../vocabulary/words";
import type { Extraction } from "./extraction";
import type { SourceClass } from "./source-class";
import type { Link } from "./links";

/** Something that the old class hands to the constructor of the new one. */
export interface Argument {
  readonly name: string;
  /** None in JavaScript. */
  readonly type: string | undefined;
  readonly value: string;
}

/** A private accessor of the new class, which stands for a field of the old one. */
export interface StandIn {
  readonly name: string;
  readonly type: string | undefined;
  readonly getter: string;
  readonly setter: string | undefined;
}

/** The text by which the new class reaches what stays. */
export interface Wiring {
  /** Each is kept in a field of its name. */
  readonly kept: readonly Argument[];
  readonly standIns: readonly StandIn[];
  readonly redirections: ReadonlyMap<ThisUse, Redirection>;
}

export function wiringOf(editor: Editor, extraction: Extraction, site: Site, memberNames: readonly string[]): Wiring {
  const { sourceClass, group, links, placement } = extraction;
  // A parameter of the new constructor must not hide a name that the moved statements use.
  const inScope = group.statements
    .flatMap((it) => findAll(it, ts.isIdentifier))
    .filter((it) => !ts.isPropertyAccessExpression(it.parent) || it.parent.name !== it);
  const taken = new Set([...memberNames, ...placement.locals.map((it) => it.name), ...inScope.map((it) => it.text)]);
  const claim = (...suggestions: string[]): string => {
    const name = firstFree(suggestions, (it) => taken.has(it) || it in Object.prototype);
    taken.add(name);
    return name;
  };
  const wiring = { kept: [] as Argument[], standIns: [] as StandIn[], redirections: new Map<ThisUse, Redirection>() };
  const typeOf = (link: Link): string | undefined =>
    isJavaScript(sourceClass.owner) ? undefined : typeOfLink(editor, sourceClass, link, site);
  for (const link of links.members) {
    const member = wire(link, typeOf(link), { claim, quote: editor.style(site).quote, sourceClass, ...wiring });
    for (const use of link.uses) {
      const isSame = member === link.member;
      if (!isSame || link.receiver !== "this") {
        wiring.redirections.set(use, { receiver: "this", member: isSame ? undefined : member });
      }
    }
  }
  if (links.throughOwner.length > 0) {
    const name = claim(...ownerNamesFor(sourceClass.name));
    wiring.kept.unshift({
      name,
      type: isJavaScript(sourceClass.owner) ? undefined : ownerType(editor, sourceClass, site),
      value: "this",
    });
    for (const use of links.throughOwner) wiring.redirections.set(use, { receiver: `this.${name}` });
  }
  return wiring;
}

interface Workbench {
  readonly sourceClass: SourceClass;
  readonly quote: string;
  readonly kept: Argument[];
  readonly standIns: StandIn[];
  readonly claim: (...suggestions: string[]) => string;
}

/** Returns what moved code is to write after `this.`. */
function wire(link: Link, type: string | undefined, { sourceClass, quote, kept, standIns, claim }: Workbench): string {
  const source = accessText(link.receiver, link.member, quote);
  const title = capitalised(camelCased(link.member));
  const isInherited = link.uses.some(isSuperUse);
  const ownNames = isInherited ? [`inherited${title}`] : [link.member.replace(/^#/, ""), `owner${title}`];
  const keep = (name: string, value: string, written: string): string => {
    kept.push({ name, value, type: type && written });
    return name;
  };
  if (link.kind === "value") return keep(claim(...ownNames), source, type ?? "");
  if (link.kind === "call") return keep(claim(...ownNames), callbackTo(sourceClass, link, source), type ?? "");
  const getter = keep(claim(`get${title}`, `read${title}`), `() => ${source}`, `() => ${type}`);
  if (link.kind === "getter") return `${getter}()`;
  const setter = link.uses.some((it) => it.kind === "write")
    ? keep(claim(`set${title}`, `write${title}`), `(value) => (${source} = value)`, `(value: ${type}) => void`)
    : undefined;
  const name = claim(...ownNames);
  standIns.push({ name, type, getter, setter });
  return name;
}

function callbackTo(sourceClass: SourceClass, link: Link, source: string): string {
  const [signature, overload] = link.symbol
    ? sourceClass.code.checker.getTypeOfSymbol(link.symbol).getCallSignatures()
    : [];
  const parameters = signature && valueParametersOf(signature.getDeclaration());
  const isPlain =
    parameters?.every((it) => ts.isIdentifier(it.name)) && !signature?.getDeclaration().getText().includes("arguments");
  if (!parameters || !isPlain || overload) {
    return `${source}.bind(${link.receiver === "super" ? "this" : link.receiver})`;
  }
  const list = parameters.map((it) => (it.dotDotDotToken ? "..." : "") + it.name.getText()).join(", ");
  return `(${list}) => ${source}(${list})`;
}

export function ownerType(editor: Editor, { owner }: SourceClass, site: Site): string {
  return nameOf(editor, owner, site, "type") + angled(owner.typeParameters?.map((it) => it.name.text) ?? []);
}

/** Where the type has an `any` in it, it is looked up in the old class and not written a second time. */
function typeOfLink(editor: Editor, sourceClass: SourceClass, { symbol, member, receiver }: Link, site: Site): string {
  const declaration = symbol?.valueDeclaration;
  const written = declaration && typeOfHolder(editor, sourceClass, declaration, site, symbol);
  const text = written?.replace(/(?<![\w$.])this(?![\w$:])/g, () => ownerType(editor, sourceClass, site));
  if (text !== undefined && (!mentionsAny(text) || member.startsWith("#"))) return text;
  const isOfClass = receiver !== "this" && receiver !== "super";
  const holder = isOfClass
    ? `(typeof ${nameOf(editor, sourceClass.owner, site, "type")})`
    : ownerType(editor, sourceClass, site);
  return `${holder}[${quoted(member, editor.style(site).quote)}]`;
}

function typeOfHolder(
  editor: Editor,
  sourceClass: SourceClass,
  holder: ts.Declaration,
  site: Site,
  symbol: ts.Symbol,
): string {
  const { checker } = sourceClass.code;
  const declared =
    ts.isParameter(holder) || ts.isPropertyDeclaration(holder) || ts.isVariableDeclaration(holder) ? holder : undefined;
  if (declared?.type && isWithin(holder, sourceClass.owner)) {
    const text = copy(editor, declared.type, site);
    return "questionToken" in declared && declared.questionToken ? orUndefined(text) : text;
  }
  const type = checker.getTypeOfSymbol(symbol);
  const isBareLiteral = declared?.initializer && !declared.type && ts.isLiteralExpression(declared.initializer);
  return typeText(editor, isBareLiteral ? checker.getBaseTypeOfLiteralType(type) : type, site, holder);
}

/** A parameter or variable of the old constructor that moved statements use. */
export function argumentFor(editor: Editor, sourceClass: SourceClass, local: FreeVariable, site: Site): Argument {
  const { name, symbol, declaration, references } = local;
  if (isJavaScript(sourceClass.owner)) return { name, type: undefined, value: name };
  const isOnlyStored = references.every(
    ({ parent }) => ts.isBinaryExpression(parent) && ts.isExpressionStatement(parent.parent),
  );
  const type = typeOfHolder(editor, sourceClass, declaration, site, symbol);
  return { name, value: name, type: isOnlyStored && type === "any" ? withoutAny(type, "parameter") : type };
}
