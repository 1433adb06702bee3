// Prettier 3.9 puts a union that is too long for its line on the next one, if it fits there. Earlier versions give each
// member a line. That is the one difference that new code commonly meets, so it is undone here and needs no third copy.
import type { Doc, Printer } from "prettier";

/** The printer with the layout of unions that Prettier had until 3.8. */
export function withStackedUnions(printer: Printer): Printer {
  return {
    ...printer,
    print(path, options, print, context) {
      const doc = printer.print(path, options, print, context);
      if ((path.node as { type?: string }).type !== "TSUnionType") return doc;
      const { assignmentLayout } = (context ?? {}) as { assignmentLayout?: string };
      return assignmentLayout === "break-after-operator" ? ungrouped(doc) : withMembersUngrouped(doc);
    },
  };
}

/** The members follow the line break that opens the union, which may stand in parentheses. */
function withMembersUngrouped(doc: Doc): Doc {
  if (typeof doc === "string") return doc;
  if (Array.isArray(doc)) {
    const first = doc.findIndex((it) => typeof it !== "string");
    return doc.map((it, index) => (index === first ? withMembersUngrouped(it) : it));
  }
  if (doc.type === "group") return { ...doc, contents: withMembersUngrouped(doc.contents) };
  if (doc.type !== "indent" || !Array.isArray(doc.contents)) return doc;
  return typeOf(doc.contents[0]) === "line" ? { ...doc, contents: doc.contents.map(ungrouped) } : doc;
}

/** Without a group of their own, the members break whenever the line before them does. They start with the optional `|`. */
function ungrouped(doc: Doc): Doc {
  if (typeof doc === "string" || Array.isArray(doc) || doc.type !== "group") return doc;
  const [start] = [doc.contents].flat(2);
  return typeOf(start) === "if-break" ? doc.contents : doc;
}

function typeOf(doc: Doc | undefined): string | undefined {
  return typeof doc === "object" && "type" in doc ? doc.type : undefined;
}
