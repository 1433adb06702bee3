// Files to lay over the sample application: a risky fix, a video, and a git history.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** Built by the caller, the siren would sound before the alarm is armed. */
const RISKY = `class HttpSiren {
  constructor() { console.log("siren"); }
  async sound(): Promise<void> { await fetch("/siren"); }
}

class Alarm {
  private readonly siren: HttpSiren;
  constructor() {
    console.log("armed");
    this.siren = new HttpSiren();
  }
  async check(heat: number): Promise<void> { if (heat > 60) await this.siren.sound(); }
}

export const alarm = new Alarm();
`;

export function commitAll(folder) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: folder, stdio: "pipe" });
  git("init");
  git("add", ".");
  git("commit", "-m", "Change");
}

export function writeTroubledProject(folder) {
  // In a small project all code counts as new.
  writeFileSync(join(folder, "src", "filler.ts"), `${"//\n".repeat(2000)}export {};\n`);
  commitAll(folder);
  writeFileSync(join(folder, "src", "alarm.ts"), RISKY);
  writeFileSync(join(folder, "src", "clip.ts"), Buffer.alloc(4000, Buffer.from([0x47, 0, 0x11, 0xff, 0])));
}
