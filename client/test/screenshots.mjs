import { afterEach } from "mocha";
import { inRoot } from "../../scripts/lib/project.mjs";

/** Each test of the suite that fails leaves a screenshot in out/. */
export function screenshotFailures(currentPage) {
  afterEach(async function () {
    if (this.currentTest.state !== "failed") return;
    await currentPage().screenshot({ path: inRoot("out", `failed ${this.currentTest.title.slice(0, 30)}.png`) });
  });
}
