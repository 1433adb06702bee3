// Do we see every use of this declaration? An edit that changes a signature, or that moves, renames or removes
// something, asks here. If there is an answer, it must leave those users working, or refuse.
import { derived } from "../../facts/store/memo";
import { isParameterProperty, isPublic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Place } from "../../syntax/place";
import { decoratorsOf, hasModifier } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import { basename, isDeclarationFile } from "../../workspace/paths";
import type { UncompiledFile } from "../../workspace/view";
import { referencesToType, subtypesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { allOccurrencesOf } from "../references";
import { type ExportRoute, exportRoutesOf } from "./export-routes";
import { configuredUseOf, frameworkUseOf } from "./framework-uses";
import { mentionsOf } from "./module-loads";
import { placesNamingExport } from "./named-exports";
import { placeNamingMember } from "./named-members";
import { exportsOf, isPublished, isPublishedFile, isReadableElsewhere, moduleSymbolOf } from "./published";
import { templateReadsOf } from "./templates";
import type { Unseen } from "./unseen";
import { uncompiledFilesOf, unreadFileIn, untypedImportsOf, untypedImportsOfModule } from "./untyped-imports";
import { globalAliasOf, isBuiltUntyped, typingsOf, unboundUseOf, wholeModuleUseOf } from "./untyped-names";

export type { Unseen };

type Owner = ts.ClassLikeDeclaration | ts.InterfaceDeclaration;

const PUBLISHED = "its package is published, so other packages may use it";

/** Why the compiler may not see every use of a function, class, type, variable or member. */
export function unseenUseOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  return answersIn(code)(declaration);
}

/** The same for the members of these names on objects of the class or interface, whether it declares or inherits them. */
export function unseenUseOfMembers(
  code: Compilation,
  owner: Owner,
  names: readonly string[],
): (Unseen & { readonly name: string }) | undefined {
  const visible = names.filter((name) => !name.startsWith("#"));
  const [first] = visible;
  if (first === undefined) return undefined;
  const family = [
    owner,
    ...subtypesOf(code, owner).filter((it) => ts.isClassLike(it) || ts.isInterfaceDeclaration(it)),
  ];
  const published = family.find((it) => isPublished(code, holderOf(it)) || isHandedOut(code, it));
  if (published) return { name: first, reason: PUBLISHED, where: published.name ?? published };
  const read = family
    .filter(ts.isClassLike)
    .flatMap((it) => templateReadsOf(code, it))
    .find(({ name }) => visible.includes(name));
  if (read) return { name: read.name, reason: "a template uses it", where: read.place };
  return unseenUseInObjects(code, family.map(holderOf), visible);
}

/**
 * Why code that an edit cannot change may take this export from the declaration's own file. What barrels pass on does
 * not count, and neither do the loads that the caller follows itself.
 */
export function unseenImportOf(
  code: Compilation,
  declaration: ts.Declaration,
  exportName: string,
  isFollowed: (load: Place) => boolean,
): Unseen | undefined {
  const file = declaration.getSourceFile().fileName;
  if (isPublishedFile(code, file)) return { reason: PUBLISHED, where: declaration };
  const typings = typingsOf(code, declaration);
  if (typings) return { reason: "a separate declaration file describes it to its users", where: typings };
  const routes = [{ file, names: new Set([exportName]) }];
  const name = exportName === "default" ? "" : exportName;
  const global = globalAliasOf(code, declaration) ?? unboundUseOf(code, name);
  if (global) return { reason: "it seems to be used as a global, without an import", where: global };
  return (
    untypedImportsOf(code, routes).find(({ load }) => !isFollowed(load)) ??
    uncompiledMentionOf(code, name, false) ??
    unreadFileIn(code) ??
    configuredUseOf(code, declaration, routes)
  );
}

/** The class, interface or variable that a member belongs to. */
export function containerOfMember(declaration: ts.Declaration): ts.Declaration | undefined {
  const { parent } = declaration;
  if (isParameterProperty(declaration)) return holderOf(parent.parent as ts.Declaration);
  const isMember =
    ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isObjectLiteralElement(declaration);
  return isMember ? holderOf(parent as ts.Declaration) : undefined;
}

