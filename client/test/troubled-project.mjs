// Files to lay over the sample application: a risky fix, a video, and a class that git has seen change often.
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

/** Only its history makes the tariff worth a hint. */
const tariffOf = (rate) => `class Tariff {
  priceOf(weight: number): number { return weight * ${rate}; }
}

export class Postage {
  private readonly tariff = new Tariff();
  quote(weight: number): number {
    if (weight > 30) throw new Error("Too heavy");
    return weight < 1 ? 2 : this.tariff.priceOf(weight) * 1.2;
  }
}
`;

export const COMMITS = 12;

export function writeTroubledProject(folder) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: folder, stdio: "pipe" });
  git("init");
  for (let rate = 1; rate <= COMMITS; rate++) {
    writeFileSync(join(folder, "src", "postage.ts"), tariffOf(rate));
    git("add", ".");
    git("commit", "-m", "Raise the tariff");
  }
  writeFileSync(join(folder, "src", "alarm.ts"), RISKY);
  writeFileSync(join(folder, "src", "clip.ts"), Buffer.alloc(4000, Buffer.from([0x47, 0, 0x11, 0xff, 0])));
}
