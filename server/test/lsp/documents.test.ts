import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { toFilePath } from "../../src/engine";
import { Documents } from "../../src/lsp/documents";
import { Engines } from "../../src/lsp/engines";
import { temporaryDirectory, writeFiles } from "../fixtures/project";

test("a file that is open under two names keeps its unsaved text until both are closed", () => {
  const folder = toFilePath(temporaryDirectory());
  writeFiles(folder, { "real/a.ts": "saved" });
  symlinkSync(join(folder, "real"), join(folder, "link"), "junction");
  const engines = new Engines({ folders: [folder], isTrusted: false, useCache: false });
  const engine = engines.main;
  const documents = new Documents(engines);
  const file = `${folder}/real/a.ts`;
  const [real, linked] = [pathToFileURL(file).href, pathToFileURL(`${folder}/link/a.ts`).href];

  documents.update(TextDocument.create(real, "typescript", 7, "unsaved"));
  documents.update(TextDocument.create(linked, "typescript", 1, "saved"));
  documents.close(linked);
  expect([engine.workspace.textOf(file), documents.uriOf(file), documents.versionOf(file)]).toEqual([
    "unsaved",
    real,
    7,
  ]);

  documents.close(real);
  expect([engine.workspace.textOf(file), documents.isOpen(file)]).toEqual(["saved", false]);
});