/** Remembered, because each variant of a refactoring asks again. */
const answersIn = derived((code: Compilation) =>
  memoised((declaration: ts.Declaration): Unseen | undefined => {
    const container = containerOfMember(declaration);
    return container ? unseenUseOfMember(code, declaration, container) : unseenUseByName(code, declaration);
  }),
);

function unseenUseOfMember(code: Compilation, member: ts.Declaration, container: ts.Declaration): Unseen | undefined {
  const [decorator] = decoratorsOf(member);
  if (decorator) return { reason: "its decorator may hand it to a framework", where: decorator };
  if (hasModifier(member, ts.SyntaxKind.PrivateKeyword)) return undefined;
  const names = [memberNameOf(member)];
  const typings = typingsOf(code, container);
  if (typings) return { reason: "a separate declaration file describes it to its users", where: typings };
  const owner = isParameterProperty(member) ? member.parent.parent : member.parent;
  if (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) return unseenUseOfMembers(code, owner, names);
  if (isPublished(code, container)) return { reason: PUBLISHED, where: member };
  return unseenUseInObjects(code, [container], names);
}

/** A script's `function open()` replaces the browser's at run time, but the compiler takes its calls for the browser's. */
function isHiddenByGlobal({ checker }: Compilation, declaration: ts.Declaration, name: string): boolean {
  const isValue =
    ts.isFunctionDeclaration(declaration) ||
    ts.isClassDeclaration(declaration) ||
    ts.isVariableDeclaration(declaration);
  if (!isValue || !ts.isSourceFile(ts.findAncestor(declaration, ts.isStatement)?.parent ?? declaration)) return false;
  const global = checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  return global?.declarations?.includes(declaration) === false;
}

function unseenUseByName(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  if (ts.findAncestor(declaration.parent, ts.isFunctionLike)) return undefined;
  const name = memberNameOf(declaration);
  if (isPublished(code, declaration)) {
    return { reason: PUBLISHED, where: ts.getNameOfDeclaration(declaration) ?? declaration };
  }
  const routes = exportRoutesOf(code, declaration);
  const isGlobal = !moduleSymbolOf(code, declaration.getSourceFile().fileName);
  if (isGlobal && isHiddenByGlobal(code, declaration, name)) {
    return { reason: "another global has the same name, so their uses cannot be told apart", where: declaration };
  }
  const typings = typingsOf(code, declaration);
  if (typings) return { reason: "a separate declaration file describes it to its users", where: typings };
  const mention =
    routes.length > 0 || isGlobal ? (uncompiledMentionOf(code, name, isGlobal) ?? unreadFileIn(code)) : undefined;
  if (mention) return mention;
  const imports = untypedImportsOf(code, routes);
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)) {
    const [where] = routes.flatMap((route) => placesNamingExport(code, route));
    if (where) return { reason: `${basename(where.file)} mentions it, and is not compiled`, where };
    // A type is not among the values of its module, so only code that spells its name can use it.
    return imports.find(({ load }) =>
      routes.some(({ names }) => [...names].some((it) => mentionsOf(it, load).length > 0)),
    );
  }
  const built = ts.isClassLike(declaration)
    ? allOccurrencesOf(code, name).find((it) => isBuiltUntyped(code, it))
    : undefined;
  if (built) return { reason: "it may be built from a module that has no types", where: built };
  const global = routes.length > 0 ? (globalAliasOf(code, declaration) ?? unboundUseOf(code, name)) : undefined;
  if (global) return { reason: "it seems to be used as a global, without an import", where: global };
  const framework = frameworkUseOf(code, declaration, routes);
  // An import that was found says more than a path that may be one.
  return (framework?.use === "imports" && imports[0]) || (framework ?? imports[0] ?? wholeUseOf(code, routes));
}

/** Components get names from auto-imports, and any page or script can use a global. */
function uncompiledMentionOf(code: Compilation, name: string, isGlobal: boolean): Unseen | undefined {
  if (name === "") return undefined;
  const files = isGlobal ? uncompiledFilesOf(code) : code.workspace.uncompiledFilesMentioning(name);
  const [where] = files.flatMap((it) => mentionsOf(name, it));
  return where && { reason: `${basename(where.file)} mentions it, and is not compiled`, where };
}

