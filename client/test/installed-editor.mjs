import { after, afterEach, before } from "mocha";
import { createSandbox } from "../../scripts/editor/sandbox.mjs";
import { Workbench } from "../../scripts/editor/workbench.mjs";
import { inRoot } from "../../scripts/lib/project.mjs";
import { packVsix } from "../../scripts/lib/vsix.mjs";

let vsix;

/**
 * Gives the suite one editor with the packed extension, on a copy of the sample that `prepare` may add to.
 * Each test that fails leaves a screenshot in out/.
 */
export function useInstalledEditor({ file, settings, prepare }, onOpen) {
  let sandbox;
  let workbench;

  before(async () => {
    sandbox = createSandbox(settings);
    prepare(sandbox.folder);
    vsix ??= packVsix(inRoot("out", "under-test.vsix"));
    workbench = await Workbench.open(sandbox, file, { vsix });
    await onOpen({ sandbox, workbench, page: workbench.page });
  });

  afterEach(async function () {
    if (this.currentTest.state !== "failed") return;
    await workbench.page.screenshot({ path: inRoot("out", `failed ${this.currentTest.title.slice(0, 30)}.png`) });
  });

  after(async () => {
    await workbench?.close();
    sandbox.remove();
  });
}
