import { compareText } from "../../vocabulary/words";
import type { WorkspaceView } from "../../workspace/view";
import type { Declaration, Member } from "../entities";
import type { Hierarchy } from "./hierarchy";
import { remembered } from "../store/memo";
import type { Resolver } from "../resolve/resolver";
import { stubOf } from "./stubs";

/** The members that can only throw where a type promises them. Each of them asks for the others, so they share the work. */
export class Throwers {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
  ) {}

  /** Those of one implementer, in the order of its members. */
  inImplementer(type: Declaration, implementer: Declaration): readonly Member[] {
    return this.byImplementer(type)(implementer);
  }

  /** Those of one name, in all the implementers that are source code, in the order of their files. */
  named(type: Declaration, name: string): readonly Member[] {
    return this.byName(type)(name);
  }

  private readonly byImplementer = remembered((type: Declaration) =>
    remembered(({ members }: Declaration) =>
      members.filter((it) => this.throws(it) && this.hierarchy.memberOf(type, it.name)),
    ),
  );

  private readonly byName = remembered((type: Declaration) =>
    remembered((name: string) =>
      this.hierarchy
        .implementersOf(type)
        .filter(({ file }) => this.workspace.roleOf(file) === "source")
        .flatMap(({ members }) => members.filter((it) => it.name === name && this.throws(it)))
        .sort((a, b) => compareText(a.file, b.file) || a.span.start - b.span.start),
    ),
  );

  private throws(member: Member): boolean {
    return stubOf(member, this.types) === "throws";
  }
}
