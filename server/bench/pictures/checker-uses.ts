// Which code uses which members, according to the real type checker.
import { join } from "node:path";
import ts from "typescript";
import { type FilePath, toFilePath } from "../../src/engine";
import { SetupError } from "../findings/checkouts";

/** One read, call, assignment or destructuring of a member. */
export interface Access {
  readonly file: FilePath;
  readonly start: number;
  readonly member: string;
  readonly text: string;
  /** The interfaces that the value is declared as or narrowed to, and those they extend, if they have the member. */
  readonly interfaces: readonly string[];
  /** Set where one member of a class uses another. */
  readonly withinClass?: { readonly owner: string; readonly user: string; readonly used: string };
}

/** Identifies a declaration by where its name starts. */
export function keyOf(file: FilePath, start: number): string {
  return `${file}:${start}`;
}

export function memberLabel(name: string, isStatic: boolean | undefined): string {
  return isStatic ? `static ${name}` : name;
}

export function accessesIn(folder: FilePath, files: readonly FilePath[]): Access[] {
  const read = ts.readConfigFile(join(folder, "tsconfig.json"), (file) => ts.sys.readFile(file));
  // Without its options the checker would resolve too little, and true uses would count as invented.
  if (read.error) throw new SetupError(ts.flattenDiagnosticMessageText(read.error.messageText, " "));
  const { fileNames, options } = ts.parseJsonConfigFileContent(read.config, ts.sys, folder, { noEmit: true });
  const program = ts.createProgram([...new Set([...fileNames, ...files])], options);
  const checker = program.getTypeChecker();
  const accesses: Access[] = [];
  for (const file of files) {
    const visit = (node: ts.Node): void => {
      if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
      const [receiver, member] = partsOf(node) ?? [];
      if (receiver && member !== undefined) {
        const types = typesOf(receiver, checker);
        accesses.push({
          file,
          start: node.getStart(),
          member,
          text: node.getText().replace(/\s+/g, " ").slice(-100),
          interfaces: types.flatMap((type) => interfacesWith(member, type, checker)),
          withinClass: useWithinClass(node, member, types),
        });
      }
      ts.forEachChild(node, visit);
    };
    program.getSourceFile(file)?.forEachChild(visit);
  }
  return accesses;
}

function partsOf(node: ts.Node): [receiver: ts.Node, member: string] | undefined {
  if (ts.isPropertyAccessExpression(node)) return [node.expression, node.name.text];
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)) {
    return [node.expression, node.argumentExpression.text];
  }
  if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent) || node.dotDotDotToken) return undefined;
  const name = node.propertyName ?? node.name;
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? [node.parent, name.text] : undefined;
}

function typesOf(receiver: ts.Node, checker: ts.TypeChecker): ts.Type[] {
  const symbol = checker.getSymbolAtLocation(receiver);
  const isHolder = symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property);
  const constituentsOf = (type: ts.Type): ts.Type[] => {
    const apparent = checker.getApparentType(type);
    return apparent.isUnionOrIntersection() ? apparent.types.flatMap(constituentsOf) : [apparent];
  };
  return [checker.getTypeAtLocation(receiver), ...(isHolder ? [checker.getTypeOfSymbol(symbol)] : [])].flatMap(
    constituentsOf,
  );
}

function interfacesWith(member: string, type: ts.Type, checker: ts.TypeChecker): string[] {
  // A mapped type such as `Partial<T>` has the members of `T`. Under an alias, only the members tell where they are from.
  const [wrapped] = type.aliasTypeArguments ?? [];
  if (wrapped && /^(Partial|Readonly|Required|Pick|Omit)$/.test(type.aliasSymbol?.name ?? "")) {
    const parts = wrapped.isUnionOrIntersection() ? wrapped.types : [wrapped];
    return type.getProperty(member) ? parts.flatMap((part) => interfacesWith(member, part, checker)) : [];
  }
  const symbol = type.getSymbol();
  if (type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) {
    const homes = type.getProperty(member)?.declarations?.map(({ parent }) => parent) ?? [];
    return homes.filter(ts.isInterfaceDeclaration).map(({ name }) => keyOfName(name));
  }
  const declarations = symbol?.declarations?.filter(ts.isInterfaceDeclaration) ?? [];
  if (!symbol || declarations.length === 0 || symbol.flags & ts.SymbolFlags.Class) return [];
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  if (!declared.getProperty(member)) return [];
  return [
    ...declarations.map(({ name }) => keyOfName(name)),
    ...(declared.getBaseTypes() ?? []).flatMap((base) => interfacesWith(member, base, checker)),
  ];
}

function useWithinClass(node: ts.Node, member: string, types: readonly ts.Type[]): Access["withinClass"] {
  const user = ts.findAncestor(node, (it): it is ts.ClassElement => ts.isClassElement(it) && ts.isClassLike(it.parent));
  const owner = user?.parent;
  if (!user?.name || !owner || !ts.isClassDeclaration(owner) || !owner.name) return undefined;
  const used = types
    .flatMap((type) => type.getProperties().flatMap((it) => (it.name === member ? (it.declarations ?? []) : [])))
    .find((it) => (ts.isParameter(it) ? it.parent : it).parent === owner);
  if (!used) return undefined;
  const isStatic = (it: ts.Declaration): boolean => (ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Static) !== 0;
  return {
    owner: keyOfName(owner.name),
    user: memberLabel(ts.isStringLiteral(user.name) ? user.name.text : user.name.getText(), isStatic(user)),
    used: memberLabel(member, isStatic(used)),
  };
}

function keyOfName(name: ts.Identifier): string {
  return keyOf(toFilePath(name.getSourceFile().fileName), name.getStart());
}
