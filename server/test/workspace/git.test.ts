import { execFileSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { Sandbox } from "./sandbox";

function git(box: Sandbox, parameters: readonly string[], input?: string): string {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  return execFileSync("git", [...identity, ...parameters], { cwd: box.root, input, encoding: "utf8", stdio: "pipe" });
}

function repository(): Sandbox {
  const box = new Sandbox({ "app/package.json": {}, "app/calm.ts": "" });
  git(box, ["init"]);
  for (const text of ["1", "2", "3"]) {
    box.save({ "app/büsy #1.ts": text });
    git(box, ["add", "."]);
    git(box, ["commit", "-m", text]);
  }
  return box;
}

test("recent commits are counted, but only in a trusted workspace", () => {
  const box = repository();
  const countsWith = (isTrusted: boolean): number[] => {
    const workspace = box.open(["app"], { isTrusted });
    return workspace.files().map((file) => workspace.recentChangesOf(file));
  };
  expect(countsWith(false)).toEqual([0, 0]);
  expect(countsWith(true)).toEqual([3, 1]);
});

test("there is no history without a repository or without commits", () => {
  const box = new Sandbox({ "a.ts": "" }, { isTrusted: true });
  expect(box.workspace.recentChangesOf(box.at("a.ts"))).toBe(0);
  git(box, ["init"]);
  expect(box.open(["."], { isTrusted: true }).recentChangesOf(box.at("a.ts"))).toBe(0);
});

test("no program that the repository's config names is run", () => {
  const box = repository();
  const signature = "\ngpgsig -----BEGIN PGP SIGNATURE-----\n \n -----END PGP SIGNATURE-----\n\n";
  const signed = git(box, ["cat-file", "commit", "HEAD"]).replace("\n\n", signature);
  git(box, ["update-ref", "HEAD", git(box, ["hash-object", "-t", "commit", "-w", "--stdin"], signed).trim()]);
  box.save({ "hook.sh": `#!/bin/sh\ntouch "${box.at("ran")}"\n`, ".gitattributes": "* diff=x filter=x" });
  chmodSync(box.at("hook.sh"), 0o755);
  for (const key of ["core.fsmonitor", "core.pager", "diff.external", "diff.x.textconv", "filter.x.clean"]) {
    git(box, ["config", key, `"${box.at("hook.sh")}"`]);
  }
  git(box, ["config", "gpg.program", box.at("hook.sh")]);
  git(box, ["config", "log.showSignature", "true"]);

  expect(box.open(["."], { isTrusted: true }).recentChangesOf(box.at("app/büsy #1.ts"))).toBe(3);
  expect(existsSync(box.at("ran"))).toBe(false);
  git(box, ["log"]);
  expect(existsSync(box.at("ran")), "a plain git log runs it").toBe(true);
});
