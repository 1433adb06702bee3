import { expect, test } from "vitest";
import applications from "../bench/applications.json";
import type { Pinned } from "../bench/findings/checkouts";
import forgotten from "../bench/forgotten.json";
import mended from "../bench/mended.json";
import tutorials from "../bench/tutorials.json";

const MANIFESTS: Record<string, readonly Pinned[]> = {
  "applications.json": applications.applications,
  "forgotten.json": forgotten.cases,
  "mended.json": mended.commits,
  "tutorials.json": tutorials.repositories,
};

test.each(Object.entries(MANIFESTS))("no repository of %s is in two sets", (_, entries) => {
  // GitHub ignores case in the name of a repository.
  const repositoriesIn = (set: string): string[] =>
    entries.filter((it) => it.set === set).map((it) => it.repository.toLowerCase());
  const tuning = repositoriesIn("tuning");
  expect(repositoriesIn("heldout").filter((it) => tuning.includes(it))).toEqual([]);
});
