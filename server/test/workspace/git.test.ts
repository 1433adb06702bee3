import { chmodSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { commitAll, git } from "../fixtures/repository";
import { Sandbox } from "./sandbox";

const FILE = "app/büsy #1.ts";

function repository(): Sandbox {
  const box = new Sandbox({ "app/package.json": {}, [FILE]: "committed" });
  git(box.root, "init");
  commitAll(box.root);
  box.save({ [FILE]: "changed" });
  return box;
}

function committedText(box: Sandbox, isTrusted = true, file = FILE): string | undefined {
  return box.open(["app"], { isTrusted }).baseOf(box.at(file))?.textOf(box.at(file));
}

test("the committed text is read, but only in a trusted workspace", () => {
  const box = repository();
  expect(committedText(box, false)).toBeUndefined();
  expect(committedText(box, true)).toBe("committed");
});

test("there is no base without a repository or without commits", () => {
  const box = new Sandbox({ "a.ts": "" }, { isTrusted: true });
  expect(box.workspace.baseOf(box.at("a.ts"))).toBeUndefined();
  git(box.root, "init");
  expect(box.open(["."], { isTrusted: true }).baseOf(box.at("a.ts"))).toBeUndefined();
});

test("a nested repository has a base of its own", () => {
  const box = repository();
  box.save({ "app/inner/a.ts": "inner" });
  git(box.at("app/inner"), "init");
  commitAll(box.at("app/inner"));
  expect(committedText(box, true, "app/inner/a.ts")).toBe("inner");
});

test("no program that the repository's config names is run", () => {
  const box = repository();
  box.save({ "hook.sh": `#!/bin/sh\ntouch "${box.at("ran")}"\n`, ".gitattributes": "* diff=x filter=x" });
  chmodSync(box.at("hook.sh"), 0o755);
  const keys = [
    "core.fsmonitor",
    "core.pager",
    "diff.external",
    "diff.x.textconv",
    "filter.x.clean",
    "filter.x.smudge",
  ];
  for (const key of keys) git(box.root, "config", key, `"${box.at("hook.sh")}"`);

  expect(committedText(box)).toBe("committed");
  expect(existsSync(box.at("ran"))).toBe(false);
  git(box.root, "diff");
  expect(existsSync(box.at("ran")), "a plain git diff runs it").toBe(true);
});
