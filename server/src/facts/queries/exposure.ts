import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";
import type { Declaration } from "../entities";
import { declaredNameOf } from "../resolve/declared-names";
import type { Names } from "../resolve/names";
import type { Resolver } from "../resolve/resolver";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";

/** Who can see a declaration, and who could stand in for it. */
export class Exposure {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly types: Resolver,
  ) {}

  /** Its file exports other things and keeps this one to itself. */
  isPrivate({ file, name }: Declaration): boolean {
    const facts = this.store.get(file);
    if (!facts || facts.exports.length === 0) return false;
    return !facts.exports.some(
      (fact) => fact.name === name || ("term" in fact && declaredNameOf(facts, fact.term) === name),
    );
  }

  /** A published package hands the type out, or may: where its entry points are not known, all that it exports counts. */
  isPublished(declaration: Declaration): boolean {
    const files = this.workspace.packageOf(declaration.file)?.filesPublishing(declaration.file) ?? [];
    if (files.length === 0 || declaration.isInternal) return false;
    const aliases = [...this.names.aliasesOf(declaration.name)];
    return files.some((file) =>
      aliases.some((name) => {
        const type = this.types.ofOrigin(this.names.exportOf(file, name, "type"), "type");
        return type.kind === "declaration" && type.of === declaration;
      }),
    );
  }

  /** Other packages can use the class, so taking anything from it breaks them. */
  isPublicApi(declaration: Declaration): boolean {
    return declaration.kind === "class" && this.isPublished(declaration);
  }

  /** The files that import or pass on something of its name. */
  importersOf({ name }: Declaration): FilePath[] {
    return this.store.filesWith("imported", this.names.aliasesOf(name));
  }

  /** Its name is also that of a value, as with the token of an injection framework. */
  hasNamesakeValue({ file, name }: Declaration): boolean {
    return this.names.exportOf(file, name, "value") !== undefined;
  }

  /** Another class or object literal has all of these methods, whatever it declares. */
  hasLookalike(declaration: Declaration, methods: readonly string[]): boolean {
    const [fewest = []] = methods.map(this.filesWithMethod).sort((a, b) => a.length - b.length);
    const isLookalike = (other: Declaration): boolean =>
      other !== declaration && (other.kind === "class" || other.kind === "object") && hasAll(other, methods);
    return fewest.some((file) => this.store.entitiesOf(file)?.declarations.some(isLookalike));
  }

  private readonly filesWithMethod = remembered((name: string) => this.store.filesWith("methods", [name]));
}

function hasAll({ members }: Declaration, methods: readonly string[]): boolean {
  return methods.every((name) => members.some((member) => member.name === name && member.callable));
}
