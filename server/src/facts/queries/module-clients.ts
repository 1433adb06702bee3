// Which code in other files calls which functions of a module.
import type { FilePath } from "../../syntax/place";
import type { Routine } from "../entities";
import type { Model } from "../model";

export interface ModuleClient {
  /** Undefined for a file that imports the functions and only passes them on, as to a router. */
  readonly routine: Routine | undefined;
  readonly file: FilePath;
  readonly names: ReadonlySet<string>;
}

/** The clients of these exports outside tests, through barrels and namespaces too. */
export function clientsOfModule(model: Model, module: FilePath, names: readonly string[]): ModuleClient[] {
  const files = new Set([...model.filesWith("imported", names), ...names.flatMap((it) => model.filesUsingMember(it))]);
  return [...files]
    .filter((file) => file !== module && model.workspace.roleOf(file) === "source")
    .sort()
    .flatMap((file) => {
      const terms = model.termsIn(file);
      const exportAt = (id: number): string[] => {
        const term = terms[id];
        const holder = term?.[0] === "member" ? terms[term[1]] : term;
        if ((term?.[0] !== "import" && term?.[0] !== "member") || !names.includes(term[2])) return [];
        if (holder?.[0] !== "import" && holder?.[0] !== "module") return [];
        const origin = model.names.imported(file, holder[1], term[2], "value");
        return origin?.kind === "term" && origin.file === module ? [term[2]] : [];
      };
      const callers = model
        .routinesIn(file)
        .map((routine) => ({
          file,
          routine,
          names: new Set(routine.body.calls.flatMap(({ callee }) => exportAt(callee))),
        }))
        .filter((it) => it.names.size > 0);
      const passed = terms.flatMap((_, id) => exportAt(id)).filter((name) => !callers.some((it) => it.names.has(name)));
      return [...callers, ...(passed.length > 0 ? [{ file, routine: undefined, names: new Set(passed) }] : [])];
    });
}