function wholeUseOf(code: Compilation, routes: readonly ExportRoute[]): Unseen | undefined {
  const [where] = routes.flatMap(({ file }) => {
    const source = code.program.getSourceFile(file);
    return (source && wholeModuleUseOf(code, source)) ?? [];
  });
  return where && { reason: "its module is passed around as one object", where, isLookedUp: true };
}

/** An object can come out of any module that depends on its own, so its users need not name its class. */
function unseenUseInObjects(
  code: Compilation,
  containers: readonly ts.Declaration[],
  names: readonly string[],
): (Unseen & { readonly name: string }) | undefined {
  const homes = containers.map((it) => it.getSourceFile().fileName);
  const routes = containers.map((it) => exportRoutesOf(code, it));
  const isGlobal = homes.some((file) => !moduleSymbolOf(code, file));
  const naming = isGlobal ? uncompiledFilesOf(code) : containers.flatMap((it) => uncompiledFilesNaming(code, it));
  const imports = [
    ...untypedImportsOf(code, routes.flat()),
    ...[...code.model.imports.dependentsOf(homes)].flatMap((file) => untypedImportsOfModule(code, file)),
  ];
  const users = [...naming, ...imports.map(({ load }) => load)];
  // A declaration file, such as the bundled typings of the package, has no code that could use a member.
  for (const user of new Set(users.filter(({ file }) => !isDeclarationFile(file)))) {
    for (const name of names) {
      const where = mentionsOf(name, user).find(({ start, end }) => isMemberUse(user.text, start, end));
      const isUncompiled = naming.includes(user) || uncompiledFilesOf(code).some(({ file }) => file === user.file);
      if (where) {
        return {
          name,
          where,
          reason: `${basename(user.file)} ${isUncompiled ? "is not compiled" : "loads modules without types"}, and may use it`,
        };
      }
    }
  }
  for (const name of names) {
    const where = placeNamingMember(code, name, containers.map(memberNameOf));
    if (where) return { name, where, reason: `${basename(where.file)} names it in text that is not compiled` };
  }
  // The exports of a module include the module itself.
  const unread = isGlobal || homes.some((file) => exportsOf(code, file).size > 1) ? unreadFileIn(code) : undefined;
  if (unread) return { ...unread, name: names[0] ?? "" };
  const [framework] = containers.flatMap((it, index) => frameworkUseOf(code, it, routes[index] ?? []) ?? []);
  // An interface is not among the values of its module.
  const valueRoutes = routes
    .filter((_, index) => containers[index]?.kind !== ts.SyntaxKind.InterfaceDeclaration)
    .flat();
  const unseen =
    framework && (framework.use !== "imports" || framework.isLookedUp) ? framework : wholeUseOf(code, valueRoutes);
  return unseen && { ...unseen, name: names[0] ?? "" };
}

function uncompiledFilesNaming(code: Compilation, declaration: ts.Declaration): readonly UncompiledFile[] {
  const name = memberNameOf(declaration);
  return name === "" ? [] : code.workspace.uncompiledFilesMentioning(name);
}

/** Whether the name at this span follows a dot, is in quotes, or is in a destructuring pattern. */
function isMemberUse(text: string, start: number, end: number): boolean {
  return (
    text[start - 1] === "." ||
    /^["'`]{2}$/.test(`${text[start - 1]}${text[end]}`) ||
    /^[\w$\s,:]*\}\s*=[^=]/.test(text.slice(end, end + 200))
  );
}

/** For a class expression, an object or a type literal, the variable or alias by which other code refers to it. */
function holderOf(node: ts.Declaration): ts.Declaration {
  const { parent } = node;
  return ts.isVariableDeclaration(parent) || ts.isTypeAliasDeclaration(parent) ? parent : node;
}

/** Whether the type is that of a public field or result of something published. It then needs no export of its own. */
function isHandedOut(code: Compilation, owner: Owner): boolean {
  return referencesToType(code, owner).some(({ parent: type }) => {
    const holder = ts.findAncestor(type, (it) => !ts.isTypeNode(it)) as ts.Declaration;
    return ts.isTypeReferenceNode(type) && isReadableElsewhere(code, holder) && isPublic(holder);
  });
}
