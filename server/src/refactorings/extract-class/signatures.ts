// The types in the signatures of moved members, where they cannot simply be copied.
import { projectAt } from "../../analysis/compilation";
import { copy } from "../../edits/declarations/copy";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { quoted } from "../../edits/text/text";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny, withoutAny } from "../../edits/types/without-any";
import { memberNameOf } from "../../syntax/class-members";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { canForwardInPlace } from "../../transforms/signatures/forwarders";
import type { SourceClass } from "./source-class";
import { ownerType } from "./wiring";

/**
 * The types that a moved method gets if its forwarder keeps the signature as it is written, or undefined if the
 * forwarder cannot. The edit adds no `any`, so the moved method takes `unknown`, or else looks the type up.
 */
export function typesBesideForwarder(
  editor: Editor,
  old: SourceClass,
  part: Part,
  site: Site,
): Map<ts.Node, string> | undefined {
  const method = part.declarations.findLast(ts.isMethodDeclaration);
  if (!method || !canForwardInPlace(method)) return undefined;
  const hasAny = (it: ts.Node | undefined): boolean => it !== undefined && mentionsAny(it.getText());
  const loose = [...method.parameters.map((it) => it.type), method.type].flatMap((it) => it ?? []).filter(hasAny);
  if (method.typeParameters?.some(hasAny) || method.parameters.some((it) => hasAny(it.initializer))) return undefined;
  if (loose.length === 0) return new Map();
  const texts = new Map(loose.map((type) => [type, withoutAny(copy(editor, type, site), "parameter")]));
  const fitsUnknown = !hasAny(method.type) && ![...texts.values()].some(mentionsAny);
  if (fitsUnknown && editor.tries(`give the moved \`${part.name}\` parameters of type \`unknown\``)) return texts;
  const canLookUp = !method.typeParameters && part.declarations.length === 1 && fileOf(site) === fileOf(old.owner);
  if (!canLookUp || part.visibility !== "public" || !method.type) return undefined;
  const whole = `${ownerType(editor, old, site)}[${quoted(memberNameOf(method), editor.style(site).quote)}]`;
  const lookUp = ({ parent }: ts.Node): string => {
    if (!ts.isParameter(parent)) return `ReturnType<${whole}>`;
    const position = method.parameters.indexOf(parent);
    if (!parent.dotDotDotToken) return `Parameters<${whole}>[${position}]`;
    return position === 0 ? `Parameters<${whole}>` : `Parameters<${whole}>[${position}][]`;
  };
  return new Map(loose.map((type) => [type, lookUp(type)]));
}

/** Under `isolatedDeclarations`, what other files can see of a class has to have its type written out. */
export function needsWrittenTypes({ code, owner }: SourceClass): boolean {
  return projectAt(code, owner).options.isolatedDeclarations === true && !isJavaScript(owner);
}

/** The annotations that a member lacks, each by the node that it follows or, for a result, by the body that it precedes. */
export function missingTypesOf(editor: Editor, member: ts.Node, site: Site): Map<ts.Node, string> {
  const { checker } = editor.code;
  const value = ts.isPropertyDeclaration(member) && !member.type ? member.initializer : undefined;
  const routine = ts.isMethodDeclaration(member) || ts.isGetAccessor(member) ? member : undefined;
  const holders = [...(value && ts.isPropertyDeclaration(member) ? [member] : []), ...(routine?.parameters ?? [])];
  const types = new Map<ts.Node, string>(
    holders
      .filter(({ type, initializer }) => !type && initializer && !ts.isLiteralExpression(initializer))
      .map((it) => [it.name, typeText(editor, checker.getTypeAtLocation(it), site, it)]),
  );
  const signature = routine && !routine.type ? checker.getSignatureFromDeclaration(routine) : undefined;
  if (routine?.body && signature) types.set(routine.body, typeText(editor, signature.getReturnType(), site, routine));
  return types;
}
