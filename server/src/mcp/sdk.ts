// The build makes a bundle of this file, so that no other command has to load the SDK.
export { McpServer } from "@modelcontextprotocol/server";
export { serveStdio } from "@modelcontextprotocol/server/stdio";
export { array, boolean, enum as oneOf, strictObject, string } from "zod";
