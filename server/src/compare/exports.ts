// Pairs the exports of two versions by name, and finds those that are gone.
import { ts } from "../syntax/compiler";
import type { Release, ReleaseEntry } from "../workspace/view";
import type { Candidate } from "./candidate";
import { accessTo, type Both, both, declarationOf, isInternal, keyOf, typeParametersOf } from "./declarations";
import { type Export, moduleCode, Scope } from "./witness";

export interface Version {
  readonly release: Release;
  readonly checker: ts.TypeChecker;
  readonly moduleOf: (entry: ReleaseEntry) => ts.Symbol | undefined;
}

export interface PairedExport extends Export {
  /** Whether a client can use it as a value in both versions. */
  readonly isValue: boolean;
}

/** A module or namespace, and how a client gets at it. */
interface Container {
  readonly symbols: Both<ts.Symbol>;
  readonly entry: ReleaseEntry;
  readonly code: string;
  readonly outer?: Export;
}

const EXPORT_EQUALS = ts.InternalSymbolName.ExportEquals;

export class ExportPairs {
  readonly pairs: PairedExport[] = [];
  readonly removals: Candidate[] = [];
  private readonly later: (() => void)[] = [];
  private readonly opened = new Map<ts.Symbol, ts.Symbol>();

  constructor(private readonly versions: Both<Version>) {
    for (const entry of versions.before.release.entries) this.pairEntry(entry);
    // What is exported in several ways is reported under the first, and a plain name says the most.
    for (const step of this.later) step();
  }

  private pairEntry(entry: ReleaseEntry): void {
    const { versions } = this;
    const { specifier, isRequired } = entry;
    const counterpart = versions.after.release.entries.find(
      (it) => it.specifier === specifier && it.isRequired === isRequired,
    );
    const before = versions.before.moduleOf(entry);
    const after = counterpart && versions.after.moduleOf(counterpart);
    const code = moduleCode(specifier, isRequired ? "require" : "namespace");
    if (!before) return;
    if (!after) return this.removeEntry(entry, code, before);
    const modules = { before, after };
    const assigned = both(modules, (module) => module.exports?.get(EXPORT_EQUALS));
    const symbols = both(modules, (module, side) => this.resolve(assigned[side] ?? module, side));
    const isNamespace = (symbols.before.flags & ~ts.SymbolFlags.Module & ts.SymbolFlags.Value) === 0;
    if (assigned.before && isRequired && !assigned.after && !isNamespace) {
      const use = `const whole: ${symbols.before.flags & ts.SymbolFlags.Class || this.isCallable(symbols.before) ? "Function" : "{ default?: undefined }"} = ${code};`;
      const message = `\`require("${specifier}")\` no longer gives the value that \`export =\` exported.`;
      return this.remove("default", specifier, message, use, declarationOf(assigned.before), declarationOf(after));
    }
    // For `import`, the value of `export =` is the default export.
    const main = both(modules, (module, side) => assigned[side] ?? this.exportsOf(module, side).get("default"));
    if (main.before && !isInternal(main.before)) {
      const mainCode = isRequired ? `${code}${assigned.before ? "" : ".default"}` : moduleCode(specifier, "default");
      const name = declaredNameOf(this.resolve(main.before, "before"));
      const found = { subject: "default", name, code: mainCode, specifier };
      const isValue = both(main, (it, side) => !!it && !!(this.resolve(it, side).flags & ts.SymbolFlags.Value));
      const exported = { before: main.before, after: main.after };
      this.later.push(() => this.pairExport(found, exported, isValue, { symbols: modules, entry, code }));
    }
    this.pairMembers({ symbols, entry, code });
  }

