// The one compiler in the bundle is the one that ts-morph ships.
export { ts } from "ts-morph";
