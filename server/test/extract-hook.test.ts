// A fixture has only a cursor, so selections are tested through the engine.
import { expect, test } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { layOutProject } from "./fixtures/project";

const SOURCE = `declare function useState<T>(initial: T): [T, (next: T) => void];
declare function useEffect(effect: () => void, dependencies: unknown[]): void;

export function useSearch(limit: number) {
  const [query, setQuery] = useState("");
  const [page, setPage] = useState(1);

  // Paging

  useEffect(() => setPage(1), [query]);
  const last = page * limit;
  const next = () => setPage(page + 1);
  if (query === "") return undefined;
  return { last, next, setQuery };
}
`;

async function extract(from: string, to: string): Promise<string> {
  const folder = toFilePath(layOutProject({ "search.ts": SOURCE }, { compilerOptions: { lib: ["es5"], types: [] } }));
  const engine = Engine.open({ folders: [folder], isTrusted: false, useCache: false });
  const place = { file: toFilePath(`${folder}/search.ts`), start: SOURCE.indexOf(from), end: SOURCE.indexOf(to) };
  const result = await engine.plan({ refactoring: "extract-hook", place });
  return "plan" in result ? result.plan.changes[0]!.after : result.refusal.message;
}

test("extract-hook moves the selected statements with their comments, and no others", async () => {
  const after = await extract("  const [page", "  const next");
  expect(after).toContain(`function usePage(limit: number, query: string) {
  const [page, setPage] = useState(1);

  // Paging

  useEffect(() => setPage(1), [query]);
  const last = page * limit;

  return { page, setPage, last };
}`);
  expect(after.split("useSearch")[1]).toMatch(/= usePage\(limit, query\);\s+const next/);
});

test("extract-hook refuses a selection with an early return", async () => {
  expect(await extract("useEffect(() =>", "  return { last")).toMatch(
    /^`useSearch` may end at the statement on line 13/,
  );
});
