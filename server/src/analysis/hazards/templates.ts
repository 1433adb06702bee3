// What an Angular template uses of its component. The compiler does not see templates, so they are read as text.
import { derived } from "../../facts/store/memo";
import { memberNameOf, propertyOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { FilePath, Place } from "../../syntax/place";
import { decoratorsOf } from "../../syntax/tree";
import { TEMPLATE_DECORATOR } from "../../vocabulary/frameworks";
import { dirname, join } from "../../workspace/paths";
import { subtypesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";

/** One name in an expression of a template. */
export interface TemplateUse {
  readonly name: string;
  readonly place: Place;
  /** It follows a dot. Otherwise it is a member of the component, or a variable of the template. */
  readonly isOfOther: boolean;
  /** No dot follows it, so its value is handed on, and all of its type may be needed. */
  readonly isWhole: boolean;
}

interface TargetParameter {
  readonly file: FilePath;
  readonly start: number;
  readonly text: string;
}

/** Interpolations, bindings, structural directives, control flow blocks, and the subjects of plural messages. */
const EXPRESSIONS =
  /\{\{[^]*?\}\}|(?<=(?:[\])]|\s(?:\*|bind-|bindon-|on-)[\w.-]+)\s*=\s*)(?:"[^"]*"|'[^']*')|@let\s[^;]*;|@(?:else )?[a-z]+\s*\([^]*?\)\s*\{|\{[^{},]*,\s*(?:plural|select)/g;
const TAGS = /<[\w-]+(?:"[^"]*"|'[^']*'|[^<>"'])*>/g;
const REFERENCES = /(?<=\s(?:#|ref-))[\w$]+/g;
const NAMES = /(\bthis\.|\.\s*)?(?<![\w$])([A-Za-z_$][\w$]*)(?=(\s*[?!]?\.)?)/g;

/** In its template and its host bindings. None for a class that is no component or directive. */
export function templateUsesOf(code: Compilation, owner: ts.ClassLikeDeclaration): TemplateUse[] {
  const host = initializerOf(propertyOf(optionsOf(owner), "host"));
  const bindings = host && ts.isObjectLiteralExpression(host) ? host.properties : [];
  return [
    ...templatesOf(code, owner).flatMap(expressionsIn),
    ...bindings
      .filter((it) => /^['"]?[[(]/.test(memberNameOf(it)))
      .flatMap((it) => targetParameterOf(initializerOf(it)) ?? []),
  ].flatMap(usesIn);
}

/** Whether the template of the member's class, or that of a subclass, names it. */
export function isReadByTemplate(code: Compilation, member: ts.NamedDeclaration): boolean {
  const owner = ts.findAncestor(member, ts.isClassLike);
  if (!owner || ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) return false;
  const components = optionsOf(owner) ? [owner, ...subtypesOf(code, owner).filter(ts.isClassLike)] : [];
  return components.some((it) => templateReadsOf(code, it).some(({ name }) => name === memberNameOf(member)));
}

/** What templates use of a component: its own, and those that hold it in a `#reference`. */
export function templateReadsOf(code: Compilation, owner: ts.ClassLikeDeclaration): TemplateUse[] {
  const options = optionsOf(owner);
  if (!options) return [];
  const names = ["selector", "exportAs"].flatMap(
    (it) =>
      initializerOf(propertyOf(options, it))
        ?.getText()
        .match(/[\w-]+/g) ?? [],
  );
  const throughReferences = templatesWithReferences(code).flatMap((template) => {
    const references = [...template.text.matchAll(TAGS)]
      .filter(([tag]) => tag.match(/[\w-]+/g)?.some((word) => names.includes(word)))
      .flatMap(([tag]) => tag.match(REFERENCES) ?? []);
    const holderOf = ({ place }: TemplateUse): string =>
      /([\w$]+)[?!]?\.\s*$/.exec(template.text.slice(0, place.start - template.start).slice(-80))?.[1] ?? "";
    return references.length > 0
      ? expressionsIn(template)
          .flatMap(usesIn)
          .filter((it) => references.includes(holderOf(it)))
      : [];
  });
  return [...templateUsesOf(code, owner).filter(({ isOfOther }) => !isOfOther), ...throughReferences];
}

const templatesWithReferences = derived((code: Compilation) =>
  [...code.sources]
    .filter(({ text }) => text.includes("template"))
    .flatMap((source) => source.statements.filter(ts.isClassDeclaration))
    .flatMap((owner) => templatesOf(code, owner))
    .filter(({ text }) => text.search(REFERENCES) >= 0),
);

function templatesOf(code: Compilation, owner: ts.ClassLikeDeclaration): TargetParameter[] {
  const valueOf = (name: string): ts.Expression | undefined => initializerOf(propertyOf(optionsOf(owner), name));
  return [targetParameterOf(valueOf("template")), fileNamedBy(code, valueOf("templateUrl"))].flatMap((it) => it ?? []);
}

function optionsOf(owner: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return decoratorsOf(owner).flatMap(({ expression: it }) =>
    ts.isCallExpression(it) && TEMPLATE_DECORATOR.test(it.expression.getText()) ? [...it.arguments] : [],
  )[0];
}

function initializerOf(property: ts.Node | undefined): ts.Expression | undefined {
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

function targetParameterOf(value: ts.Expression | undefined): TargetParameter | undefined {
  return value && { file: value.getSourceFile().fileName, start: value.getStart(), text: value.getText() };
}

function fileNamedBy({ workspace }: Compilation, url: ts.Expression | undefined): TargetParameter | undefined {
  if (!url || !ts.isStringLiteralLike(url)) return undefined;
  const file = join(dirname(url.getSourceFile().fileName), url.text);
  return { file, start: 0, text: workspace.uncompiledTextOf(file) ?? "" };
}

function expressionsIn({ file, start, text }: TargetParameter): TargetParameter[] {
  return [...text.matchAll(EXPRESSIONS)].map((match) => ({ file, start: start + match.index, text: match[0] }));
}

function usesIn({ file, start, text }: TargetParameter): TemplateUse[] {
  return [...text.matchAll(NAMES)].map(({ 0: match, 1: before, 2: name = "", 3: dot, index }) => {
    const end = start + index + match.length;
    const isOfOther = before !== undefined && before !== "this.";
    return { name, place: { file, start: end - name.length, end }, isOfOther, isWhole: dot === undefined };
  });
}
