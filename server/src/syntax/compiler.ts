// The one compiler in the product is the one that ts-morph ships. The build loads its parser first and the rest on
// demand; see scripts/build.mjs.
export { ts } from "ts-morph";
