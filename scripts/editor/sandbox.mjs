import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inRoot } from "../lib/project.mjs";

export const SAMPLE_APP = inRoot("test-fixtures", "sample-app");

const OFFLINE_AND_QUIET = {
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "npm.fetchOnlinePackageInfo": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  // As on the desktop. In a browser the default is to save after a delay.
  "files.autoSave": "off",
};

/** A temporary copy of the sample application, beside an empty editor profile. */
export function createSandbox(settings = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "solid-assist-")));
  const folder = join(root, "sample-app");
  cpSync(SAMPLE_APP, folder, { recursive: true });
  const user = join(root, "data", "User");
  mkdirSync(user, { recursive: true });
  writeFileSync(join(user, "settings.json"), JSON.stringify({ ...OFFLINE_AND_QUIET, ...settings }, undefined, 2));
  return {
    root,
    folder,
    settings,
    profileArguments: ["--user-data-dir", join(root, "data"), "--extensions-dir", join(root, "extensions")],
    remove: () => rmSync(root, { recursive: true, force: true, maxRetries: 5 }),
  };
}
