// npm run package: builds and packs the .vsix.
import { installAndBuild } from "./lib/commands.mjs";
import { packVsix } from "./lib/vsix.mjs";

installAndBuild();
console.log(`Packed ${packVsix()}`);
