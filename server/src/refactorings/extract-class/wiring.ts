import { isSuperUse } from "../../analysis/classes/class-reach";
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import type { FreeVariable } from "../../analysis/flow/data-flow";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { accessText } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled, quoted } from "../../edits/text/text";
import { orUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny, withoutAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { argumentsIn, valueParametersOf } from "../../syntax/signatures";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import type { Redirection } from "../../transforms/classes/redirect-this";
import { declareInterface } from "../../transforms/types/declare-abstraction";
import { ownerNamesFor } from "../../vocabulary/naming/values";
import { camelCased, capitalised } from "../../vocabulary/words";
import type { Extraction } from "./extraction";
import type { Link } from "./links";
import type { SourceClass } from "./source-class";

/** Something that the old class hands to the constructor of the new one. */
export interface Argument {
  readonly name: string;
  /** Undefined in JavaScript. */
  readonly type: string | undefined;
  readonly value: string;
}

/** A private accessor of the new class, which stands for a field of the old one. */
export interface Accessor {
  readonly name: string;
  readonly type: string | undefined;
  readonly getter: string;
  readonly setter: string | undefined;
}

/** The text by which the new class reaches what stays. */
export interface Wiring {
  /** The arguments that the new class stores, each in a field of its name. */
  readonly kept: readonly Argument[];
  readonly accessors: readonly Accessor[];
  readonly redirections: ReadonlyMap<ThisUse, Redirection>;
}

export function wiringOf(
  editor: Editor,
  extraction: Extraction,
  declared: NewDeclaration,
  memberNames: readonly string[],
): Wiring {
  const { site } = declared;
  const { old, group, links, placement } = extraction;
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
  const wiring = { kept: [] as Argument[], accessors: [] as Accessor[], redirections: new Map<ThisUse, Redirection>() };
  const typeOf = (link: Link): string | undefined =>
    isJavaScript(old.owner) ? undefined : typeOfLink(editor, old, link, site);
  for (const link of links.members) {
    const member = wire(link, typeOf(link), { claim, quote: editor.style(site).quote, old, ...wiring });
    for (const use of link.uses) {
      const isSame = member === link.member;
      if (!isSame || link.receiver !== "this") {
        wiring.redirections.set(use, { receiver: "this", member: isSame ? undefined : member });
      }
    }
  }
  if (links.throughOwner.length > 0) {
    const name = claim(...ownerNamesFor(old.name));
    wiring.kept.unshift({
      name,
      type: isJavaScript(old.owner)
        ? undefined
        : links.role
          ? declareOwnerRole(editor, old, links.role, declared)
          : ownerType(editor, old, site),
      value: "this",
    });
    for (const use of links.throughOwner) wiring.redirections.set(use, { receiver: `this.${name}` });
  }
  return wiring;
}

/** Declares what the new class uses of the old one, so that its file need not import the old file. Gives that type. */
function declareOwnerRole(
  editor: Editor,
  { code, owner }: SourceClass,
  role: readonly Link[],
  newClass: NewDeclaration,
): string {
  const suggestions = ["Host", "Owner", "Context"].map((it) => newClass.name + it);
  const declared = new NewDeclaration(editor, { suggestions, origin: owner, to: newClass.file, isInternal: true });
  const { textAt } = declareInterface(editor, declared, {
    type: declaredTypeOf(code, owner),
    members: role.map((it) => it.member),
    typeParameters: owner.typeParameters,
    isConsumed: true,
  });
  return textAt(
    newClass.site,
    owner.typeParameters?.map((it) => it.name.text),
  );
}

interface WiringInProgress {
  readonly old: SourceClass;
  readonly quote: string;
  readonly kept: Argument[];
  readonly accessors: Accessor[];
  readonly claim: (...suggestions: string[]) => string;
}

/** Adds the arguments and accessors for one link, and returns what moved code writes after `this.` to use it. */
function wire(link: Link, type: string | undefined, { old, quote, kept, accessors, claim }: WiringInProgress): string {
  const source = accessText(link.receiver, link.member, quote);
  const title = capitalised(camelCased(link.member));
  const isInherited = link.uses.some(isSuperUse);
  const plain = /^[A-Z\d_]+$/.test(link.member) ? camelCased(link.member) : link.member.replace(/^#/, "");
  const ownNames = isInherited ? [`inherited${title}`] : [plain, `owner${title}`];
  const keep = (name: string, value: string, written: string): string => {
    kept.push({ name, value, type: type && written });
    return name;
  };
  if (link.kind === "value") return keep(claim(...ownNames), source, type ?? "");
  if (link.kind === "call") return keep(claim(...ownNames), callbackTo(old, link, source), type ?? "");
  const getter = keep(claim(`get${title}`, `read${title}`), `() => ${source}`, `() => ${type}`);
  if (link.kind === "getter") return `${getter}()`;
  const setter = link.uses.some((it) => it.kind === "write")
    ? keep(claim(`set${title}`, `write${title}`), `(value) => (${source} = value)`, `(value: ${type}) => void`)
    : undefined;
  const name = claim(...ownNames);
  accessors.push({ name, type, getter, setter });
  return name;
}

function callbackTo(old: SourceClass, link: Link, source: string): string {
  const [signature, overload] = link.symbol ? old.code.checker.getTypeOfSymbol(link.symbol).getCallSignatures() : [];
  const parameters = signature && valueParametersOf(signature.getDeclaration());
  const isPlain =
    parameters?.every((it) => ts.isIdentifier(it.name)) && !(signature && argumentsIn(signature.getDeclaration()));
  if (!parameters || !isPlain || overload) {
    return `${source}.bind(${link.receiver === "super" ? "this" : link.receiver})`;
  }
  const list = parameters.map((it) => (it.dotDotDotToken ? "..." : "") + it.name.getText()).join(", ");
  return `(${list}) => ${source}(${list})`;
}

export function ownerType(editor: Editor, { owner }: SourceClass, site: Site): string {
  return nameOf(editor, owner, site, "type") + angled(owner.typeParameters?.map((it) => it.name.text) ?? []);
}

/** A type that contains `any` is written as a lookup in the old class, so that the edit adds no new `any`. */
function typeOfLink(editor: Editor, old: SourceClass, { symbol, member, receiver }: Link, site: Site): string {
  const declaration = symbol?.valueDeclaration;
  const text = declaration && typeOfHolder(editor, old, declaration, site, symbol);
  if (text !== undefined && (!mentionsAny(text) || member.startsWith("#"))) return text;
  const isOfClass = receiver !== "this" && receiver !== "super";
  const holder = isOfClass ? `(typeof ${nameOf(editor, old.owner, site, "type")})` : ownerType(editor, old, site);
  return `${holder}[${quoted(member, editor.style(site).quote)}]`;
}

function typeOfHolder(editor: Editor, old: SourceClass, holder: ts.Declaration, site: Site, symbol: ts.Symbol): string {
  const { checker } = old.code;
  const declared =
    ts.isParameter(holder) || ts.isPropertyDeclaration(holder) || ts.isVariableDeclaration(holder) ? holder : undefined;
  if (declared?.type && isWithin(holder, old.owner)) {
    const rewrite = (it: ts.Node): string | undefined =>
      ts.isThisTypeNode(it) ? ownerType(editor, old, site) : undefined;
    const text = copy(editor, declared.type, site, { rewrite });
    return "questionToken" in declared && declared.questionToken ? orUndefined(text) : text;
  }
  const type = checker.getTypeOfSymbol(symbol);
  const isBareLiteral = declared?.initializer && !declared.type && ts.isLiteralExpression(declared.initializer);
  return typeText(editor, isBareLiteral ? checker.getBaseTypeOfLiteralType(type) : type, site, holder);
}

/** The argument for a parameter or variable of the old constructor that moved statements use. */
export function argumentFor(editor: Editor, old: SourceClass, local: FreeVariable, site: Site): Argument {
  const { name, symbol, declaration, references } = local;
  if (isJavaScript(old.owner)) return { name, type: undefined, value: name };
  const isOnlyStored = references.every(
    ({ parent }) => ts.isBinaryExpression(parent) && ts.isExpressionStatement(parent.parent),
  );
  const type = typeOfHolder(editor, old, declaration, site, symbol);
  return { name, value: name, type: isOnlyStored && type === "any" ? withoutAny(type, "parameter") : type };
}