  private isCallable(symbol: ts.Symbol): boolean {
    const type = this.versions.before.checker.getTypeOfSymbol(symbol);
    return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  private removeEntry({ specifier, isRequired }: ReleaseEntry, code: string, module: ts.Symbol): void {
    const isOnlyThisWay = this.versions.after.release.entries.some(
      (it) => it.specifier === specifier && it.isRequired !== isRequired,
    );
    const message = isOnlyThisWay
      ? `\`${specifier}\` can no longer be loaded with \`${isRequired ? "require" : "import"}\`.`
      : `The package no longer has the entry \`${specifier}\`.`;
    this.remove(specifier, specifier, message, `${code};`, declarationOf(module), undefined);
  }

  private pairMembers(container: Container): void {
    const { symbols, entry, outer } = container;
    if (this.opened.get(symbols.before) === symbols.after) return;
    this.opened.set(symbols.before, symbols.after);
    const members = both(symbols, (symbol, side) => this.exportsOf(symbol, side));
    for (const [name, before] of members.before) {
      const declaration = declarationOf(before);
      const isOfValue = declaration && (ts.isClassElement(declaration) || ts.isEnumMember(declaration));
      if (isOfValue || before.flags & ts.SymbolFlags.Prototype || isInternal(before)) continue;
      if ((name === "default" && !outer) || name === "__esModule") continue;
      const values = both(symbols, (symbol, side) => {
        const { checker } = this.versions[side];
        return checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), name);
      });
      const found = {
        subject: outer?.subject ?? name,
        name: outer ? `${outer.name}.${name}` : name,
        code: container.code + accessTo(keyOf(before) ?? name),
        specifier: entry.specifier,
      };
      const after = members.after.get(name) ?? values.after;
      this.pairExport(found, { before, after }, both(values, Boolean), container);
    }
  }

  private pairExport(
    found: Omit<Export, "symbols">,
    exported: { before: ts.Symbol; after: ts.Symbol | undefined },
    isValue: Both<boolean>,
    container: Container,
  ): void {
    const { subject, name, code, specifier } = found;
    const before = this.resolve(exported.before, "before");
    const after = exported.after && this.resolve(exported.after, "after");
    if (isInternal(before) || !before.declarations) return;
    const isType = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Type) !== 0;
    const count = isType(before) ? typeParametersOf(this.versions.before.checker, before).length : 0;
    const asType = `type Used = ${code}${count > 0 ? `<${Array<string>(count).fill("never").join(", ")}>` : ""};`;
    const isUsable = isValue.before && !(before.flags & ts.SymbolFlags.ConstEnum);
    const what = subject === "default" && !container.outer ? "The default export" : `\`${name}\``;
    const from = specifier === this.versions.before.release.name ? "" : ` from \`${specifier}\``;
    const remove = (message: string, use: string, at: ts.Symbol): void =>
      this.remove(subject, specifier, message, use, declarationOf(before), declarationOf(at), exported.before.name);
    if (!exported.after || !after) {
      const asNamespace = `type Used = ${code}.${this.exportsOf(before, "before").keys().next().value};`;
      const use = isUsable ? `${code};` : isType(before) ? asType : asNamespace;
      const message = what.startsWith("`") ? `${what} is no longer exported${from}.` : `${what}${from} is gone.`;
      return remove(message, use, container.symbols.after);
    }
    if (isUsable && !isValue.after) {
      remove(`${what} is now exported${from} only as a type, and no longer as a value.`, `${code};`, exported.after);
    }
    if (isType(before) && !isType(after)) {
      remove(`${what} is now exported${from} only as a value, and no longer as a type.`, asType, exported.after);
    }
    const pair = { symbols: { before, after }, isValue: isValue.before && isValue.after, ...found };
    this.pairs.push(pair);
    const isAssigned = exported.before.escapedName === EXPORT_EQUALS;
    if (before.flags & ts.SymbolFlags.Module && !isAssigned) {
      this.later.push(() => this.pairMembers({ symbols: pair.symbols, entry: container.entry, code, outer: pair }));
    }
  }

  private remove(
    subject: string,
    specifier: string,
    message: string,
    body: string,
    before: ts.Node | undefined,
    after: ts.Node | undefined,
    name?: string,
  ): void {
    const file = before && this.versions.before.release.nameOf(before.getSourceFile().fileName);
    const cause = name === undefined ? `entry:${specifier}` : `export:${file}:${before?.pos}:${name}`;
    const trial = { scope: new Scope(), body };
    this.removals.push({ subject, specifier, message, cause, at: { before, after }, trial });
  }

  private exportsOf(symbol: ts.Symbol, side: keyof Both<unknown>): Map<string, ts.Symbol> {
    const members = symbol.flags & ts.SymbolFlags.Module ? this.versions[side].checker.getExportsOfModule(symbol) : [];
    return new Map(members.filter((it) => it.escapedName !== EXPORT_EQUALS).map((it) => [it.name, it]));
  }

  private resolve(symbol: ts.Symbol, side: keyof Both<unknown>): ts.Symbol {
    const { checker } = this.versions[side];
    return checker.getMergedSymbol(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  }
}

function declaredNameOf(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(declarationOf(symbol));
  return name && ts.isIdentifier(name) && !/^(?:_default|exports)$/.test(name.text) ? name.text : "default";
}
